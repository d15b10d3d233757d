import { poissonTail } from "../statistics/poisson.ts";
import type { BackgroundSample, BackgroundTail } from "./background-tail.ts";

/** At one rank: the triggers of the slides, and how many the deep background expects in their live time. */
export type AgreementPoint = { rank: number; inSlides: number; expected: number; error: number };

/**
 * Slides are louder when detectors are noisy in the same hours, which pairs across chunks cannot see.
 * They are untested where they hold no trigger that the deep background counts too.
 */
export type Agreement = { verdict: "agree" | "slides louder" | "deep louder" | "untested"; points: AgreementPoint[] };

/** A difference within this share is let pass, however sure: it moves a significance of 5σ by 0.04. */
const TOLERATED_SHARE = 0.25;
const MOST_SIGMAS = 4;
/** At each of some ten ranks, so about one run in a thousand is warned for nothing. */
const LEAST_CHANCE = 1e-4;
/** Times in the same stretch of this length are taken for one peak. */
const PEAK_SECONDS = 0.5;
const MOST_COUNTED_SINGLY = 2048;

/**
 * From the loudest down: how many of the triggers so far share no peak with another. One glitch returns in many
 * slides, so only these can be held against a Poisson count.
 */
function unrelatedCounts({ ranks, gps = [] }: BackgroundSample): number[] {
  const used = gps.slice(0, 2).map(() => new Set<number>());
  const counts: number[] = [];
  for (let entry = ranks.length - 1; entry >= 0 && counts.length < MOST_COUNTED_SINGLY; entry--) {
    const peaks = used.map((_, position) => Math.round(gps[position]![entry]! / PEAK_SECONDS));
    const isNew = peaks.every((peak, position) => !used[position]!.has(peak));
    if (isNew) for (const [position, peak] of peaks.entries()) used[position]!.add(peak);
    counts.push((counts.at(-1) ?? 0) + Number(isNew));
  }
  return counts;
}

type Side = { tail: BackgroundTail; seconds: number };

/** Compares the two where the slides hold 1, 2, 4, … triggers. Neither may have had events removed. */
export function agreementOf(sample: BackgroundSample, slides: Side, deep: Side & { leastRank: number }): Agreement {
  const unrelated = unrelatedCounts(sample);
  const share = slides.seconds / deep.seconds;
  const points: AgreementPoint[] = [];
  let [areSlidesLouder, isDeepLouder] = [false, false];
  for (let count = 1; count <= sample.ranks.length; count *= 2) {
    const rank = sample.ranks[sample.ranks.length - count]!;
    if (rank < deep.leastRank) break;
    const [own, across] = [slides.tail.at(rank), deep.tail.at(rank)];
    const expected = (across.count + 1) * share;
    const error = Math.sqrt(Math.max(own.variance, expected) + across.variance * share ** 2);
    points.push({ rank, inSlides: own.count, expected, error });
    const allowed = TOLERATED_SHARE * expected + MOST_SIGMAS * error;
    const chance = poissonTail(unrelated[count - 1] ?? 0, (1 + TOLERATED_SHARE) * expected);
    areSlidesLouder ||= own.count - expected > allowed || chance < LEAST_CHANCE;
    isDeepLouder ||= expected - own.count > allowed;
  }
  if (areSlidesLouder) return { verdict: "slides louder", points };
  return { verdict: isDeepLouder ? "deep louder" : points.length > 0 ? "agree" : "untested", points };
}
