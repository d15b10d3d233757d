import type { Random } from "../numerics/random.ts";
import { HIGH_HZ, LOW_HZ } from "../signal/band.ts";
import type { Observation } from "./observation.ts";
import { PRIOR, totalMassRange } from "./prior.ts";
import type { Shape } from "./shape.ts";
import { resample, temperedShares } from "./weights.ts";

// The data fix a waveform's pitch, the mean of ln f once whitened, far better than its mass, and whatever its shape.
// Masses and frequencies stand on grids of one logarithmic step, so that a change of mass is a shift.

const LN_STEP = 0.06;
const LEAST_MASS = 2 * PRIOR.mass[0];
const CELLS = Math.ceil(Math.log(PRIOR.mass[1] / PRIOR.mass[0]) / LN_STEP);
const BANDS = Math.ceil(Math.log(HIGH_HZ / LOW_HZ) / LN_STEP);
const MASSES = Float64Array.from({ length: CELLS + BANDS }, (_, i) => LEAST_MASS * Math.exp((i + 0.5) * LN_STEP));
const LEAST_FITTED = 12;
const PITCH_STEPS = 10;
/** Loud data fix the mass to less than a cell. */
const PARTS_PER_CELL = 4;

/** The posterior's density at a pitch, in bands; not normalised. */
export type Pitch = (pitch: number) => number;
/** `weight` is 1 over the proposal's density in ln(total mass). */
export type MassDraw = { totalMass: number; weight: number; pitch: number };

/** A kernel density estimate, with tails wider than a Gaussian's. */
export function fitPitch(draws: readonly { pitch: number; lnWeight: number }[]): Pitch {
  const shares = temperedShares(
    draws.map((draw) => draw.lnWeight),
    LEAST_FITTED,
  );
  const mean = draws.reduce((sum, { pitch }, i) => sum + shares[i]! * pitch, 0);
  const variance = draws.reduce((sum, { pitch }, i) => sum + shares[i]! * (pitch - mean) ** 2, 0);
  const width = PITCH_STEPS * Math.max(0.08, 0.6 * Math.sqrt(variance));
  const counts = new Float64Array(PITCH_STEPS * BANDS);
  for (const [i, { pitch }] of draws.entries()) counts[Math.max(0, Math.round(PITCH_STEPS * pitch))]! += shares[i]!;
  const kernel = counts.map((_, steps) => (1 + (steps / width) ** 2 / 6) ** -3);
  const density = new Float64Array(counts.length);
  counts.forEach((count, from) => {
    if (count > 1e-6) for (let at = 0; at < density.length; at++) density[at]! += count * kernel[Math.abs(at - from)]!;
  });
  return (pitch) => density[Math.round(PITCH_STEPS * pitch)] ?? 0;
}

/** How much these detectors together hear in each band. */
export function bandWeights(observations: readonly Pick<Observation, "normWeights" | "stretch">[]): Float64Array {
  const weights = new Float64Array(BANDS);
  for (const { normWeights, stretch } of observations) {
    normWeights.forEach((weight, bin) => {
      const band = Math.floor(Math.log(bin / stretch.seconds / LOW_HZ) / LN_STEP);
      weights[Math.max(0, Math.min(BANDS - 1, band))]! += weight;
    });
  }
  return weights;
}

/** A shape's power at band + cell, for each band of frequency and cell of mass. */
export function powerLadder({ plus, cross, stepHz }: Shape): Float64Array {
  return MASSES.map((mass) => {
    const i = 2 * Math.round((mass * LOW_HZ * Math.exp(LN_STEP / 2)) / stepHz);
    return i < plus.length ? plus[i]! ** 2 + plus[i + 1]! ** 2 + cross[i]! ** 2 + cross[i + 1]! ** 2 : 0;
  });
}

/** Draws total masses for one shape. */
export class MassProposal {
  readonly #cells: { lnLow: number; lnWidth: number; volume: number; pitch: number }[] = [];

