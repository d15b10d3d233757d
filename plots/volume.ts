import { formatNumber } from "../core/format.ts";
import { type MassVolume, rateLimitOf, type VolumeMap, type VolumeTime } from "../core/simulation/volume-time.ts";
import { roundRange } from "../core/statistics/background-curve.ts";
import { FONT_FAMILY, grid, line, linearAxis, type Point, tooltip } from "./axes.ts";
import { errorBars } from "./estimates.ts";
import type { Plot } from "./plot.ts";

export type MapQuantity = "distance" | "limit";

/** With fewer found in a cell, even the error of its volume means little. */
const LEAST_FOUND = 3;

export const MAP_CAPTION =
  `Each cell averages the population's sources in it, as if there were no others. A dash marks fewer than ${LEAST_FOUND} ` +
  "found injections: inject more to fill it.";

/** The radius of a sphere of the sensitive volume, with its 68% error. */
export function distanceByMassPlot(byMass: readonly MassVolume[]): Plot {
  return (palette) => {
    const bins = byMass.filter(({ found }) => found > 0);
    const points = bins.map(({ from, to, distanceMpc: y, errorMpc }) => {
      return { x: (from + to) / 2, y, low: Math.max(0, y - errorMpc), high: y + errorMpc };
    });
    const [lightest, heaviest] = [byMass[0]?.from ?? 0, byMass.at(-1)?.to ?? 1];
    const range = heaviest > lightest ? { min: lightest, max: heaviest } : { min: lightest / 2, max: 1.5 * heaviest };
    const name = "Distance heard";
    const data = points.map(({ x, y }, i) => [x, y, i]);
    return {
      grid: grid({ top: 16 }),
      tooltip: tooltip(palette, ([, , i = 0]) => {
        const { from, to, distanceMpc, errorMpc, found } = bins[i]!;
        return `${from}–${to} M☉: ${formatNumber(distanceMpc)} ± ${formatNumber(errorMpc, 2)} Mpc\n${found} found`;
      }),
      xAxis: linearAxis(palette, "Total mass (M☉)", range),
      yAxis: linearAxis(palette, `${name} (Mpc)`, {
        min: 0,
        max: roundRange(0, Math.max(1, ...points.map(({ high }) => high))).max,
        nameGap: 44,
      }),
      series: [
        line(name, palette.accent, [], { data, symbol: "circle", symbolSize: 6, silent: false, itemStyle: {} }),
        errorBars(name, palette.accent, points),
      ],
    };
  };
}

function textsOf(cell: VolumeTime, quantity: MapQuantity): [value: string, error: string] {
  if (quantity === "distance")
    return [formatNumber(cell.distanceMpc, cell.distanceMpc < 100 ? 2 : 3), `± ${formatNumber(cell.errorMpc, 1)}`];
  const error = Math.round((100 * cell.errorGpc3Years) / cell.gpc3Years);
  return [rateLimitOf(cell)!.toExponential(1).replace("e+", "e"), `± ${error}%`];
}

/** Each cell holds its figure and error. The stronger its colour, the further it is heard. */
export function volumeMapPlot({ massEdges, periastronEdges, cells }: VolumeMap, quantity: MapQuantity): Plot {
  const places = cells.flatMap((column, i) => column.map((cell, j) => ({ cell, i, j })));
  const logs = places.filter(({ cell }) => cell.found >= LEAST_FOUND).map(({ cell }) => Math.log(cell.distanceMpc));
  const [low, high] = [Math.min(...logs), Math.max(...logs)];
  return (palette) => {
    // The cells are of one size, so the axes count cells and name their edges.
    const axis = (name: string, edges: number[], nameGap?: number) =>
      linearAxis(palette, name, {
        ...{ min: 0, max: edges.length - 1, ticks: [...edges.keys()], hideGrid: true, nameGap },
        format: (index) => formatNumber(edges[Math.round(index)]!, 6),
      });
    return {
      grid: grid({ top: 12, left: 58 }),
      tooltip: tooltip(palette, ([, , index = 0]) => {
        const { cell, i, j } = places[index]!;
        const where = `${massEdges[i]}–${massEdges[i + 1]} M☉, ${periastronEdges[j]}–${periastronEdges[j + 1]} GM/c²`;
        const volume = `\nVT ${formatNumber(cell.gpc3Years, 2)} ± ${formatNumber(cell.errorGpc3Years, 1)} Gpc³ yr`;
        return `${where}\n${cell.found} of ${cell.injected} found${cell.found >= LEAST_FOUND ? volume : ""}`;
      }),
      xAxis: axis("Total mass (M☉)", massEdges),
      yAxis: axis("Periastron (GM/c²)", periastronEdges, 38),
      series: [
        {
          type: "custom",
          data: places.map(({ i, j }, index) => [i + 0.5, j + 0.5, index]),
          renderItem({ dataIndex }, api) {
            const { cell, i, j } = places[dataIndex]!;
            const [[left, top], [right, bottom]] = [api.coord([i, j + 1]), api.coord([i + 1, j])] as [Point, Point];
            const shape = { x: left + 1, y: top + 1, width: right - left - 2, height: bottom - top - 2 };
            const isKnown = cell.found >= LEAST_FOUND && cell.mpc3 > 0;
            const strength = high > low ? (Math.log(cell.distanceMpc) - low) / (high - low) : 1;
            const style = isKnown
              ? { fill: palette.accent, opacity: 0.08 + 0.4 * strength }
              : { fill: palette.grid, opacity: 0.5 };
            const [value, error] = isKnown ? textsOf(cell, quantity) : ["–", ""];
            const hasError = isKnown && shape.height >= 28;
            const text = (words: string, down: number, fontSize: number) => ({
              type: "text" as const,
              silent: true,
              style: {
                ...{ text: words, x: (left + right) / 2, y: (top + bottom) / 2 + down, fontSize, fill: palette.text },
                ...({ align: "center", verticalAlign: "middle", fontFamily: FONT_FAMILY } as const),
              },
            });
            const texts = hasError ? [text(value, -6, 12), text(error, 8, 10)] : [text(value, 0, 12)];
            return { type: "group", children: [{ type: "rect", shape, style }, ...texts] };
          },
        },
      ],
    };
  };
}
