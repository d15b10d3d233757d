import type { Detector } from "../detector/network.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { InputError } from "../input-error.ts";
import { withScratch } from "../kernels/kernels.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import { bandPassGain, highHzAt, LOW_HZ } from "../signal/band.ts";
import { inverseRealFft, realFft } from "../signal/fft.ts";
import { isEmptyRow } from "../signal/q-rows.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "../signal/whitened.ts";
import { whiten } from "../signal/whitening.ts";
import { ramp, STRAIN_SCALE } from "../waveform/frame.ts";
import { detectorsIn } from "../waveform/snr.ts";
import { WINDOW_SECONDS } from "./prior.ts";
import { quantile } from "./weights.ts";

/** Holds a trigger's whitened strain, and the whitening filter's reach. */
export const FRAME_SECONDS = 8;
/**
 * The data that is filtered: it starts `leadSeconds` before the trigger, and its spectra have `bins` of 1 / `seconds`.
 * A wave passes the Earth's centre within `window`, in seconds from the trigger.
 */
export type Stretch = {
  seconds: number;
  leadSeconds: number;
  bins: number;
  window: readonly [from: number, to: number];
};
const TOP_HZ = 820;
/** Holds the prior's window, light travel, and a fly-by's length. */
export const FLY_BY_STRETCH: Stretch = {
  seconds: 0.75,
  leadSeconds: 0.375,
  bins: 0.75 * TOP_HZ,
  window: [-WINDOW_SECONDS, WINDOW_SECONDS],
};
/** Also holds the last half second of an inspiral, on which a trigger can fall. */
export const MERGER_STRETCH: Stretch = {
  seconds: 1,
  leadSeconds: 0.640625,
  bins: TOP_HZ,
  window: [-WINDOW_SECONDS, 0.25],
};
const FILTER_TAPER_SECONDS = 0.08;
const FRAME_SIZE = FRAME_SECONDS * WHITENED_RATE_HZ;

/**
 * One detector's data, ready for the Gaussian likelihood. With r the transform of a waveform's rate of change, in
 * the stretch's bins: (d|h) = 2 Re Σ weighted × r*, and (h|h) = Σ normWeights × |r|².
 */
export type Observation = {
  detector: Detector;
  stretch: Stretch;
  strain: WhitenedStrain;
  /** From strain × STRAIN_SCALE to whitened strain, in bins of 1 / FRAME_SECONDS. */
  whitening: Float32Array;
  /** Its time starts where the stretch does. */
  weighted: Float32Array;
  normWeights: Float64Array;
};

/** The search's own filter, read off an impulse, so that a waveform is whitened exactly as the data was. */
function whiteningGain(noise: NoiseSpectrum, highHz: number): Float32Array {
  const samples = new Float32Array(FRAME_SIZE);
  samples[FRAME_SIZE / 2] = 1;
  const impulse = { startGps: 0, rateHz: WHITENED_RATE_HZ, samples, scale: STRAIN_SCALE };
  return withScratch(() => {
    const spectrum = whiten(impulse, noise, { originGps: 0, seconds: FRAME_SECONDS, highHz });
    return new Float32Array(FRAME_SIZE / 2).map((_, k) => spectrum[2 * k]! * (k % 2 ? -FRAME_SIZE : FRAME_SIZE));
  });
}

/**
 * The whitened strain's one-sided spectral density in the band. Unit variance in 780 Hz would make it 1/780 per Hz,
 * but dividing by a spectrum that is itself an estimate leaves more, so the level measured in the chunk is taken.
 */
function whitenedDensity({ rowNoise }: WhitenedStrain): number {
  return (
    quantile(Float64Array.from(rowNoise.filter((level) => !isEmptyRow(level))).sort(), 0.5) / (WHITENED_RATE_HZ / 2)
  );
}

function observe(
  detector: Detector,
  strain: WhitenedStrain & { noise: NoiseSpectrum },
  gps: number,
  highHz: number,
  stretch: Stretch,
) {
  const leadSeconds = gps - strain.startGps;
  const whitening = whiteningGain(strain.noise, highHz);
  const { gain } = bandPassGain(FRAME_SECONDS, highHz);
  const density = whitenedDensity(strain);
  const data = realFft(strain.samples, new Float32Array(FRAME_SIZE), FRAME_SIZE);
  const series = new Float32Array(FRAME_SIZE);
  const normWeights = new Float64Array(stretch.bins);
  for (let k = LOW_HZ * FRAME_SECONDS; k <= highHz * FRAME_SECONDS; k++) {
    const omega = (2 * Math.PI * k) / FRAME_SECONDS;
    // The band-pass shapes the noise as it does the signal. A waveform's transform is its rate's over iω.
    const overNoise = whitening[k]! / (density * gain[k]! ** 2 * omega);
    const angle = omega * (leadSeconds - stretch.leadSeconds) + Math.PI / 2;
    const [cos, sin] = [(overNoise * Math.cos(angle)) / FRAME_SIZE, (overNoise * Math.sin(angle)) / FRAME_SIZE];
    series[2 * k] = data[2 * k]! * cos - data[2 * k + 1]! * sin;
    series[2 * k + 1] = data[2 * k]! * sin + data[2 * k + 1]! * cos;

    const place = (k * stretch.seconds) / FRAME_SECONDS;
    const weight = (4 * overNoise * whitening[k]!) / (omega * FRAME_SECONDS);
    normWeights[Math.floor(place)]! += weight * (1 - (place % 1));
    normWeights[Math.floor(place) + 1]! += weight * (place % 1);
  }
  const size = stretch.seconds * WHITENED_RATE_HZ;
  const taper = (i: number) => ramp(Math.min(i, size - i) / (FILTER_TAPER_SECONDS * WHITENED_RATE_HZ));
  const tapered = inverseRealFft(series, new Float32Array(size)).map((value, i) => (2 * value * taper(i)) / size);
  // The taper leaks a little below the band, where a slow waveform has nearly all its power and no norm.
  const weighted = realFft(tapered, new Float32Array(2 * stretch.bins)).fill(0, 0, 2 * LOW_HZ * stretch.seconds);
  return { detector, stretch, strain, whitening, normWeights, weighted };
}

/** What a stretch needs beyond the ends of the strain counts as silence. */
export function observationsOf(evidence: TriggerEvidence, gps: number, stretch = FLY_BY_STRETCH): Observation[] {
  const detectors = detectorsIn(evidence);
  // A spectrum ends at its data's Nyquist frequency, and the slowest detector set the band of all.
  const rates = Object.values(evidence).map(({ noise }) => 2 * noise.asd.length * noise.stepHz);
  return detectors.map((detector) =>
    observe(detector, evidence[detector]!, gps, highHzAt(Math.min(...rates)), stretch),
  );
}

/** Throws unless two detectors or more have strain for the whole of a fly-by's stretch. */
export function checkEvidence(evidence: TriggerEvidence, gps: number): void {
  const detectors = detectorsIn(evidence);
  if (detectors.length < 2) throw new InputError("A follow-up needs the whitened strain of two detectors or more.");
  const { seconds } = FLY_BY_STRETCH;
  for (const detector of detectors) {
    const { startGps, samples } = evidence[detector]!;
    const margin = Math.min(gps - startGps, startGps + samples.length / WHITENED_RATE_HZ - gps);
    if (!(margin >= seconds / 2 && samples.every(Number.isFinite))) {
      throw new InputError(
        `A follow-up needs ${seconds} s of whitened strain about the trigger; ${detector} lacks it.`,
      );
    }
  }
}
