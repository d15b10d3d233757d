import { type Efficiency, type EfficiencyBin, formatShare } from "../core/statistics/efficiency.ts";
import { line, linearAxis, logAxis, tooltip, Y_NAME_GAP } from "./axes.ts";
import { type Estimate, errorBars, legendAndGrid, seriesColour } from "./estimates.ts";
import type { Palette } from "./palette.ts";
import type { Plot } from "./plot.ts";

export type EfficiencyCurve = { name: string; overall: Efficiency; bySnr: EfficiencyBin[] };

export const percent = (x: number, { share, low, high }: Efficiency): Estimate[] =>
  share === null ? [] : [{ x, y: 100 * share, low: 100 * low, high: 100 * high }];

export const shareAxis = (palette: Palette) =>
  linearAxis(palette, "Found (%)", { min: 0, max: 100, nameGap: Y_NAME_GAP });

/** The last curve, of whatever triggers, is grey and sets the axis. */
export function efficiencyBySnrPlot(curves: readonly EfficiencyCurve[]): Plot {
  const bins = curves.at(-1)!.bySnr;
  const ticks = [bins[0]!.from, ...bins.map(({ to }) => to)];
  const shown = curves.filter(({ overall }) => overall.count > 0);
  return (palette, { width }) => ({
    ...legendAndGrid(
      palette,
      shown.map(({ name }) => name),
      width,
    ),
    tooltip: tooltip(palette, ([, , index = 0], name) => {
      const bin = shown.find((curve) => curve.name === name)!.bySnr[index]!;
      return `${name}\nSNR ${bin.from}–${bin.to}: ${bin.found} of ${bin.count}, ${formatShare(bin)}`;
    }),
    xAxis: logAxis(palette, "Optimal network SNR", { min: ticks[0], max: ticks.at(-1), ticks, hideGrid: true }),
    yAxis: shareAxis(palette),
    series: shown.flatMap((curve) => {
      const colour = curve === curves.at(-1) ? palette.muted : seriesColour(palette, curves.indexOf(curve));
      const points = curve.bySnr.flatMap((bin, index) =>
        percent((bin.from + bin.to) / 2, bin).map((point) => ({ ...point, index })),
      );
      const data = points.map(({ x, y, index }) => [x, y, index]);
      return [
        line(curve.name, colour, [], { data, symbol: "circle", symbolSize: 6, silent: false, itemStyle: {} }),
        errorBars(curve.name, colour, points),
      ];
    }),
  });
}
