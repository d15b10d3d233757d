import { type ByDetector, type Detector, detectorsOf, mapDetectors } from "../detector/network.ts";
import { withScratch } from "../kernels/kernels.ts";
import type { Random } from "../numerics/random.ts";
import { STEP_SECONDS, spanOfWindows, windowFrom, windowGps, windowsToSeconds } from "../signal/grid.ts";
import type { Strain } from "../signal/strain.ts";
import { overlaps, type Span } from "../time/segments.ts";
import type { Chunk } from "./chunks.ts";
import { windowsAbout } from "./chunks.ts";
import type { Conditioned } from "./conditioning.ts";
import type { InjectedChunk } from "./engine.ts";
import { engineOf } from "./engines.ts";
import { conditionChunk } from "./search-chunk.ts";
import type { SearchSettings } from "./settings.ts";
import { slidIndex } from "./slides.ts";
import { isNear, type Recovery } from "./trigger.ts";

/** Far enough apart that one signal's ringing in the whitening filter is gone at the next. */
const SPACING_WINDOWS = 22;

/** `add` puts the signal into one detector's samples, on the reference detector's clock. */
export type Signal = { gps: number; add(detector: Detector, strain: Strain): void };

/** How much later each detector's own time is than the reference's `gps`, in a slide. */
export function slideSecondsAt(chunk: Chunk, shift: number, gps: number): ByDetector<number> {
  const detectors = detectorsOf(chunk.network);
  const index = windowFrom(gps) - chunk.windows.first;
  return mapDetectors(detectors, (detector) =>
    windowsToSeconds(slidIndex(index, detectors.indexOf(detector), shift, chunk.windows.count) - index),
  );
}

/** Times, at random phases of the grid, at which signals fit into one slide: clear of its ends, its wraps and vetoes. */
export function signalTimes(
  chunk: Chunk,
  shift: number,
  random: Random,
  vetoes: ByDetector<readonly Span[]> = {},
): number[] {
  const { first, count } = chunk.windows;
  const times: number[] = [];
  // The first and the last are neighbours too, once a detector has slid round.
  const start = random.integer(Math.min(count, SPACING_WINDOWS));
  for (
    let index = start;
    index < Math.min(count, Math.max(start + 1, start + count - SPACING_WINDOWS + 1));
    index += SPACING_WINDOWS
  ) {
    times.push(windowGps(first + index) + random.uniform(0, STEP_SECONDS));
  }
  return times.filter((gps) => {
    const about = windowsAbout(gps);
    return detectorsOf(chunk.network).every((detector, position) => {
      const from = about.first - first;
      if (from < 0 || from + about.count > count) return false;
      const slid = slidIndex(from, position, shift, count);
      const own = spanOfWindows({ first: first + slid, count: about.count });
      return slid + about.count <= count && !vetoes[detector]?.some((veto) => overlaps(veto, own));
    });
  });
}

/** Copies of the chunk's strains with the signals in them, placed so that they coincide in the slide. */
export function withSignals(
  chunk: Chunk,
  strains: ByDetector<Strain>,
  shift: number,
  signals: readonly Signal[],
): ByDetector<Strain> {
  const detectors = detectorsOf(chunk.network);
  const copies = mapDetectors(detectors, (detector) => ({
    ...strains[detector]!,
    samples: strains[detector]!.samples.slice(),
  }));
  for (const signal of signals) {
    const slideSeconds = slideSecondsAt(chunk, shift, signal.gps);
    for (const detector of detectors) {
      signal.add(detector, { ...copies[detector]!, startGps: copies[detector]!.startGps - slideSeconds[detector]! });
    }
  }
  return copies;
}

type CleanChunk = { chunk: Chunk; strains: ByDetector<Strain>; clean: ByDetector<Conditioned> };

/** What a search makes of the signals at these times of one slide. Call it inside `withScratch`. */
export function recoverAt(
  data: InjectedChunk,
  settings: SearchSettings,
  shift: number,
  times: readonly number[],
): Recovery[] {
  const engine = engineOf(settings.engine);
  if (engine.recover) return engine.recover(data, settings, shift, times);
  const { triggers } = engine.scan(data.chunk, data.conditioned, settings).slides([shift])[0]!;
  return times.map((gps) => ({ trigger: triggers.find(isNear(gps)) ?? null, loudest: null }));
}

/**
 * The chunk conditioned with signals at `signalTimes` of one slide. All that is estimated of the noise comes from
 * `clean`, the same without them. Call it inside `withScratch`.
 */
export function injectSignals(
  { chunk, strains, clean }: CleanChunk,
  shift: number,
  signals: readonly Signal[],
): InjectedChunk {
  return { chunk, clean, conditioned: conditionChunk(chunk, withSignals(chunk, strains, shift, signals), clean) };
}

/** What one search makes of signals, all in one pass over one slide. */
export function recoverSignals(
  data: CleanChunk,
  settings: SearchSettings,
  shift: number,
  signals: readonly Signal[],
): Recovery[] {
  return withScratch(() =>
    recoverAt(
      injectSignals(data, shift, signals),
      settings,
      shift,
      signals.map(({ gps }) => gps),
    ),
  );
}
