import type { NoiseCurve } from "../detector/noise-curve.ts";
import { allocate, allocateCopy, allocateDoubles, allocateIntegers, kernels, withScratch } from "../kernels/kernels.ts";
import { Random } from "../numerics/random.ts";
import { inverseRealFft } from "../signal/fft.ts";

const HOP_SECONDS = 8;
const BLOCK_SECONDS = 2 * HOP_SECONDS;
/** Brings strain near 1 for the single-precision FFT. */
const SCALE = 1e21;
/** The noise fades out below this, where curves are seldom given and no search looks. */
const LOWEST_HZ = 9;
const PAIRS_AT_ONCE = 1024;

/** It stands alone and counts from 0, so that it compiles to integer indexing. */
function addWindowed(samples: Float64Array, block: Float32Array, window: Float64Array): void {
  const count = Math.min(samples.length, block.length);
  for (let i = 0; i < count; i++) samples[i]! += block[i]! * window[i]!;
}

/** Each bin but the first is its amplitude times a pair of `random`'s normal numbers. It is in the kernels' memory. */
export function drawSpectrum(amplitudes: Float32Array, random: Random): Float32Array {
  const spectrum = allocate(2 * amplitudes.length);
  withScratch(() => {
    const words = allocateIntegers(new Int32Array(2 * PAIRS_AT_ONCE));
    const points = allocateDoubles(2 * (amplitudes.length + PAIRS_AT_ONCE));
    for (let bin = 1; bin < amplitudes.length; ) {
      random.fill(words);
      bin += kernels.keepInCircle(words.byteOffset, PAIRS_AT_ONCE, points.byteOffset + 16 * bin);
    }
    kernels.scaleToNormals(
      points.byteOffset,
      allocateCopy(amplitudes).byteOffset,
      amplitudes.length,
      spectrum.byteOffset,
    );
  });
  return spectrum.fill(0, 0, 2);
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
  readonly #recent = new Map<number, Float32Array>();

  constructor(seed: number | string, detector: string, curve: NoiseCurve, rateHz: number) {
    this.rateHz = rateHz;
    this.#seeds = [seed, "noise", detector];
    const size = BLOCK_SECONDS * rateHz;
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
    const [oldest] = this.#recent.size >= 4 ? this.#recent : [];
    if (oldest) this.#recent.delete(oldest[0]);
    const block = oldest?.[1] ?? new Float32Array(this.#window.length);
    withScratch(() => inverseRealFft(drawSpectrum(this.#amplitudes, new Random(...this.#seeds, index)), block));
    this.#recent.set(index, block);
    return block;
  }
}
