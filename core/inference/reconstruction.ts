import { antennaResponse } from "../detector/antenna.ts";
import { encodeFloats } from "../numerics/float-codec.ts";
import { inverseRealFft } from "../signal/fft.ts";
import { spectrogram } from "../signal/spectrogram.ts";
import { WHITENED_RATE_HZ } from "../signal/whitened.ts";
import { FRAME_SECONDS, type Observation } from "./observation.ts";
import type { Draw } from "./posterior.ts";
import { WINDOW_SECONDS } from "./prior.ts";
import { atMass, blankSpectra } from "./shape.ts";
import { quantile } from "./weights.ts";

const SHOWN_SECONDS = 2;
const BAND_SECONDS = 0.75;
/** Shorter than the whitening filter, whose faint ringing at the noise's lines folds back: unseen in a band. */
const BAND_FRAME_SECONDS = 2;
const BAND_DRAWS = 200;

/** Series are whitened like the data, and encoded by `encodeFloats`. `low` and `high` start at sample `bandStart`. */
export type Reconstruction = {
  startGps: number;
  rowNoise: readonly number[];
  strain: string;
  best: string;
  /** The best merger. */
  merger?: string;
  bandStart: number;
  low: string;
  high: string;
};

/** A draw's waveform as the search would have whitened it, for `seconds` from `startGps`; circular. */
export function whitenedWaveform(
  observation: Observation,
  { shape, sample }: Draw,
  startGps: number,
  seconds = FRAME_SECONDS,
) {
  const size = seconds * WHITENED_RATE_HZ;
  const { plus, cross } = atMass(shape, sample.totalMass, blankSpectra(1 / seconds, size / 2));
  const { fPlus, fCross, delaySeconds } = antennaResponse(observation.detector, sample);
  const step = (-2 * Math.PI * (sample.gps - startGps + delaySeconds)) / seconds;
  const [stepCos, stepSin] = [Math.cos(step), Math.sin(step)];
  const spectrum = new Float32Array(size);
  // Starts at −i, which with 1/ω integrates the rate of change.
  for (let bin = 1, cos = 0, sin = -1; bin < size / 2; bin++) {
    const next = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = next;
    const gain = observation.whitening[(bin * FRAME_SECONDS) / seconds]! / (2 * Math.PI * bin * sample.distanceMpc);
    const re = gain * (fPlus * plus[2 * bin]! + fCross * cross[2 * bin]!);
    const im = gain * (fPlus * plus[2 * bin + 1]! + fCross * cross[2 * bin + 1]!);
    spectrum[2 * bin] = re * cos - im * sin;
    spectrum[2 * bin + 1] = re * sin + im * cos;
  }
  return inverseRealFft(spectrum, spectrum);
}

/** The highest normalised energy that a draw's waveform leaves within the prior's window. */
export function residualEnergy(observation: Observation, draw: Draw, gps: number): number {
  const { strain } = observation;
  const waveform = whitenedWaveform(observation, draw, strain.startGps);
  const residual = { ...strain, samples: strain.samples.map((value, i) => value - waveform[i]!) };
  const span = { startGps: gps - WINDOW_SECONDS, endGps: gps + WINDOW_SECONDS };
  // Rows above the band of slow data are NaN.
  return Math.max(...spectrogram(residual, { span, columns: 200, rows: 40 }).filter(Number.isFinite));
}

/** The best waveform, and the central 90% of the posterior's waveforms at each moment. `merger` is at the strain's samples. */
export function reconstruct(
  observation: Observation,
  best: Draw,
  draws: readonly Draw[],
  gps: number,
  merger: Float32Array | null,
): Reconstruction {
  const { strain } = observation;
  const indexOf = (seconds: number) =>
    Math.max(0, Math.min(strain.samples.length, Math.round((gps - strain.startGps + seconds) * WHITENED_RATE_HZ)));
  const gpsOf = (index: number) => strain.startGps + index / WHITENED_RATE_HZ;
  const [first, end] = [indexOf(-SHOWN_SECONDS / 2), indexOf(SHOWN_SECONDS / 2)];
  const [bandFirst, bandEnd] = [indexOf(-BAND_SECONDS / 2), indexOf(BAND_SECONDS / 2)];
  const waveforms = draws
    .slice(0, BAND_DRAWS)
    .map((draw) => whitenedWaveform(observation, draw, gpsOf(bandFirst), BAND_FRAME_SECONDS));
  const [low, high] = [new Float32Array(bandEnd - bandFirst), new Float32Array(bandEnd - bandFirst)];
  const values = new Float32Array(waveforms.length);
  for (let i = 0; i < low.length; i++) {
    for (let draw = 0; draw < values.length; draw++) values[draw] = waveforms[draw]![i]!;
    values.sort();
    low[i] = quantile(values, 0.05);
    high[i] = quantile(values, 0.95);
  }
  return {
    startGps: gpsOf(first),
    rowNoise: strain.rowNoise,
    strain: encodeFloats(strain.samples.subarray(first, end)),
    best: encodeFloats(whitenedWaveform(observation, best, gpsOf(first)).subarray(0, end - first)),
    ...(merger && { merger: encodeFloats(merger.subarray(first, end)) }),
    bandStart: bandFirst - first,
    low: encodeFloats(low),
    high: encodeFloats(high),
  };
}
