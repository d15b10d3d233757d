import { allocate, allocateDoubles, kernels, withScratch } from "../kernels/kernels.ts";
import type { Strain } from "./strain.ts";

/** Strain in the kernels' memory: `samples` is the strain less its mean, times `scale`. */
export type ScaledStrain = Omit<Strain, "samples"> & { scale: number; samples: Float32Array };

const LEVEL_SAMPLES = 4001;
/** Copied to the kernels at once: it stays in the first-level cache. */
const PIECE_SAMPLES = 2048;

function sumOfPowers(samples: Float64Array, stride: number, about: number, isSquared: boolean): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i += stride) sum += isSquared ? (samples[i]! - about) ** 2 : samples[i]! - about;
  return sum;
}

/** Brings strain near 1, since its square underflows float32. The scale is a power of two, so it rounds nothing. */
export function rescale({ startGps, rateHz, samples, band }: Strain): ScaledStrain {
  const stride = Math.max(1, Math.floor(samples.length / LEVEL_SAMPLES)) | 1;
  const count = Math.ceil(samples.length / stride);
  const mean = sumOfPowers(samples, stride, 0, false) / count;
  const squares = sumOfPowers(samples, stride, mean, true);
  const scale = squares > 0 ? 2 ** -Math.round(Math.log2(squares / count) / 2) : 1;
  const scaled = allocate(4 * Math.ceil(samples.length / 4)).subarray(0, samples.length);
  withScratch(() => {
    const piece = allocateDoubles(PIECE_SAMPLES);
    for (let at = 0; at < samples.length; at += PIECE_SAMPLES) {
      piece.set(samples.subarray(at, at + PIECE_SAMPLES));
      const fours = Math.ceil(Math.min(PIECE_SAMPLES, samples.length - at) / 4);
      kernels.shiftAndScale(piece.byteOffset, 4 * fours, mean, scale, scaled.byteOffset + 4 * at);
    }
  });
  return { startGps, rateHz, scale, samples: scaled, band };
}
