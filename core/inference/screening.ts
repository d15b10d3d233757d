import { allocate, allocateCopy, allocateDoubles, kernels, withScratch } from "../kernels/kernels.ts";
import { inverseFftEnergy } from "../signal/fft.ts";
import { EARTH_RADIUS_SECONDS } from "./arrival-times.ts";
import { MERGER_STRETCH, type Observation } from "./observation.ts";
import type { Template } from "./overlaps.ts";
import { baselineOf } from "./sky.ts";

const RATE_HZ = 1024;
const POINTS = RATE_HZ * MERGER_STRETCH.seconds;
const [FROM, TO] = [MERGER_STRETCH.window[0] - EARTH_RADIUS_SECONDS, MERGER_STRETCH.window[1] + EARTH_RADIUS_SECONDS];
const FIRST = Math.floor((MERGER_STRETCH.leadSeconds + FROM) * RATE_HZ) - 1;
const SAMPLES = Math.ceil((TO - FROM) * RATE_HZ) + 3;

/** A template's peaks, with no regard to phase or amplitude across detectors: near enough to steer a proper average. */
export type Screened<Entry> = {
  entry: Entry;
  /** Summed over detectors, at times that light could join. */
  snrSquared: number;
  singles: { snrSquared: number; norm: number }[];
};

function peakWithin(powers: Float32Array, from: number, to: number): number {
  let peak = Math.max(1, from);
  for (let i = peak + 1, last = Math.min(SAMPLES - 2, to); i <= last; i++) if (powers[i]! > powers[peak]!) peak = i;
  return peak;
}

/** The top of the parabola through a sample and its neighbours, if it is a peak. */
function heightAt(powers: Float32Array, i: number): number {
  const [before, top, after] = [powers[i - 1]!, powers[i]!, powers[i + 1]!];
  return top > before && top > after ? top + (after - before) ** 2 / (8 * (2 * top - before - after)) : top;
}

/** The sum of each detector's highest power within its `lags` of a sample. */
function powerAbout(powers: readonly Float32Array[], peak: number, lags: readonly number[]): number {
  let sum = 0;
  for (const [i, own] of powers.entries()) sum += heightAt(own, peakWithin(own, peak - lags[i]!, peak + lags[i]!));
  return sum;
}

/** A quick filter for each of many templates. The observations are of MERGER_STRETCH. */
export function screenTemplates<Entry extends { template: Template }>(
  observations: readonly Observation[],
  entries: readonly Entry[],
): Screened<Entry>[] {
  const lags = observations.map((a) =>
    observations.map((b) => (a === b ? 0 : Math.ceil(baselineOf(a.detector, b.detector).seconds * RATE_HZ))),
  );
  return withScratch(() => {
    const stretches = observations.map(({ weighted, normWeights }) => {
      const weights = allocateDoubles(normWeights.length);
      weights.set(normWeights);
      return { dataAt: allocateCopy(weighted).byteOffset, weightsAt: weights.byteOffset, energy: allocate(POINTS) };
    });
    const powers = stretches.map(({ energy }) => energy.subarray(FIRST, FIRST + SAMPLES));
    const [padded, product] = [allocate(2 * MERGER_STRETCH.bins), allocate(2 * MERGER_STRETCH.bins)];
    return entries.map((entry) => {
      const { template } = entry;
      const bins = 4 * Math.ceil(template.length / 8);
      padded.fill(0, template.length, 2 * bins).set(template);
      let snrSquared = -Infinity;
      const norms = stretches.map(({ dataAt, weightsAt, energy }) => {
        const norm = kernels.unitOverlap(dataAt, weightsAt, padded.byteOffset, bins, product.byteOffset);
        inverseFftEnergy(product.subarray(0, 2 * bins), energy);
        return norm;
      });
      const singles = powers.map((own, i) => {
        const peak = peakWithin(own, 0, SAMPLES);
        snrSquared = Math.max(snrSquared, powerAbout(powers, peak, lags[i]!));
        return { snrSquared: heightAt(own, peak), norm: norms[i]! };
      });
      return { entry, snrSquared, singles };
    });
  });
}
