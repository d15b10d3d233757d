import { type ByDetector, detectorsOf, mapDetectors } from "../detector/network.ts";
import type { Chunk } from "../search/chunks.ts";
import { LiveWindows } from "../search/live-windows.ts";
import { slideShifts } from "../search/slides.ts";
import { STEP_SECONDS, windowGps } from "../signal/grid.ts";
import { type Span, widen } from "../time/segments.ts";
import { liveShare, type NetworkBackground } from "./network-rates.ts";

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

const pick = (values: ArrayLike<number>, entries: readonly number[]) =>
  Float64Array.from(entries, (entry) => values[entry]!);

/** Without one trigger of the slides for each of `lost`, and without the deep background's pairs at the events. */
export function withoutEvents(
  background: NetworkBackground,
  lost: { seconds: number; ranks: readonly number[] },
  eventsGps: readonly number[],
): NetworkBackground {
  const { ranks, chunkIndexes, gps, deep } = background;
  const leaving = Float64Array.from(lost.ranks).sort();
  const kept: number[] = [];
  for (let entry = 0, next = 0; entry < ranks.length; entry++) {
    if (ranks[entry] === leaving[next]) next++;
    else kept.push(entry);
  }
  const isClear = (time: number) => eventsGps.every((event) => Math.abs(time - event) > EVENT_REACH_SECONDS);
  const pairs = [...(deep?.statistics.keys() ?? [])].filter((entry) =>
    deep!.gps.every((times) => isClear(times[entry]!)),
  );
  return {
    ...background,
    seconds: Number((background.seconds - lost.seconds).toFixed(3)),
    ranks: pick(ranks, kept),
    chunkIndexes: pick(chunkIndexes, kept),
    gps: gps?.map((times) => pick(times, kept)),
    deep: deep && {
      leastStatistic: deep.leastStatistic,
      seconds: deep.seconds * liveShare(eventsGps.length, background),
      statistics: pick(deep.statistics, pairs),
      weights: Float32Array.from(pick(deep.weights, pairs)),
      gps: deep.gps.map((times) => pick(times, pairs)),
    },
  };
}
