import type { AntennaResponse } from "../detector/antenna.ts";
import { SNR_BAND_HZ, spectrumOf } from "../detector/noise-curve.ts";
import { inverseComplexFft } from "../signal/fft.ts";
import { STRAIN_SCALE } from "./frame.ts";
import type { Noise, WaveformSpectra } from "./snr.ts";

/** Lags are tried every 1/8192 s, for spectra of 4 s. */
const LAG_POINTS = 32_768;

type Response = Omit<AntennaResponse, "delaySeconds">;

function whitened({ stepHz, plus, cross }: WaveformSpectra, { fPlus, fCross }: Response, noise: Noise): Float64Array {
  const { asd, stepHz: noiseStepHz } = spectrumOf(noise);
  const white = new Float64Array(2 * Math.floor(SNR_BAND_HZ.high / stepHz));
  let power = 0;
  for (let i = 2 * Math.ceil(SNR_BAND_HZ.low / stepHz); i < white.length; i++) {
    const level = STRAIN_SCALE * asd[Math.round(((i >> 1) * stepHz) / noiseStepHz)]!;
    white[i] = level > 0 ? (fPlus * plus[i]! + fCross * cross[i]!) / level : 0;
    power += white[i]! ** 2;
  }
  return power > 0 ? white.map((value) => value / Math.sqrt(power)) : white;
}

/** The overlap of two waveforms in one detector from 20 to 800 Hz, at its best time and phase. */
export function waveformMatch(
  first: WaveformSpectra,
  second: WaveformSpectra,
  response: Response,
  noise: Noise,
): number {
  const [a, b] = [whitened(first, response, noise), whitened(second, response, noise)];
  const overlaps = new Float32Array(2 * LAG_POINTS);
  for (let i = 0; i < a.length; i += 2) {
    overlaps[i] = a[i]! * b[i]! + a[i + 1]! * b[i + 1]!;
    overlaps[i + 1] = a[i + 1]! * b[i]! - a[i]! * b[i + 1]!;
  }
  inverseComplexFft(overlaps, overlaps);
  let best = 0;
  for (let i = 0; i < overlaps.length; i += 2) best = Math.max(best, overlaps[i]! ** 2 + overlaps[i + 1]! ** 2);
  return Math.min(1, Math.sqrt(best));
}
