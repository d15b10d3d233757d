import { allocate, kernels, largestIn, withScratch } from "../../kernels/kernels.ts";
import { inverseRealFft, realFft } from "../../signal/fft.ts";
import { WHITENED_RATE_HZ } from "../../signal/whitened.ts";

/** In standard deviations of the whitened strain: a fly-by reaches it at an SNR of about 100 in one detector. */
const GATE_LEVEL = 50;
/** A gate reaches out until the strain has stayed below this for the length of a ramp. */
const QUIET_LEVEL = 6;
const RAMP_SAMPLES = WHITENED_RATE_HZ / 8;

/** In seconds from the frame's origin, ramps included. */
export type Gate = { startSeconds: number; endSeconds: number };

function lastLoud(series: Float32Array, from: number, step: 1 | -1): number {
  let last = from;
  for (let i = from; i >= 0 && i < series.length && Math.abs(i - last) < RAMP_SAMPLES; i += step) {
    if (Math.abs(series[i]!) > QUIET_LEVEL) last = i;
  }
  return last;
}

/** A quick bound on every sample's square. */
function loudestPairSquared(series: Float32Array): number {
  return withScratch(() => {
    const squares = allocate(series.length / 2);
    kernels.energyOf(series.byteOffset, squares.byteOffset, squares.length);
    return largestIn(squares, 0, squares.length);
  });
}

/**
 * Zeroes very loud glitches in a whitened spectrum, in a copy. Gating the whitened strain, not the raw, keeps the
 * noise's lines and low frequencies from leaking out of the hole.
 */
export function gated(spectrum: Float32Array): { spectrum: Float32Array; gates: Gate[] } {
  const series = inverseRealFft(spectrum, allocate(spectrum.length));
  const gates: Gate[] = [];
  if (loudestPairSquared(series) <= GATE_LEVEL ** 2) return { spectrum, gates };
  for (let i = 0; i < series.length; i++) {
    if (!(Math.abs(series[i]!) > GATE_LEVEL)) continue;
    const [first, last] = [lastLoud(series, i, -1), lastLoud(series, i, 1)];
    const [from, end] = [Math.max(0, first - RAMP_SAMPLES), Math.min(series.length, last + RAMP_SAMPLES)];
    for (let at = from; at < end; at++) {
      series[at]! *= Math.sin((Math.PI * Math.max(0, first - at, at - last)) / (2 * RAMP_SAMPLES)) ** 2;
    }
    gates.push({ startSeconds: from / WHITENED_RATE_HZ, endSeconds: end / WHITENED_RATE_HZ });
  }
  if (gates.length === 0) return { spectrum, gates };
  realFft(series, series);
  for (let i = 0; i < series.length; i++) series[i]! /= series.length;
  return { spectrum: series, gates };
}
