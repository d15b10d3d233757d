import { type ByDetector, detectorsOf, mapDetectors } from "../detector/network.ts";
import type { Chunk } from "../search/chunks.ts";
import { LiveWindows } from "../search/live-windows.ts";
import { slideShifts } from "../search/slides.ts";
import { STEP_SECONDS, windowGps } from "../signal/grid.ts";
import { type Span, widen } from "../time/segments.ts";

/** A catalogue's time is good to 0.5 s, and the classifier's image reaches 0.38 s past a trigger. */
export const EVENT_REACH_SECONDS = 1;

export function spanOfEvent({ gps }: { gps: number }): Span {
  return widen({ startGps: gps, endGps: gps }, EVENT_REACH_SECONDS);
}

/** What a chunk's slides lose if the events' spans are vetoed in every detector, besides the run's own `vetoes`. */
export function lostToEvents<T extends { gps: number; shift: number }>(
  chunk: Chunk,
  slides: number,
  vetoes: ByDetector<readonly Span[]>,
  events: readonly Span[],
  triggers: readonly T[],
): { seconds: number; triggers: T[] } {
  const detectors = detectorsOf(chunk.network);
  const { first, count } = chunk.windows;
  const before = new LiveWindows(chunk, vetoes);
  const after = new LiveWindows(
    chunk,
    mapDetectors(detectors, (detector) => [...(vetoes[detector] ?? []), ...events]),
  );
  const byEvents = new LiveWindows(
    chunk,
    mapDetectors(detectors, () => events),
  );
  // A trigger stands for the window whose middle is nearest, so triggers and live time go by the same rule.
  const indexOf = (gps: number) =>
    Math.max(0, Math.min(count - 1, Math.round((gps - windowGps(first)) / STEP_SECONDS) - 1));
  const shifts = slideShifts(count, detectors.length, slides);
  return {
    seconds: shifts.reduce((sum, shift) => sum + before.liveSeconds(shift) - after.liveSeconds(shift), 0),
    triggers: triggers.filter(({ gps, shift }) => !byEvents.isLive(indexOf(gps), shift)),
  };
}

/** Takes one entry away for each of `removed`, all of which are among the ranks. */
export function withoutRanks(risingRanks: ArrayLike<number>, removed: readonly number[]): Float64Array {
  const leaving = Float64Array.from(removed).sort();
  let next = 0;
  return Float64Array.from(risingRanks).filter((rank) => {
    if (rank !== leaving[next]) return true;
    next++;
    return false;
  });
}
