import { type Detector, detectorsOf, mapDetectors, type Network } from "../../core/detector/network.ts";
import { withScratch } from "../../core/kernels/kernels.ts";
import { Random } from "../../core/numerics/random.ts";
import { CorrelationScan } from "../../core/search/correlation/scan.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import type { ImagedTrigger } from "../../core/search/trigger.ts";
import { addGlitch } from "../../core/simulation/glitch.ts";
import { secondsOf } from "../../core/time/segments.ts";
import type { Cache } from "./cache.ts";
import {
  type ConditionedChunk,
  type DrawSignal,
  inject,
  shuffledShifts,
  variedChunk,
  withConditioned,
} from "./noise-chunks.ts";
import { networksIn, realChunk, type Stretch } from "./real-data.ts";
import { coincidentGlitches, flybyDrawer, trainingGlitch, trainingMerger } from "./signals.ts";

export const EXAMPLE_KINDS = ["flyby", "noise", "glitch", "coincidence", "merger"] as const;
export type ExampleKind = (typeof EXAMPLE_KINDS)[number];
export type Example = { kind: ExampleKind; network: Network; isReal: boolean; snr: number; image: Uint8Array };

/** Each use has GPS times, noise and sources of its own. */
const FIRST_GPS = { training: 1_000_000_000, validation: 1_010_000_000 };
const CHUNK_STEP_SECONDS = 1000;
/** For noise and signals alike. At the usual threshold three detectors give few noise triggers. */
const SEARCH = { ...DEFAULT_SETTINGS, threshold: 0.25 };
/** The same in every chunk, so that neither the detectors nor the sample rate hint at the class. */
const NOISE_TRIGGERS = 150;
const SLIDES_AT_ONCE = 20;
const FLYBY_PASSES = 3;
const GLITCHES = { perDetector: 12, slides: 60, mostCopies: 5, withinSeconds: 1 };
const REAL = { noiseTriggersPerSecond: 5, flybyPasses: 10 };

export type ExampleSource = { seed: number; use: keyof typeof FIRST_GPS; cache: Cache; flyby: DrawSignal };

export function exampleSource(seed: number, use: ExampleSource["use"], cache: Cache): ExampleSource {
  return { seed, use, cache, flyby: flybyDrawer(`${use}-${seed}`) };
}

function examplesOf(
  kind: ExampleKind,
  { chunk, vetoes }: ConditionedChunk,
  found: { image: Uint8Array; snr?: number }[],
): Example[] {
  const isReal = vetoes !== undefined;
  return found.map(({ image, snr = 0 }) => ({ kind, network: chunk.network, isReal, snr, image }));
}

function injected(kind: ExampleKind, data: ConditionedChunk, random: Random, draw: DrawSignal, passes = 1): Example[] {
  const found = Array.from({ length: passes }, () => inject(data, random, draw, SEARCH))
    .flat()
    .flatMap(({ snr, trigger }) => (trigger ? [{ snr, image: trigger.image }] : []));
  return examplesOf(kind, data, found);
}

function slideTriggers(data: ConditionedChunk, random: Random, wanted: number, mostSlides = Infinity): ImagedTrigger[] {
  return withScratch(() => {
    const scan = new CorrelationScan(data.chunk, data.clean, SEARCH);
    const shifts = shuffledShifts(data.chunk, random).slice(0, mostSlides);
    const triggers: ImagedTrigger[] = [];
    while (shifts.length > 0 && triggers.length < wanted) {
      triggers.push(...scan.slides(shifts.splice(0, SLIDES_AT_ONCE)).flatMap((slide) => slide.triggers));
    }
    return random.shuffle(triggers).slice(0, wanted);
  });
}

/** Fills a copy of the chunk with glitches. Gives a few slide triggers of each, and fly-bys that fall among them. */
function amongGlitches(data: ConditionedChunk, random: Random, flyby: DrawSignal): Example[] {
  const { chunk } = data;
  const placed: { detector: Detector; gps: number; snr: number; copies: number }[] = [];
  const strains = mapDetectors(detectorsOf(chunk.network), (detector) => {
    const strain = { ...data.strains[detector]!, samples: data.strains[detector]!.samples.slice() };
    for (let i = 0; i < GLITCHES.perDetector; i++) {
      const glitch = trainingGlitch(random, random.uniform(chunk.data.startGps + 4, chunk.data.endGps - 4), detector);
      addGlitch(strain.samples, strain, glitch, data.noises[detector]!);
      placed.push({ detector, gps: glitch.gps, snr: glitch.snr, copies: 0 });
    }
    return strain;
  });
  return withConditioned({ chunk, strains }, (glitchy) => {
    const kept = slideTriggers(glitchy, random, Infinity, GLITCHES.slides).flatMap(({ gps, correlations, image }) => {
      const glitch = placed.find(
        (at) => Math.abs(gps + (correlations[at.detector]?.slideSeconds ?? 0) - at.gps) < GLITCHES.withinSeconds,
      );
      return glitch && glitch.copies++ < GLITCHES.mostCopies ? [{ image, snr: glitch.snr }] : [];
    });
    return [...examplesOf("glitch", data, kept), ...injected("flyby", glitchy, random, flyby)];
  });
}

/** Every chunk gives noise triggers, glitches and fly-bys; they take turns at giving the other kinds. */
export function simulatedExamples({ seed, use, cache, flyby }: ExampleSource, index: number): Example[] {
  const random = new Random(seed, use, index);
  return cache(`${use}-${seed}-chunk-${index}`, () =>
    withConditioned(variedChunk(random, FIRST_GPS[use] + index * CHUNK_STEP_SECONDS), (data) => [
      ...examplesOf("noise", data, slideTriggers(data, random, NOISE_TRIGGERS)),
      ...injected("flyby", data, random, flyby, FLYBY_PASSES),
      ...amongGlitches(data, random, flyby),
      ...(index % 2 === 1 ? injected("merger", data, random, trainingMerger) : []),
      ...(index % 4 === 0 ? injected("coincidence", data, random, coincidentGlitches) : []),
    ]),
  );
}

/** From the whole network of the stretch, and from each pair in it. Its merger stays in the slides, as a glitch. */
export function realExamples({ seed, use, cache, flyby }: ExampleSource, stretch: Stretch): Example[] {
  return networksIn(stretch).flatMap((network) =>
    cache(`${use}-${seed}-${stretch.name}-${network}`, () =>
      withConditioned(realChunk(stretch, network), (data) => {
        const random = new Random(seed, stretch.name, network);
        const wanted = Math.round(REAL.noiseTriggersPerSecond * secondsOf(stretch.span));
        return [
          ...examplesOf("noise", data, slideTriggers(data, random, wanted)),
          ...injected("flyby", data, random, flyby, REAL.flybyPasses),
          ...injected("merger", data, random, trainingMerger),
        ];
      }),
    ),
  );
}
