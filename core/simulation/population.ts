import type { SkyPlace } from "../detector/antenna.ts";
import { InputError, isInputError } from "../input-error.ts";
import type { Random } from "../numerics/random.ts";
import { redshiftAt } from "../waveform/cosmology.ts";
import {
  DEFAULT_WAVEFORM,
  type ModelledSource,
  solveSource,
  WAVEFORM_NAMES,
  type WaveformName,
  waveformModelOf,
} from "../waveform/models.ts";
import { type WaveformSpectra, waveformSpectra } from "../waveform/snr.ts";
import { type Source, xiFromMaxSpeed } from "../waveform/source.ts";

export type Range = [low: number, high: number];

/** Plain JSON. Each range is drawn uniformly, but for j₀, which is log-uniform. Equal ends fix any value but the SNR. */
export type Population = {
  /** Of each body, in M☉. */
  mass: Range;
  /** √(e₀² − 1). */
  j0: Range;
  /** As a share of the speed of light. */
  vMax: Range;
  spin: Range;
  /** "uniform" draws every angle evenly over its range, as the paper does, which favours the poles. */
  angles: "uniform" | "isotropic";
  /**
   * "uniform" draws evenly in `distanceMpc`, and redraws outside `networkSnr`. "volume" fills all space evenly,
   * by weights: it uses only the low end of `networkSnr`, below which a source counts as missed.
   */
  distances: "uniform" | "volume";
  distanceMpc: Range;
  networkSnr: Range;
  /** Set it through `withWaveform`. A model without spins ignores `spin`. */
  waveform?: WaveformName;
  /** For a volume. Implied by a named model. */
  draws?: "reach";
};

export const PAPER_POPULATION: Population = {
  mass: [0.3, 50],
  j0: [0.25, 5],
  vMax: [0.1, 0.4],
  spin: [0, 0.7],
  angles: "uniform",
  distances: "uniform",
  distanceMpc: [0.5, 50],
  networkSnr: [4, 40],
};

/** The paper's sources, placed as a sensitive volume needs. */
export const VOLUME_POPULATION: Population = { ...PAPER_POPULATION, angles: "isotropic", distances: "volume" };

/** The default model is left unnamed, since runs, sets and simulations are known by a hash of their population. */
export function withWaveform({ waveform: _, ...population }: Population, waveform: WaveformName): Population {
  return waveform === DEFAULT_WAVEFORM ? population : { ...population, waveform };
}

/** What a rate limit is quoted for. */
export const EOB_VOLUME_POPULATION = withWaveform(VOLUME_POPULATION, "eob");

/** Otherwise a volume's sources are drawn plainly and thinned, which takes more injections for the same error. */
export function isDrawnByReach({ distances, waveform, draws }: Population): boolean {
  return distances === "volume" && (waveform !== undefined || draws === "reach");
}

/** As a new set stores it: however a request spells a population, the same one has the same hash. */
export function canonicalPopulation({ draws: _, ...given }: Population): Population {
  const population = withWaveform(given, given.waveform ?? DEFAULT_WAVEFORM);
  return population.distances === "volume" && !isDrawnByReach(population)
    ? { ...population, draws: "reach" }
    : population;
}

const POSITIVE = { allows: (value: number) => value > 0 && Number.isFinite(value), text: "above 0" };

export const RANGE_LIMITS = {
  ...{ mass: POSITIVE, j0: POSITIVE, distanceMpc: POSITIVE, networkSnr: POSITIVE },
  vMax: { allows: (value: number) => value > 0 && value < 1, text: "between 0 and 1" },
  spin: { allows: (value: number) => value >= 0 && value <= 1, text: "from 0 to 1" },
};
export type RangeName = keyof typeof RANGE_LIMITS;

export function checkPopulation(population: Population): void {
  for (const [name, { allows, text }] of Object.entries(RANGE_LIMITS)) {
    const range = population[name as RangeName];
    if (!(Array.isArray(range) && range.length === 2 && range.every(allows) && range[0] <= range[1])) {
      throw new InputError(
        `The population's ${name} must be two numbers ${text}, the lower first, but is ${JSON.stringify(range)}.`,
      );
    }
  }
  if (population.distances === "uniform" && population.networkSnr[0] === population.networkSnr[1])
    throw new InputError(`No draw has an SNR of exactly ${population.networkSnr[0]}. Give the SNR a range.`);
  const choices = { angles: ["uniform", "isotropic"], distances: ["uniform", "volume"] };
  for (const name of ["angles", "distances"] as const) {
    if (!choices[name].includes(population[name])) {
      throw new InputError(`The population's ${name} must be ${choices[name].join(" or ")}, not ${population[name]}.`);
    }
  }
  const { waveform = DEFAULT_WAVEFORM } = population;
  if (!WAVEFORM_NAMES.includes(waveform))
    throw new InputError(`The population's waveform must be ${WAVEFORM_NAMES.join(" or ")}, not ${waveform}.`);
}

function drawPolarAngle(random: Random, angles: Population["angles"]): number {
  return angles === "isotropic" ? Math.acos(random.uniform(-1, 1)) : random.uniform(0, Math.PI);
}

export function drawPlace(random: Random, angles: Population["angles"], gps: number): SkyPlace {
  const dec = Math.PI / 2 - drawPolarAngle(random, angles);
  return { gps, ra: random.uniform(0, 2 * Math.PI), dec, psi: random.uniform(0, 2 * Math.PI) };
}

/** The same source at another distance, and at that distance's redshift if its model has one. */
export function sourceAt(source: ModelledSource, distanceMpc: number): ModelledSource {
  const moved = { ...source, distanceMpc };
  return waveformModelOf(source).isCosmological ? { ...moved, redshift: redshiftAt(distanceMpc) } : moved;
}

/** Before any cut: the source may be unphysical, or far too quiet. It has no redshift until `sourceAt` gives it one. */
export function drawSource(random: Random, population: Population): ModelledSource {
  const polar = () => drawPolarAngle(random, population.angles);
  const azimuth = () => random.uniform(0, 2 * Math.PI);
  const e0 = Math.hypot(1, random.logUniform(...population.j0));
  const source: ModelledSource = {
    m1: random.uniform(...population.mass),
    m2: random.uniform(...population.mass),
    chi1: random.uniform(...population.spin),
    theta1: polar(),
    phi1: azimuth(),
    chi2: random.uniform(...population.spin),
    theta2: polar(),
    phi2: azimuth(),
    xi0: xiFromMaxSpeed(random.uniform(...population.vMax), e0),
    e0,
    Phi0: azimuth(),
    Theta: polar(),
    distanceMpc: random.uniform(...population.distanceMpc),
  };
  if (population.waveform) source.waveform = population.waveform;
  if (!waveformModelOf(population).hasSpin) source.chi1 = source.chi2 = 0;
  return source;
}

/** Null for a source that the population leaves out, since its model cannot describe it. */
export function physicalSpectra(source: ModelledSource): WaveformSpectra | null {
  if (!waveformModelOf(source).admits(source)) return null;
  try {
    return waveformSpectra(solveSource(source));
  } catch (error) {
    if (isInputError(error)) return null;
    throw error;
  }
}

/** The `vMax` that a source was drawn with. */
export function maxSpeedOf({ xi0, e0 }: Source): number {
  return Math.cbrt(xi0) * Math.sqrt((e0 + 1) / (e0 - 1));
}
