import { InputError } from "../input-error.ts";
import { PER_PIECE, PiecewisePolynomial } from "../numerics/piecewise-polynomial.ts";
import type { Source } from "./source.ts";

/** An injected signal spans this long on each side of periastron, and its initial values hold at its start. */
export const SIGNAL_HALF_SECONDS = 2;
export const MOST_SAMPLES = 2 ** 24;

/** Both polarisations as continuous functions of the seconds from periastron. */
export type Waveform = { plus: PiecewisePolynomial; cross: PiecewisePolynomial; passageSeconds: number };

/** One way to turn a source into h₊ and h×. All models share one convention of phase and polarisation. */
export type WaveformModel = {
  /** For the user. */
  title: string;
  hasSpin: boolean;
  /** Whether its populations live in the expanding universe, or in flat space. */
  isCosmological: boolean;
  /** The sources that it cannot describe, in words. */
  leavesOut: string;
  /** A cut that populations make before any orbit is solved. */
  admits(source: Source): boolean;
  /** Throws what `solve` would, from a rough orbit alone. */
  check(source: Source): void;
  /** What else it says of a source: speeds as shares of c, lengths in GM/c². */
  figures(source: Source): Record<string, number>;
  /** Why a source that it does solve should be taken with care. */
  caution(source: Source): string | null;
  /**
   * The masses are the observed ones, and the source's initial values hold at `firstSeconds`. `tolerance` is that of
   * the orbit's integrator. A source that the model cannot describe is an InputError that says why.
   */
  solve(source: Source, firstSeconds?: number, lastSeconds?: number, tolerance?: number): Waveform;
};

export function checkSpan(firstSeconds: number, lastSeconds: number): void {
  if (!(lastSeconds > firstSeconds && Number.isFinite(lastSeconds - firstSeconds))) {
    throw new InputError(`An orbit must end after it starts, not run from ${firstSeconds} to ${lastSeconds} s.`);
  }
}

type Strains = readonly (readonly [plus: number, cross: number])[];

function polynomialOf(edges: readonly number[], strains: Strains, polarisation: 0 | 1): PiecewisePolynomial {
  const values: number[] = [];
  for (let piece = 0; piece < edges.length - 1; piece++) {
    for (let node = 0; node <= PER_PIECE; node++) values.push(strains[piece * PER_PIECE + node]![polarisation]);
  }
  return new PiecewisePolynomial(edges, values);
}

/** From the strain along an orbit, each of whose steps is cut at PIECE_NODES. */
export function waveformAt(seconds: readonly number[], strains: Strains, passageSeconds: number): Waveform {
  const edges = seconds.filter((_, i) => i % PER_PIECE === 0);
  return { plus: polynomialOf(edges, strains, 0), cross: polynomialOf(edges, strains, 1), passageSeconds };
}

/** h₊ and h× at the sample times, unfiltered: with memory, and with aliasing if the source is fast for the rate. */
export function samplePolarisations(
  solve: (firstSeconds: number, lastSeconds: number) => Waveform,
  firstSeconds: number,
  rateHz: number,
  samples: number,
) {
  if (!(rateHz > 0 && Number.isFinite(rateHz))) throw new InputError(`The rate must be above 0 Hz, not ${rateHz}.`);
  if (!(Number.isInteger(samples) && samples >= 1 && samples <= MOST_SAMPLES)) {
    throw new InputError(`The number of samples must be a whole number from 1 to ${MOST_SAMPLES}, not ${samples}.`);
  }
  const waveform = solve(firstSeconds, firstSeconds + Math.max(1, samples - 1) / rateHz);
  const sample = (h: PiecewisePolynomial) => h.addTo(new Float64Array(samples), firstSeconds, 1 / rateHz);
  return { plus: sample(waveform.plus), cross: sample(waveform.cross) };
}
