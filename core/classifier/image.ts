import { type ByDetector, STACK_ORDER } from "../detector/network.ts";
import { largestIn } from "../kernels/kernels.ts";
import { logSpacedHz } from "../signal/band.ts";
import { COLUMN_SECONDS } from "../signal/grid.ts";
import { betweenRows, topOfRowsHz } from "../signal/q-rows.ts";
import type { EnergyRows } from "../signal/q-transform.ts";
import { INPUT_COLUMNS, INPUT_PIXELS, INPUT_ROWS } from "./architecture.ts";

export const IMAGE_SECONDS = 0.7;
const PANEL_ROWS = INPUT_ROWS / STACK_ORDER.length;
/** High frequencies on top. */
const PANEL_HZ = logSpacedHz(PANEL_ROWS).reverse();
const COLUMNS_PER_PIXEL = IMAGE_SECONDS / INPUT_COLUMNS / COLUMN_SECONDS;

/** A detector's energies, and where the trigger is among their columns. */
export type Panel = { energy: EnergyRows; centreColumn: number };

/** A pixel is 14 ms wide, longer than a fly-by's tile at high frequency, so it takes the largest energy in it. */
function peakEnergies({ energy, centreColumn }: Panel): Float32Array {
  const peaks = new Float32Array(energy.medians.length * INPUT_COLUMNS);
  const edge = (pixel: number) => Math.ceil(centreColumn + (pixel - INPUT_COLUMNS / 2) * COLUMNS_PER_PIXEL);
  for (let pixel = 0; pixel < INPUT_COLUMNS; pixel++) {
    const [first, end] = [edge(pixel), edge(pixel + 1)];
    for (let row = 0; row < energy.medians.length; row++)
      peaks[row * INPUT_COLUMNS + pixel] = largestIn(energy.values, row * energy.columns + first, end - first);
  }
  return peaks;
}

/**
 * The classifier's input, for training, background and candidates alike: L1, H1 and V1 stacked, each pixel
 * (ln energy − 1) / 8 in 8 bits. A missing detector's panel is zero, and so are rows above the searched band.
 */
export function classifierImage(panels: ByDetector<Panel>): Uint8Array {
  const image = new Uint8Array(INPUT_PIXELS);
  STACK_ORDER.forEach((detector, position) => {
    const panel = panels[detector];
    if (!panel) return;
    const rowCount = panel.energy.medians.length;
    const peaks = peakEnergies(panel);
    PANEL_HZ.forEach((hz, pixelRow) => {
      if (hz > topOfRowsHz(rowCount) * (1 + 1e-9)) return;
      const { row, share } = betweenRows(hz, rowCount);
      const start = (position * PANEL_ROWS + pixelRow) * INPUT_COLUMNS;
      for (let pixel = 0, at = row * INPUT_COLUMNS; pixel < INPUT_COLUMNS; pixel++, at++) {
        const energy = (1 - share) * peaks[at]! + share * peaks[at + INPUT_COLUMNS]!;
        if (energy > Math.E) image[start + pixel] = Math.round(255 * Math.min(1, (Math.log(energy) - 1) / 8));
      }
    });
  });
  return image;
}
