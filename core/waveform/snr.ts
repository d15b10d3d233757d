import { type AntennaResponse, antennaResponse, type SkyPlace } from "../detector/antenna.ts";
import { type ByDetector, DETECTORS, type Detector, mapDetectors } from "../detector/network.ts";
import { type NoiseCurve, SNR_BAND_HZ, spectrumOf } from "../detector/noise-curve.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { nextFftSize, realFft } from "../signal/fft.ts";
import { frameAbout, STRAIN_SCALE } from "./frame.ts";
import { SIGNAL_HALF_SECONDS, type Waveform } from "./model.ts";
import { taperedStrain } from "./projection.ts";

export type Noise = NoiseCurve | NoiseSpectrum;
export type Snrs = { snrs: ByDetector<number>; networkSnr: number };

/** Fourier transforms of the tapered h₊ and h×, in STRAIN_SCALE × strain per Hz; re and im interleaved. */
export type WaveformSpectra = { stepHz: number; plus: Float32Array; cross: Float32Array };

const FRAME = frameAbout({ startGps: 0, rateHz: 2048 }, 0, SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS);

export function detectorsIn(values: ByDetector<unknown>): Detector[] {
  return DETECTORS.filter((detector) => values[detector] !== undefined);
}

function fourierTransform(values: Float32Array, rateHz: number): Float32Array {
  realFft(values, values);
  for (let i = 0; i < values.length; i++) values[i]! /= rateHz;
  return values;
}

/** Valid up to 920 Hz. */
export function waveformSpectra(waveform: Waveform): WaveformSpectra {
  return {
    stepHz: FRAME.rateHz / FRAME.size,
    plus: fourierTransform(taperedStrain(waveform, 1, 0, FRAME), FRAME.rateHz),
    cross: fourierTransform(taperedStrain(waveform, 0, 1, FRAME), FRAME.rateHz),
  };
}

/** 4 ∫ |a h₊ + b h×|² / S df over the band, which ends early, at 0.9 of its top, for a spectrum of slow data. */
function snrOf({ stepHz, plus, cross }: WaveformSpectra, a: number, b: number, noise: Noise): number {
  const { asd, stepHz: noiseStepHz } = spectrumOf(noise);
  const topHz = Math.min(SNR_BAND_HZ.high, 0.9 * (asd.length - 1) * noiseStepHz);
  const lastBin = Math.min(Math.floor(topHz / stepHz), plus.length / 2 - 1);
  let sum = 0;
  for (let bin = Math.ceil(SNR_BAND_HZ.low / stepHz); bin <= lastBin; bin++) {
    const place = (bin * stepHz) / noiseStepHz;
    const below = Math.floor(place);
    const level = STRAIN_SCALE * (asd[below]! + (place - below) * (asd[below + 1]! - asd[below]!));
    const re = a * plus[2 * bin]! + b * cross[2 * bin]!;
    const im = a * plus[2 * bin + 1]! + b * cross[2 * bin + 1]!;
    if (level > 0) sum += (re * re + im * im) / (level * level);
  }
  return Math.sqrt(4 * stepHz * sum);
}

export function detectorSnr(spectra: WaveformSpectra, response: Omit<AntennaResponse, "delaySeconds">, noise: Noise) {
  return snrOf(spectra, response.fPlus, response.fCross, noise);
}

export function withNetworkSnr(snrs: ByDetector<number>): Snrs {
  return { snrs, networkSnr: Math.hypot(...Object.values(snrs)) };
}

/** Optimal SNRs from 20 to 800 Hz, in each detector whose noise is given. */
export function optimalSnrs(spectra: WaveformSpectra, place: SkyPlace, noises: ByDetector<Noise>): Snrs {
  return withNetworkSnr(
    mapDetectors(detectorsIn(noises), (name) => detectorSnr(spectra, antennaResponse(name, place), noises[name]!)),
  );
}

/** The optimal SNR of any noise-free strain whose ends are zero. */
export function strainSnr(strain: Float64Array, rateHz: number, noise: Noise): number {
  const values = new Float32Array(nextFftSize(Math.max(strain.length, 4 * rateHz)));
  for (let i = 0; i < strain.length; i++) values[i] = STRAIN_SCALE * strain[i]!;
  fourierTransform(values, rateHz);
  return snrOf({ stepHz: rateHz / values.length, plus: values, cross: values }, 1, 0, noise);
}
