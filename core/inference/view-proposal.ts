import type { Random } from "../numerics/random.ts";
import type { View } from "./view.ts";
import { resample, temperedShares } from "./weights.ts";

const [ROWS, COLUMNS] = [32, 64];
const CELLS = ROWS * COLUMNS;
const LEAST_FITTED = 20;
const KERNELS = 200;
const EVEN_SHARE = 0.15;
/** The quadrupole, which is most of the wave, is the same half a turn on. */
const TWIN_SHARE = 0.2;
/** In cells. */
const [NEIGHBOURHOOD, WIDEST] = [4, 5];

const cellOf = ({ cosine, azimuth }: View) =>
  COLUMNS * Math.floor((ROWS * (cosine + 1)) / 2) + Math.floor((COLUMNS * azimuth) / (2 * Math.PI));

/** Adds `share` in all about a cell, with tails wider than a Gaussian's. */
function spread(into: Float64Array, from: number, share: number, width: number): void {
  const kernel = (gap: number) => (1 + (gap * gap) / (4 * width * width)) ** -2;
  const along = (count: number, gapAt: (i: number) => number) =>
    Float64Array.from({ length: count }, (_, i) => kernel(gapAt(i)));
  const rows = along(ROWS, (row) => row - Math.floor(from / COLUMNS));
  const columns = along(COLUMNS, (column) => columnGap(column, from));
  const scale = share / (rows.reduce((a, b) => a + b) * columns.reduce((a, b) => a + b));
  for (let row = 0, cell = 0; row < ROWS; row++) {
    for (let column = 0; column < COLUMNS; column++) into[cell++]! += scale * rows[row]! * columns[column]!;
  }
}

function columnGap(a: number, b: number): number {
  const gap = Math.abs(a - b) % COLUMNS;
  return Math.min(gap, COLUMNS - gap);
}

/** A kernel density estimate of the views that carried weight, each kernel the wider the fewer its neighbours. */
export class ViewProposal {
  readonly #shares: number[];

  constructor(random: Random, draws: readonly { view: View; lnWeight: number }[]) {
    const shares = temperedShares(
      draws.map(({ lnWeight }) => lnWeight),
      LEAST_FITTED,
    );
    const cells = resample(random, shares, KERNELS).map((index) => cellOf(draws[index]!.view));
    const fitted = new Float64Array(CELLS);
    if (cells.length === 0) fitted.fill(1 / CELLS);
    for (const from of cells) {
      const isNear = (cell: number) =>
        cell !== from &&
        Math.abs(Math.floor(cell / COLUMNS) - Math.floor(from / COLUMNS)) <= NEIGHBOURHOOD &&
        columnGap(cell, from) <= NEIGHBOURHOOD;
      const crowd = new Set(cells.filter(isNear)).size;
      spread(fitted, from, 1 / cells.length, WIDEST / Math.sqrt(crowd || 1));
    }
    this.#shares = Array.from(fitted, (share, cell) => {
      const twin = fitted[cell - (cell % COLUMNS) + ((cell + COLUMNS / 2) % COLUMNS)]!;
      return EVEN_SHARE / CELLS + (1 - EVEN_SHARE) * (share + TWIN_SHARE * (twin - share));
    });
  }

  /** `weight` is the prior's density over the proposal's. */
  draw(random: Random, count: number): { view: View; weight: number }[] {
    return random.shuffle(resample(random, this.#shares, count)).map((cell) => ({
      view: {
        cosine: (2 * (Math.floor(cell / COLUMNS) + random.uniform())) / ROWS - 1,
        azimuth: (2 * Math.PI * ((cell % COLUMNS) + random.uniform())) / COLUMNS,
      },
      weight: 1 / (this.#shares[cell]! * this.#shares.length),
    }));
  }
}
