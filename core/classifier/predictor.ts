import * as tf from "@tensorflow/tfjs-core";
import {
  ARCHITECTURES,
  type Architecture,
  checkWeightCount,
  INPUT_COLUMNS,
  INPUT_PIXELS,
  INPUT_ROWS,
  imageCount,
  type Model,
  parametersOf,
} from "./architecture.ts";
import { isWebAssembly } from "./convolution-gradients.ts";
import { applyLayers, outputOf, type Pass, parameterTensors, valuesOf } from "./layers.ts";

/** Undoes the image's division by 8, so that the model sees ln(energy) − 1. */
const INPUT_PER_LEVEL = 8 / 255;
const SCORING_BATCH = 16;

/** Blank images fill the batch up to `count`. */
export function inputTensor(images: Uint8Array, count = imageCount(images)): tf.Tensor4D {
  const values = new Float32Array(count * INPUT_PIXELS);
  for (let i = 0; i < images.length; i++) values[i] = images[i]! * INPUT_PER_LEVEL;
  return tf.tensor4d(values, [count, INPUT_ROWS, INPUT_COLUMNS, 1]);
}

/** A model, ready to score images packed end to end. A backend must be loaded. Keep it for many calls, then dispose. */
export class Predictor {
  readonly embeddingSize: number;
  readonly #architecture: Architecture;
  readonly #pass: Pass;

  constructor(model: Model) {
    checkWeightCount(model);
    this.#architecture = ARCHITECTURES[model.architecture];
    this.#pass = { parameters: parameterTensors(parametersOf(model.architecture), model.weights) };
    this.embeddingSize = this.#architecture.head.inputs;
  }

  logits(images: Uint8Array): Float32Array {
    return this.evaluate(images).logits;
  }

  /** With each logit, the `embeddingSize` pooled features from which it is made. */
  evaluate(images: Uint8Array): { logits: Float32Array; embeddings: Float32Array } {
    const total = imageCount(images);
    const logits = new Float32Array(total);
    const embeddings = new Float32Array(total * this.embeddingSize);
    const { body, head } = this.#architecture;
    for (let first = 0; first < total; first += SCORING_BATCH) {
      const count = Math.min(SCORING_BATCH, total - first);
      const batch = images.subarray(first * INPUT_PIXELS, (first + count) * INPUT_PIXELS);
      tf.tidy(() => {
        // Native TensorFlow picks its algorithm, and so its rounding, by the size of the batch.
        const features = outputOf(body, inputTensor(batch, isWebAssembly() ? count : SCORING_BATCH), this.#pass);
        embeddings.set(valuesOf(features).subarray(0, count * this.embeddingSize), first * this.embeddingSize);
        logits.set(valuesOf(outputOf([head], features, this.#pass)).subarray(0, count), first);
      });
    }
    if (!logits.every(Number.isFinite))
      throw new RangeError("The model's weights are so large that a score overflows.");
    return { logits, embeddings };
  }

  /** Each pixel's share of the logit, to first order (gradient × input). Positive speaks for a signal. */
  saliency(image: Uint8Array): Float32Array {
    if (imageCount(image) !== 1) throw new RangeError(`Expected one image, but found ${imageCount(image)}.`);
    const { body, head } = this.#architecture;
    return tf.tidy(() => {
      const x = inputTensor(image);
      const { y, backward } = applyLayers([...body, head], x, this.#pass);
      return valuesOf(tf.mul(backward(tf.onesLike(y)), x));
    });
  }

  dispose(): void {
    tf.dispose([...this.#pass.parameters.values()]);
  }
}

/** For one call. To score again and again, keep a Predictor. */
export function scoreImages(model: Model, images: Uint8Array): Float32Array {
  const predictor = new Predictor(model);
  try {
    return predictor.logits(images);
  } finally {
    predictor.dispose();
  }
}
