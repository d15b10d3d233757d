import { CANDIDATE_SCORE, probabilityOf } from "../../core/classifier/cross-fit.ts";
import type { ImagedTrigger } from "../../core/search/trigger.ts";
import { efficiency, efficiencyBySnr } from "../../core/statistics/efficiency.ts";
import { type Background, DAY_SECONDS, falseAlarmRate } from "../../core/statistics/false-alarm-rate.ts";
import type { TestResult } from "../../main/jobs/scoring/bundled-model.ts";
import type { TestChunk } from "./test-sets.ts";

/** That of the paper's candidates. */
export const FALSE_ALARMS_PER_DAY = 0.49;

/** What triggers are ordered by: a model's logits, or an engine's statistic. */
export type Rank = (triggers: readonly ImagedTrigger[]) => number[];
/** An injection's rank is null if the search missed it. */
export type RankedChunk = {
  background: number[];
  backgroundSeconds: number;
  injections: { snr: number; rank: number | null }[];
};

export function rankChunk({ search, injections }: TestChunk, rank: Rank): RankedChunk {
  const ranks = rank(injections.flatMap(({ trigger }) => trigger ?? []));
  return {
    background: rank(search.slides.flatMap(({ triggers }) => triggers)),
    backgroundSeconds: search.slides.reduce((sum, { liveSeconds }) => sum + liveSeconds, 0),
    injections: injections.map(({ snr, trigger }) => ({ snr, rank: trigger ? ranks.shift()! : null })),
  };
}

/** The chunks must be of one network: backgrounds are never pooled. */
function backgroundOf(chunks: readonly RankedChunk[]): Background & { ranks: Float64Array } {
  return {
    ranks: Float64Array.from(chunks.flatMap((chunk) => chunk.background)).sort(),
    seconds: chunks.reduce((sum, chunk) => sum + chunk.backgroundSeconds, 0),
  };
}

/** Of all injections: one that did not trigger is missed. */
function found(chunks: readonly RankedChunk[], passes: (rank: number) => boolean) {
  const judged = chunks
    .flatMap((chunk) => chunk.injections)
    .map(({ snr, rank }) => ({ networkSnr: snr, isFound: rank !== null && passes(rank) }));
  return {
    all: efficiency(judged.filter(({ isFound }) => isFound).length, judged.length),
    bySnr: efficiencyBySnr(judged),
  };
}

/** The injections that a run would give at most this false-alarm rate. Null if the slides are too short for it. */
export function foundAtRate(
  chunks: readonly RankedChunk[],
  perDay = FALSE_ALARMS_PER_DAY,
): TestResult["atFalseAlarmRate"] {
  const background = backgroundOf(chunks);
  const isRare = (rank: number) => (falseAlarmRate(rank, background)?.perDay ?? Infinity) <= perDay;
  if (!isRare(Infinity)) return null;
  const { all, bySnr } = found(chunks, isRare);
  return { perDay, ...all, bySnr };
}

/** For chunks of one network, ranked by a model's logits. */
export function measure(chunks: readonly RankedChunk[]): TestResult {
  const { ranks, seconds } = backgroundOf(chunks);
  const isCandidate = (logit: number) => probabilityOf(logit) > CANDIDATE_SCORE;
  return {
    backgroundDays: seconds / DAY_SECONDS,
    backgroundTriggers: ranks.length,
    backgroundAboveCandidateScore: ranks.filter(isCandidate).length,
    triggered: found(chunks, () => true).all,
    aboveCandidateScore: found(chunks, isCandidate).all,
    atFalseAlarmRate: foundAtRate(chunks),
  };
}
