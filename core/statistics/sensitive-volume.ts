import { formatNumber, NONE } from "../format.ts";

/** A picked source that proved physical though the census takes it not to be, or the reverse: `draws` is then negative. */
export type CensusCorrection = { totalMass: number; periastron: number; draws: number };

/** What a sensitive volume needs to know of how an injection was drawn. Plain JSON. */
export type VolumeWeight = {
  /** The volume that this draw stands for. */
  mpc3: number;
  /** Where plain draws are thinned: the total masses of those passed over before this one. They count as missed. */
  quietMasses?: number[];
  /** Where sources are drawn by reach: the uniform number that set its distance, and the picks that it took. */
  byReach?: { quantile: number; tries: number; corrections: CensusCorrection[] };
};

/** An injection from a population uniform in volume, and whether it was found at the threshold in question. */
export type WeightedOutcome = { totalMass: number; weight: VolumeWeight; isFound: boolean };

/** Averaged over the population. Errors are the Monte Carlo's, at one sigma. */
export type SensitiveVolume = {
  /** How many plain draws of physical sources the injections stand for. */
  draws: number;
  injected: number;
  found: number;
  /** How many equal weights the found ones are worth. Below about 10, the error is itself unreliable. */
  effectiveFound: number;
  mpc3: number;
  errorMpc3: number;
  /** The radius of a sphere of that volume. */
  distanceMpc: number;
  errorMpc: number;
};

const YEAR_SECONDS = 365.25 * 86_400;
const GPC3_MPC3 = 1e9;
/** So many that no stratum comes out empty. */
const STRATUM_SIZE = 40;
const MOST_STRATA = 25;

const sumOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);
const sumOfSquares = (values: readonly number[]) => values.reduce((sum, value) => sum + value * value, 0);

function describeVolume(draws: number, injected: number, found: readonly number[], mpc3: number, errorMpc3: number) {
  const distanceMpc = Math.cbrt((3 * mpc3) / (4 * Math.PI));
  return {
    draws,
    injected,
    found: found.length,
    effectiveFound: sumOf(found) > 0 ? sumOf(found) ** 2 / sumOfSquares(found) : 0,
    mpc3,
    errorMpc3,
    distanceMpc,
    errorMpc: mpc3 > 0 ? (distanceMpc * errorMpc3) / (3 * mpc3) : 0,
  };
}

/**
 * Sorts injections into equal ranges of their distances' quantiles, and gives each the factor that makes up for its
 * range holding more or fewer than its due. That takes out most of the scatter, which is in how many fell near.
 */
export function strataOf(quantiles: readonly number[]): { members: number[]; factor: number }[] {
  const count = Math.max(1, Math.min(MOST_STRATA, Math.floor(quantiles.length / STRATUM_SIZE)));
  const strata = Array.from({ length: count }, (): number[] => []);
  for (const [i, quantile] of quantiles.entries()) strata[Math.floor(quantile * count)]!.push(i);
  return strata.map((members) => ({ members, factor: quantiles.length / (count * members.length) }));
}

/** `correction` is the sum of the injection's corrections to the census within the region. */
export type ReachOutcome = {
  quantile: number;
  tries: number;
  correction: number;
  isInside: boolean;
  foundMpc3: number;
};

/** From injections drawn by reach, for a region of the population that holds `inside` of the census's draws. */
export function weightedVolume(
  outcomes: readonly ReachOutcome[],
  inside: number,
  censusDraws: number,
): SensitiveVolume {
  const share = inside / censusDraws;
  const strata = strataOf(outcomes.map(({ quantile }) => quantile)).map(({ members, factor }) =>
    members.map((i) => {
      const { foundMpc3, tries, correction } = outcomes[i]!;
      return { mpc3: factor * foundMpc3, tries: factor * tries, draws: factor * (tries * share + correction) };
    }),
  );
  const all = strata.flat();
  const draws = sumOf(all.map((one) => one.draws));
  const injected = outcomes.filter(({ isInside }) => isInside).length;
  const found = all.map(({ mpc3 }) => mpc3).filter((mpc3) => mpc3 > 0);
  if (!(draws > 0)) return describeVolume(0, injected, found, 0, 0);
  const mpc3 = sumOf(found) / draws;
  // The variance of a ratio of sums over independent injections, and that of the census.
  const variances = strata.map((stratum) => {
    const residuals = stratum.map((one) => one.mpc3 - mpc3 * one.draws);
    const count = residuals.length;
    if (count < 2) return sumOfSquares(stratum.map((one) => one.mpc3));
    return Math.max(0, (count * sumOfSquares(residuals) - sumOf(residuals) ** 2) / (count - 1));
  });
  const census = ((mpc3 * sumOf(all.map(({ tries }) => tries))) ** 2 * share * (1 - share)) / censusDraws;
  return describeVolume(draws, injected, found, mpc3, Math.sqrt(sumOf(variances) + census) / draws);
}

/** From thinned plain draws, for total masses in [lowMass, highMass). Give it every injection: each carries quiet draws of other masses. */
export function sensitiveVolume(
  outcomes: readonly WeightedOutcome[],
  lowMass = 0,
  highMass = Infinity,
): SensitiveVolume {
  const isInside = (mass: number) => mass >= lowMass && mass < highMass;
  const injected = outcomes.filter((outcome) => isInside(outcome.totalMass));
  const draws = injected.length + sumOf(outcomes.map(({ weight }) => weight.quietMasses?.filter(isInside).length ?? 0));
  const found = injected.filter((outcome) => outcome.isFound).map((outcome) => outcome.weight.mpc3);
  const mpc3 = draws > 0 ? sumOf(found) / draws : 0;
  const errorMpc3 = draws > 1 ? Math.sqrt(Math.max(0, sumOfSquares(found) / draws - mpc3 ** 2) / (draws - 1)) : mpc3;
  return describeVolume(draws, injected.length, found, mpc3, errorMpc3);
}

export function volumeTimeGpc3Years(mpc3: number, liveSeconds: number): number {
  return (mpc3 / GPC3_MPC3) * (liveSeconds / YEAR_SECONDS);
}

/** An estimate of zero says only that nothing was found. */
export function formatWithError(value: number, error: number): string {
  return value > 0 ? `${formatNumber(value)} ± ${formatNumber(error, 2)}` : NONE;
}
