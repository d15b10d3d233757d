import type {
  EChartsOption,
  GridComponentOption,
  LegendComponentOption,
  LineSeriesOption,
  TooltipComponentOption,
} from "echarts";
import { formatNumber } from "../core/format.ts";
import type { Palette } from "./palette.ts";

export type ChartOption = EChartsOption;
export type Point = [x: number, y: number];

export const FONT_FAMILY = '"Inter Variable", system-ui, sans-serif';

type AxisOptions = {
  min?: number;
  max?: number;
  /** Where the ticks stand, if ECharts should not choose. */
  ticks?: number[];
  format?: (value: number) => string;
  gridIndex?: number;
  hideLabels?: boolean;
  hideGrid?: boolean;
  /** From the axis to its name, in pixels. */
  nameGap?: number;
};

function axis(
  palette: Palette,
  name: string,
  { min, max, ticks, format, gridIndex, hideLabels, hideGrid, nameGap }: AxisOptions,
) {
  const lineStyle = { color: palette.axis };
  return {
    name,
    min,
    max,
    gridIndex,
    nameLocation: "middle" as const,
    nameGap: nameGap ?? 26,
    nameTextStyle: { color: palette.muted, fontSize: 11 },
    axisLine: { show: true, onZero: false, lineStyle },
    axisTick: { show: true, length: 4, lineStyle, customValues: ticks },
    axisLabel: {
      show: !hideLabels,
      color: palette.muted,
      fontSize: 11,
      hideOverlap: true,
      customValues: ticks,
      formatter: format ?? ((value: number) => formatNumber(value, 6)),
    },
    splitLine: { show: !hideGrid, lineStyle: { color: palette.grid } },
  };
}

/** `name` carries the unit: "Time (s)". */
export function linearAxis(palette: Palette, name: string, options: AxisOptions = {}) {
  return { type: "value" as const, scale: true, ...axis(palette, name, options) };
}

/** ECharts rounds ticks to 20 decimals: scale values as small as strain, and undo that in `format`. */
export function logAxis(palette: Palette, name: string, options: AxisOptions = {}) {
  return { type: "log" as const, ...axis(palette, name, options) };
}

/** The `nameGap` of a vertical axis in the default `grid`. */
export const Y_NAME_GAP = 44;

/** Fixed margins, so that charts above one another line up. */
export function grid(margins: GridComponentOption = {}): GridComponentOption {
  return { left: 70, right: 20, top: 32, bottom: 44, outerBoundsMode: "none", ...margins };
}

export function legend(palette: Palette, names?: string[]): LegendComponentOption {
  return {
    data: names,
    top: 6,
    right: 16,
    itemWidth: 14,
    itemHeight: 8,
    textStyle: { color: palette.muted, fontSize: 11 },
    inactiveColor: palette.axis,
  };
}

/** Drawn on the canvas, never as HTML, so it is safe for users' text. `describe` gets the data item's value. */
export function tooltip(
  palette: Palette,
  describe: (value: number[], seriesName: string) => string,
): TooltipComponentOption {
  return {
    renderMode: "richText",
    confine: true,
    backgroundColor: palette.raised,
    borderColor: palette.line,
    textStyle: { color: palette.text, fontSize: 12, fontFamily: FONT_FAMILY },
    formatter(params) {
      const { value, seriesName = "" } = [params].flat()[0]!;
      return describe(value as number[], seriesName);
    },
  };
}

export function line(name: string, color: string, data: Point[], more: LineSeriesOption = {}): LineSeriesOption {
  return {
    type: "line",
    name,
    color,
    data,
    symbol: "none",
    silent: true,
    itemStyle: { opacity: 0 },
    lineStyle: { width: 1.4 },
    ...more,
  };
}

/** The whole powers of ten that enclose the positive values. */
export function decadesAround(values: readonly number[]): { min: number; max: number } {
  const powers = values.filter((value) => value > 0 && value < Infinity).map(Math.log10);
  if (powers.length === 0) return { min: 1, max: 10 };
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b)));
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b)));
  return { min: 10 ** low, max: 10 ** Math.max(high, low + 1) };
}
