import { type Detector, detectorsOf, mapDetectors, type Network } from "../../core/detector/network.ts";
import { withScratch } from "../../core/kernels/kernels.ts";
import { Random } from "../../core/numerics/random.ts";
import { CorrelationScan } from "../../core/search/correlation/scan.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import type { ImagedTrigger } from "../../core/search/trigger.ts";
import { addGlitch } from "../../core/simulation/glitch.ts";
import { secondsOf } from "../../core/time/segments.ts";
import type { Cache } from "./cache.ts";
import { networksIn, realScene, type Stretch } from "./real-data.ts";
import { type DrawSignal, inject, type OpenScene, shuffledShifts, variedScene, withScene } from "./scenes.ts";
import { coincidentGlitches, trainingFlyby, trainingGlitch, trainingMerger } from "./signals.ts";

export const EXAMPLE_KINDS = ["flyby", "noise", "glitch", "coincidence", "merger"] as const;
export type ExampleKind = (typeof EXAMPLE_KINDS)[number];
export type Example = { kind: ExampleKind; network: Network; isReal: boolean; snr: number; image: Uint8Array };

/** Each use has GPS times, noise and sources of its own. */
const FIRST_GPS = { training: 1_000_000_000, validation: 1_010_000_000 };
const SCENE_STEP_SECONDS = 1000;
/** The same in every scene, so that neither the network nor the rate hints at the class. */
const NOISE_TRIGGERS = 50;
const SLIDES_AT_ONCE = 20;
const GLITCHES = { perDetector: 9, slides: 50, mostCopies: 3, withinSeconds: 1 };
const REAL = { noiseTriggersPerSecond: 1.5, flybyPasses: 5 };

export type Source = { seed: number; use: keyof typeof FIRST_GPS; cache: Cache };

function examplesOf(
  kind: ExampleKind,
  { chunk, vetoes }: OpenScene,
  found: { image: Uint8Array; snr?: number }[],
): Example[] {
  const isReal = vetoes !== undefined;
  return found.map(({ image, snr = 0 }) => ({ kind, network: chunk.network, isReal, snr, image }));
}

function injected(kind: ExampleKind, scene: OpenScene, random: Random, draw: DrawSignal): Example[] {
  const found = inject(scene, random, draw).flatMap(({ snr, trigger }) =>
    trigger ? [{ snr, image: trigger.image }] : [],
  );
  return examplesOf(kind, scene, found);
}

function slideTriggers(scene: OpenScene, random: Random, wanted: number, mostSlides = Infinity): ImagedTrigger[] {
  return withScratch(() => {
    const scan = new CorrelationScan(scene.chunk, scene.clean, DEFAULT_SETTINGS);
    const shifts = shuffledShifts(scene.chunk, random).slice(0, mostSlides);
    const triggers: ImagedTrigger[] = [];
    while (shifts.length > 0 && triggers.length < wanted) {
      triggers.push(...scan.slides(shifts.splice(0, SLIDES_AT_ONCE)).flatMap((slide) => slide.triggers));
    }
    return random.shuffle(triggers).slice(0, wanted);
  });
}

/** Fills a copy of the scene with glitches, and takes a few slide triggers of each. */
function glitchTriggers(scene: OpenScene, random: Random): Example[] {
  const { chunk } = scene;
  const placed: { detector: Detector; gps: number; snr: number; copies: number }[] = [];
  const strains = mapDetectors(detectorsOf(chunk.network), (detector) => {
    const strain = { ...scene.strains[detector]!, samples: scene.strains[detector]!.samples.slice() };
    for (let i = 0; i < GLITCHES.perDetector; i++) {
      const glitch = trainingGlitch(random, random.uniform(chunk.data.startGps + 4, chunk.data.endGps - 4));
      addGlitch(strain.samples, strain, glitch, scene.noises[detector]!);
      placed.push({ detector, gps: glitch.gps, snr: glitch.snr, copies: 0 });
    }
    return strain;
  });
  const triggers = withScene({ chunk, strains }, (glitchy) =>
    slideTriggers(glitchy, random, Infinity, GLITCHES.slides),
  );
  const kept = triggers.flatMap(({ gps, correlations, image }) => {
    const glitch = placed.find(
      (at) => Math.abs(gps + (correlations[at.detector]?.slideSeconds ?? 0) - at.gps) < GLITCHES.withinSeconds,
    );
    return glitch && glitch.copies++ < GLITCHES.mostCopies ? [{ image, snr: glitch.snr }] : [];
  });
  return examplesOf("glitch", scene, kept);
}

/** Every scene gives noise triggers and fly-bys; they take turns at giving the other kinds. */
export function simulatedExamples({ seed, use, cache }: Source, index: number): Example[] {
  const random = new Random(seed, use, index);
  return cache(`${use}-${seed}-scene-${index}`, () =>
    withScene(variedScene(random, FIRST_GPS[use] + index * SCENE_STEP_SECONDS), (scene) => [
      ...examplesOf("noise", scene, slideTriggers(scene, random, NOISE_TRIGGERS)),
      ...[0, 1].flatMap(() => injected("flyby", scene, random, trainingFlyby)),
      ...(index % 2 === 0 ? glitchTriggers(scene, random) : injected("merger", scene, random, trainingMerger)),
      ...(index % 6 === 0 ? injected("coincidence", scene, random, coincidentGlitches) : []),
    ]),
  );
}

/** From the whole network of the stretch, and from each pair in it. Its merger stays in the slides, as a glitch. */
export function realExamples({ seed, use, cache }: Source, stretch: Stretch): Example[] {
  return networksIn(stretch).flatMap((network) =>
    cache(`${use}-${seed}-${stretch.name}-${network}`, () =>
      withScene(realScene(stretch, network), (scene) => {
        const random = new Random(seed, stretch.name, network);
        const wanted = Math.round(REAL.noiseTriggersPerSecond * secondsOf(stretch.span));
        return [
          ...examplesOf("noise", scene, slideTriggers(scene, random, wanted)),
          ...Array.from({ length: REAL.flybyPasses }, () => injected("flyby", scene, random, trainingFlyby)).flat(),
          ...injected("merger", scene, random, trainingMerger),
        ];
      }),
    ),
  );
}
