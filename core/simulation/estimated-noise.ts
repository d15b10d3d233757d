import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { WELCH_SECONDS } from "../signal/welch.ts";

const STEPS = 4000;

/** The mean of 1 / Ŝ over 1 / S, where Ŝ is the median Welch estimate from this many segments of Gaussian noise. */
function inverseBias(segments: number): number {
  // The median of exponential variables is a sum of others, with these means; E[1/X] = ∫ E[exp(−tX)] dt.
  const means = Array.from({ length: (segments + 1) >> 1 }, (_, i) => 1 / (segments - i));
  if (segments % 2 === 0) means.push(1 / segments);
  // What the estimate was divided by: the mean of that median, for the odd count at or below this one.
  const odd = segments - 1 + (segments % 2);
  let correction = 0;
  for (let i = 0; i < (odd + 1) / 2; i++) correction += 1 / (odd - i);
  let integral = 0;
  for (let step = 0; step < STEPS; step++) {
    const u = (step + 0.5) / STEPS;
    const t = u / (1 - u);
    integral += means.reduce((product, mean) => product / (1 + t * mean), 1) / ((1 - u) ** 2 * STEPS);
  }
  return correction * integral;
}

/**
 * The spectrum to take optimal SNRs against, from its estimate on `seconds` of data. An SNR sums 1 / S, so the
 * estimate's scatter alone would raise it: by 2% for 96 s, and by 7% for 32 s.
 */
export function noiseForSnr({ stepHz, asd }: NoiseSpectrum, seconds: number): NoiseSpectrum {
  const factor = Math.sqrt(inverseBias(Math.floor((2 * seconds) / WELCH_SECONDS) - 1));
  return { stepHz, asd: asd.map((value) => factor * value) };
}
