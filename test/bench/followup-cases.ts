import { DETECTORS, type Detector, mapDetectors } from "../../core/detector/network.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { followUp } from "../../core/inference/followup.ts";
import { MOST_RESIDUAL_ENERGY } from "../../core/inference/meaning.ts";
import { observationsOf } from "../../core/inference/observation.ts";
import { drawPosterior, type Sample } from "../../core/inference/posterior.ts";
import { WINDOW_SECONDS } from "../../core/inference/prior.ts";
import { effectiveOrbits, MOST_ORBITS, sampleOrbits } from "../../core/inference/sampler.ts";
import { Random } from "../../core/numerics/random.ts";
import { addInjection, atDistance, drawInjection, physicalSpectra } from "../../core/simulation/injection.ts";
import {
  drawPlace,
  drawSource,
  PAPER_POPULATION,
  VOLUME_POPULATION,
  withWaveform,
} from "../../core/simulation/population.ts";
import { WAVEFORM_NAMES } from "../../core/waveform/models.ts";
import { optimalSnrs } from "../../core/waveform/snr.ts";
import { maxSpeed } from "../../core/waveform/source.ts";
import { simulatedEvidence } from "../support/simulated-evidence.ts";

const GPS = 1187000000;
const NETWORKS: (readonly Detector[])[] = [DETECTORS, ["H1", "L1"]];
/** Of injections and of their prior alike. From the usual 4, most would be too quiet to test a posterior. */
const LEAST_SNR = 8;
const LOUD_SNR = 40;
const BOUNDING_DRAWS = 1000;

export const RANKED = {
  "Total mass": (sample: Truth) => sample.m1 + sample.m2,
  "Mass ratio": ({ m1, m2 }: Truth) => Math.min(m1 / m2, m2 / m1),
  Speed: (sample: Truth) => maxSpeed(sample),
  Eccentricity: (sample: Truth) => sample.e0,
  Distance: (sample: Truth) => sample.distanceMpc,
  "Right ascension": (sample: Truth) => sample.ra,
  Declination: (sample: Truth) => sample.dec,
  Time: (sample: Truth) => sample.gps,
};
type Truth = Pick<Sample, "m1" | "m2" | "xi0" | "e0" | "distanceMpc" | "ra" | "dec" | "gps">;

export type Outcome = {
  kind: string;
  index: number;
  figures: Record<string, number>;
  /** The share of the posterior below the truth. */
  ranks?: Record<string, number>;
};

/** Cases take turns at each network with each model. */
export function settingOf(index: number) {
  const detectors = NETWORKS[index % 2]!;
  const waveform = WAVEFORM_NAMES[(index >> 1) % WAVEFORM_NAMES.length]!;
  const noises = mapDetectors(detectors, (detector) => modelCurve("O2", detector));
  return { detectors, waveform, noises, name: `${detectors.join("")} ${waveform}` };
}

/** A source from the injections' own code, and the volume in which it is heard over its chance of being drawn. */
function drawWeighted(random: Random, index: number) {
  const { waveform, noises } = settingOf(index);
  for (;;) {
    const source = { ...drawSource(random, withWaveform(VOLUME_POPULATION, waveform)), distanceMpc: 1 };
    // Slow, wide and lopsided orbits add little volume: few are solved, and they weigh more.
    const balance = (4 * source.m1 * source.m2) / (source.m1 + source.m2) ** 2;
    const chance = (balance * Math.min(1, (maxSpeed(source) / 0.39) ** 12)) / source.e0 ** 2;
    const spectra = random.uniform() < chance && physicalSpectra(source);
    if (!spectra) continue;
    const place = drawPlace(random, "isotropic", GPS + random.uniform(-WINDOW_SECONDS, WINDOW_SECONDS));
    const reachMpc = optimalSnrs(spectra, place, noises).networkSnr / LEAST_SNR;
    return { source, place, reachMpc, weight: reachMpc ** 3 / chance };
  }
}

const bounds = new Map<string, number>();

/** A fresh draw of the prior, by rejection, so that no source or place comes twice. */
function drawFromPrior(index: number) {
  const { name } = settingOf(index);
  if (!bounds.has(name)) {
    const random = new Random("bound", name);
    bounds.set(name, Math.max(...Array.from({ length: BOUNDING_DRAWS }, () => drawWeighted(random, index).weight)));
  }
  const random = new Random("fresh injection", index);
  for (;;) {
    const { source, place, reachMpc, weight } = drawWeighted(random, index);
    const chance = weight / bounds.get(name)!;
    if (random.uniform() < chance)
      return { source: { ...source, distanceMpc: reachMpc * Math.cbrt(random.uniform()) }, place, chance };
  }
}

/** Samples as a follow-up does, but weighs no merger and draws no waveform. */
function calibration(index: number): Outcome {
  const { detectors, waveform } = settingOf(index);
  const injection = drawFromPrior(index);
  const evidence = simulatedEvidence({
    ...{ detectors, gps: GPS, seed: `calibration ${index}` },
    add: (samples, grid, site) => addInjection(samples, grid, injection, site),
  });
  const random = new Random("sampling", index);
  const orbits = sampleOrbits(random, observationsOf(evidence, GPS), {
    waveform,
    leastSnr: LEAST_SNR,
    mostOrbits: MOST_ORBITS,
  });
  const samples = drawPosterior(random, orbits, GPS, LEAST_SNR).map(({ sample }) => sample);
  const truth = { ...injection.source, ...injection.place };
  const rankOf = (value: (of: Truth) => number) =>
    samples.filter((sample) => value(sample) < value(truth)).length / samples.length;
  return {
    kind: "calibration",
    index,
    figures: {
      effectiveSamples: effectiveOrbits(orbits.map((orbit) => orbit.network)),
      networkSnr: Math.max(...samples.map((sample) => sample.matchedSnr)),
      chanceOfDraw: injection.chance,
    },
    ranks: Object.fromEntries(Object.entries(RANKED).map(([name, value]) => [name, rankOf(value)])),
  };
}

/** The whole follow-up of one of the paper's sources, at LOUD_SNR. */
function loud(index: number): Outcome {
  const { detectors, waveform, noises } = settingOf(index);
  const drawn = drawInjection(
    new Random("loud injection", index),
    withWaveform(PAPER_POPULATION, waveform),
    GPS,
    noises,
  );
  const injection = atDistance(drawn, (drawn.source.distanceMpc * drawn.networkSnr) / LOUD_SNR);
  const evidence = simulatedEvidence({
    ...{ detectors, gps: GPS, seed: `loud ${index}` },
    add: (samples, grid, site) => addInjection(samples, grid, injection, site),
  });
  const before = process.cpuUsage();
  const followup = followUp({ evidence, gps: GPS, seed: 1, waveform });
  const { user, system } = process.cpuUsage(before);
  const { effectiveSamples, orbits, lnBayesGlitch, lnBayesMerger } = followup;
  const residual = Math.max(...Object.values(followup.residualEnergy)) / MOST_RESIDUAL_ENERGY;
  const figures = { effectiveSamples, orbits, lnBayesGlitch, lnBayesMerger: lnBayesMerger!, residual };
  return { kind: "loud", index, figures: { ...figures, cpuSeconds: (user + system) / 1e6 } };
}

export const CASES: Record<string, { count: number; run: (index: number) => Outcome }> = {
  calibration: { count: 400, run: calibration },
  loud: { count: 32, run: loud },
};
