import type { Point } from "../../plots/axes.ts";

/** Equal in area, within x = ±2 and y = ±1. As on the sky, right ascension grows to the left; 12 h is the middle. */
export function mollweide(ra: number, dec: number): Point {
  let [low, high] = [-Math.PI / 2, Math.PI / 2];
  for (let i = 0; i < 30; i++) {
    const middle = (low + high) / 2;
    if (2 * middle + Math.sin(2 * middle) < Math.PI * Math.sin(dec)) low = middle;
    else high = middle;
  }
  return [2 * (1 - ra / Math.PI) * Math.cos(low), Math.sin(low)];
}
