import type { ScatterSeriesOption } from "echarts";
import type { NetworkSignificance } from "../core/ranking/significance.ts";
import { roundRange, shownRanks, thinLoudest } from "../core/statistics/background-curve.ts";
import type { Palette } from "./palette.ts";

/** Triggers, loudest first, as points; a bound is a triangle that points the way it may lie. Each value is [x, y, trigger's id]. */
export function triggerPoints(
  palette: Palette,
  name: string,
  points: { id: number; x: number; y: number; isBound?: boolean }[],
  boundPoints: "down" | "right" = "down",
): ScatterSeriesOption {
  return {
    type: "scatter",
    name,
    z: 5,
    color: palette.warning,
    symbolSize: 8,
    itemStyle: { opacity: 1, borderColor: palette.panel, borderWidth: 1 },
    data: thinLoudest(points).map(({ id, x, y, isBound }) => ({
      value: [x, y, id],
      ...(isBound && { symbol: "triangle", symbolRotate: boundPoints === "down" ? 180 : -90, symbolSize: 11 }),
    })),
  };
}

export function rankRange({ curve, observed }: NetworkSignificance): { min: number; max: number; step: number } {
  return roundRange(...shownRanks(curve, observed));
}
