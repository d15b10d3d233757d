import { type ByDetector, DETECTORS, type Detector, mapDetectors } from "../detector/network.ts";
import { withScratch } from "../kernels/kernels.ts";
import { Random } from "../numerics/random.ts";
import { type Conditioned, whitenedSpans } from "../search/conditioning.ts";
import { conditionChunk, evidenceAt, type TriggerEvidence } from "../search/search-chunk.ts";
import { windowsWithin } from "../signal/grid.ts";
import { spectrogram } from "../signal/spectrogram.ts";
import { addGlitch, drawGlitch, type Glitch, type GlitchKind } from "../simulation/glitch.ts";
import { drawFittedGlitch, type FittedShape } from "../simulation/glitch-distribution.ts";
import { PAPER_POPULATION, type Range } from "../simulation/population.ts";
import type { PlacedEvent } from "../simulation/settings.ts";
import { type SimulatedEvent, Simulation } from "../simulation/simulation.ts";
import { widen } from "../time/segments.ts";
import { EXAMPLE_CLASSES, type ExampleClass } from "./example-classes.ts";
import { lagCurves } from "./lag-curves.ts";

const SPAN = { startGps: 1_000_000_000, endGps: 1_000_000_032 };
const RATE_HZ = 2048;
/** Leaves room for the strain that a trigger keeps. */
const EVENT_SPAN = widen(SPAN, -8);
/** Fast enough to be found in few draws, and light enough to stand above the band's low edge. */
const POPULATION = {
  ...PAPER_POPULATION,
  mass: [3, 20] as Range,
  vMax: [0.25, 0.4] as Range,
  angles: "isotropic" as const,
};

/** Simulated O2 noise in three detectors, with one thing in it. `snrs` has the detectors that this is in. */
export type Example = {
  label: ExampleClass;
  gps: number;
  snrs: ByDetector<number>;
  /** Against L1, where the spectrograms agree best. */
  correlations: ByDetector<{ lagSeconds: number; r: number }>;
  evidence: TriggerEvidence;
};

type GlitchClass = Exclude<ExampleClass, "signal" | "merger" | "noise">;
type Recipe = { label: ExampleClass; snr: number; glitches: (gps: number) => [Detector, Glitch][] };

/** `typical` is the middle of L1's fitted glitches of that class. */
const GLITCHES: Record<GlitchClass, { kind: GlitchKind; snrs: Range; typical?: FittedShape }> = {
  Blip: { kind: "blip", snrs: [8, 24], typical: { class: "Blip", f0Hz: 100, gamma: 0.55, phase: 0 } },
  Blip_Low_Frequency: {
    kind: "blip",
    snrs: [8, 20],
    typical: { class: "Blip_Low_Frequency", f0Hz: 20, gamma: 2.6, phase: Math.PI },
  },
  Tomte: { kind: "tomte", snrs: [9, 26], typical: { class: "Tomte", f0Hz: 15, gamma: 2.2, phase: Math.PI } },
  Koi_Fish: { kind: "koiFish", snrs: [60, 300], typical: { class: "Koi_Fish", f0Hz: 45, gamma: 1.5, phase: 0 } },
  Scattered_Light: { kind: "scatteredLight", snrs: [14, 40] },
  Whistle: { kind: "whistle", snrs: [20, 45] },
  Extremely_Loud: { kind: "veryLoud", snrs: [400, 2000] },
};
const GLITCH_CLASSES = EXAMPLE_CLASSES.filter((label): label is GlitchClass => label in GLITCHES);

/** When L1 and H1 are both loudest: the chance coincidence that a search would pick from this noise. */
function loudestCoincidenceGps(conditioned: ByDetector<Conditioned>): number {
  const [columns, rows] = [4000, 12];
  const [l1, h1] = (["L1", "H1"] as const).map((detector) =>
    spectrogram(whitenedSpans(conditioned[detector]!, [widen(EVENT_SPAN, 2)])[0]!, { span: EVENT_SPAN, columns, rows }),
  );
  const quieter = l1!.map((energy, i) => Math.min(energy, h1![i]!));
  const loudest = quieter.reduce((best, energy, i) => (energy > quieter[best]! ? i : best), 0);
  return EVENT_SPAN.startGps + (((loudest % columns) + 0.5) / columns) * (EVENT_SPAN.endGps - EVENT_SPAN.startGps);
}

function correlationsAt(evidence: TriggerEvidence, gps: number): Example["correlations"] {
  const pairs = lagCurves(evidence, gps).map(({ detector, points, bestR }) => [
    detector,
    { lagSeconds: points.find(([, r]) => r === bestR)![0], r: bestR },
  ]);
  return Object.fromEntries(pairs);
}

