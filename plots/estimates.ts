import type { CustomSeriesOption } from "echarts";
import { decadesAround, grid, legend, line, logAxis, type Point } from "./axes.ts";
import type { Palette } from "./palette.ts";
import { band } from "./shapes.ts";

export type Estimate = { x: number; y: number; low: number; high: number };

/** The first is that of the figures in hand; the others are of what is laid over them. */
export function seriesColour(palette: Palette, index: number): string {
  const colours = [palette.accent, palette.warning, palette.V1, palette.L1, palette.H1];
  return colours[index % colours.length]!;
}

export function errorBars(name: string, color: string, estimates: readonly Estimate[]): CustomSeriesOption {
  return {
    type: "custom",
    name,
    color,
    silent: true,
    clip: true,
    data: estimates.map(({ x, y }) => [x, y]),
    renderItem({ dataIndex }, api) {
      const { x, low, high } = estimates[dataIndex]!;
      const [[x1, y1], [x2, y2]] = [api.coord([x, low]), api.coord([x, high])] as [Point, Point];
      return { type: "line", shape: { x1, y1, x2, y2 }, style: { stroke: color, lineWidth: 1.2 } };
    },
  };
}

export function curveWithBand(name: string, color: string, estimates: readonly Estimate[]) {
  const along = (key: "y" | "low" | "high") => estimates.map((estimate): Point => [estimate.x, estimate[key]]);
  return [
    line(name, color, along("y"), { lineStyle: { width: 1.6 } }),
    band(name, color, 0.13, along("low"), along("high")),
  ];
}

export function farAxis(palette: Palette, ratesPerDay: readonly number[]) {
  return logAxis(palette, "False-alarm rate (1/day)", decadesAround(ratesPerDay));
}

const LEGEND_ROW_PIXELS = 20;

/** A legend above the grid, with room for the rows that its names will wrap into. */
export function legendAndGrid(palette: Palette, names: string[], widthPixels: number) {
  let [rows, used] = [1, 0];
  for (const name of names) {
    const own = 32 + 6 * name.length;
    if (used > 0 && used + own > widthPixels - 32) [rows, used] = [rows + 1, 0];
    used += own;
  }
  return { legend: { ...legend(palette, names), itemGap: 8 }, grid: grid({ top: 12 + LEGEND_ROW_PIXELS * rows }) };
}
