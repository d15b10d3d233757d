import type { Detector } from "../detector/network.ts";
import { spectrumOf } from "../detector/noise-curve.ts";
import type { Random } from "../numerics/random.ts";
import { inverseRealFft } from "../signal/fft.ts";
import {
  addFrame,
  antiAliasGain,
  type Frame,
  filter,
  frameAbout,
  ramp,
  reaches,
  type SampleGrid,
  STRAIN_SCALE,
} from "../waveform/frame.ts";
import { type Noise, strainSnr } from "../waveform/snr.ts";
import { drawFittedGlitch, type FittedClass, type FittedShape, hasFit } from "./glitch-distribution.ts";

export const GLITCH_KINDS = ["blip", "tomte", "koiFish", "scatteredLight", "whistle", "veryLoud"] as const;
export type GlitchKind = (typeof GLITCH_KINDS)[number];

/** A pulse whose whitened spectrum is a Gaussian in ln f. `lagCycles` makes its low frequencies late or early. */
type Pulse = { seconds: number; peakHz: number; logWidth: number; phase: number; size: number; lagCycles: number };

/** A tone under a smooth envelope: arches of |cos|, or a V whose tip is at `tipHz`. */
type Tone = { halfSeconds: number; phase: number; size: number } & (
  | { topHz: number; archSeconds: number }
  | { tipHz: number; hzPerSecond: number; tipSeconds: number }
);

/** Plain JSON. Pulses and tones are as seen after whitening, and `fitted` as in the strain. `snr` is optimal, from 20 to 800 Hz. */
export type Glitch = {
  kind: GlitchKind;
  gps: number;
  snr: number;
  pulses: Pulse[];
  tones: Tone[];
  fitted?: FittedShape;
};

const FITTED_CLASSES = { blip: "Blip", tomte: "Tomte", koiFish: "Koi_Fish" } as const satisfies Record<
  string,
  FittedClass
>;
type FittedKind = keyof typeof FITTED_CLASSES;
type SketchedKind = Exclude<GlitchKind, FittedKind>;
const isFitted = (kind: GlitchKind): kind is FittedKind => kind in FITTED_CLASSES;
/** Of the blips of a detector that has low-frequency ones. Assumed: the fits are a sample, not rates. */
const LOW_FREQUENCY_SHARE = 0.4;

/** Rounded from about 100 O3a glitches of each class, as the Gravity Spy project lists them. */
const SNR_QUANTILES: Record<SketchedKind, number[]> = {
  scatteredLight: [7.5, 7.8, 9.7, 78, 170],
  whistle: [8, 11, 24, 39, 90],
  veryLoud: [60, 330, 1300, 4200, 10_000],
};
const QUANTILES = [0, 0.1, 0.5, 0.9, 1];
const RINGING_SECONDS = 1.5;

function drawSnr(random: Random, kind: SketchedKind): number {
  const rank = random.uniform();
  const above = QUANTILES.findIndex((quantile) => quantile > rank);
  return random.logUniform(SNR_QUANTILES[kind][above - 1]!, SNR_QUANTILES[kind][above]!);
}

function drawShape(random: Random, kind: SketchedKind): { pulses?: Pulse[]; tones?: Tone[] } {
  const phase = () => random.uniform(0, 2 * Math.PI);
  const pulse = (lowHz: number, highHz: number, logWidth: number, seconds = 0, size = 1): Pulse => ({
    seconds,
    peakHz: random.logUniform(lowHz, highHz),
    logWidth: logWidth * random.uniform(0.7, 1.3),
    phase: phase(),
    size,
    lagCycles: 0.12 * random.normal(),
  });
  switch (kind) {
    case "veryLoud": {
      const echo = () => pulse(20, 120, 0.6, random.uniform(-0.15, 0.45), random.logUniform(0.02, 0.4));
      return { pulses: [pulse(60, 200, 0.9), ...Array.from({ length: 3 + random.integer(6) }, echo)] };
    }
    case "scatteredLight": {
      // Light that meets the swinging surface twice comes back at twice the frequency, and weaker.
      const [topHz, archSeconds] = [random.uniform(23, 42), random.uniform(1.2, 3.5)];
      const halfSeconds = archSeconds * (random.uniform() < 0.5 ? 0.5 : 1.5);
      const sizes = [1, random.logUniform(0.01, 0.4)];
      return {
        tones: sizes.map((size, i) => ({ halfSeconds, phase: phase(), size, topHz: (i + 1) * topHz, archSeconds })),
      };
    }
    case "whistle": {
      const halfSeconds = random.logUniform(0.15, 0.8);
      const [tipHz, tipSeconds] = [random.logUniform(60, 380), halfSeconds * random.uniform(-0.3, 0.3)];
      const hzPerSecond = random.uniform(700, 2000) / halfSeconds;
      return { tones: [{ halfSeconds, phase: phase(), size: 1, tipHz, hzPerSecond, tipSeconds }] };
    }
  }
}

/** Without `snr`, it is as loud as real glitches of its kind are. Short glitches differ by detector, most of all in phase. */
export function drawGlitch(
  random: Random,
  kind: GlitchKind,
  gps: number,
  snr?: number,
  detector: Detector = "L1",
): Glitch {
  const plain = { kind, gps, pulses: [], tones: [] };
  if (!isFitted(kind)) {
    const typicalSnr = drawSnr(random, kind);
    return { ...plain, snr: snr ?? typicalSnr, ...drawShape(random, kind) };
  }
  const isLow = kind === "blip" && hasFit(detector, "Blip_Low_Frequency") && random.uniform() < LOW_FREQUENCY_SHARE;
  const drawn = drawFittedGlitch(random, detector, isLow ? "Blip_Low_Frequency" : FITTED_CLASSES[kind]);
  return { ...plain, snr: snr ?? drawn.snr, fitted: drawn.shape };
}

