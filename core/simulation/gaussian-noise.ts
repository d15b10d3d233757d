import type { NoiseCurve } from "../detector/noise-curve.ts";
import { Random } from "../numerics/random.ts";
import { inverseRealFft } from "../signal/fft.ts";

const HOP_SECONDS = 8;
const BLOCK_SECONDS = 2 * HOP_SECONDS;
/** Brings strain near 1 for the single-precision FFT. */
const SCALE = 1e21;
/** The noise fades out below this, where curves are seldom given and no search looks. */
const LOWEST_HZ = 9;

// The hot loops stand alone and count from 0, so that they compile to integer indexing.

function addWindowed(samples: Float64Array, block: Float32Array, window: Float64Array): void {
  const count = Math.min(samples.length, block.length);
  for (let i = 0; i < count; i++) samples[i]! += block[i]! * window[i]!;
}

/**
 * Each bin is a pair of normal numbers by the polar method, as `Random.normal` gives them one at a time. Rejection
 * comes first, without a branch, so that the logarithms then run back to back.
 */
function drawSpectrum(amplitudes: Float32Array, random: Random, points: Float64Array): Float32Array {
  for (let i = 2; i < points.length; ) {
    const x = -1 + (2 * (random.uint32() + 0.5)) / 2 ** 32;
    const y = -1 + (2 * (random.uint32() + 0.5)) / 2 ** 32;
    points[i] = x;
    points[i + 1] = y;
    i += 2 * +(x * x + y * y < 1);
  }
  const spectrum = new Float32Array(points.length);
  for (let i = 2; i < points.length; i += 2) {
    const x = points[i]!;
    const y = points[i + 1]!;
    const square = x * x + y * y;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    spectrum[i] = amplitudes[i >> 1]! * (x * scale);
    spectrum[i + 1] = amplitudes[i >> 1]! * (y * scale);
  }
  return spectrum;
}

/**
 * Stationary Gaussian noise, fixed to GPS time: any span gives the same samples however it is cut.
 * Independent 16 s blocks overlap by half, under a window whose squares add to one.
 */
export class GaussianNoise {
  readonly rateHz: number;
  readonly #seeds: (number | string)[];
  readonly #amplitudes: Float32Array;
  readonly #window: Float64Array;
  readonly #points: Float64Array;
  readonly #recent = new Map<number, Float32Array>();

  constructor(seed: number | string, detector: string, curve: NoiseCurve, rateHz: number) {
    this.rateHz = rateHz;
    this.#seeds = [seed, "noise", detector];
    const size = BLOCK_SECONDS * rateHz;
    this.#points = new Float64Array(size);
    this.#amplitudes = new Float32Array(size / 2).map((_, bin) => {
      const hz = bin / BLOCK_SECONDS;
      return (SCALE * curve(hz) * Math.min(1, hz / LOWEST_HZ) ** 4) / (2 * Math.sqrt(BLOCK_SECONDS));
    });
    this.#window = new Float64Array(size).map(
      (_, i) => Math.sin((Math.PI / 2) * Math.sin((Math.PI * (i + 0.5)) / size) ** 2) / SCALE,
    );
  }

  /** Starts at the sample nearest to `startGps`. */
  strain(startGps: number, seconds: number): Float64Array {
    const samples = new Float64Array(Math.round(seconds * this.rateHz));
    const first = Math.round(startGps * this.rateHz);
    const hop = HOP_SECONDS * this.rateHz;
    for (let index = Math.floor(first / hop) - 1; index * hop < first + samples.length; index++) {
      const shift = index * hop - first;
      const from = Math.max(0, -shift);
      addWindowed(samples.subarray(from + shift), this.#block(index).subarray(from), this.#window.subarray(from));
    }
    return samples;
  }

  #block(index: number): Float32Array {
    const kept = this.#recent.get(index);
    if (kept) return kept;
    const block = drawSpectrum(this.#amplitudes, new Random(...this.#seeds, index), this.#points);
    inverseRealFft(block, block);
    if (this.#recent.size >= 4) this.#recent.delete(this.#recent.keys().next().value!);
    this.#recent.set(index, block);
    return block;
  }
}
