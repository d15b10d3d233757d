import { inverseComplexFft } from "../signal/fft.ts";
import { EARTH_RADIUS_SECONDS } from "./arrival-times.ts";
import { MERGER_STRETCH, type Observation } from "./observation.ts";
import { correlate, type Template } from "./overlaps.ts";
import { baselineOf } from "./sky.ts";

const RATE_HZ = 1024;
const FLOATS = 2 * RATE_HZ * MERGER_STRETCH.seconds;
const [FROM, TO] = [MERGER_STRETCH.window[0] - EARTH_RADIUS_SECONDS, MERGER_STRETCH.window[1] + EARTH_RADIUS_SECONDS];
const FIRST = Math.floor((MERGER_STRETCH.leadSeconds + FROM) * RATE_HZ) - 1;
const SAMPLES = Math.ceil((TO - FROM) * RATE_HZ) + 3;

/** A template's peaks, with no regard to phase or amplitude across detectors: near enough to steer a proper average. */
export type Screened = {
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

/** Gives a quick filter for many templates. The observations are of MERGER_STRETCH. */
export function screener(observations: readonly Observation[]): (template: Template) => Screened {
  const series = new Float32Array(FLOATS);
  const powers = observations.map(() => new Float32Array(SAMPLES));
  const lags = observations.map((a) =>
    observations.map((b) => (a === b ? 0 : Math.ceil(baselineOf(a.detector, b.detector).seconds * RATE_HZ))),
  );
  return (template) => {
    const peaks: number[] = [];
    const singles = observations.map((observation, detector) => {
      const norm = correlate(observation, template, series);
      inverseComplexFft(series.subarray(0, template.length), series, FLOATS);
      const own = powers[detector]!;
      for (let i = 0, at = 2 * FIRST; i < SAMPLES; i++, at += 2) {
        own[i] = (series[at]! * series[at]! + series[at + 1]! * series[at + 1]!) / norm;
      }
      peaks.push(peakWithin(own, 0, SAMPLES));
      return { snrSquared: heightAt(own, peaks[detector]!), norm };
    });
    const about = (peak: number, anchor: number) =>
      lags[anchor]!.reduce(
        (sum, lag, i) => sum + heightAt(powers[i]!, peakWithin(powers[i]!, peak - lag, peak + lag)),
        0,
      );
    return { snrSquared: Math.max(...peaks.map(about)), singles };
  };
}
