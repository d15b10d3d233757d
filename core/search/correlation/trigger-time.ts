import { WINDOW_COLUMNS } from "../../signal/grid.ts";
import type { EnergyRows } from "../../signal/q-transform.ts";
import { imageMap } from "./image-map.ts";

/** A detector's image from `firstColumn` of its energies on, and its weight in the sum. */
export type WeightedImage = { energy: EnergyRows; firstColumn: number; weight: number };

/** The time centroid, in columns from the window's start, of the summed images' pixels above their mean. */
export function centroidColumn(images: readonly WeightedImage[]): number {
  const rowCount = images[0]!.energy.medians.length;
  const { pixelRows, weights } = imageMap(rowCount);
  const sum = new Float64Array(rowCount * WINDOW_COLUMNS);
  let total = 0;
  for (const { energy, firstColumn, weight } of images) {
    for (let row = 0; row < rowCount; row++) {
      const from = row * energy.columns + firstColumn;
      let rowTotal = 0;
      for (let column = 0; column < WINDOW_COLUMNS; column++) {
        const value = weight * energy.values[from + column]!;
        sum[row * WINDOW_COLUMNS + column]! += value;
        rowTotal += value;
      }
      total += weights[row]! * rowTotal;
    }
  }
  const mean = total / (pixelRows.length * WINDOW_COLUMNS);
  let [mass, moment] = [0, 0];
  for (const { row, share } of pixelRows) {
    for (let column = 0, at = row * WINDOW_COLUMNS; column < WINDOW_COLUMNS; column++, at++) {
      const pixel = sum[at]! + share * (sum[at + WINDOW_COLUMNS]! - sum[at]!);
      // No branch: in noise it would be guessed wrong half of the time.
      const counted = pixel * +(pixel > mean);
      mass += counted;
      moment += counted * column;
    }
  }
  // A negative r weighs its image negatively, which could carry the centroid out of the window.
  return mass > 0 ? Math.min(WINDOW_COLUMNS - 1, Math.max(0, moment / mass)) : WINDOW_COLUMNS / 2;
}
