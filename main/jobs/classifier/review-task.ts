import type { Span } from "../../../core/time/segments.ts";
import { packImages, predictorsFor, type Scorer } from "../scoring/scorer.ts";
import { completeImages, type ImageInput } from "./image-task.ts";

type Scoring = { scorer: Scorer; windows: Span };

/** Each pixel's share of the logit, averaged over the folds whose logits make the score. */
export async function explainImage({ scorer, windows, image }: Scoring & { image: Uint8Array }): Promise<Float32Array> {
  const maps = (await predictorsFor(scorer, windows)).map((predictor) => predictor.saliency(image));
  return maps[0]!.map((_, i) => maps.reduce((sum, map) => sum + map[i]!, 0) / maps.length);
}

/** The embeddings of some chunks' images, end to end, all by the scorer's first fold so that they compare. */
export async function embedImages({
  scorer,
  windows,
  chunks,
}: Scoring & { chunks: ImageInput[] }): Promise<Float32Array> {
  const images: Uint8Array[] = [];
  for (const chunk of chunks) images.push(...(await completeImages(chunk)));
  const folds = scorer.folds.map((fold) => ({ ...fold, trainedSpans: [] }));
  const [first] = await predictorsFor({ ...scorer, folds }, windows);
  return first!.evaluate(packImages(images)).embeddings;
}
