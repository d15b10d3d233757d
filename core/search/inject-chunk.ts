import { type ByDetector, detectorsOf, mapDetectors } from "../detector/network.ts";
import { withScratch } from "../kernels/kernels.ts";
import { Random } from "../numerics/random.ts";
import type { Strain } from "../signal/strain.ts";
import { noiseForSnr } from "../simulation/estimated-noise.ts";
import { addInjection, drawInjection, type Injection } from "../simulation/injection.ts";
import type { Population } from "../simulation/population.ts";
import { type Span, secondsOf } from "../time/segments.ts";
import type { Chunk } from "./chunks.ts";
import { injectSignals, recoverAt, type Signal, signalTimes, slideSecondsAt } from "./recovery.ts";
import type { TriggerEvidence } from "./search-chunk.ts";
import { conditionChunk, evidenceAt } from "./search-chunk.ts";
import type { SearchSettings } from "./settings.ts";
import { slideShifts } from "./slides.ts";
import type { Recovery } from "./trigger.ts";

export type InjectionOrder = { population: Population; seed: number; round: number; count: number };
/** One injection, what each search made of it, and the strain about it if any of them triggered. */
export type RecoveredInjection = {
  injection: Injection;
  shift: number;
  slideSeconds: ByDetector<number>;
  recoveries: Recovery[];
  evidence?: TriggerEvidence;
};

/** After this many slides in a row with no room, the chunk is taken to have none. */
const MOST_FULL_SLIDES = 200;

export function signalOf(injection: Pick<Injection, "source" | "place">): Signal {
  return {
    gps: injection.place.gps,
    add: (detector, strain) => void addInjection(strain.samples, strain, injection, detector),
  };
}

/**
 * Slides, each with the times of its injections. They are slid so that no real event passes for one, and so that
 * each pass meets other noise. There are fewer than `count` only if the chunk has no room.
 */
export function injectionPasses(
  chunk: Chunk,
  vetoes: ByDetector<readonly Span[]>,
  count: number,
  random: Random,
): { shift: number; times: number[] }[] {
  const shifts = slideShifts(chunk.windows.count, detectorsOf(chunk.network).length, Infinity);
  const passes = [];
  for (let [left, full] = [count, 0]; left > 0 && shifts.length > 0 && full < MOST_FULL_SLIDES; ) {
    const shift = shifts[random.integer(shifts.length)]!;
    const times = random.shuffle(signalTimes(chunk, shift, random, vetoes)).slice(0, left);
    if (times.length > 0) passes.push({ shift, times: times.sort((a, b) => a - b) });
    full = times.length > 0 ? 0 : full + 1;
    left -= times.length;
  }
  return passes;
}

/**
 * Draws injections, and searches for them with each of the settings.
 * The draws depend on the order and the data, never on the settings.
 */
export function injectChunk(
  { chunk, strains, vetoes }: { chunk: Chunk; strains: ByDetector<Strain>; vetoes: ByDetector<readonly Span[]> },
  allSettings: readonly SearchSettings[],
  { population, seed, round, count }: InjectionOrder,
): RecoveredInjection[] {
  const stream = [seed, chunk.network, chunk.windows.first, round];
  return withScratch(() => {
    const clean = conditionChunk(chunk, strains);
    const noises = mapDetectors(detectorsOf(chunk.network), (name) =>
      noiseForSnr(clean[name]!.noise, secondsOf(chunk.data)),
    );
    return injectionPasses(chunk, vetoes, count, new Random("times", ...stream)).flatMap(({ shift, times }, pass) => {
      const injections = times.map((gps, i) =>
        drawInjection(new Random("injection", ...stream, pass, i), population, gps, noises),
      );
      return withScratch(() => {
        const data = injectSignals({ chunk, strains, clean }, shift, injections.map(signalOf));
        const bySearch = allSettings.map((settings) => withScratch(() => recoverAt(data, settings, shift, times)));
        const recovered = injections.map((injection, i): RecoveredInjection => {
          const recoveries = bySearch.map((own) => own[i]!);
          return { injection, shift, slideSeconds: slideSecondsAt(chunk, shift, times[i]!), recoveries };
        });
        const triggered = recovered.filter(({ recoveries }) => recoveries.some(({ trigger }) => trigger));
        const moments = triggered.map(({ injection, slideSeconds }) => ({ gps: injection.place.gps, slideSeconds }));
        for (const [i, evidence] of evidenceAt(data.conditioned, moments).entries()) triggered[i]!.evidence = evidence;
        return recovered;
      });
    });
  });
}
