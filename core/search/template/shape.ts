import { HIGH_HZ } from "../../signal/band.ts";
import { inverseComplexFft } from "../../signal/fft.ts";
import { frameAbout } from "../../waveform/frame.ts";
import { SIGNAL_HALF_SECONDS } from "../../waveform/pn/waveform.ts";
import type { WaveformSpectra } from "../../waveform/snr.ts";

/** A little above the band, where the band-pass has shut. */
export const TOP_HZ = HIGH_HZ + 20;

/**
 * The Fourier transform of a strain whose periastron is at t = 0, at 0, 1, 2 … TOP_HZ Hz; re and im interleaved.
 * A fly-by is over in a moment, so this is smooth, and can be interpolated.
 */
export type Shape = Float32Array;

const { firstSeconds } = frameAbout({ startGps: 0, rateHz: 2048 }, 0, SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS);

export function shapeOf({ stepHz, plus, cross }: WaveformSpectra, fPlus: number, fCross: number): Shape {
  const shape = new Float32Array(2 * (TOP_HZ + 1));
  for (let hz = 1; hz <= TOP_HZ; hz++) {
    const below = Math.floor(hz / stepHz);
    for (const bin of [below, below + 1]) {
      const share = 1 - Math.abs(hz / stepHz - bin);
      const re = share * (fPlus * plus[2 * bin]! + fCross * cross[2 * bin]!);
      const im = share * (fPlus * plus[2 * bin + 1]! + fCross * cross[2 * bin + 1]!);
      const angle = -2 * Math.PI * bin * stepHz * firstSeconds;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      shape[2 * hz]! += re * cos - im * sin;
      shape[2 * hz + 1]! += re * sin + im * cos;
    }
  }
  return shape;
}

/** Matches look ±62 ms either way, every 0.24 ms. */
const MATCH_STEP_HZ = 8;
const MATCH_POINTS = 512;
const MATCH_BINS = Math.floor(TOP_HZ / MATCH_STEP_HZ);

/** A shape on a coarse grid, whitened and of unit norm. `inversePsd` is at 0, 1, 2 … Hz. */
export function whitenedShape(shape: Shape, inversePsd: Float64Array): Float32Array {
  const white = new Float64Array(2 * MATCH_BINS);
  for (let bin = 1; bin < MATCH_BINS; bin++) {
    const hz = bin * MATCH_STEP_HZ;
    let weight = 0;
    for (let near = hz - MATCH_STEP_HZ / 2; near < hz + MATCH_STEP_HZ / 2; near++) weight += inversePsd[near]!;
    for (const part of [0, 1]) white[2 * bin + part] = shape[2 * hz + part]! * Math.sqrt(weight);
  }
  const norm = Math.hypot(...white);
  return Float32Array.from(white, (value) => value / norm);
}

const product = new Float32Array(2 * MATCH_BINS);
const overlaps = new Float32Array(2 * MATCH_POINTS);

/** The overlap of two whitened shapes, at its best time and phase. */
export function match(a: Float32Array, b: Float32Array): number {
  for (let i = 0; i < product.length; i += 2) {
    product[i] = a[i]! * b[i]! + a[i + 1]! * b[i + 1]!;
    product[i + 1] = a[i + 1]! * b[i]! - a[i]! * b[i + 1]!;
  }
  inverseComplexFft(product, overlaps, overlaps.length);
  let best = 0;
  for (let i = 0; i < overlaps.length; i += 2) best = Math.max(best, overlaps[i]! ** 2 + overlaps[i + 1]! ** 2);
  return Math.sqrt(best);
}
