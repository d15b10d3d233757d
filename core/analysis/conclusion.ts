import { verdictOf } from "../classifier/label-classes.ts";
import { type Kind, kindOf, LN_ODDS } from "../inference/kind.ts";
import { engineOf } from "../search/engines.ts";
import { DAY_SECONDS, pValue } from "../statistics/false-alarm-rate.ts";
import { sigmaOf } from "../statistics/normal.ts";
import { type BayesFactors, type Event, farWithTrials, type Rated, type RatedTrigger, rarestFirst } from "./events.ts";
import { Mixture } from "./mixture.ts";
import { assumedDensityRatio, LEAST_FOUND_SIGNALS, measuredDensityRatio } from "./signal-density.ts";

/** What is known of an event besides its rarity. `factors` are null if it has had no merger test. */
export type EventFacts = { isKnownMerger: boolean; label: string | null; factors: BayesFactors | null };

/** One injection of a volume set: its rarest trigger, if it made one, and its part of VT in Gpc³ yr. */
export type InjectionOutcome = { trigger: (Rated & { factors: BayesFactors | null }) | null; weight: number };

export type Judged<Trigger extends RatedTrigger> = EventFacts & {
  event: Event<Trigger>;
  farPerDay: number;
  pValue: number;
  sigma: number;
  /** The chance that it is a fly-by: 0 for a merger. */
  pAstro: number;
  kind: Kind;
};

export type Verdict = "none" | "evidence" | "detection";

export type Conclusion<Trigger extends RatedTrigger> = {
  /** Rarest first. */
  events: Judged<Trigger>[];
  /** The rarest that is no merger, which gives the analysis its p. */
  best: Judged<Trigger> | undefined;
  /** The same without those labelled as glitch or noise. */
  bestVetted: Judged<Trigger> | undefined;
  verdict: Verdict;
  /** Whether an injection would have been that best event: the limit is taken with these. */
  outranksBest(injection: InjectionOutcome): boolean;
  /** Per Gpc³ per year; only with evidence or a detection, and injections. */
  rate: { median: number; low: number; high: number } | null;
  /** False if p_astro rests on an assumed density of signals, for lack of injections. */
  isDensityMeasured: boolean;
};

export const VERDICT_SIGMAS = { evidence: 3, detection: 5 };

/** Commoner candidates than this are cut short by the searches' thresholds. */
export const COMPLETE_FAR_PER_DAY = 100;

/** Candidates are listed down to this rate: 100 a day, or in short data as far as noise gives 20. */
export function listedFarPerDay(searchedSeconds: number): number {
  return Math.max(COMPLETE_FAR_PER_DAY, (20 * DAY_SECONDS) / searchedSeconds);
}

/** The mixture takes events down to where noise gives this many. Commoner ones only dilute it, and run out sooner. */
const MIXTURE_NOISE_COUNT = 10;

const isTakenForMerger = (factors: BayesFactors | null) => factors !== null && factors.lnBayesMerger < -LN_ODDS.merger;
const isRejected = (label: string | null) => label !== null && ["glitch", "noise"].includes(verdictOf(label));

/** An analysis's answer, from its events, rarest first, and a volume set through the same engines. */
export function conclude<Trigger extends RatedTrigger>(
  events: readonly Event<Trigger>[],
  factsOf: (event: Event<Trigger>) => EventFacts,
  injections: readonly InjectionOutcome[],
  searchedSeconds: number,
): Conclusion<Trigger> {
  const noiseCountOf = (trigger: Rated) => (farWithTrials(trigger) * searchedSeconds) / DAY_SECONDS;
  const judged = events.map((event): Judged<Trigger> => {
    const [facts, farPerDay] = [factsOf(event), farWithTrials(event[0])];
    const p = pValue(farPerDay, searchedSeconds);
    const kind = kindOf({
      lnBayesMerger: null,
      lnBayesGlitch: null,
      ...facts.factors,
      isKnownMerger: facts.isKnownMerger,
      pValue: p,
    });
    return { ...facts, event, farPerDay, pValue: p, sigma: sigmaOf(p), pAstro: 0, kind };
  });
  const counted = judged.filter(({ kind }) => kind !== "merger");

  const found = injections.flatMap(({ trigger, weight }) =>
    trigger && !isTakenForMerger(trigger.factors) && noiseCountOf(trigger) <= MIXTURE_NOISE_COUNT
      ? { noiseCount: noiseCountOf(trigger), weight }
      : [],
  );
  const isDensityMeasured = found.length >= LEAST_FOUND_SIGNALS;
  const ratioAt = isDensityMeasured
    ? measuredDensityRatio(found, MIXTURE_NOISE_COUNT)
    : assumedDensityRatio(MIXTURE_NOISE_COUNT);
  const ratioOf = ({ event: [trigger] }: Judged<Trigger>) => {
    const count = noiseCountOf(trigger);
    // Past the mixture's end, signals go on about uniformly in the logarithm.
    const past = Math.min(1, MIXTURE_NOISE_COUNT / count);
    return past * ratioAt(past * count, trigger.farIsBound && engineOf(trigger.engine).hasDeepBackground);
  };
  const inMixture = counted.filter(({ event }) => noiseCountOf(event[0]) <= MIXTURE_NOISE_COUNT);
  const mixture = new Mixture(inMixture.map(ratioOf), MIXTURE_NOISE_COUNT);
  for (const one of counted) one.pAstro = mixture.pAstro(ratioOf(one));

  const [best] = counted;
  const sigma = best?.sigma ?? 0;
  const verdict =
    sigma >= VERDICT_SIGMAS.detection ? "detection" : sigma >= VERDICT_SIGMAS.evidence ? "evidence" : "none";
  const foundVolumeTime = found.reduce((sum, { weight }) => sum + weight, 0);
  const rateAt = (probability: number) => mixture.signalCount(probability) / foundVolumeTime;
  return {
    events: judged,
    best,
    bestVetted: counted.find(({ label }) => !isRejected(label)),
    verdict,
    outranksBest: ({ trigger }) =>
      trigger !== null && !isTakenForMerger(trigger.factors) && (!best || rarestFirst(trigger, best.event[0]) < 0),
    rate:
      verdict !== "none" && isDensityMeasured ? { median: rateAt(0.5), low: rateAt(0.05), high: rateAt(0.95) } : null,
    isDensityMeasured,
  };
}
