import { useCallback } from "react";
import type { Performance } from "../../core/classifier/performance.ts";
import { efficiency } from "../../core/statistics/efficiency.ts";
import type { NetworkComparison } from "../../main/api/model/types.ts";
import { decadesAround, grid, legend, line, linearAxis, logAxis, Y_NAME_GAP } from "../../plots/axes.ts";
import { errorBars } from "../../plots/estimates.ts";
import type { Palette } from "../../plots/palette.ts";
import type { Plot } from "../../plots/plot.ts";
import { formatFixed } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";

/** The old one first. */
export type Side = { name: string; performance: Performance };

type Props = { comparison: NetworkComparison; sides: Side[] };

const colourOf = (palette: Palette, side: number) => (side === 0 ? palette.warning : palette.accent);

/** A dot marks the threshold of SCORE_STEPS[step]. */
export function RocChart({ comparison: { counts }, sides, step }: Props & { step?: number }) {
  const plot = useCallback<Plot>(
    (palette) => ({
      grid: grid(),
      legend: legend(palette),
      xAxis: logAxis(palette, "Share of slide triggers accepted", decadesAround([1 / counts.background, 1])),
      yAxis: linearAxis(palette, "Share of signals accepted", { min: 0, max: 1, nameGap: Y_NAME_GAP }),
      series: sides.flatMap(({ name, performance: { roc, areaUnderRoc, accepted } }, side) => {
        const [title, color] = [`${name} (area ${formatFixed(areaUnderRoc, 3)})`, colourOf(palette, side)];
        const at = step === undefined ? undefined : accepted[step];
        const dot = at?.background ? [[at.background / counts.background, at.injections / counts.triggered]] : [];
        const curve = roc.filter(([falseShare]) => falseShare > 0);
        return [
          line(title, color, curve, { step: "end" }),
          { type: "scatter", name: title, color, symbolSize: 8, data: dot },
        ];
      }),
    }),
    [counts, sides, step],
  );
  return <Chart label="ROC: the share of triggered injections accepted, against that of slide triggers" plot={plot} />;
}

/** At the threshold of SCORE_STEPS[step]; without a step, at the comparison's false-alarm rate. */
export function EfficiencyChart({ comparison: { snrBins }, sides, step }: Props & { step?: number }) {
  const plot = useCallback<Plot>(
    (palette) => ({
      grid: grid(),
      legend: legend(palette),
      xAxis: logAxis(palette, "Network SNR", { min: 4, max: 40, ticks: [4, 6, 8, 10, 15, 20, 30, 40], hideGrid: true }),
      yAxis: linearAxis(palette, "Share of injections found", { min: 0, max: 1, nameGap: Y_NAME_GAP }),
      series: sides.flatMap(({ name, performance: { accepted, atFalseAlarmRate } }, side) => {
        const cut = step === undefined ? atFalseAlarmRate : accepted[step];
        if (!cut) return [];
        const estimates = snrBins.flatMap(({ from, to, count }, bin) => {
          const { share, low, high } = efficiency(cut.foundBySnr[bin]!, count);
          // A little apart, so that both error bars show.
          return share === null ? [] : { x: Math.sqrt(from * to) * (0.995 + 0.01 * side), y: share, low, high };
        });
        const colour = colourOf(palette, side);
        const points = estimates.map(({ x, y }): [number, number] => [x, y]);
        return [line(name, colour, points), errorBars(name, colour, estimates)];
      }),
    }),
    [snrBins, sides, step],
  );
  return <Chart label="Efficiency against network SNR" plot={plot} />;
}
