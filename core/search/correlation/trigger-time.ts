import { allocate, allocateCopy, kernels, withScratch } from "../../kernels/kernels.ts";
import { WINDOW_COLUMNS } from "../../signal/grid.ts";
import type { EnergyRows } from "../../signal/q-transform.ts";
import { imageMap } from "./image-map.ts";

/** A detector's image from `firstColumn` of its energies on, and its weight in the sum. */
export type WeightedImage = { energy: EnergyRows; firstColumn: number; weight: number };

/** The time centroid, in columns from the window's start, of the summed images' pixels above their mean. */
export function centroidColumn(images: readonly WeightedImage[]): number {
  const rowCount = images[0]!.energy.medians.length;
  const { pixelRows, pixelTable, weights } = imageMap(rowCount);
  let [mass, moment] = [0, 0];
  withScratch(() => {
    const sumAt = allocate(rowCount * WINDOW_COLUMNS).fill(0).byteOffset;
    const weightsAt = allocateCopy(weights).byteOffset;
    let total = 0;
    for (const { energy, firstColumn, weight } of images) {
      const rowsAt = energy.values.byteOffset + 4 * firstColumn;
      total += kernels.addWindow(rowsAt, 4 * energy.columns, rowCount, weight, weightsAt, sumAt);
    }
    const mean = total / (pixelRows.length * WINDOW_COLUMNS);
    const masses = allocate(WINDOW_COLUMNS).fill(0);
    kernels.addMasses(sumAt, allocateCopy(pixelTable).byteOffset, pixelRows.length, mean, masses.byteOffset);
    for (let column = 0; column < WINDOW_COLUMNS; column++) {
      mass += masses[column]!;
      moment += masses[column]! * column;
    }
  });
  // A negative r weighs its image negatively, which could carry the centroid out of the window.
  return mass > 0 ? Math.min(WINDOW_COLUMNS - 1, Math.max(0, moment / mass)) : WINDOW_COLUMNS / 2;
}
