import { withScratch } from "../kernels/kernels.ts";
import { inverseRealFft, realFft } from "./fft.ts";
import { rescale } from "./rescale.ts";
import { type Strain, spanOf } from "./strain.ts";
import { medianWelch } from "./welch.ts";
import { WHITENED_RATE_HZ } from "./whitened.ts";
import { SPOILED_SECONDS, whiten } from "./whitening.ts";

/** The most that is compared at once. */
export const COMPARED_SECONDS = 32;
const TOP_HZ = 240;
/** Every fourth whitened sample holds that band. */
const STRIDE = 4;
const RATE_HZ = WHITENED_RATE_HZ / STRIDE;
const LEAST_OVERLAP_SECONDS = 6;
/** Independent noise gives under 0.1 at the best of all lags, and a copy nearly 1. */
const LEAST_SHARED = 0.4;

/** `correlation` is that of the whitened samples' signs; `lagSeconds` is how much later the second has them. */
export type SharedNoise = { correlation: number; lagSeconds: number };

/** Only the signs, so that a loud signal, which two detectors do share, counts for no more than its duration. */
function whitenedSigns(strain: Strain, originGps: number): { signs: Float32Array; first: number; end: number } {
  const { startGps, endGps } = spanOf(strain);
  const first = Math.ceil((startGps + SPOILED_SECONDS - originGps) * RATE_HZ);
  const end = Math.floor((endGps - SPOILED_SECONDS - originGps) * RATE_HZ);
  const signs = new Float32Array(2 * COMPARED_SECONDS * RATE_HZ);
  withScratch(() => {
    const scaled = rescale(strain);
    const frame = { originGps, seconds: COMPARED_SECONDS, highHz: TOP_HZ };
    const spectrum = whiten(scaled, medianWelch(scaled, WHITENED_RATE_HZ / 2), frame);
    const series = inverseRealFft(spectrum, spectrum);
    for (let i = first; i < end; i++) signs[i] = Math.sign(series[STRIDE * i]!);
  });
  return { signs, first, end };
}

/** Whether two stretches of about one time hold the same noise, however coloured, scaled or shifted; null if not. */
export function sharedNoise(a: Strain, b: Strain): SharedNoise | null {
  const originGps = Math.min(a.startGps, b.startGps);
  const [one, other] = [whitenedSigns(a, originGps), whitenedSigns(b, originGps)];
  const [x, y] = [realFft(one.signs), realFft(other.signs)];
  const product = new Float32Array(x.length);
  for (let i = 2; i < x.length; i += 2) {
    product[i] = x[i]! * y[i]! + x[i + 1]! * y[i + 1]!;
    product[i + 1] = x[i]! * y[i + 1]! - x[i + 1]! * y[i]!;
  }
  const sums = inverseRealFft(product, product);
  const best = { correlation: 0, lagSeconds: 0 };
  for (let lag = 1 - sums.length / 2; lag < sums.length / 2; lag++) {
    const overlap = Math.min(one.end, other.end - lag) - Math.max(one.first, other.first - lag);
    if (overlap < LEAST_OVERLAP_SECONDS * RATE_HZ) continue;
    const correlation = Math.abs(sums[lag < 0 ? lag + sums.length : lag]!) / (sums.length * overlap);
    if (correlation > best.correlation) Object.assign(best, { correlation, lagSeconds: lag / RATE_HZ });
  }
  return best.correlation >= LEAST_SHARED ? { ...best, correlation: Number(best.correlation.toFixed(2)) } : null;
}
