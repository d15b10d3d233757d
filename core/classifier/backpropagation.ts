import * as tf from "@tensorflow/tfjs-core";
import { ARCHITECTURES, type ArchitectureName, INPUT_PIXELS, type Model, parametersOf } from "./architecture.ts";
import { isWebAssembly } from "./convolution-gradients.ts";
import { probabilityOf } from "./cross-fit.ts";
import { applyLayers, type Pass, parameterTensors, valuesOf } from "./layers.ts";
import { inputTensor } from "./predictor.ts";

const SHARD_IMAGES = 16;

export interface Batch {
  images: Uint8Array;
  targets: number[];
  shares: number[];
}

export interface BatchResult {
  logits: Float32Array;
  /** What each batch normalisation measured, and where its running value lies in the weights. */
  statistics: { start: number; values: Float32Array }[];
}

/** Writes into `gradient`, laid out as the weights, that of Σ share × cross-entropy over a batch. */
export function backpropagate({ architecture, weights }: Model, batch: Batch, gradient: Float32Array): BatchResult {
  const { body, head } = ARCHITECTURES[architecture];
  const parameters = parametersOf(architecture);
  const starts = new Map(parameters.map(({ name, start }) => [name, start]));
  const statistics: BatchResult["statistics"] = [];
  const logits = tf.tidy(() => {
    const x = inputTensor(batch.images);
    const pass: Pass = {
      parameters: parameterTensors(parameters, weights),
      constantInput: x,
      training: {
        onGradient: (name, values) => gradient.set(values, starts.get(name)!),
        onBatchStatistic: (name, values) => statistics.push({ start: starts.get(name)!, values }),
      },
    };
    const { y, backward } = applyLayers([...body, head], x, pass);
    const outputs = valuesOf(y);
    const slopes = outputs.map((logit, i) => batch.shares[i]! * (probabilityOf(logit) - batch.targets[i]!));
    backward(tf.tensor4d(slopes, y.shape));
    return outputs;
  });
  return { logits, statistics };
}

export interface ShardResult {
  logits: Float32Array;
  gradient: Float32Array;
}

/** Another thread that runs `shardGradient`. `finish` waits for it, and gives nothing if it has failed. */
export interface ShardThread {
  begin(model: Model, shard: Batch): void;
  finish(): ShardResult | undefined;
}

export function shardGradient(model: Model, shard: Batch): ShardResult {
  const gradient = new Float32Array(model.weights.length);
  return { logits: backpropagate(model, shard, gradient).logits, gradient };
}

/** Batch normalisation needs the batch whole, and native TensorFlow has threads of its own. */
export function shardCount(architecture: ArchitectureName, images: number): number {
  return architecture !== "resnet50" && isWebAssembly() ? Math.ceil(images / SHARD_IMAGES) : 1;
}

/** As `backpropagate`. The shards and the order of their sum are fixed, so the threads change no bit of the result. */
export function backpropagateInShards(
  model: Model,
  batch: Batch,
  gradient: Float32Array,
  threads: ShardThread[],
): BatchResult {
  const count = shardCount(model.architecture, batch.targets.length);
  if (count === 1) return backpropagate(model, batch, gradient);
  const shards = Array.from({ length: count }, (_, index) => {
    const [from, to] = [index * SHARD_IMAGES, (index + 1) * SHARD_IMAGES];
    const images = batch.images.slice(from * INPUT_PIXELS, to * INPUT_PIXELS);
    return { images, targets: batch.targets.slice(from, to), shares: batch.shares.slice(from, to) };
  });
  const logits = new Float32Array(batch.targets.length);
  gradient.fill(0);
  for (let first = 0; first < count; first += threads.length + 1) {
    // The first shard of each round stays on this thread.
    const round = shards.slice(first, first + threads.length + 1);
    for (const [index, shard] of round.entries()) threads[index - 1]?.begin(model, shard);
    for (const [index, shard] of round.entries()) {
      const result = threads[index - 1]?.finish() ?? shardGradient(model, shard);
      logits.set(result.logits, (first + index) * SHARD_IMAGES);
      for (let i = 0; i < gradient.length; i++) gradient[i]! += result.gradient[i]!;
    }
  }
  return { logits, statistics: [] };
}
