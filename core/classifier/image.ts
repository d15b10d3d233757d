import { type ByDetector, STACK_ORDER } from "../detector/network.ts";
import { allocate, allocateCopy, allocateIntegers, kernels, withScratch } from "../kernels/kernels.ts";
import { memoize } from "../numerics/memoize.ts";
import { logSpacedHz } from "../signal/band.ts";
import { COLUMN_SECONDS } from "../signal/grid.ts";
import { betweenRows, rowTable, topOfRowsHz } from "../signal/q-rows.ts";
import type { EnergyRows } from "../signal/q-transform.ts";
import { INPUT_COLUMNS, INPUT_PIXELS, INPUT_ROWS } from "./architecture.ts";

export const IMAGE_SECONDS = 0.7;
const PANEL_ROWS = INPUT_ROWS / STACK_ORDER.length;
/** High frequencies on top. */
const PANEL_HZ = logSpacedHz(PANEL_ROWS).reverse();
const COLUMNS_PER_PIXEL = IMAGE_SECONDS / INPUT_COLUMNS / COLUMN_SECONDS;

/** A detector's energies, and where the trigger is among their columns. */
export type Panel = { energy: EnergyRows; centreColumn: number };

/** The panel's rows within the searched band, as they lie between the energies' rows. */
const shownRows = memoize((rowCount: number) =>
  rowTable(PANEL_HZ.filter((hz) => hz <= topOfRowsHz(rowCount) * (1 + 1e-9)).map((hz) => betweenRows(hz, rowCount))),
);

/** The last of the panel's rows: all that are shown. Call it inside `withScratch`. */
function panelPixels({ energy, centreColumn }: Panel): Uint8Array {
  const rowCount = energy.medians.length;
  const edges = allocateIntegers(new Int32Array(INPUT_COLUMNS + 1));
  for (let pixel = 0; pixel <= INPUT_COLUMNS; pixel++)
    edges[pixel] = Math.ceil(centreColumn + (pixel - INPUT_COLUMNS / 2) * COLUMNS_PER_PIXEL);
  // A pixel is 14 ms wide, longer than a fly-by's tile at high frequency, so it takes the largest energy in it.
  const peaksAt = allocate(rowCount * INPUT_COLUMNS + 3).byteOffset;
  kernels.largestBetween(
    energy.values.byteOffset,
    4 * energy.columns,
    rowCount,
    edges.byteOffset,
    INPUT_COLUMNS,
    peaksAt,
  );
  const rows = allocateCopy(shownRows(rowCount));
  const { buffer, byteOffset } = allocate(PANEL_ROWS * INPUT_COLUMNS);
  kernels.shadePixels(peaksAt, INPUT_COLUMNS, rows.byteOffset, rows.length / 2, byteOffset);
  return new Uint8Array(buffer, byteOffset, (rows.length / 2) * INPUT_COLUMNS);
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
    withScratch(() => {
      const pixels = panelPixels(panel);
      image.set(pixels, (position + 1) * PANEL_ROWS * INPUT_COLUMNS - pixels.length);
    });
  });
  return image;
}
