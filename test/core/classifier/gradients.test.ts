import * as tf from "@tensorflow/tfjs-core";
import { beforeAll, describe, expect, it } from "vitest";
import { initialModel, type Layer, parametersOf, parametersOfLayers } from "../../../core/classifier/architecture.ts";
import { backpropagate, backpropagateInShards } from "../../../core/classifier/backpropagation.ts";
import { applyLayers, type Pass, parameterTensors, valuesOf } from "../../../core/classifier/layers.ts";
import { crossEntropy } from "../../../core/classifier/loss.ts";
import { scoreImages } from "../../../core/classifier/predictor.ts";
import { Random } from "../../../core/numerics/random.ts";
import { loadTensorFlow } from "../../../main/jobs/scoring/tensorflow.ts";
import { relativeDistance, syntheticExamples } from "./synthetic.ts";

beforeAll(() => loadTensorFlow("wasm"));

type Shape = [number, number, number, number];

function finiteDifferences(values: Float32Array, step: number, objective: () => number): Float32Array {
  return values.map((value, i) => {
    values[i] = value + step;
    const above = objective();
    values[i] = value - step;
    const below = objective();
    values[i] = value;
    return (above - below) / (2 * step);
  });
}

/** Differentiates a random projection of the output, by every input and every weight. */
function expectGradientsToHold(layers: Layer[], shape: Shape, inTraining = true): void {
  const random = new Random(1, ...shape);
  const parameters = parametersOfLayers(layers);
  const weights = new Float32Array(parameters.at(-1)?.end ?? 0).map(() => random.uniform(-1, 1));
  for (const { name, start, end } of parameters) if (name.endsWith("variance")) weights.fill(0.7, start, end);
  // Evenly spaced and never zero, so that no step crosses the kink of a rectifier or a maximum.
  const size = tf.util.sizeFromShape(shape);
  const input = Float32Array.from(random.shuffle(Array.from({ length: size }, (_, i) => (4 * i + 2) / size - 2)));
  const gradient = new Float32Array(weights.length);
  const training: Pass["training"] = {
    onGradient: (name, values) => gradient.set(values, parameters.find((known) => known.name === name)!.start),
    onBatchStatistic() {},
  };
  const apply = () =>
    applyLayers(layers, tf.tensor4d(input, shape), {
      parameters: parameterTensors(parameters, weights),
      training: inTraining ? training : undefined,
    });
  const projection = tf.tidy(() => valuesOf(apply().y)).map(() => random.normal());
  const inputSlopes = tf.tidy(() => {
    const { y, backward } = apply();
    return valuesOf(backward(tf.tensor4d(projection, y.shape)));
  });
  const objective = () => tf.tidy(() => valuesOf(apply().y)).reduce((sum, y, i) => sum + y * projection[i]!, 0);
  expect(inputSlopes).toHaveLength(size);
  expect(relativeDistance(inputSlopes, finiteDifferences(input, 1 / size, objective))).toBeLessThan(1e-3);
  if (inTraining && weights.length > 0) {
    expect(relativeDistance(gradient, finiteDifferences(weights, 0.01, objective))).toBeLessThan(1e-3);
  }
}

function convolution(size: number, stride: number, inputs: number): Layer {
  return { kind: "convolution", name: `size${size}`, size, stride, inputs, outputs: 2, relu: false, gain: 1 };
}

describe("gradients on WebAssembly match finite differences", () => {
  // Odd and even lengths are padded differently.
  const cases = [1, 3, 7].flatMap((size) => [1, 2].flatMap((stride) => [1, 3].map((inputs) => [size, stride, inputs])));
  it.each(cases)("for a convolution of size %i and stride %i on %i channels", (size, stride, inputs) => {
    expectGradientsToHold([convolution(size, stride, inputs)], [2, 6, 5, inputs]);
    expectGradientsToHold([convolution(size, stride, inputs)], [1, 5, 2, inputs]);
  });

  it.each(["relu", "maxPool", "globalAverage"] as const)("for %s", (kind) => {
    expectGradientsToHold([{ kind }], [2, 7, 5, 2]);
    expectGradientsToHold([{ kind }], [2, 6, 4, 2]);
  });

  it.each([true, false])("for batch normalisation (training: %s)", (inTraining) => {
    expectGradientsToHold([{ kind: "batchNorm", name: "norm", channels: 3 }], [2, 4, 3, 3], inTraining);
  });

  it("for panels laid over each other", () => {
    expectGradientsToHold([{ kind: "overlayPanels" }, convolution(3, 2, 4)], [2, 9, 4, 1]);
  });

  it("for residual blocks with and without a projection", () => {
    expectGradientsToHold([{ kind: "residual", branch: [convolution(3, 1, 2)], shortcut: [] }], [2, 4, 3, 2]);
    const projected: Layer = { kind: "residual", branch: [convolution(3, 2, 3)], shortcut: [convolution(1, 2, 3)] };
    expectGradientsToHold([projected], [2, 4, 3, 3]);
  });

  it.each(["compact", "overlay"] as const)(
    "for the weighted loss of the %s model, along each gradient",
    (architecture) => {
      const model = initialModel(architecture, 3);
      // Dense images: in blank ones, whole patches would cross a rectifier's kink at once.
      const random = new Random(2);
      const images = syntheticExamples(2, 1).images.map((level) => level + 1 + random.integer(40));
      const batch = { images, targets: [0, 1], shares: [1.5, 0.2] };
      const gradient = new Float32Array(model.weights.length);
      backpropagate(model, batch, gradient);
      for (const { name, start, end } of parametersOf(architecture)) {
        const norm = Math.hypot(...gradient.subarray(start, end));
        const lossAt = (step: number) => {
          const weights = model.weights.slice();
          for (let i = start; i < end; i++) weights[i]! += (step * gradient[i]!) / norm;
          const logits = scoreImages({ ...model, weights }, images);
          return logits.reduce((sum, logit, i) => sum + batch.shares[i]! * crossEntropy(logit, batch.targets[i]!), 0);
        };
        expect(Math.abs((lossAt(1e-3) - lossAt(-1e-3)) / 2e-3 / norm - 1), name).toBeLessThan(0.02);
      }
    },
  );
});

it("sums a batch's shards to the gradient of the whole, also when a thread fails", () => {
  const model = initialModel("compact", 1);
  const { images, targets } = syntheticExamples(37, 1);
  const batch = { images, targets: [...targets], shares: Array.from(targets, (_, i) => i / 100) };
  const [whole, summed] = [new Float32Array(model.weights.length), model.weights.slice()];
  const failed = { begin() {}, finish: () => undefined };
  expect(backpropagateInShards(model, batch, summed, [failed])).toEqual(backpropagate(model, batch, whole));
  expect(relativeDistance(summed, whole)).toBeLessThan(1e-4);
});
