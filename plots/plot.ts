import type { ChartOption } from "./axes.ts";
import type { Palette } from "./palette.ts";

export type Size = { width: number; height: number };
/** On paper a plot stands alone, with nothing beside it to lend it a legend or an axis. */
export type Plot = (palette: Palette, size: Size, isPaper?: boolean) => ChartOption;
