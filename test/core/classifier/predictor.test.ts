import * as tf from "@tensorflow/tfjs-core";
import { beforeAll, describe, expect, it } from "vitest";
import { adamStep } from "../../../core/classifier/adam.ts";
import { INPUT_PIXELS, initialModel, parametersOf, weightCount } from "../../../core/classifier/architecture.ts";
import { gatherShifted } from "../../../core/classifier/examples.ts";
import { Predictor, scoreImages } from "../../../core/classifier/predictor.ts";
import { train } from "../../../core/classifier/training.ts";
import type { Checkpoint, TrainingPlan } from "../../../core/classifier/training-plan.ts";
import { Random } from "../../../core/numerics/random.ts";
import { loadTensorFlow } from "../../../main/jobs/scoring/tensorflow.ts";
import { syntheticExamples } from "./synthetic.ts";

const validation = syntheticExamples(40, 2);
const small: TrainingPlan = { from: "compact", training: syntheticExamples(20, 3), seed: 1, epochs: 2, batchSize: 8 };
const imageAt = (index: number) => validation.images.subarray(index * INPUT_PIXELS, (index + 1) * INPUT_PIXELS);
let trained: ReturnType<typeof train>;

beforeAll(async () => {
  await loadTensorFlow("wasm");
  trained = train({
    from: "compact",
    training: syntheticExamples(160, 1),
    validation,
    seed: 1,
    epochs: 4,
    batchSize: 8,
  });
});

describe("scoring", () => {
  it("gives an image the same logit, to the bit, in any batch", () => {
    const together = scoreImages(trained.model, validation.images);
    expect(together.map((_, i) => scoreImages(trained.model, imageAt(i))[0]!)).toEqual(together);
    expect(scoreImages(trained.model, validation.images.subarray(3 * INPUT_PIXELS))).toEqual(together.slice(3));
    expect(scoreImages(trained.model, new Uint8Array())).toHaveLength(0);
  });

  it("gives the embedding from which the head makes the logit", () => {
    const predictor = new Predictor(trained.model);
    const { logits, embeddings } = predictor.evaluate(validation.images);
    predictor.dispose();
    const head = trained.model.weights.slice(-49);
    const logit = embeddings.slice(-48).reduce((sum, feature, i) => sum + feature * head[i]!, head[48]!);
    expect(logit).toBeCloseTo(logits[39]!, 4);
  });

  it("finds the streak in the saliency map", () => {
    const predictor = new Predictor(trained.model);
    const saliency = predictor.saliency(imageAt(1));
    predictor.dispose();
    const column = saliency.indexOf(Math.max(...saliency)) % 50;
    expect(column).toBeGreaterThanOrEqual(22);
    expect(column).toBeLessThan(29);
    expect(Math.max(...saliency.slice(5000))).toBeLessThan(Math.max(...saliency));
  });

  it("refuses part of an image, or the wrong number of weights", () => {
    expect(() => scoreImages(trained.model, new Uint8Array(7499))).toThrow(/whole images/);
    expect(() => new Predictor({ architecture: "compact", weights: new Float32Array(3) })).toThrow(/53393 weights/);
  });
});

