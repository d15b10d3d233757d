import { coalesce, type Span, widen } from "../time/segments.ts";
import { IMAGE_REACH_SECONDS, spansSeenIn, type TrainedSpan } from "./cross-fit.ts";

export const FOLDS = [0, 1] as const;

/** Enough blocks that a glitchy hour falls to both folds. */
const LEAST_BLOCKS = 16;
/** Unlearned at both ends of a block. More than an image's reach, plus the step by which neighbouring chunks overlap. */
export const GUARD_SECONDS = 1;

export type Stretches = {
  /** The windows of each chunk of the run, in order of time. */
  chunks: readonly Span[];
  /** Likewise, of other runs' chunks that hold labels. */
  others: readonly Span[];
  simulation: string | null;
};

/**
 * The time that each of two folds may learn from: alternate blocks of whole chunks, less their guards.
 * `inherited` is what each has seen already. A chunk that only one has seen stays with it, or none could score it.
 * A run's only chunk cannot be split, and goes to both.
 */
export function planFolds(
  { chunks, others, simulation }: Stretches,
  inherited: readonly (readonly TrainedSpan[])[],
): Span[][] {
  const blocks: Span[][] = FOLDS.map(() => []);
  const shared: Span[] = [];
  const keeperOf = (chunk: Span) => {
    const seers = FOLDS.filter((fold) => spansSeenIn(inherited[fold] ?? [], simulation, chunk).length > 0);
    return seers.length === 1 ? seers[0] : undefined;
  };
  const chunksInBlock = Math.max(1, Math.floor(chunks.length / LEAST_BLOCKS));
  for (const [i, chunk] of chunks.entries()) {
    const keeper = keeperOf(chunk);
    if (chunks.length === 1 && keeper === undefined) shared.push(widen(chunk, IMAGE_REACH_SECONDS));
    else blocks[keeper ?? Math.floor(i / chunksInBlock) % 2]!.push(chunk);
  }
  for (const [i, chunk] of others.entries()) blocks[keeperOf(chunk) ?? i % 2]!.push(chunk);
  return blocks.map((own) => coalesce([...shared, ...coalesce(own).map((block) => widen(block, -GUARD_SECONDS))]));
}

/** Whether an image about these times, one for each detector, shows nothing outside the spans. */
export function liesWithin(spans: readonly Span[], times: readonly number[]): boolean {
  return times.every((gps) =>
    spans.some(({ startGps, endGps }) => startGps <= gps - IMAGE_REACH_SECONDS && gps + IMAGE_REACH_SECONDS <= endGps),
  );
}

/** Both lists in one, joined within each simulation and within the real data. */
export function joinTrainedSpans(a: readonly TrainedSpan[], b: readonly TrainedSpan[]): TrainedSpan[] {
  const all = [...a, ...b];
  return [...new Set(all.map((span) => span.simulation))].flatMap((simulation) =>
    coalesce(all.filter((span) => span.simulation === simulation)).map((span) => ({ ...span, simulation })),
  );
}
