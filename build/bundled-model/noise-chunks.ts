import { type ByDetector, detectorsOf, mapDetectors, type Network } from "../../core/detector/network.ts";
import type { NoiseCurve } from "../../core/detector/noise-curve.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { withScratch } from "../../core/kernels/kernels.ts";
import type { Random } from "../../core/numerics/random.ts";
import { CHUNK_SECONDS, type Chunk, planChunks } from "../../core/search/chunks.ts";
import type { Conditioned } from "../../core/search/conditioning.ts";
import { recoverSignals, type Signal, signalTimes } from "../../core/search/recovery.ts";
import { conditionChunk } from "../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS, MOST_SLIDES } from "../../core/search/settings.ts";
import { slideShifts } from "../../core/search/slides.ts";
import type { ImagedTrigger } from "../../core/search/trigger.ts";
import type { Strain } from "../../core/signal/strain.ts";
import { GaussianNoise } from "../../core/simulation/gaussian-noise.ts";
import type { Span } from "../../core/time/segments.ts";
import type { Noise } from "../../core/waveform/snr.ts";

/** One chunk of noise. SNRs are taken in `noises` where the truth is known, else in the measured spectra. */
export type NoiseChunk = {
  chunk: Chunk;
  strains: ByDetector<Strain>;
  noises?: ByDetector<Noise>;
  vetoes?: ByDetector<Span[]>;
};
export type ConditionedChunk = NoiseChunk & { clean: ByDetector<Conditioned>; noises: ByDetector<Noise> };

export type DrawnSignal = Signal & { snr: number };
export type DrawSignal = (random: Random, gps: number, noises: ByDetector<Noise>) => DrawnSignal;
/** `trigger` is null if the search missed it. */
export type Injected = { snr: number; trigger: ImagedTrigger | null };

export function pick<T>(random: Random, choices: readonly (readonly [T, share: number])[]): T {
  let rest = random.uniform(
    0,
    choices.reduce((sum, [, share]) => sum + share, 0),
  );
  for (const [choice, share] of choices) {
    rest -= share;
    if (rest < 0) return choice;
  }
  return choices.at(-1)![0];
}

export function wholeChunk(network: Network, startGps: number): Chunk {
  const span = { startGps, endGps: startGps + CHUNK_SECONDS };
  return planChunks({ ...span, network }, span)[0]!;
}

/** Another level, slow ripples in log frequency, and another height of the wall at low frequency. */
function perturbed(curve: NoiseCurve, random: Random): NoiseCurve {
  const [level, wall] = [0.25 * random.normal(), random.uniform(-0.7, 1.2)];
  const ripples = [1, 2, 4].map((pace) => ({
    pace,
    size: (0.25 * random.normal()) / Math.sqrt(pace),
    phase: random.uniform(0, 2 * Math.PI),
  }));
  return (hz) => {
    const logHz = Math.log(Math.max(hz, 1));
    const ripple = ripples.reduce((sum, { pace, size, phase }) => sum + size * Math.cos(pace * logHz + phase), 0);
    return curve(hz) * Math.exp(level + ripple + wall / (1 + (hz / 35) ** 3));
  };
}

/** Gaussian noise, with its network, curves and rate drawn at random. */
export function variedChunk(random: Random, startGps: number): NoiseChunk {
  const network = pick<Network>(random, [
    ["H1L1V1", 0.35],
    ["H1L1", 0.42],
    ["L1V1", 0.13],
    ["H1V1", 0.1],
  ]);
  const model = pick(random, [
    ["O2", 0.35],
    ["O3", 0.5],
    ["design", 0.15],
  ] as const);
  const rateHz = random.uniform() < 0.3 ? 1024 : 2048;
  const isPerturbed = random.uniform() < 0.5;
  const strains = mapDetectors(detectorsOf(network), (detector) => {
    const curve = isPerturbed ? perturbed(modelCurve(model, detector), random) : modelCurve(model, detector);
    const noise = new GaussianNoise(random.uint32(), detector, curve, rateHz);
    return { startGps, rateHz, samples: noise.strain(startGps, CHUNK_SECONDS) };
  });
  return { chunk: wholeChunk(network, startGps), strains };
}

export function withConditioned<T>(data: NoiseChunk, use: (data: ConditionedChunk) => T): T {
  return withScratch(() => {
    const clean = conditionChunk(data.chunk, data.strains);
    const noises = data.noises ?? mapDetectors(detectorsOf(data.chunk.network), (detector) => clean[detector]!.noise);
    return use({ ...data, clean, noises });
  });
}

export function shuffledShifts({ windows, network }: Chunk, random: Random): number[] {
  return random.shuffle(slideShifts(windows.count, detectorsOf(network).length, MOST_SLIDES));
}

/** As many signals as fit into one slide of the chunk, chosen at random. */
export function inject(
  data: ConditionedChunk,
  random: Random,
  draw: DrawSignal,
  settings = DEFAULT_SETTINGS,
): Injected[] {
  const shift = shuffledShifts(data.chunk, random)[0]!;
  const signals = signalTimes(data.chunk, shift, random, data.vetoes).map((gps) => draw(random, gps, data.noises));
  return recoverSignals(data, settings, shift, signals).map(({ trigger }, i) => ({ snr: signals[i]!.snr, trigger }));
}
