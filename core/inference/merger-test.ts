import { Random } from "../numerics/random.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import type { Binary } from "../waveform/merger/binary.ts";
import { flyByBank } from "./fly-by-bank.ts";
import { binaryAt, mergerBank } from "./merger-prior.ts";
import { MERGER_STRETCH, type Observation, observationsOf } from "./observation.ts";
import type { Template } from "./overlaps.ts";
import { LEAST_SNR } from "./prior.ts";
import { screenTemplates } from "./screening.ts";
import { TemplateAverage, type TemplateFit } from "./template-average.ts";
import { lnSum, resample, sharesOf } from "./weights.ts";

/** The banks are too sparse for louder data, which is turned down to this. Its factors keep their signs. */
const LOUDEST_SNR = 25;
/** Below 1, so that templates are drawn more widely than their screening suggests. */
const SCREENING_POWER = 0.8;
const EFFORT = { network: { templates: 16, directions: 48 }, single: { templates: 6, directions: 8 } };

/** Plain JSON. Each factor is of a fly-by over that rival, and each SNR is the network's, of the best template. */
export type MergerTest = {
  lnBayesMerger: number;
  lnBayesGlitch: number;
  flyBySnr: number;
  mergerSnr: number;
  /** The bank's best. `fitMerger` finds a better one. */
  merger: Binary;
};

type Entry = { template: Template; lnPrior: number; snrSquared: number };

/** A bank's Bayes factor against noise, from a few of its templates, drawn by their screening. */
function weighBank(random: Random, observations: readonly Observation[], entries: readonly Entry[]) {
  const { templates, directions } = observations.length > 1 ? EFFORT.network : EFFORT.single;
  const average = new TemplateAverage(observations, LEAST_SNR);
  const shares = sharesOf(entries.map(({ lnPrior, snrSquared }) => lnPrior + (SCREENING_POWER * snrSquared) / 2));
  let best: { index: number; fit: TemplateFit | null } = { index: 0, fit: null };
  const lnTerms = resample(random, shares, templates).map((index) => {
    const { lnMean, fit } = average.likelihood(random, entries[index]!.template, directions);
    if (fit && fit.snr > (best.fit?.snr ?? 0)) best = { index, fit };
    return lnMean + entries[index]!.lnPrior - Math.log(shares[index]! * templates);
  });
  return {
    ln: lnSum(lnTerms) - lnSum(entries.map((entry) => entry.lnPrior)),
    index: best.index,
    snr: best.fit?.snr ?? 0,
  };
}

/**
 * Weighs a trigger as a fly-by against a merger, and against unrelated glitches, with fixed banks: a quick and rough
 * form of the follow-up. The same evidence gives the same result. Null where the evidence gives no finite likelihood.
 */
export function testMerger(evidence: TriggerEvidence, gps: number): MergerTest | null {
  if (Object.keys(evidence).length < 2) return null;
  const observations = observationsOf(evidence, gps, MERGER_STRETCH);
  const mergers = screenTemplates(observations, mergerBank());
  const flyBys = screenTemplates(observations, flyByBank());
  const loudest = Math.sqrt(Math.max(...[...mergers, ...flyBys].map(({ snrSquared }) => snrSquared)));
  if (!(loudest > 0 && loudest < Infinity)) return null;
  const gain = Math.min(1, LOUDEST_SNR / loudest);
  const quieter = observations.map((one) => ({ ...one, weighted: one.weighted.map((value) => gain * value) }));

  const random = new Random("merger test");
  const weigh = (seen: readonly Observation[], entries: Entry[]) =>
    weighBank(
      random,
      seen,
      entries.map(({ template, lnPrior, snrSquared }) => ({ template, lnPrior, snrSquared: gain * gain * snrSquared })),
    );
  const heard = (weight: number, norm: number) => Math.log(weight) + 1.5 * Math.log(norm);
  const merger = weigh(
    quieter,
    mergers.map(({ entry: { template }, snrSquared }) => ({ template, snrSquared, lnPrior: 0 })),
  );
  const flyBy = weigh(
    quieter,
    flyBys.map(({ entry: { template, weight }, snrSquared, singles }) => ({
      template,
      snrSquared,
      lnPrior: heard(
        weight,
        singles.reduce((sum, { norm }) => sum + norm, 0),
      ),
    })),
  );
  const lnGlitches = quieter.reduce((sum, observation, i) => {
    const alone = weigh(
      [observation],
      flyBys.map(({ entry: { template, weight }, singles }) => ({
        template,
        snrSquared: singles[i]!.snrSquared,
        lnPrior: heard(weight, singles[i]!.norm),
      })),
    );
    return sum + lnSum([0, alone.ln]) - Math.LN2;
  }, 0);
  if (![flyBy.ln, merger.ln, lnGlitches].every(Number.isFinite)) return null;
  return {
    lnBayesMerger: flyBy.ln - merger.ln,
    lnBayesGlitch: flyBy.ln - lnGlitches,
    flyBySnr: flyBy.snr / gain,
    mergerSnr: merger.snr / gain,
    merger: binaryAt(mergerBank()[merger.index]!.place),
  };
}