describe("training", () => {
  it("learns to tell streaks from noise in images that it never saw", () => {
    expect(trained.history.map(({ epoch }) => epoch)).toEqual([1, 2, 3, 4]);
    expect(trained.history[3]!.validationAccuracy).toBeGreaterThanOrEqual(0.95);
    expect(trained.history[3]!.loss).toBeLessThan(trained.history[0]!.loss / 2);
  });

  it("repeats itself for a seed, and resumes from within or between epochs to the same bits", () => {
    const plan = { ...small, validation, maxShiftColumns: 2 };
    const checkpoints: Checkpoint[] = [];
    const whole = train(plan, { onStep: (_, state) => checkpoints.push(structuredClone(state)) });
    expect(train(plan)).toEqual(whole);
    for (const index of [0, 2, 3, 5]) expect(train(plan, { resumeFrom: checkpoints[index]! })).toEqual(whole);
    expect(train({ ...plan, seed: 2 }).model.weights[0]).not.toBe(whole.model.weights[0]);
  });

  it("fine-tunes a copy, to the weighted share of conflicting targets", () => {
    const before = trained.model.weights.slice();
    const images = new Uint8Array([...imageAt(1), ...imageAt(1)]);
    const training = { images, targets: Uint8Array.of(0, 1), weights: Float32Array.of(9, 1) };
    const { model } = train({ from: trained.model, training, seed: 1, epochs: 150 });
    expect(scoreImages(model, imageAt(1))[0]).toBeCloseTo(Math.log(1 / 9), 1);
    expect(trained.model.weights).toEqual(before);
  });

  it("leaks no tensors, also when cancelled", () => {
    const held = () => [tf.memory().numTensors, tf.backend().numDataIds()];
    const before = held();
    const predictor = new Predictor(train({ ...small, validation }).model);
    predictor.evaluate(validation.images);
    predictor.saliency(imageAt(0));
    predictor.dispose();
    let checks = 0;
    const throwIfCancelled = () => {
      if (++checks === 5) throw new Error("cancelled in validation");
    };
    expect(() => train({ ...small, validation }, { throwIfCancelled })).toThrow("cancelled");
    expect(held()).toEqual(before);
  });

  it("moves a weight by the learning rate in Adam's first step", () => {
    const weights = Float32Array.of(1, 1, 1);
    adamStep(weights, Float32Array.of(5, -0.1, 0), { mean: new Float32Array(3), square: new Float32Array(3) }, 0, 0.01);
    expect([...weights]).toEqual([expect.closeTo(0.99, 6), expect.closeTo(1.01, 6), 1]);
  });

  it("shifts all rows of an image together, by up to the limit either way", () => {
    const line = new Uint8Array(INPUT_PIXELS).map((_, i) => (i % 50 === 25 ? 1 : 0));
    const random = new Random(1);
    const shifted = Array.from({ length: 40 }, () => gatherShifted(line, [0], 2, random));
    expect(new Set(shifted.map((image) => image.indexOf(1)))).toEqual(new Set([23, 24, 25, 26, 27]));
    expect(shifted.every((image) => image.every((level, i) => level === image[i % 50]))).toBe(true);
  });

  it.each<[Partial<TrainingPlan>, RegExp]>([
    [{ epochs: 0 }, /number of epochs/],
    [{ learningRate: Number.NaN }, /learning rate/],
    [{ training: syntheticExamples(0, 1) }, /training set is empty/],
    [{ validation: { ...validation, targets: Uint8Array.of(1) } }, /40 images but 1 targets/],
    [{ training: { ...validation, weights: new Float32Array(40) } }, /only weights of zero/],
  ])("refuses a faulty plan (%#)", (change, message) => {
    expect(() => train({ ...small, ...change })).toThrow(message);
  });
});

describe("ResNet-50", () => {
  it("has 50 layers, besides four projections, and 23.5 million weights", () => {
    expect(parametersOf("resnet50").filter(({ name }) => name.endsWith(".filter"))).toHaveLength(54);
    expect(weightCount("resnet50") / 1e6).toBeCloseTo(23.55, 1);
  });

  it("lowers its loss, scores an image alike in any batch, and leaks nothing", () => {
    const before = tf.memory().numTensors;
    const training = syntheticExamples(2, 1);
    const { model, history } = train({
      from: initialModel("resnet50", 1),
      training,
      seed: 1,
      epochs: 2,
      learningRate: 1e-5,
    });
    expect(history[1]!.loss).toBeLessThan(history[0]!.loss);
    const predictor = new Predictor(model);
    expect(predictor.logits(training.images.subarray(INPUT_PIXELS))[0]).toBe(predictor.logits(training.images)[1]);
    predictor.dispose();
    expect(tf.memory().numTensors).toBe(before);
  });
});