/** A wave that one LIGO detector hardly hears is no candidate, and teaches nothing. */
const LEAST_SNR_RATIO = 0.6;
const SECONDS = SPAN.endGps - SPAN.startGps;

function simulationWith(random: Random, events: PlacedEvent[]): Simulation {
  for (;;) {
    const simulation = new Simulation({
      seed: random.integer(2 ** 30),
      startGps: SPAN.startGps,
      seconds: SECONDS,
      rateHz: RATE_HZ,
      drift: 0,
      perHour: {},
      population: POPULATION,
      events,
    });
    const isHeard = ({ snrs: { H1 = 0, L1 = 0 } }: SimulatedEvent) => Math.min(H1 / L1, L1 / H1) >= LEAST_SNR_RATIO;
    if (simulation.truth().every(isHeard)) return simulation;
  }
}

function simulate(random: Random, { label, snr, glitches }: Recipe): Example {
  const eventGps = random.uniform(EVENT_SPAN.startGps, EVENT_SPAN.endGps);
  const kind = label === "signal" ? "flyby" : label === "merger" ? "chirp" : undefined;
  const simulation = simulationWith(random, kind ? [{ kind, gps: eventGps, snr }] : []);
  const strains = mapDetectors(DETECTORS, (detector) => ({
    startGps: SPAN.startGps,
    rateHz: RATE_HZ,
    samples: simulation.strain(detector, SPAN.startGps, SECONDS),
  }));
  const [wave] = simulation.truth();
  const snrs = { ...wave?.snrs };
  for (const [detector, glitch] of glitches(eventGps)) {
    addGlitch(strains[detector]!.samples, strains[detector]!, glitch, simulation.noiseAt(detector, eventGps));
    snrs[detector] = glitch.snr;
  }
  return withScratch(() => {
    const conditioned = conditionChunk({ network: "H1L1V1", data: SPAN, windows: windowsWithin(SPAN) }, strains);
    const gps = Number((label === "noise" ? loudestCoincidenceGps(conditioned) : eventGps).toFixed(3));
    const evidence = evidenceAt(conditioned, [{ gps }])[0]!;
    return { label, gps, snrs, correlations: correlationsAt(evidence, gps), evidence };
  });
}

const TYPICAL_WAVE_SNR = 18;
const noGlitches = () => [];

/** A clear, typical member of its class; a glitch is in L1. */
export function guideExample(label: ExampleClass): Example {
  const random = new Random("guide", label);
  if (!(label in GLITCHES)) return simulate(random, { label, snr: TYPICAL_WAVE_SNR, glitches: noGlitches });
  const { kind, snrs, typical } = GLITCHES[label as GlitchClass];
  const snr = Math.round(Math.sqrt(snrs[0] * snrs[1]));
  return simulate(random, {
    label,
    snr,
    glitches: (gps) => [["L1", { ...drawGlitch(random, kind, gps, snr), fitted: typical }]],
  });
}

/** Short glitches, which pass for waves, come twice as often as the others. */
const PRACTICE_CLASSES: ExampleClass[] = [
  ...Array<ExampleClass>(8).fill("signal"),
  ...Array<ExampleClass>(5).fill("merger"),
  ...Array<ExampleClass>(4).fill("noise"),
  ...GLITCH_CLASSES,
  ...(["Blip", "Blip_Low_Frequency", "Tomte"] as const),
];
const PRACTICE_WAVE_SNRS: Range = [10, 22];
/** Of glitches, the share that meets a second one in the other LIGO detector, later than a wave could be. */
const PAIRED = { share: 0.35, laterSeconds: [0.025, 0.1] as Range };

/** The same seed gives the same candidate. */
export function practiceExample(seed: number): Example {
  const random = new Random("practice", seed);
  const label = PRACTICE_CLASSES[random.integer(PRACTICE_CLASSES.length)]!;
  const glitchOf = (own: GlitchClass, detector: Detector, gps: number): [Detector, Glitch] => {
    const { kind, snrs, typical } = GLITCHES[own];
    const fitted = typical && drawFittedGlitch(random, "L1", typical.class).shape;
    return [detector, { ...drawGlitch(random, kind, gps, random.logUniform(...snrs)), fitted }];
  };
  function glitches(gps: number) {
    if (!(label in GLITCHES)) return [];
    const [first, second] = random.uniform() < 0.5 ? (["L1", "H1"] as const) : (["H1", "L1"] as const);
    const own = glitchOf(label as GlitchClass, first, gps);
    if (random.uniform() > PAIRED.share) return [own];
    return [own, glitchOf(label as GlitchClass, second, gps + random.uniform(...PAIRED.laterSeconds))];
  }
  return simulate(random, { label, snr: random.logUniform(...PRACTICE_WAVE_SNRS), glitches });
}
