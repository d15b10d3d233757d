import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { allocate, allocateCopy, kernels, withScratch } from "../kernels/kernels.ts";
import { memoize } from "../numerics/memoize.ts";
import { realFft } from "./fft.ts";
import { deafOutside } from "./pass-band.ts";
import type { ScaledStrain } from "./rescale.ts";

export const WELCH_SECONDS = 4;

export const hannWindow = memoize((size: number) =>
  Float32Array.from({ length: size }, (_, i) => Math.sin((Math.PI * i) / (size - 1)) ** 2),
);

/** The median of `count` exponential variables, over their mean. */
function medianBias(count: number): number {
  let bias = 1;
  for (let i = 1; i <= (count - 1) / 2; i++) bias += 1 / (2 * i + 1) - 1 / (2 * i);
  return bias;
}

/** Batcher's merge-exchange network for `count` values, as pairs of positions to put in order. */
export const sortingNetwork = memoize((count: number) => {
  const pairs: number[] = [];
  for (let run = 1; run < count; run *= 2) {
    for (let gap = run; gap >= 1; gap /= 2) {
      for (let start = gap % run; start + gap < count; start += 2 * gap) {
        for (let low = start; low < Math.min(start + gap, count - gap); low++) {
          if (Math.floor(low / (2 * run)) === Math.floor((low + gap) / (2 * run))) pairs.push(low, low + gap);
        }
      }
    }
  }
  return Uint32Array.from(pairs);
});

/**
 * The noise spectrum below `highestHz` and Nyquist: the median of half-overlapping Hann segments of 4 s.
 * Outside the strain's band it is that of a deaf detector, so whitening, templates and SNRs all leave that part out.
 */
export function medianWelch({ samples, rateHz, scale, band }: ScaledStrain, highestHz: number): NoiseSpectrum {
  const size = WELCH_SECONDS * rateHz;
  const segments = Math.floor((2 * samples.length) / size) - 1;
  if (segments < 1)
    throw new RangeError(`A spectrum needs ${WELCH_SECONDS} s of data, not ${samples.length / rateHz}.`);
  const bins = Math.min(size / 2, highestHz * WELCH_SECONDS);
  return withScratch(() => {
    const window = allocateCopy(hannWindow(size));
    const segment = allocate(size);
    const spectrum = segment.subarray(0, 2 * bins);
    const powers = allocate(segments * bins);
    for (let i = 0; i < segments; i++) {
      kernels.multiply(samples.byteOffset + 2 * size * i, window.byteOffset, segment.byteOffset, size);
      realFft(segment, spectrum);
      spectrum[1] = 0;
      kernels.energyOf(spectrum.byteOffset, powers.byteOffset + 4 * bins * i, bins);
    }
    const pairs = allocate(sortingNetwork(segments).length);
    new Uint32Array(pairs.buffer, pairs.byteOffset, pairs.length).set(sortingNetwork(segments));
    kernels.sortColumns(powers.byteOffset, bins, pairs.byteOffset, pairs.length / 2);

    const [low, high] = [((segments - 1) >> 1) * bins, (segments >> 1) * bins];
    const windowPower = (3 * (size - 1)) / 8;
    const toDensity = 1 / (rateHz * windowPower * medianBias(segments));
    const asd = new Float32Array(bins);
    for (let k = 0; k < bins; k++) asd[k] = Math.sqrt((powers[low + k]! + powers[high + k]!) * toDensity) / scale;
    const noise = { stepHz: 1 / WELCH_SECONDS, asd };
    return band ? deafOutside(noise, band) : noise;
  });
}
