import type { CustomSeriesOption } from "echarts";
import type { Point } from "./axes.ts";

/** A shaded range between two curves, such as an error band. Values must be positive on a log axis. */
export function band(name: string, color: string, opacity: number, low: Point[], high: Point[]): CustomSeriesOption {
  return {
    type: "custom",
    name,
    color,
    silent: true,
    clip: true,
    z: 1,
    itemStyle: { opacity: Math.min(1, 2 * opacity) },
    data: high.slice(0, 1),
    renderItem: (_params, api) => ({
      type: "polygon",
      shape: { points: [...high, ...low.toReversed()].map((point) => api.coord(point)) },
      style: { fill: color, opacity },
    }),
  };
}

/** A canvas, by its shape: the report has no DOM, and gives a data URL. */
type Painted = string | { width: number; height: number };

export type Box = { x: number; y: number; width: number; height: number };

/** A canvas, or an image's data URL, stretched over the whole of one grid, with an optional title in its corner. */
export function picture(
  gridIndex: number,
  image: Painted,
  title?: { text: string; fill: string; backgroundColor: string; font: string },
): CustomSeriesOption {
  return {
    type: "custom",
    xAxisIndex: gridIndex,
    yAxisIndex: gridIndex,
    silent: true,
    data: [[0, 25]],
    renderItem({ coordSys }) {
      const { x, y, width, height } = coordSys as unknown as Box;
      const painted = { type: "image" as const, style: { image: image as string, x, y, width, height } };
      if (!title) return painted;
      const style = { ...title, x: x + 6, y: y + 6, padding: [3, 6], borderRadius: 4 };
      return { type: "group", children: [painted, { type: "text", style }] };
    },
  };
}

/** ECharts' SVG keeps a picture's own proportions, which would set it off its axes. */
export function stretchPictures(svg: string): string {
  return svg.replaceAll("<image ", '<image preserveAspectRatio="none" ');
}
