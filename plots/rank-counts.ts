import { formatFixed, plural } from "../core/format.ts";
import type { NetworkSignificance } from "../core/ranking/significance.ts";
import { staircase } from "../core/statistics/background-curve.ts";
import { decadesAround, grid, legend, line, linearAxis, logAxis, type Point, tooltip, Y_NAME_GAP } from "./axes.ts";
import type { Plot } from "./plot.ts";
import { band } from "./shapes.ts";
import { rankRange, triggerPoints } from "./trigger-points.ts";

/** One network's triggers at or above each rank, which is called `name`, against what noise would give. */
export function countsPlot(significance: NetworkSignificance, name: string, remark: string): Plot {
  return (palette) => {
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
      tooltip: tooltip(palette, ([rank, count]) => `${plural(count!, "trigger")} at or above ${formatFixed(rank!, 3)}`),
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
  };
}
