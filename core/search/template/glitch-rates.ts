import type { ByDetector, Detector } from "../../detector/network.ts";
import { LEAST_COUNTED_SNR } from "./detector-peaks.ts";

const SNR_STEP = 1.1;
const LEVELS = 32;

/** A loud peak of one detector, and whether it fails the tests of shape. */
export type CountedPeak = { template: number; snr: number; isMisfit: boolean };
export type ChunkPeaks = { detector: Detector; seconds: number; rings: CountedPeak[] }[];

/**
 * How often each detector rang. Plain JSON. `counts[template][level]` is the number of well-fitting peaks at that
 * level of SNR; one more row, after the templates', has the misfits of all templates.
 */
export type GlitchRates = ByDetector<{ seconds: number; counts: number[][] }>;

export const levelOf = (snr: number) =>
  Math.min(LEVELS - 1, Math.floor(Math.log(snr / LEAST_COUNTED_SNR) / Math.log(SNR_STEP)));

export function countPeaks(templateCount: number, chunks: Iterable<ChunkPeaks[number]>): GlitchRates {
  const rates: GlitchRates = {};
  for (const { detector, seconds, rings } of chunks) {
    rates[detector] ??= { seconds: 0, counts: Array.from({ length: templateCount + 1 }, () => Array(LEVELS).fill(0)) };
    rates[detector].seconds += seconds;
    for (const { template, snr, isMisfit } of rings)
      rates[detector].counts[isMisfit ? templateCount : template]![levelOf(snr)]!++;
  }
  return rates;
}

/** Stands in until a run's own are known: a day with a few weak glitches. It must be lenient, since what it turns away is gone. */
export function assumedRates(templateCount: number, detectors: readonly Detector[]): GlitchRates {
  const rings = Array<CountedPeak>(3).fill({ template: 0, snr: 7, isMisfit: true });
  return countPeaks(
    templateCount,
    detectors.map((detector) => ({ detector, seconds: 86_400, rings })),
  );
}
