import { allocate, allocateCopy, kernels, withScratch } from "../../kernels/kernels.ts";
import { memoize } from "../../numerics/memoize.ts";
import { applyPasses, passesOf } from "../../signal/fft-plan.ts";
import { STEP_COLUMNS } from "../../signal/grid.ts";
import { MOMENT_FLOATS, MOST_PACKED_WINDOWS, type PackedWindows } from "./correlation.ts";
import { PACKED_ROWS } from "./image-map.ts";

/** A transform holds a block and its lags on both sides. */
const SIZES = [128, 144];
/** Before a block's bins, with its norm. */
const HEADER_FLOATS = 16;

/** e^(iπn/size), from n = −reach on. */
const turnsOf = memoize((size: number, reach: number) =>
  Float32Array.from({ length: 2 * size }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)((Math.PI * ((i >> 1) - reach)) / size),
  ),
);

/** As `boundWindows` takes them. */
const wavesOf = memoize((size: number, reach: number) =>
  Float32Array.from({ length: 4 * size * Math.ceil((reach + 1) / 4) }, (_, i) => {
    const [lag, bin] = [4 * Math.floor(i / (4 * size)) + (i % 4), (i >> 3) % (size / 2)];
    return (i & 4 ? Math.sin : Math.cos)((2 * Math.PI * (bin + 0.5) * lag) / size);
  }),
);

type Transformed = { blocksAt: number; momentsAt: number };

/** Rules out, at a fraction of the cost of correlating them, windows whose r falls short. It lasts as long as `a` and `b`. */
export class Screen {
  readonly #reach: number;
  readonly #pixels: number;
  readonly #size: number;
  readonly #blockFloats: number;
  readonly #wavesAt: number;
  readonly #a: Transformed;
  readonly #b: Transformed;

  constructor(a: PackedWindows, b: PackedWindows, windowCount: number, reach: number) {
    this.#reach = reach;
    this.#pixels = a.pixels;
    this.#size = SIZES.find((size) => size >= STEP_COLUMNS + 2 * reach)!;
    this.#blockFloats = HEADER_FLOATS + (PACKED_ROWS * this.#size) / 2;
    this.#wavesAt = allocateCopy(wavesOf(this.#size, reach)).byteOffset;
    this.#a = this.#transform(a, windowCount, 0);
    this.#b = this.#transform(b, windowCount, reach);
  }

  /** As `correlate`, but `out` takes one value for each window, which its r does not pass. */
  bound(fromA: number, fromB: number, count: number, out: Float32Array): void {
    kernels.boundWindows(
      this.#a.blocksAt + 4 * this.#blockFloats * fromA,
      this.#b.blocksAt + 4 * this.#blockFloats * fromB,
      this.#a.momentsAt + 4 * MOMENT_FLOATS * fromA,
      this.#b.momentsAt + 4 * MOMENT_FLOATS * fromB,
      count,
      this.#reach,
      this.#pixels,
      this.#size / 8,
      this.#wavesAt,
      out.byteOffset,
    );
  }

  /** Every block, with `margin` columns on each side. */
  #transform(windows: PackedWindows, windowCount: number, margin: number): Transformed {
    const size = this.#size;
    const blocks = allocate(this.#blockFloats * (windowCount + 1));
    const moments = allocate(MOMENT_FLOATS * windowCount);
    withScratch(() => {
      const passes = passesOf(size, 1, allocate);
      const turnsAt = allocateCopy(turnsOf(size, margin)).byteOffset;
      const [a, b] = [allocate(PACKED_ROWS * size), allocate(PACKED_ROWS * size)];
      for (let from = 0; from < windowCount; from += MOST_PACKED_WINDOWS) {
        const count = Math.min(MOST_PACKED_WINDOWS, windowCount - from);
        windows.pack(from, count);
        // As bytes: they are float64, whose halves may be NaN as float32.
        new Uint8Array(moments.buffer).copyWithin(
          moments.byteOffset + 4 * MOMENT_FLOATS * from,
          windows.momentsAt(from),
          windows.momentsAt(from + count),
        );
        for (let block = from === 0 ? 0 : from + 1; block <= from + count; block++) {
          const columnsAt = windows.columnsAt(block);
          const norm = kernels.turnColumns(columnsAt, -margin, STEP_COLUMNS + margin, size, turnsAt, a.byteOffset);
          // A column is four of the FFT's points, so that it goes on from four transforms.
          const bins = applyPasses(passes, 4 * size, 4, a, b);
          const at = this.#blockFloats * block;
          blocks[at] = norm;
          kernels.roundBins(bins.byteOffset, size, norm, blocks.byteOffset + 4 * (at + HEADER_FLOATS));
        }
      }
    });
    return { blocksAt: blocks.byteOffset, momentsAt: moments.byteOffset };
  }
}
