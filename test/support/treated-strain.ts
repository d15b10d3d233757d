// Simulated detector noise, and the things that people do to strain before they pass it on.
import { join } from "node:path";
import type { Detector } from "../../core/detector/network.ts";
import { modelCurve, type NoiseModel } from "../../core/detector/noise-models.ts";
import { inverseRealFft, realFft } from "../../core/signal/fft.ts";
import type { Strain } from "../../core/signal/strain.ts";
import { GaussianNoise } from "../../core/simulation/gaussian-noise.ts";
import { writeGwoscHdf5 } from "../../main/formats/gwosc-hdf5-writer.ts";
import { START_GPS } from "./pulses.ts";

export const RATE_HZ = 2048;
export const PULSE_SECONDS = 12;
export type Gain = (hz: number) => number;

/** Butterworth filters, run forwards and backwards. */
export const highPass =
  (cornerHz: number, order = 8): Gain =>
  (hz) =>
    1 / (1 + (cornerHz / hz) ** (2 * order));
export const lowPass =
  (cornerHz: number, order = 8): Gain =>
  (hz) =>
    1 / (1 + (hz / cornerHz) ** (2 * order));
export const bandPass =
  (lowHz: number, highHz: number): Gain =>
  (hz) =>
    highPass(lowHz)(hz) * lowPass(highHz)(hz);
export const notch =
  (atHz: number, widthHz: number): Gain =>
  (hz) =>
    1 / (1 + (widthHz / 2 / (hz - atHz)) ** 2);

export const scaled = (strain: Strain, factor: number): Strain => ({
  ...strain,
  samples: strain.samples.map((value) => value * factor),
});

export function filtered(strain: Strain, gain: Gain): Strain {
  const { length } = strain.samples;
  const spectrum = realFft(Float32Array.from(strain.samples, (value) => value * 2 ** 70));
  const shaped = spectrum.map((value, i) => (i < 2 ? 0 : (value * gain(((i >> 1) * strain.rateHz) / length)) / length));
  return { ...strain, samples: Float64Array.from(inverseRealFft(shaped), (value) => value / 2 ** 70) };
}

export type NoiseRecipe = { seed?: number; model?: NoiseModel; from?: number; seconds?: number; pulse?: number };

/** `pulse` is the height of a sine-Gaussian at 120 Hz, PULSE_SECONDS after START_GPS. */
export function detectorNoise(detector: Detector, recipe: NoiseRecipe = {}): Strain {
  const { seed = 1, model = "O2", from = 0, seconds = 32, pulse = 0 } = recipe;
  const startGps = START_GPS + from;
  const samples = new GaussianNoise(seed, detector, modelCurve(model, detector), RATE_HZ).strain(startGps, seconds);
  for (let i = 0; pulse > 0 && i < samples.length; i++) {
    const time = from + i / RATE_HZ - PULSE_SECONDS;
    if (Math.abs(time) < 0.1) samples[i]! += pulse * Math.exp(-((60 * time) ** 2)) * Math.cos(2 * Math.PI * 120 * time);
  }
  return { startGps, rateHz: RATE_HZ, samples };
}

/** Under a conventional name, and not marked as simulated. */
export async function writeStrain(folder: string, detector: string, strain: Strain, tag = "STRAIN"): Promise<string> {
  const { startGps, rateHz, samples } = strain;
  const seconds = samples.length / rateHz;
  const path = join(folder, `${detector[0]}-${detector}_${tag}-${startGps}-${seconds}.hdf5`);
  await writeGwoscHdf5(path, {
    ...{ detector, startGps, seconds, rateHz, failures: [], simulation: null },
    strain: (gps, length) => samples.slice((gps - startGps) * rateHz, (gps - startGps + length) * rateHz),
  });
  return path;
}