/** Fades out below 10 Hz, where the fits say nothing. */
function fittedStrain({ f0Hz, gamma, phase }: FittedShape, { size, rateHz, firstSeconds }: Frame): Float32Array {
  const spectrum = new Float32Array(size);
  for (let i = 2; i < size; i += 2) {
    const hz = (i * rateHz) / (2 * size);
    const gain = (ramp((hz - 5) / 5) * antiAliasGain(hz, rateHz)) / size;
    const amplitude = gain * Math.exp(-0.5 * gamma * Math.log(hz / f0Hz) ** 2);
    const angle = phase + 2 * Math.PI * hz * firstSeconds;
    spectrum[i] = amplitude * Math.cos(angle);
    spectrum[i + 1] = amplitude * Math.sin(angle);
  }
  return inverseRealFft(spectrum, spectrum);
}

function whitePulses(pulses: readonly Pulse[], { size, rateHz, firstSeconds }: Frame): Float32Array {
  const spectrum = new Float32Array(size);
  for (const pulse of pulses) {
    for (let i = 2; i < size; i += 2) {
      const hz = (i * rateHz) / (2 * size);
      const logRatio = Math.log(hz / pulse.peakHz);
      const amplitude = (pulse.size / size) * Math.exp(-0.5 * (logRatio / pulse.logWidth) ** 2);
      const cycles = hz * (firstSeconds - pulse.seconds) + pulse.lagCycles * (logRatio + 1 - hz / pulse.peakHz);
      spectrum[i]! += amplitude * Math.cos(pulse.phase + 2 * Math.PI * cycles);
      spectrum[i + 1]! += amplitude * Math.sin(pulse.phase + 2 * Math.PI * cycles);
    }
  }
  return inverseRealFft(spectrum, spectrum);
}

function trackOf(tone: Tone, seconds: number): { hz: number; cycles: number } {
  if ("topHz" in tone) {
    const angle = (Math.PI * seconds) / tone.archSeconds;
    const cycles = (tone.topHz * tone.archSeconds * Math.sin(angle)) / Math.PI;
    return { hz: tone.topHz * Math.abs(Math.cos(angle)), cycles };
  }
  const { tipHz, hzPerSecond } = tone;
  const t = seconds - tone.tipSeconds;
  const hz = Math.hypot(tipHz, hzPerSecond * t);
  return { hz, cycles: (t * hz + (tipHz ** 2 / hzPerSecond) * Math.asinh((hzPerSecond * t) / tipHz)) / 2 };
}

function addTone(values: Float32Array, tone: Tone, { firstSeconds, rateHz }: Frame): void {
  for (let i = 0; i < values.length; i++) {
    const seconds = firstSeconds + i / rateHz;
    const envelope = ramp(1.5 * (1 - Math.abs(seconds) / tone.halfSeconds));
    if (envelope === 0) continue;
    const { hz, cycles } = trackOf(tone, seconds);
    values[i]! += tone.size * envelope * antiAliasGain(hz, rateHz) * Math.cos(tone.phase + 2 * Math.PI * cycles);
  }
}

/** The noise's floor without its lines, which would make a glitch ring. Level below 16 Hz and above the band. */
function noiseFloor(noise: Noise): (hz: number) => number {
  const { asd, stepHz } = spectrumOf(noise);
  const [lowHz, highHz, knots] = [16, Math.min(800, 0.75 * (asd.length - 1) * stepHz), 16];
  const logLevels = Array.from({ length: knots + 1 }, (_, knot) => {
    const bin = (lowHz * (highHz / lowHz) ** (knot / knots)) / stepHz;
    const near = asd.slice(Math.floor(bin / 1.15), Math.ceil(bin * 1.15)).sort();
    return Math.log(STRAIN_SCALE * near[near.length >> 1]!);
  });
  return (hz) => {
    const place = Math.max(0, Math.min(knots, (knots * Math.log(hz / lowHz)) / Math.log(highHz / lowHz)));
    const below = Math.min(knots - 1, Math.floor(place));
    return Math.exp(logLevels[below]! + (place - below) * (logLevels[below + 1]! - logLevels[below]!));
  };
}

function colouredStrain({ pulses, tones }: Glitch, frame: Frame, noise: Noise): Float32Array {
  const values = whitePulses(pulses, frame);
  for (const tone of tones) addTone(values, tone, frame);
  const floor = noiseFloor(noise);
  return filter(values, frame.rateHz, (hz) => floor(hz) * ramp((hz - 8) / 12) * antiAliasGain(hz, frame.rateHz));
}

/** Adds the glitch, scaled to its SNR in `noise`, to `samples`, which may hold any part of it, or none. */
export function addGlitch(samples: Float64Array, grid: SampleGrid, glitch: Glitch, noise: Noise): Float64Array {
  const halfSeconds = RINGING_SECONDS + Math.max(0.5, ...glitch.tones.map((tone) => tone.halfSeconds));
  const frame = frameAbout(grid, glitch.gps, halfSeconds, halfSeconds);
  if (!reaches(frame, samples)) return samples;
  const values = glitch.fitted ? fittedStrain(glitch.fitted, frame) : colouredStrain(glitch, frame, noise);
  const strain = Float64Array.from(values).map((value) => value / STRAIN_SCALE);
  addFrame(samples, frame, strain, glitch.snr / strainSnr(strain, grid.rateHz, noise));
  return samples;
}
