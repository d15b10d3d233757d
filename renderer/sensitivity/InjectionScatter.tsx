import { useCallback } from "react";
import type { InjectionOutcome, InjectionRow } from "../../main/api/sensitivity/types.ts";
import { decadesAround, linearAxis, logAxis, tooltip, Y_NAME_GAP } from "../../plots/axes.ts";
import { legendAndGrid } from "../../plots/estimates.ts";
import type { Palette } from "../../plots/palette.ts";
import type { Plot } from "../../plots/plot.ts";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";

export const OUTCOMES: Record<InjectionOutcome, { name: string; tone: keyof Palette; symbol: string }> = {
  found: { name: "Found", tone: "accent", symbol: "circle" },
  belowCut: { name: "Below the cut", tone: "warning", symbol: "diamond" },
  noTrigger: { name: "No trigger", tone: "V1", symbol: "triangle" },
  undecided: { name: "Not judged", tone: "muted", symbol: "rect" },
};

/** More would only hide one another, and slow the window. */
export const MOST_DRAWN = 5000;

export type Quantity = { name: string; of: (row: InjectionRow) => number | null; scale?: "decades" | "snr" };

const SNR_TICKS = [1, 2, 4, 6, 10, 20, 40, 100, 200, 400, 1000, 10_000];

function axisOf(palette: Palette, { name, of, scale }: Quantity, rows: readonly InjectionRow[], nameGap?: number) {
  if (!scale) return linearAxis(palette, name, { nameGap });
  const values = rows.flatMap((row) => of(row) ?? []);
  if (scale === "decades") return logAxis(palette, name, { ...decadesAround(values), nameGap });
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const ticks = SNR_TICKS.filter((_, i) => (SNR_TICKS[i + 1] ?? Infinity) > min && (SNR_TICKS[i - 1] ?? 0) < max);
  return logAxis(palette, name, { min: ticks[0], max: ticks.at(-1), ticks, hideGrid: true, nameGap });
}

type Props = { rows: readonly InjectionRow[]; x: Quantity; y: Quantity; onOpen: (id: number) => void };

export function InjectionScatter({ rows, x, y, onOpen }: Props) {
  const plot = useCallback<Plot>(
    (palette, { width }) => {
      const stride = Math.ceil(rows.length / MOST_DRAWN);
      const drawn = rows.filter((row, i) => i % stride === 0 && y.of(row) !== null);
      const kinds = Object.entries(OUTCOMES).filter(([outcome]) => drawn.some((row) => row.outcome === outcome));
      return {
        ...legendAndGrid(
          palette,
          kinds.map(([, { name }]) => name),
          width,
        ),
        tooltip: tooltip(palette, ([, , id], name) => {
          const { m1, m2, distanceMpc, networkSnr } = drawn.find((row) => row.id === id)!;
          return `${name}: SNR ${networkSnr.toFixed(1)}\n${m1.toFixed(1)} + ${m2.toFixed(1)} M☉ at ${formatNumber(distanceMpc)} Mpc`;
        }),
        xAxis: axisOf(palette, x, drawn),
        yAxis: axisOf(palette, y, drawn, Y_NAME_GAP),
        series: kinds.map(([outcome, { name, tone, symbol }]) => ({
          type: "scatter",
          name,
          symbol,
          color: palette[tone],
          symbolSize: rows.length > 500 ? 5 : 8,
          itemStyle: { opacity: 0.7 },
          progressive: 0,
          data: drawn.filter((row) => row.outcome === outcome).map((row) => [x.of(row)!, y.of(row)!, row.id]),
        })),
      };
    },
    [rows, x, y],
  );
  return (
    <Chart
      label={`Found and missed injections: ${y.name} against ${x.name}`}
      plot={plot}
      onClick={({ value }) => onOpen((value as number[])[2]!)}
    />
  );
}
