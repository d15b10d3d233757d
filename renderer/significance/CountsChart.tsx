import { useCallback } from "react";
import { staircase } from "../../core/statistics/background-curve.ts";
import type { NetworkSignificance } from "../../main/api/types.ts";
import {
  decadesAround,
  grid,
  legend,
  line,
  linearAxis,
  logAxis,
  type Point,
  tooltip,
  Y_NAME_GAP,
} from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { band } from "../../plots/shapes.ts";
import { rankRange, triggerPoints } from "../../plots/trigger-points.ts";
import { formatFixed, plural } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";

export function CountsChart({
  significance,
  name,
  remark,
  onOpen,
}: {
  significance: NetworkSignificance;
  /** Of the rank. */
  name: string;
  remark: string;
  onOpen: (triggerId: number) => void;
}) {
  const plot = useCallback<Plot>(
    (palette) => {
      const { curve, observed } = significance;
      const ranks = rankRange(significance);
      const range = decadesAround([
        0.5,
        2,
        observed.length,
        ...curve.flatMap(({ expected, bands }) => [expected, bands[2]?.[1] ?? 0]),
      ]);
      const steps = (points: typeof curve, value: (point: (typeof curve)[number]) => number) =>
        staircase(points.map((point) => [point.rank, Math.max(range.min, value(point))]));
      const measured = curve.filter(({ isBound }) => !isBound);
      const bound = curve.find(({ isBound }) => isBound);
      return {
        grid: grid(),
        legend: legend(palette, [...(observed.length > 0 ? ["Observed"] : []), "Expected", "1σ", "2σ", "3σ"]),
        tooltip: tooltip(
          palette,
          ([rank, count]) => `${plural(count!, "trigger")} at or above ${formatFixed(rank!, 3)}`,
        ),
        xAxis: { ...linearAxis(palette, `${name} (${remark})`, ranks), interval: ranks.step },
        yAxis: logAxis(palette, "Triggers at or above this rank", { ...range, nameGap: Y_NAME_GAP }),
        series: [
          ...[2, 1, 0].map((i) =>
            band(
              `${i + 1}σ`,
              palette.accent,
              0.2 - 0.05 * i,
              steps(curve, ({ bands }) => bands[i]![0]),
              steps(curve, ({ bands }) => bands[i]![1]),
            ),
          ),
          line(
            "Expected",
            palette.accent,
            steps(measured, ({ expected }) => expected),
          ),
          line(
            "Expected",
            palette.accent,
            bound ? [measured.at(-1)?.rank ?? ranks.min, ranks.max].map((rank): Point => [rank, bound.expected]) : [],
            { lineStyle: { width: 1.4, type: "dashed" } },
          ),
          triggerPoints(
            palette,
            "Observed",
            observed.map(({ triggerId, rank, count }) => ({ id: triggerId, x: rank, y: count })),
          ),
        ],
      };
    },
    [significance, name, remark],
  );
  return (
    <Chart
      label={`Observed and expected counts for ${significance.network}`}
      plot={plot}
      onClick={({ value }) => onOpen((value as number[])[2]!)}
    />
  );
}
