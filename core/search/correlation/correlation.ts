import { allocate, allocateCopy, kernels } from "../../kernels/kernels.ts";
import { STEP_COLUMNS, WINDOW_COLUMNS, type Windows } from "../../signal/grid.ts";
import type { EnergyRows } from "../../signal/q-transform.ts";
import type { Conditioned } from "../conditioning.ts";
import { imageMap, PACKED_ROWS } from "./image-map.ts";

/** Columns packed on both sides of the windows: the longest lag, and what the kernel reads past it. */
const MARGIN_COLUMNS = 24;
/** What the kernel has room for: 28.5 ms, which covers H1, L1 and V1. */
const MOST_KERNEL_LAG_COLUMNS = 19;
export const MOMENT_FLOATS = 160;
/** So few stay in the cache until they are used. */
export const MOST_PACKED_WINDOWS = 30;

/** One detector's windows, some at a time, ready to be correlated. It lasts as long as what it was made of. */
export class PackedWindows {
  readonly pixels: number;
  readonly #energy: EnergyRows;
  readonly #energyAt: number;
  readonly #factorAt: number;
  readonly #packedAt: number;
  readonly #momentsAt: number;
  readonly #sumsAt: number;
  readonly #squaresAt: number;
  #first = 0;
  #end = 0;

  constructor({ energy, frame }: Conditioned, windows: Windows) {
    const { factor, pixelRows } = imageMap(frame.rowCount);
    const columns = STEP_COLUMNS * (MOST_PACKED_WINDOWS + 1) + 2 * MARGIN_COLUMNS;
    this.pixels = pixelRows.length * WINDOW_COLUMNS;
    this.#energy = energy;
    this.#energyAt = energy.values.byteOffset + 4 * (STEP_COLUMNS * windows.first - frame.originColumn);
    this.#factorAt = allocateCopy(factor).byteOffset;
    this.#packedAt = allocate(PACKED_ROWS * columns).byteOffset;
    this.#momentsAt = allocate(MOMENT_FLOATS * MOST_PACKED_WINDOWS).byteOffset;
    this.#sumsAt = allocate(columns).byteOffset;
    this.#squaresAt = allocate(columns).byteOffset;
  }

  /** Makes sure of `count` windows from index `first`, perhaps in place of those packed before. */
  pack(first: number, count: number): void {
    if (first >= this.#first && first + count <= this.#end) return;
    if (count > MOST_PACKED_WINDOWS) throw new RangeError(`There is no room to pack ${count} windows.`);
    this.#first = first;
    this.#end = first + count;
    kernels.packColumns(
      this.#energyAt + 4 * (STEP_COLUMNS * first - MARGIN_COLUMNS),
      4 * this.#energy.columns,
      STEP_COLUMNS * (count + 1) + 2 * MARGIN_COLUMNS,
      this.#factorAt,
      this.#packedAt,
      this.#sumsAt,
      this.#squaresAt,
    );
    const margin = 4 * MARGIN_COLUMNS;
    kernels.windowMoments(this.#sumsAt + margin, this.#squaresAt + margin, count, this.pixels, this.#momentsAt);
  }

  /** The address of a packed window's first column. */
  columnsAt(index: number): number {
    return this.#packedAt + 4 * PACKED_ROWS * (STEP_COLUMNS * (index - this.#first) + MARGIN_COLUMNS);
  }

  momentsAt(index: number): number {
    return this.#momentsAt + 4 * MOMENT_FLOATS * (index - this.#first);
  }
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
  a.pack(fromA, count);
  b.pack(fromB, count);
  kernels.correlateWindows(
    a.columnsAt(fromA),
    b.columnsAt(fromB),
    a.momentsAt(fromA),
    b.momentsAt(fromB),
    count,
    reach,
    a.pixels,
    out.byteOffset,
  );
}
