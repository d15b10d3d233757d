import { allocate } from "../kernels/kernels.ts";
import type { Strain } from "./strain.ts";

/** Strain in the kernels' memory: `samples` is the strain less its mean, times `scale`. */
export type ScaledStrain = Omit<Strain, "samples"> & { scale: number; samples: Float32Array };

const LEVEL_SAMPLES = 4001;

/** Apart from its caller, so that it compiles to a tight loop. */
function shiftAndScale(samples: Float64Array, mean: number, scale: number, out: Float32Array): void {
  for (let i = 0, { length } = samples; i < length; i++) out[i] = (samples[i]! - mean) * scale;
}

/** Brings strain near 1, since its square underflows float32. The scale is a power of two, so it rounds nothing. */
export function rescale({ startGps, rateHz, samples, band }: Strain): ScaledStrain {
  const stride = Math.max(1, Math.floor(samples.length / LEVEL_SAMPLES)) | 1;
  let [count, sum, squares] = [0, 0, 0];
  for (let i = 0; i < samples.length; i += stride, count++) sum += samples[i]!;
  const mean = sum / count;
  for (let i = 0; i < samples.length; i += stride) squares += (samples[i]! - mean) ** 2;
  const scale = squares > 0 ? 2 ** -Math.round(Math.log2(squares / count) / 2) : 1;
  const scaled = allocate(samples.length);
  shiftAndScale(samples, mean, scale, scaled);
  return { startGps, rateHz, scale, samples: scaled, band };
}
