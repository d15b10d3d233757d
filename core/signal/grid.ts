import type { Span } from "../time/segments.ts";

// Columns and windows are numbered from GPS 0, so that no result depends on where a file or a chunk starts.

export const COLUMN_SECONDS = 0.0015;
/** Window w holds columns 100 w to 100 w + 199. */
export const STEP_COLUMNS = 100;
export const WINDOW_COLUMNS = 200;
/** From one window to the next; also the live time that one window stands for. */
export const STEP_SECONDS = 0.15;

/** `count` windows from number `first` on. */
export type Windows = { first: number; count: number };

/** In whole numbers until the last step, which keeps the time exact to a double's precision. */
export function columnGps(column: number): number {
  return (3 * column) / 2000;
}

export function windowGps(window: number): number {
  return columnGps(STEP_COLUMNS * window);
}

export function windowsToSeconds(count: number): number {
  return (3 * count) / 20;
}

/** The first window that starts at or after `gps`. */
export function windowFrom(gps: number): number {
  return Math.ceil((20 * gps) / 3);
}

export function windowsWithin(span: Span): Windows {
  const first = windowFrom(span.startGps);
  return { first, count: Math.max(0, Math.floor((20 * span.endGps) / 3) - 1 - first) };
}

export function sharedWindows(a: Windows, b: Windows): Windows {
  const first = Math.max(a.first, b.first);
  return { first, count: Math.max(0, Math.min(a.first + a.count, b.first + b.count) - first) };
}

export function spanOfWindows({ first, count }: Windows): Span {
  return { startGps: windowGps(first), endGps: windowGps(first + count + 1) };
}
