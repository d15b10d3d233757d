import { kernels, largestIn } from "../../kernels/kernels.ts";
import type { SingleTrigger } from "./match.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";

/** A coincidence needs one detector at least this loud. */
export const LEAST_PEAK_POWER = 15;
/** Peaks closer than this, in any templates, are one. */
export const PEAK_SAMPLES = 0.015 * SNR_RATE_HZ;
/** Allows for the rounding of a sample against the summit beside it. */
export const SLOPE_SLACK = 1.01;
/** How much farther than it was asked to `peakBehind` may look. */
export const SLOPE_SAMPLES = 2 * PEAK_SAMPLES;

/** The loudest template at one moment of one detector. `sample` counts from the start of its series. */
export type Peak = { sample: number; template: number; snrSquared: number };

/**
 * All that the statistic knows of one detector: a whole chunk's, or a stretch that was kept of it. The arrays are in
 * the kernels' memory and corrected for drift, and hold `length` samples of one template after another.
 */
export type SnrSeries = {
  length: number;
  /** Complex: re and im interleaved. */
  snrs: Float32Array;
  powers: Float32Array;
  /** The highest of the templates' powers at each sample. */
  envelope: Float32Array;
  peaks: readonly Peak[];
  bandwidthsHz: readonly number[];
  sensitivityAt(template: number, sample: number): number;
  singleTriggerOf(peak: Peak): SingleTrigger;
};

/** The largest of an array in the kernels' memory within `reach`, at least 2, of an index. */
export const largestAbout = (values: Float32Array, index: number, reach: number) =>
  largestIn(values, index - reach, 2 * reach + 1);

export function loudestPower({ powers, length }: SnrSeries, template: number, sample: number, reach: number): number {
  return largestAbout(powers, template * length + sample, reach);
}

/** Fills a series' powers and envelope from its SNRs. Its length must be a multiple of four. */
export function fillPowers({ snrs, powers, envelope, length }: SnrSeries): void {
  kernels.energyOf(snrs.byteOffset, powers.byteOffset, powers.length);
  kernels.largestOfColumns(powers.byteOffset, powers.length / length, length, envelope.byteOffset);
}

function loudestPeak(peaks: readonly Peak[], sample: number, reach: number): Peak | undefined {
  let loudest: Peak | undefined;
  for (const peak of peaks) {
    if (Math.abs(peak.sample - sample) <= reach && peak.snrSquared > (loudest?.snrSquared ?? 0)) loudest = peak;
  }
  return loudest;
}

/** The peak that accounts for `power` about a sample; null if that is loud and there is none, as on a glitch's slope. */
export function peakBehind(
  { peaks }: SnrSeries,
  power: number,
  sample: number,
  reach: number,
): Peak | undefined | null {
  const accounts = (peak?: Peak) => power < LEAST_PEAK_POWER || power <= SLOPE_SLACK * (peak?.snrSquared ?? 0);
  const near = loudestPeak(peaks, sample, reach);
  if (accounts(near)) return near;
  const farther = loudestPeak(peaks, sample, reach + SLOPE_SAMPLES);
  return accounts(farther) ? farther : null;
}