  constructor(shape: Shape, ladder: Float64Array, weights: Float64Array) {
    const [lightest, heaviest] = totalMassRange(shape.source).map((mass) => Math.log(mass / LEAST_MASS)) as [
      number,
      number,
    ];
    for (let cell = Math.max(0, Math.floor(lightest / LN_STEP)); cell < CELLS && cell * LN_STEP < heaviest; cell++) {
      let [power, moment] = [1e-60, 0];
      for (let band = 0; band < BANDS; band++) {
        const part = weights[band]! * ladder[band + cell]!;
        power += part;
        moment += part * band;
      }
      const lnLow = Math.max(lightest, cell * LN_STEP);
      const lnWidth = Math.min(heaviest, (cell + 1) * LN_STEP) - lnLow;
      const squared = MASSES[cell]! * MASSES[cell]!;
      const snr = Math.sqrt(squared * power);
      this.#cells.push({ lnLow, lnWidth, volume: lnWidth * squared * snr * snr * snr, pitch: moment / power });
    }
  }

  /** Cell by cell, in parts of equal width. */
  #pitchOf(part: number): number {
    const cell = Math.floor(part / PARTS_PER_CELL);
    return this.#cells[cell]!.pitch + this.#slope(cell) * (((part % PARTS_PER_CELL) + 0.5) / PARTS_PER_CELL - 0.5);
  }

  #slope(cell: number): number {
    const [before, after] = [Math.max(0, cell - 1), Math.min(this.#cells.length - 1, cell + 1)];
    return (this.#cells[after]!.pitch - this.#cells[before]!.pitch) / (after - before || 1);
  }

  /** Each height is that of a cell, or of a part of one. */
  #draw(random: Random, count: number, parts: number, mixture: [share: number, heights: number[]][]): MassDraw[] {
    const shares: number[] = new Array(parts * this.#cells.length).fill(0);
    for (const [share, heights] of mixture) {
      const spread = shares.length / heights.length;
      const scale = share / (spread * heights.reduce((sum, height) => sum + height, 0));
      for (let i = 0; i < shares.length; i++) shares[i]! += scale * heights[Math.floor(i / spread)]!;
    }
    return resample(random, shares, count).map((index) => {
      const { lnLow, lnWidth, pitch } = this.#cells[Math.floor(index / parts)]!;
      return {
        totalMass: LEAST_MASS * Math.exp(lnLow + (lnWidth * ((index % parts) + random.uniform())) / parts),
        weight: lnWidth / (parts * shares[index]!),
        pitch: parts > 1 ? this.#pitchOf(index) : pitch,
      };
    });
  }

  fromPrior(random: Random): MassDraw {
    const [volumes, widths] = [this.#cells.map((cell) => cell.volume), this.#cells.map((cell) => cell.lnWidth)];
    return this.#draw(random, 1, 1, [
      [0.98, volumes],
      [0.02, widths],
    ])[0]!;
  }

  /** With no pitch yet, half of the draws range over all masses to find it. */
  near(random: Random, count: number, target: Pitch | null): MassDraw[] {
    const [volumes, widths] = [this.#cells.map((cell) => cell.volume), this.#cells.map((cell) => cell.lnWidth)];
    if (!target)
      return this.#draw(random, count, 1, [
        [0.5, volumes],
        [0.5, widths],
      ]);
    const aimed: number[] = [];
    for (let cell = 0; cell < widths.length; cell++) {
      const span = widths[cell]! * (Math.abs(this.#slope(cell)) + 1e-3);
      for (let part = 0; part < PARTS_PER_CELL; part++)
        aimed.push(span * (1e-30 + target(this.#pitchOf(aimed.length))));
    }
    return this.#draw(random, count, PARTS_PER_CELL, [
      [0.92, aimed],
      [0.05, volumes],
      [0.03, widths],
    ]);
  }
}
