import { allocate, allocateCopy, kernels, withScratch } from "../../kernels/kernels.ts";
import { STEP_COLUMNS, WINDOW_COLUMNS, type Windows } from "../../signal/grid.ts";
import type { Conditioned } from "../conditioning.ts";
import { imageMap, PACKED_ROWS } from "./image-map.ts";

/** Columns packed on both sides of the windows: the longest lag, and what the kernel reads past it. */
const MARGIN_COLUMNS = 24;
/** What the kernel has room for: 28.5 ms, which covers H1, L1 and V1. */
const MOST_KERNEL_LAG_COLUMNS = 19;
const MOMENT_FLOATS = 160;

/** One detector's windows, ready to be correlated any number of times. It lasts as long as what it was made of. */
export type PackedWindows = { packedAt: number; momentsAt: number; pixels: number };

export function packWindows({ energy, frame }: Conditioned, windows: Windows): PackedWindows {
  const { factor, pixelRows } = imageMap(frame.rowCount);
  const pixels = pixelRows.length * WINDOW_COLUMNS;
  const firstColumn = STEP_COLUMNS * windows.first - frame.originColumn - MARGIN_COLUMNS;
  const columns = STEP_COLUMNS * (windows.count + 1) + 2 * MARGIN_COLUMNS;
  const packed = allocate(PACKED_ROWS * columns);
  const moments = allocate(MOMENT_FLOATS * windows.count);
  withScratch(() => {
    const [sums, squares] = [allocate(columns).byteOffset, allocate(columns).byteOffset];
    const rows = energy.values.byteOffset + 4 * firstColumn;
    kernels.packColumns(
      rows,
      4 * energy.columns,
      columns,
      allocateCopy(factor).byteOffset,
      packed.byteOffset,
      sums,
      squares,
    );
    kernels.windowMoments(
      sums + 4 * MARGIN_COLUMNS,
      squares + 4 * MARGIN_COLUMNS,
      windows.count,
      pixels,
      moments.byteOffset,
    );
  });
  return { packedAt: packed.byteOffset + 4 * PACKED_ROWS * MARGIN_COLUMNS, momentsAt: moments.byteOffset, pixels };
}

/**
 * Correlates `count` windows of `a` from index `fromA` with as many of `b` from `fromB`.
 * `out`, in the kernels' memory, takes each window's best r and then its lag in columns.
 */
export function correlate(
  a: PackedWindows,
  fromA: number,
  b: PackedWindows,
  fromB: number,
  count: number,
  reach: number,
  out: Float32Array,
): void {
  if (reach > MOST_KERNEL_LAG_COLUMNS) throw new RangeError(`The kernel has no room for a lag of ${reach} columns.`);
  const blockBytes = 4 * PACKED_ROWS * STEP_COLUMNS;
  kernels.correlateWindows(
    a.packedAt + blockBytes * fromA,
    b.packedAt + blockBytes * fromB,
    a.momentsAt + 4 * MOMENT_FLOATS * fromA,
    b.momentsAt + 4 * MOMENT_FLOATS * fromB,
    count,
    reach,
    a.pixels,
    out.byteOffset,
  );
}
