import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { allocate, allocateCopy, kernels, withScratch } from "../kernels/kernels.ts";
import { bandPassGain } from "./band.ts";
import { inverseRealFft, realFft } from "./fft.ts";
import type { ScaledStrain } from "./rescale.ts";
import { hannWindow, WELCH_SECONDS } from "./welch.ts";
import { WHITENED_RATE_HZ } from "./whitened.ts";

const LOWEST_WHITENED_HZ = 10;
/** The band-pass has shut this far above its edge. Beyond it the data may be empty, and its inverse huge. */
const STOP_BAND_HZ = 20;
const TAPER_SECONDS = 0.5;
/** At each end of the data: the taper, and half of the whitening filter. */
export const SPOILED_SECONDS = TAPER_SECONDS + WELCH_SECONDS / 2;

/** The time base and band that the detectors of a chunk share. The data is padded with zeros to `seconds`. */
export type Frame = { originGps: number; seconds: number; highHz: number };

/** The filter's response at bins 1/`seconds` apart, as a packed spectrum, for strain that was multiplied by `scale`. */
export function whiteningResponse(noise: NoiseSpectrum, scale: number, frame: Frame): Float32Array {
  const taps = WELCH_SECONDS * WHITENED_RATE_HZ;
  const inverse = allocate(taps).fill(0);
  const end = Math.min(noise.asd.length, (frame.highHz + STOP_BAND_HZ) / noise.stepHz);
  for (let k = LOWEST_WHITENED_HZ / noise.stepHz; k < end; k++) {
    inverse[2 * k] = noise.asd[k]! > 0 ? 1 / (noise.asd[k]! * scale * taps) : 0;
  }
  inverseRealFft(inverse, inverse);
  const window = hannWindow(taps + 1);
  const response = allocate(frame.seconds * WHITENED_RATE_HZ).fill(0);
  for (let i = 0; i < taps / 2; i++) {
    response[i] = response[(response.length - i) % response.length] = inverse[i]! * window[taps / 2 + i]!;
  }
  return realFft(response, response);
}

function tapered({ samples, rateHz }: ScaledStrain): Float32Array {
  const copy = allocateCopy(samples);
  const ramp = Math.round(TAPER_SECONDS * rateHz);
  const window = hannWindow(2 * ramp + 1);
  for (let i = 0; i < ramp; i++) {
    copy[i]! *= window[i]!;
    copy[copy.length - 1 - i]! *= window[i]!;
  }
  return copy;
}

/**
 * The packed spectrum of the whitened, band-passed strain, in the kernels' memory. Its inverse FFT is the
 * series at WHITENED_RATE_HZ from the frame's origin on, with unit variance in noise. `response` is the filter's, if known.
 */
export function whiten(
  strain: ScaledStrain,
  noise: NoiseSpectrum,
  frame: Frame,
  spectrum = allocate(frame.seconds * WHITENED_RATE_HZ),
  response?: Float32Array,
): Float32Array {
  withScratch(() => {
    const size = frame.seconds * strain.rateHz;
    const bins = Math.min(size / 2, (frame.highHz + STOP_BAND_HZ) * frame.seconds);
    realFft(tapered(strain), spectrum.subarray(0, 2 * bins), size);
    spectrum.fill(0, 2 * bins).fill(0, 0, 2);
    const { gain, noiseBandwidthHz } = bandPassGain(frame.seconds, frame.highHz);
    const radiansPerBin = (2 * Math.PI * (frame.originGps - strain.startGps)) / frame.seconds;
    kernels.applyGain(
      spectrum.byteOffset,
      (response ?? whiteningResponse(noise, strain.scale, frame)).byteOffset,
      allocateCopy(gain).byteOffset,
      bins,
      1 / (size * Math.sqrt(noiseBandwidthHz)),
      Math.cos(radiansPerBin),
      Math.sin(radiansPerBin),
    );
  });
  return spectrum;
}
