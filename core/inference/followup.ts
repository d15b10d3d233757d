import type { ByDetector } from "../detector/network.ts";
import { InputError } from "../input-error.ts";
import { Random } from "../numerics/random.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import { DEFAULT_WAVEFORM, type WaveformName } from "../waveform/models.ts";
import { bayesFactors, type LnFactor } from "./bayes-factors.ts";
import { type MergerFit, weighMerger } from "./merger-evidence.ts";
import { whitenedMerger } from "./merger-fit.ts";
import { type MergerTest, testMerger } from "./merger-test.ts";
import { checkEvidence, MERGER_STRETCH, type Observation, observationsOf } from "./observation.ts";
import { LEAST_SAMPLES, type Parameter } from "./parameters.ts";
import { drawPosterior, type Marginal, marginalsOf, type Sample } from "./posterior.ts";
import { LEAST_SNR } from "./prior.ts";
import { type Reconstruction, reconstruct, residualEnergy } from "./reconstruction.ts";
import { effectiveOrbits, MOST_ORBITS, type SamplerOptions, sampleOrbits } from "./sampler.ts";

/** Raise it with any change of prior or method: results kept in workspaces are then made again on request. */
export const METHOD_VERSION = 2;
const MOST_MERGER_ROUNDS = 15;

/** Plain JSON. Errors are Monte Carlo standard errors. */
export type Followup = {
  seed: number;
  waveform: WaveformName;
  lnBayesNoise: number;
  lnBayesNoiseError: number;
  lnBayesGlitch: number;
  lnBayesGlitchError: number;
  /** Null, as is `merger`, in a result of the first version. */
  lnBayesMerger: number | null;
  lnBayesMergerError: number | null;
  /** The merger of highest likelihood. */
  merger: MergerFit | null;
  /** Where sampling failed, its factors are too low by an unknown amount, and those of this test stand in. */
  mergerTest: MergerTest | null;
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

/** Weighs a fly-by near `gps` against Gaussian noise, unrelated glitches and a merger. The seed fixes the result. */
export function followUp({
  evidence,
  gps,
  seed,
  waveform = DEFAULT_WAVEFORM,
  leastSnr = LEAST_SNR,
  mostOrbits = MOST_ORBITS,
}: FollowupInput): Followup {
  checkEvidence(evidence, gps);
  const observations = observationsOf(evidence, gps);
  const byDetector = <T>(make: (observation: Observation, i: number) => T): ByDetector<T> =>
    Object.fromEntries(observations.map((observation, i) => [observation.detector, make(observation, i)]));

  const random = new Random(seed, "follow-up");
  const orbits = sampleOrbits(random, observations, { waveform, leastSnr, mostOrbits });
  const { noise, glitch, singles } = bayesFactors(orbits);
  if (!Number.isFinite(glitch.ln))
    throw new InputError("This trigger's strain or noise spectrum gives no finite likelihood.");
  const draws = drawPosterior(random, orbits, gps, leastSnr);
  const samples = draws.map((draw) => draw.sample);
  const best = draws.reduce((a, b) => (b.sample.lnLikelihood > a.sample.lnLikelihood ? b : a));
  const effectiveSamples = effectiveOrbits(orbits.map((orbit) => orbit.network));
  const longer = observationsOf(evidence, gps, MERGER_STRETCH);
  const merger = weighMerger(random, longer, leastSnr, MOST_MERGER_ROUNDS);
  return {
    seed,
    waveform,
    lnBayesNoise: noise.ln,
    lnBayesNoiseError: noise.error,
    lnBayesGlitch: glitch.ln,
    lnBayesGlitchError: glitch.error,
    lnBayesMerger: noise.ln - merger.ln,
    lnBayesMergerError: Math.hypot(noise.error, merger.error),
    merger: merger.best,
    mergerTest: effectiveSamples < LEAST_SAMPLES ? testMerger(evidence, gps) : null,
    networkSnr: best.sample.matchedSnr,
    effectiveSamples,
    orbits: orbits.length,
    lnBayesAlone: byDetector((_, i) => singles[i]!),
    best: best.sample,
    residualEnergy: byDetector((observation) => residualEnergy(observation, best, gps)),
    marginals: marginalsOf(random, orbits, samples, leastSnr),
    waveforms: byDetector((observation, i) =>
      reconstruct(observation, best, draws, gps, merger.best && whitenedMerger(longer[i]!, merger.best, gps)),
    ),
    samples,
  };
}
