import { sharesNoise } from "../simulation/same-noise.ts";
import { overlaps, type Span, widen } from "../time/segments.ts";
import type { ArchitectureName } from "./architecture.ts";

/** Data that a fold learned from. `simulation` is null for real data. */
export type TrainedSpan = Span & { simulation: string | null };

/** A fold is one set of weights. A model has one; or, after retraining, two that learned from alternate blocks of chunks. */
export type Classifier = {
  architecture: ArchitectureName;
  folds: { weights: Float32Array; trainedSpans: TrainedSpan[] }[];
};

/** How far a trigger's image can reach past its window: half of its 0.7 s, and the longest lag. */
export const IMAGE_REACH_SECONDS = 0.38;

/** The spans, of those that a fold learned from, that the images of a chunk's windows could show. */
export function spansSeenIn(
  trainedSpans: readonly TrainedSpan[],
  simulation: string | null,
  windows: Span,
): TrainedSpan[] {
  const reach = widen(windows, IMAGE_REACH_SECONDS);
  return trainedSpans.filter((span) => overlaps(span, reach) && sharesNoise(span.simulation, simulation));
}

/**
 * Which folds score a chunk: all that never saw it, and their logits are averaged. If each has seen it, all
 * score it anyway, and its false-alarm rates are not independent. Slides mix a chunk's times, so it is judged whole.
 */
export function scorersOf(
  folds: readonly { trainedSpans: readonly TrainedSpan[] }[],
  simulation: string | null,
  windows: Span,
): { indexes: number[]; isIndependent: boolean } {
  const all = folds.map((_, index) => index);
  const unseen = all.filter((index) => spansSeenIn(folds[index]!.trainedSpans, simulation, windows).length === 0);
  return { indexes: unseen.length > 0 ? unseen : all, isIndependent: unseen.length > 0 };
}

export function probabilityOf(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

/** The paper's candidates score above this. */
export const CANDIDATE_SCORE = 0.9;

export function trainedSpansByFold({ folds }: Classifier): TrainedSpan[][] {
  return folds.map(({ trainedSpans }) => trainedSpans);
}
