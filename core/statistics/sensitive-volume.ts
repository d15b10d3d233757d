/** What a sensitive volume needs to know of how an injection was drawn. */
export type VolumeWeight = {
  /** The volume that this draw stands for. */
  mpc3: number;
  /** The total masses of the physical draws passed over as too quiet before this one. They count as missed. */
  quietMasses: number[];
};

/** Plain JSON. `weight` is null unless the population is uniform in volume. */
/** An injection from a population uniform in volume, and whether it was found at the threshold in question. */
export type WeightedOutcome = { totalMass: number; weight: VolumeWeight; isFound: boolean };

/** Averaged over the population, in Euclidean space. Errors are the Monte Carlo's, at one sigma. */
export type SensitiveVolume = {
  /** Physical draws, injected or not. */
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

/** For total masses in [lowMass, highMass). Give it every injection: each carries quiet draws of other masses. */
export function sensitiveVolume(
  outcomes: readonly WeightedOutcome[],
  lowMass = 0,
  highMass = Infinity,
): SensitiveVolume {
  const isInside = (mass: number) => mass >= lowMass && mass < highMass;
  const injected = outcomes.filter((outcome) => isInside(outcome.totalMass));
  const draws = outcomes.reduce((sum, { weight }) => sum + weight.quietMasses.filter(isInside).length, injected.length);
  const weights = injected.filter((outcome) => outcome.isFound).map((outcome) => outcome.weight.mpc3);
  const sum = weights.reduce((total, weight) => total + weight, 0);
  const squares = weights.reduce((total, weight) => total + weight * weight, 0);
  const mpc3 = draws > 0 ? sum / draws : 0;
  const errorMpc3 = draws > 1 ? Math.sqrt(Math.max(0, squares / draws - mpc3 ** 2) / (draws - 1)) : mpc3;
  const distanceMpc = Math.cbrt((3 * mpc3) / (4 * Math.PI));
  return {
    draws,
    injected: injected.length,
    found: weights.length,
    effectiveFound: sum > 0 ? sum ** 2 / squares : 0,
    mpc3,
    errorMpc3,
    distanceMpc,
    errorMpc: mpc3 > 0 ? (distanceMpc * errorMpc3) / (3 * mpc3) : 0,
  };
}

export function volumeTimeGpc3Years(mpc3: number, liveSeconds: number): number {
  return (mpc3 / GPC3_MPC3) * (liveSeconds / YEAR_SECONDS);
}

/**
 * The 90% upper limit, per Gpc³ per year, with the volume taken at the rank of the loudest candidate.
 * Null where nothing was found, which sets no limit.
 */
export function rateLimit90(mpc3: number, liveSeconds: number): number | null {
  const volumeTime = volumeTimeGpc3Years(mpc3, liveSeconds);
  return volumeTime > 0 ? Math.LN10 / volumeTime : null;
}
