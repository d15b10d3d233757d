import type { Term } from "./hypothesis.ts";
import { type Orbit, singleTerms } from "./sampler.ts";
import { lnSum, sharesOf } from "./weights.ts";

/** A natural logarithm, and its Monte Carlo standard error. */
export type LnFactor = { ln: number; error: number };

/** `pulls` is each orbit's part in the error, to first order. All factors share their orbits, so errors partly cancel. */
function againstNoise(terms: readonly Term[]): { ln: number; pulls: number[] } {
  const [evidences, volumes] = [terms.map((term) => term.lnEvidence), terms.map((term) => term.lnVolume)];
  const volumeShares = sharesOf(volumes);
  return {
    ln: lnSum(evidences) - lnSum(volumes),
    pulls: sharesOf(evidences).map((share, i) => share - volumeShares[i]!),
  };
}

function withError({ ln, pulls }: { ln: number; pulls: number[] }): LnFactor {
  return { ln, error: Math.hypot(...pulls) };
}

/**
 * One fly-by in all detectors, against noise and against unrelated glitches. In the latter each detector holds, at
 * even odds, either noise or a fly-by of its own: so one loud glitch beside quiet detectors is explained too.
 */
export function bayesFactors(orbits: readonly Orbit[]): { noise: LnFactor; glitch: LnFactor; singles: LnFactor[] } {
  const noise = againstNoise(orbits.map((orbit) => orbit.network));
  const singles = orbits[0]!.singles.map((_, detector) => againstNoise(singleTerms(orbits, detector)));
  const glitch = singles.reduce((sofar, single) => {
    const lnEither = lnSum([0, single.ln]);
    const chance = Math.exp(single.ln - lnEither);
    return {
      ln: sofar.ln - lnEither + Math.LN2,
      pulls: sofar.pulls.map((pull, i) => pull - chance * (single.pulls[i] ?? 0)),
    };
  }, noise);
  return { noise: withError(noise), glitch: withError(glitch), singles: singles.map(withError) };
}
