// The rank of runs from workspace format 10, which know no rivals. Their slides were ranked by it, so their remaining
// chunks and their injections must be too.

import type { ByDetector, Detector } from "../../detector/network.ts";
import { LEAST_COUNTED_SNR, type SingleTrigger } from "./match.ts";

const SNR_STEP = 1.1;
const LEVELS = 32;

/** A loud peak of one detector, and whether it fails the tests of shape. */
export type CountedPeak = { template: number; snr: number; isMisfit: boolean };
export type CountedPeaks = { detector: Detector; seconds: number; rings: CountedPeak[] };

/**
 * Plain JSON. `counts[template][level]` is the number of well-fitting peaks at that level of SNR; one more row, after
 * the templates', has the misfits of all templates.
 */
export type GlitchCounts = ByDetector<{ seconds: number; counts: number[][] }>;

const levelOf = (snr: number) =>
  Math.min(LEVELS - 1, Math.floor(Math.log(snr / LEAST_COUNTED_SNR) / Math.log(SNR_STEP)));

export function countPeaks(templateCount: number, chunks: Iterable<CountedPeaks>): GlitchCounts {
  const rates: GlitchCounts = {};
  for (const { detector, seconds, rings } of chunks) {
    rates[detector] ??= { seconds: 0, counts: Array.from({ length: templateCount + 1 }, () => Array(LEVELS).fill(0)) };
    rates[detector].seconds += seconds;
    for (const { template, snr, isMisfit } of rings)
      rates[detector].counts[isMisfit ? templateCount : template]![levelOf(snr)]!++;
  }
  return rates;
}

/** Stands in until a run's own are known: a day with a few weak glitches. */
export function assumedCounts(templateCount: number, detectors: readonly Detector[]): GlitchCounts {
  const rings = Array<CountedPeak>(3).fill({ template: 0, snr: 7, isMisfit: true });
  return countPeaks(
    templateCount,
    detectors.map((detector) => ({ detector, seconds: 86_400, rings })),
  );
}

/** From here up, SNR 6.7, Gaussian noise makes next to no peaks. */
const GLITCH_LEVEL = 3;
/** A glitch's rate is that of the peaks from this many levels below it. */
const NEAR_LEVELS = 2;
/** The part of a template's rate that is taken from the whole bank's, whose counts are larger. */
const POOLED_SHARE = 0.3;
/** Glitches that the run was too short to see, in each template; they fade out steeply below `snr`. */
const UNSEEN = { count: 2, extraSeconds: 3600, snr: 9, power: 12 };
/** A detector that has never glitched is trusted more with every `seconds` that this lasts, but never wholly. */
const TRUST = { glitches: 3, seconds: 900, leastDoubt: 0.003 };
/** Glitches come in showers: the weight of the chunk's own rate. */
const NEARBY_WEIGHT = 0.02;
/** Of glitches that do not fit, the share that passes for any one template's misfit. */
const MISFIT_WEIGHT = 0.3;
/** A signal may lie on a glitch, so no test of shape takes more than this from ln of the odds. */
const MOST_LN_MISFIT = 10;

const sumFrom = (row: readonly number[], level: number) =>
  row.reduce((sum, count, i) => (i < level ? sum : sum + count), 0);

/** ln of how much likelier a glitch makes this peak than Gaussian noise does. */
export function lnCountedGlitchOdds(
  peak: SingleTrigger,
  { seconds, counts }: NonNullable<GlitchCounts[Detector]>,
): number {
  const { snr, template, bandwidthHz, lnMisfit, nearbyPerSecond, isCounted } = peak;
  const level = levelOf(snr);
  // A peak never counts itself, so a real signal is treated as an injection is.
  const ownRow = isCounted ? (lnMisfit > 0 ? counts.length - 1 : template) : -1;
  const othersFrom = (least: number) =>
    counts.map((row, i) => Math.max(0, sumFrom(row, least) - Number(i === ownRow && level >= least)));

  const glitches = sumFrom(othersFrom(GLITCH_LEVEL), 0);
  const doubt = Math.min(1, glitches / TRUST.glitches + Math.exp(-seconds / TRUST.seconds) + TRUST.leastDoubt);
  const unseen = UNSEEN.count * doubt * Math.min(1, (snr / UNSEEN.snr) ** UNSEEN.power);
  const assumedRate = unseen / (seconds + UNSEEN.extraSeconds) + NEARBY_WEIGHT * nearbyPerSecond;

  const fitting = othersFrom(Math.max(Math.min(level + 1, GLITCH_LEVEL), level - NEAR_LEVELS, 0));
  const misfits = fitting.pop()! / fitting.length;
  const pooled = sumFrom(fitting, 0) / fitting.length;
  const fittingRate = ((1 - POOLED_SHARE) * fitting[template]! + POOLED_SHARE * pooled) / seconds + assumedRate;
  const misfitRate = MISFIT_WEIGHT * (misfits / seconds + assumedRate);
  const rate = fittingRate + misfitRate * Math.exp(Math.min(lnMisfit, MOST_LN_MISFIT));
  // The rate above an SNR falls as its square. A peak's width is that of its likelihood, in time and in amplitude.
  return snr ** 2 / 2 + Math.log((2 * rate) / (Math.sqrt(2 * Math.PI) * bandwidthHz * snr ** 3));
}
