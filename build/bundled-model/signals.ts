import { DETECTORS, type Detector, mapDetectors } from "../../core/detector/network.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { Random } from "../../core/numerics/random.ts";
import { addChirp, drawChirp } from "../../core/simulation/chirp.ts";
import { addGlitch, drawGlitch, type Glitch, type GlitchKind } from "../../core/simulation/glitch.ts";
import {
  addInjection,
  atDistance,
  drawInjection,
  type Injection,
  physicalSpectra,
} from "../../core/simulation/injection.ts";
import { drawPlace, PAPER_POPULATION } from "../../core/simulation/population.ts";
import { detectorsIn, optimalSnrs, type WaveformSpectra } from "../../core/waveform/snr.ts";
import { type DrawnSignal, type DrawSignal, pick } from "./noise-chunks.ts";

type Range = readonly [low: number, high: number];

/** The weak ones are the hard ones, but the loud ones must never be lost. */
const FLYBY_SNRS: [Range, share: number][] = [
  [[5.5, 12], 0.55],
  [[12, 28], 0.31],
  [[28, 150], 0.14],
];
/** Most draws of the population are too quiet, so each that is kept serves at many places and distances. */
const FLYBY_SOURCES = 1200;
/** A weaker or heavier merger looks like a fly-by in an image, and would only teach the model to doubt fly-bys. */
const MERGER_SNRS: [Range, share: number][] = [
  [[10, 30], 0.88],
  [[30, 90], 0.12],
];
const MERGER_MASSES: [number, number] = [15, 130];
const GLITCH_SHARES: [GlitchKind, number][] = [
  ["blip", 3.5],
  ["tomte", 2.5],
  ["koiFish", 1.2],
  ["scatteredLight", 2],
  ["whistle", 0.5],
  ["veryLoud", 0.8],
];
/** Gravity Spy lists nothing below SNR 7.5, but there are such glitches, and they are the ones that pass for signals. */
const WEAK_GLITCHES = { share: 0.4, lowSnr: 5, highSnr: 12 };
/** Of unrelated glitches, each this far at most from their common time. */
const GLITCH_OFFSET_SECONDS = 0.04;

export function flybySignal(injection: Injection): DrawnSignal {
  return {
    gps: injection.place.gps,
    snr: injection.networkSnr,
    add: (detector, strain) => addInjection(strain.samples, strain, injection, detector),
  };
}

/** Draws the paper's population, moved to other places and distances. Each `name` has sources of its own. */
export function flybyDrawer(name: string): DrawSignal {
  const curves = mapDetectors(DETECTORS, (detector) => modelCurve("O3", detector));
  const sources = new Map<number, { drawn: Injection; spectra: WaveformSpectra }>();
  return (random, gps, noises) => {
    const index = random.integer(FLYBY_SOURCES);
    if (!sources.has(index)) {
      const drawn = drawInjection(new Random(name, "source", index), PAPER_POPULATION, 1e9, curves);
      sources.set(index, { drawn, spectra: physicalSpectra(drawn.source)! });
    }
    const { drawn, spectra } = sources.get(index)!;
    const place = drawPlace(random, "isotropic", gps);
    const moved = { ...drawn, place, ...optimalSnrs(spectra, place, noises) };
    const snr = random.logUniform(...pick(random, FLYBY_SNRS));
    return flybySignal(atDistance(moved, (drawn.source.distanceMpc * moved.networkSnr) / snr));
  };
}

export const trainingMerger: DrawSignal = (random, gps, noises) => {
  const chirp = drawChirp(random, gps, noises, random.logUniform(...pick(random, MERGER_SNRS)), MERGER_MASSES);
  return { gps, snr: chirp.networkSnr, add: (detector, strain) => addChirp(strain.samples, strain, chirp, detector) };
};

export function trainingGlitch(random: Random, gps: number, detector: Detector): Glitch {
  const kind = pick(random, GLITCH_SHARES);
  const isWeak = random.uniform() < WEAK_GLITCHES.share && kind !== "veryLoud";
  const snr = isWeak ? random.logUniform(WEAK_GLITCHES.lowSnr, WEAK_GLITCHES.highSnr) : undefined;
  return drawGlitch(random, kind, gps, snr, detector);
}

/** A glitch in each of two detectors, H1 and L1 if both are there, drawn independently. */
export const coincidentGlitches: DrawSignal = (random, gps, noises) => {
  const glitches = mapDetectors(detectorsIn(noises).slice(0, 2), (detector) =>
    trainingGlitch(random, gps + GLITCH_OFFSET_SECONDS * random.uniform(-1, 1), detector),
  );
  return {
    gps,
    snr: Math.hypot(...Object.values(glitches).map((glitch) => glitch.snr)),
    add(detector, strain) {
      const glitch = glitches[detector];
      if (glitch) addGlitch(strain.samples, strain, glitch, noises[detector]!);
    },
  };
};
