import type { ByDetector } from "../detector/network.ts";
import { InputError } from "../input-error.ts";
import { Random } from "../numerics/random.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import { bayesFactors, type LnFactor } from "./bayes-factors.ts";
import { checkEvidence, type Observation, observationsOf } from "./observation.ts";
import type { Parameter } from "./parameters.ts";
import { drawPosterior, type Marginal, marginalsOf, type Sample } from "./posterior.ts";
import { LEAST_SNR } from "./prior.ts";
import { type Reconstruction, reconstruct, residualEnergy } from "./reconstruction.ts";
import { effectiveOrbits, MOST_ORBITS, type SamplerOptions, sampleOrbits } from "./sampler.ts";

/** Raise it with any change of prior or method: results kept in workspaces are then made again. */
export const METHOD_VERSION = 1;

/** Plain JSON. Errors are Monte Carlo standard errors. */
export type Followup = {
  seed: number;
  lnBayesNoise: number;
  lnBayesNoiseError: number;
  lnBayesGlitch: number;
  lnBayesGlitchError: number;
  /** The matched-filter SNR of the best waveform, coherent over the network. */
  networkSnr: number;
  /** Counted in independent orbits; `samples` repeats them. */
  effectiveSamples: number;
  /** The orbits that were weighed. */
  orbits: number;
  /** Each detector alone: a fly-by against noise. */
  lnBayesAlone: ByDetector<LnFactor>;
  /** The sample of highest likelihood. */
  best: Sample;
  /** The highest normalised energy that the best waveform leaves near the trigger. */
  residualEnergy: ByDetector<number>;
  marginals: Record<Parameter, Marginal>;
  waveforms: ByDetector<Reconstruction>;
  samples: Sample[];
};

export type FollowupInput = { evidence: TriggerEvidence; gps: number; seed: number } & Partial<SamplerOptions>;

/** Weighs a fly-by near `gps` against Gaussian noise and against unrelated glitches. The seed fixes the result. */
export function followUp({
  evidence,
  gps,
  seed,
  leastSnr = LEAST_SNR,
  mostOrbits = MOST_ORBITS,
}: FollowupInput): Followup {
  checkEvidence(evidence, gps);
  const observations = observationsOf(evidence, gps);
  const byDetector = <T>(make: (observation: Observation, i: number) => T): ByDetector<T> =>
    Object.fromEntries(observations.map((observation, i) => [observation.detector, make(observation, i)]));

  const random = new Random(seed, "follow-up");
  const orbits = sampleOrbits(random, observations, { leastSnr, mostOrbits });
  const { noise, glitch, singles } = bayesFactors(orbits);
  if (!Number.isFinite(glitch.ln))
    throw new InputError("This trigger's strain or noise spectrum gives no finite likelihood.");
  const draws = drawPosterior(random, orbits, gps, leastSnr);
  const samples = draws.map((draw) => draw.sample);
  const best = draws.reduce((a, b) => (b.sample.lnLikelihood > a.sample.lnLikelihood ? b : a));
  return {
    seed,
    lnBayesNoise: noise.ln,
    lnBayesNoiseError: noise.error,
    lnBayesGlitch: glitch.ln,
    lnBayesGlitchError: glitch.error,
    networkSnr: best.sample.matchedSnr,
    effectiveSamples: effectiveOrbits(orbits.map((orbit) => orbit.network)),
    orbits: orbits.length,
    lnBayesAlone: byDetector((_, i) => singles[i]!),
    best: best.sample,
    residualEnergy: byDetector((observation) => residualEnergy(observation, best, gps)),
    marginals: marginalsOf(random, orbits, samples, leastSnr),
    waveforms: byDetector((observation) => reconstruct(observation, best, draws, gps)),
    samples,
  };
}
