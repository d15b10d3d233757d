import type { ArchitectureName } from "../../../core/classifier/architecture.ts";
import { type Classifier, scorersOf, spansSeenIn } from "../../../core/classifier/cross-fit.ts";
import type { Predictor } from "../../../core/classifier/predictor.ts";
import type { Span } from "../../../core/time/segments.ts";
import { loadTensorFlow } from "./tensorflow.ts";

/** A classifier as a worker takes it for one chunk. `hash` lets the worker keep its predictors for the next. */
export type Scorer = Classifier & { hash: string; simulation: string | null };

/** Gives each chunk's Scorer. The weights are in shared memory, so no task copies them. */
export function scorerMaker(
  classifier: Classifier,
  hash: string,
  simulation: string | null,
): (windows: Span) => Scorer {
  const folds = classifier.folds.map(({ weights, trainedSpans }) => {
    const shared = new Float32Array(new SharedArrayBuffer(weights.byteLength));
    shared.set(weights);
    return { weights: shared, trainedSpans };
  });
  return (windows) => ({
    hash,
    simulation,
    architecture: classifier.architecture,
    folds: folds.map(({ weights, trainedSpans }) => ({
      weights,
      trainedSpans: spansSeenIn(trainedSpans, simulation, windows),
    })),
  });
}

let loaded: { hash: string; predictors: Predictor[] } | undefined;

async function loadPredictors(
  hash: string,
  architecture: ArchitectureName,
  weights: Float32Array[],
): Promise<Predictor[]> {
  await loadTensorFlow();
  const { Predictor } = await import("../../../core/classifier/predictor.ts");
  if (loaded?.hash !== hash) {
    for (const predictor of loaded?.predictors ?? []) predictor.dispose();
    loaded = { hash, predictors: weights.map((own) => new Predictor({ architecture, weights: own.slice() })) };
  }
  return loaded.predictors;
}

/** The folds that score a chunk whose windows span `windows`. They last until this thread loads another model. */
export async function predictorsFor(
  { hash, architecture, folds, simulation }: Scorer,
  windows: Span,
): Promise<Predictor[]> {
  const all = await loadPredictors(
    hash,
    architecture,
    folds.map(({ weights }) => weights),
  );
  return scorersOf(folds, simulation, windows).indexes.map((index) => all[index]!);
}

export function packImages(images: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat(images);
}

/** The logit of each of one chunk's images. */
export async function scoreImages(scorer: Scorer, windows: Span, images: readonly Uint8Array[]): Promise<number[]> {
  if (images.length === 0) return [];
  const packed = packImages(images);
  const logits = (await predictorsFor(scorer, windows)).map((predictor) => predictor.logits(packed));
  return images.map((_, i) => logits.reduce((sum, own) => sum + own[i]!, 0) / logits.length);
}
