import type { Detector } from "../detector/network.ts";
import { COPY_REACH_SECONDS, type TrainingTrigger } from "./training-set.ts";

/** `copies` counts the candidate's returns among the `loudSlides` loudest slide triggers of its network. */
export type WorthLabelling = { id: number; gps: number; copies: number; loudSlides: number };

type RankedTrigger = TrainingTrigger & { network: string; rank: number };

/** These set the thresholds at which candidates are judged. */
const LOUD_SLIDES = 200;

/**
 * The unlabelled candidates whose labels would teach most: first those whose data, in any detector, makes the most
 * of the loudest background, then those that rank highest in their network's background.
 */
export function worthLabelling(triggers: readonly RankedTrigger[], count: number): WorthLabelling[] {
  const candidates = [...Map.groupBy(triggers, ({ network }) => network).values()].flatMap((own) => {
    const loud = own
      .filter(({ kind }) => kind === "background")
      .sort((a, b) => b.rank - a.rank)
      .slice(0, LOUD_SLIDES);
    const loudByChunk = Map.groupBy(loud, ({ chunkIndex }) => chunkIndex);
    return own
      .filter(({ kind, label }) => kind === "zeroLag" && !label)
      .map(({ id, times, chunkIndex, rank }) => {
        const detectors = Object.keys(times) as Detector[];
        const copies = (loudByChunk.get(chunkIndex) ?? []).filter((slide) =>
          detectors.some((name) => Math.abs(slide.times[name]! - times[name]!) < COPY_REACH_SECONDS),
        ).length;
        const louder = loud.reduce((sum, slide) => sum + Number(slide.rank >= rank), 0);
        return { id, gps: times[detectors[0]!]!, copies, loudSlides: loud.length, louder, rank };
      });
  });
  return candidates
    .sort((a, b) => b.copies - a.copies || a.louder - b.louder || b.rank - a.rank)
    .slice(0, count)
    .map(({ id, gps, copies, loudSlides }) => ({ id, gps, copies, loudSlides }));
}
