import { allocate, kernels } from "../../kernels/kernels.ts";
import { STEP_COLUMNS } from "../../signal/grid.ts";
import { MARGIN_COLUMNS, MOMENT_FLOATS, type PackedWindows } from "./correlation.ts";
import { PACKED_ROWS } from "./image-map.ts";

/** What a window of noise has for its norm once rounded: well within the kernel's limit. Its pixels are about 2 r.m.s. */
const USUAL_NORM = 20_000;
const COLUMN_BYTES = 2 * PACKED_ROWS;

/** Rules out, at half the cost of correlating them, windows whose r falls short. It lasts as long as `a` and `b`. */
export class Screen {
  readonly #a: PackedWindows;
  readonly #b: PackedWindows;
  readonly #scale: number;
  readonly #roundedAt: [number, number];

  constructor(a: PackedWindows, b: PackedWindows, windowCount: number) {
    this.#a = a;
    this.#b = b;
    this.#scale = Math.fround(USUAL_NORM / (2 * Math.sqrt(a.pixels)));
    const values = PACKED_ROWS * (STEP_COLUMNS * (windowCount + 1) + 2 * MARGIN_COLUMNS);
    const round = (windows: PackedWindows) => {
      const { byteOffset } = allocate(values / 2);
      windows.need(0, windowCount);
      kernels.roundValues(windows.packedAt - 4 * PACKED_ROWS * MARGIN_COLUMNS, values, this.#scale, byteOffset);
      return byteOffset + COLUMN_BYTES * MARGIN_COLUMNS;
    };
    this.#roundedAt = [round(a), round(b)];
  }

  /** As `correlate`, but `out` takes one value for each window, which its r does not pass. */
  bound(fromA: number, fromB: number, count: number, reach: number, out: Float32Array): void {
    kernels.boundWindows(
      this.#roundedAt[0] + COLUMN_BYTES * STEP_COLUMNS * fromA,
      this.#roundedAt[1] + COLUMN_BYTES * STEP_COLUMNS * fromB,
      this.#a.momentsAt + 4 * MOMENT_FLOATS * fromA,
      this.#b.momentsAt + 4 * MOMENT_FLOATS * fromB,
      count,
      reach,
      this.#a.pixels,
      this.#scale,
      out.byteOffset,
    );
  }
}
