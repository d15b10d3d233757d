import { allocate, allocateCopy, kernels } from "../../kernels/kernels.ts";
import { STEP_COLUMNS, WINDOW_COLUMNS, type Windows } from "../../signal/grid.ts";
import type { EnergyRows } from "../../signal/q-transform.ts";
import type { Conditioned } from "../conditioning.ts";
import { imageMap, PACKED_ROWS } from "./image-map.ts";

/** Columns packed on both sides of the windows: the longest lag, and what the kernel reads past it. */
export const MARGIN_COLUMNS = 24;
/** What the kernel has room for: 28.5 ms, which covers H1, L1 and V1. */
const MOST_KERNEL_LAG_COLUMNS = 19;
export const MOMENT_FLOATS = 160;

/**
 * One detector's windows, ready to be correlated any number of times. Each is packed when it is first needed: the
 * zero lag asks for few of the third detector's, and an injection for few of any. It lasts as long as what it was made of.
 */
export class PackedWindows {
  readonly pixels: number;
  /** The addresses of the first window's first column, and of its moments. */
  readonly packedAt: number;
  readonly momentsAt: number;
  readonly #energy: EnergyRows;
  readonly #energyAt: number;
  readonly #factorAt: number;
  readonly #sumsAt: number;
  readonly #squaresAt: number;
  readonly #isPacked: Uint8Array;
  #packedCount = 0;

  constructor({ energy, frame }: Conditioned, windows: Windows) {
    const { factor, pixelRows } = imageMap(frame.rowCount);
    const columns = STEP_COLUMNS * (windows.count + 1) + 2 * MARGIN_COLUMNS;
    const byColumn = (floats: number) => allocate(floats * columns).byteOffset + 4 * floats * MARGIN_COLUMNS;
    this.pixels = pixelRows.length * WINDOW_COLUMNS;
    this.packedAt = byColumn(PACKED_ROWS);
    this.momentsAt = allocate(MOMENT_FLOATS * windows.count).byteOffset;
    this.#energy = energy;
    this.#energyAt = energy.values.byteOffset + 4 * (STEP_COLUMNS * windows.first - frame.originColumn);
    this.#factorAt = allocateCopy(factor).byteOffset;
    this.#sumsAt = byColumn(1);
    this.#squaresAt = byColumn(1);
    this.#isPacked = new Uint8Array(windows.count);
  }

  /** Packs those that are not yet, of `count` windows from index `from`. */
  need(from: number, count: number): void {
    const isPacked = this.#isPacked;
    for (let first = from; first < from + count && this.#packedCount < isPacked.length; first++) {
      if (isPacked[first]) continue;
      let end = first;
      while (end < from + count && !isPacked[end]) isPacked[end++] = 1;
      this.#pack(first, end);
      this.#packedCount += end - first;
    }
  }

  #pack(first: number, end: number): void {
    // A packed neighbour has done the columns that it shares.
    const hasBefore = first > 0 && this.#isPacked[first - 1];
    const from = hasBefore ? STEP_COLUMNS * (first + 1) + MARGIN_COLUMNS : STEP_COLUMNS * first - MARGIN_COLUMNS;
    kernels.packColumns(
      this.#energyAt + 4 * from,
      4 * this.#energy.columns,
      STEP_COLUMNS * (end + 1) + MARGIN_COLUMNS - from,
      this.#factorAt,
      this.packedAt + 4 * PACKED_ROWS * from,
      this.#sumsAt + 4 * from,
      this.#squaresAt + 4 * from,
    );
    const at = 4 * STEP_COLUMNS * first;
    const momentsAt = this.momentsAt + 4 * MOMENT_FLOATS * first;
    kernels.windowMoments(this.#sumsAt + at, this.#squaresAt + at, end - first, this.pixels, momentsAt);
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
  a.need(fromA, count);
  b.need(fromB, count);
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
