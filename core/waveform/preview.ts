import { type AntennaResponse, antennaResponse, type Site } from "../detector/antenna.ts";
import { type NoiseCurve, spectrumOf } from "../detector/noise-curve.ts";
import { Random } from "../numerics/random.ts";
import { ROW_COUNT } from "../signal/q-rows.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "../signal/whitened.ts";
import { antiAliasGain, filter, ramp, STRAIN_SCALE } from "./frame.ts";
import type { Waveform } from "./model.ts";
import { taperedStrain } from "./projection.ts";
import type { WaveformSpectra } from "./snr.ts";

// A fly-by as the eye wants it. Times count from periastron's passing of the Earth's centre.

type Point = [x: number, y: number];

const TRACE_POINTS = 301;
const WHITENED_HALF_SECONDS = 3;
const WHITENED_SAMPLES = 2 * WHITENED_HALF_SECONDS * WHITENED_RATE_HZ;

/** fPlus h₊ + fCross h×, unfiltered. The points crowd about periastron, so that no burst is too short to be drawn. */
export function strainTrace(waveform: Waveform, response: AntennaResponse, spanSeconds: number): Point[] {
  const { fPlus, fCross, delaySeconds } = response;
  const scale = waveform.passageSeconds;
  const [first = 0, last = 0] = [-1, 1].map((side) => Math.asinh(((side * spanSeconds) / 2 - delaySeconds) / scale));
  const value = new Float64Array(1);
  return Array.from({ length: TRACE_POINTS }, (_, i) => {
    const seconds = scale * Math.sinh(first + ((last - first) * i) / (TRACE_POINTS - 1));
    waveform.plus.addTo(value.fill(0), seconds, 0, fPlus);
    waveform.cross.addTo(value, seconds, 0, fCross);
    return [seconds + delaySeconds, value[0]!];
  });
}

/** 2√f |h̃(f)| at the bins nearest to `hz`. The square of its ratio to the ASD, integrated over ln f, is SNR². */
export function signalAmplitude(spectra: WaveformSpectra, response: AntennaResponse, hz: readonly number[]): Point[] {
  const { stepHz, plus, cross } = spectra;
  return [...new Set(hz.map((each) => Math.round(each / stepHz)))].map((bin) => {
    const part = (at: number) => response.fPlus * plus[at]! + response.fCross * cross[at]!;
    return [bin * stepHz, (2 * Math.sqrt(bin * stepHz) * Math.hypot(part(2 * bin), part(2 * bin + 1))) / STRAIN_SCALE];
  });
}

/** What whitening makes of Gaussian noise, whatever its curve. */
export function whiteNoise(seed: number, detector: string): Float32Array {
  const random = new Random(seed, "preview", detector);
  return new Float32Array(WHITENED_SAMPLES).map(() => random.normal());
}

/** The signal, whitened by the curve, plus `noise` from `whiteNoise`. The signal's squares add up to its SNR². */
export function whitenedPreview(
  waveform: Waveform,
  { fPlus, fCross, delaySeconds }: AntennaResponse,
  curve: NoiseCurve,
  noise?: Float32Array,
): WhitenedStrain {
  const rateHz = WHITENED_RATE_HZ;
  const frame = { firstIndex: 0, firstSeconds: -WHITENED_HALF_SECONDS - delaySeconds, size: WHITENED_SAMPLES, rateHz };
  const { stepHz, asd } = spectrumOf(curve);
  const samples = filter(taperedStrain(waveform, fPlus, fCross, frame), rateHz, (hz) => {
    const below = Math.floor(hz / stepHz);
    const level = asd[below]! + (hz / stepHz - below) * (asd[below + 1]! - asd[below]!);
    return (ramp(hz / 10 - 1) * antiAliasGain(hz, rateHz)) / (STRAIN_SCALE * level * Math.sqrt(rateHz / 2));
  });
  if (noise) for (let i = 0; i < samples.length; i++) samples[i]! += noise[i]!;
  return { startGps: -WHITENED_HALF_SECONDS, samples, rowNoise: new Array(ROW_COUNT).fill(1) };
}

/** √(F₊² + F×²), r.m.s. over the sites, from right ascension 0 to 2π; row 0 is next to the south pole. */
export function antennaPattern(sites: readonly Site[], gps: number, columns: number, rows: number): Float32Array {
  return new Float32Array(columns * rows).map((_, i) => {
    const ra = (2 * Math.PI * ((i % columns) + 0.5)) / columns;
    const dec = Math.PI * ((Math.floor(i / columns) + 0.5) / rows - 0.5);
    const responses = sites.map((site) => antennaResponse(site, { gps, ra, dec, psi: 0 }));
    return Math.sqrt(responses.reduce((sum, { fPlus, fCross }) => sum + fPlus ** 2 + fCross ** 2, 0) / sites.length);
  });
}
