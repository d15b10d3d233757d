import * as tf from "@tensorflow/tfjs-core";
import { type Convolution, INPUT_PANELS, type Layer, OVERLAY_CHANNELS, type Parameter } from "./architecture.ts";
import { filterGradient, inputGradient, isWebAssembly, maxPoolGradient } from "./convolution-gradients.ts";

// Each layer brings its own backward step: tfjs-core alone registers no gradients, and loads far quicker than
// the whole of TensorFlow.js. Call these within tf.tidy.

const VARIANCE_FLOOR = 1e-5;
const POOLING = { filterSize: 3, strides: 2, pad: "same" } as const;
const ALL_BUT_CHANNELS = [0, 1, 2];

export interface Pass {
  parameters: Map<string, tf.Tensor>;
  /** Only in training, which normalises by the batch and asks for the parameters' gradients. */
  training?: {
    onGradient(name: string, values: Float32Array): void;
    onBatchStatistic(name: string, values: Float32Array): void;
  };
  /** An input whose gradient nobody needs. Its backward step returns a placeholder. */
  constantInput?: tf.Tensor;
}

export interface Applied {
  y: tf.Tensor4D;
  /** From the gradient with respect to the output, to that with respect to the input. */
  backward(dy: tf.Tensor4D): tf.Tensor4D;
}

export function valuesOf(tensor: tf.Tensor): Float32Array {
  return tensor.dataSync<"float32">();
}

export function parameterTensors(parameters: Parameter[], weights: Float32Array): Map<string, tf.Tensor> {
  return new Map(parameters.map(({ name, shape, start, end }) => [name, tf.tensor(weights.slice(start, end), shape)]));
}

function throughRelu(dy: tf.Tensor4D, y: tf.Tensor4D): tf.Tensor4D {
  return tf.mul(dy, tf.step(y));
}

function convolve({ name, size, stride, relu }: Convolution, x: tf.Tensor4D, pass: Pass): Applied {
  const filter = pass.parameters.get(`${name}.filter`) as tf.Tensor4D;
  const bias = pass.parameters.get(`${name}.bias`)!;
  const activation = relu ? "relu" : "linear";
  const y = tf.fused.conv2d({ x, filter, bias, strides: stride, pad: "same", activation });
  return {
    y,
    backward(dy) {
      const dz = relu ? throughRelu(dy, y) : dy;
      pass.training?.onGradient(`${name}.filter`, valuesOf(filterGradient(x, dz, size, stride)));
      pass.training?.onGradient(`${name}.bias`, valuesOf(tf.sum(dz, ALL_BUT_CHANNELS)));
      return x === pass.constantInput ? tf.zeros([1, 1, 1, 1]) : inputGradient(x.shape, dz, filter, stride);
    },
  };
}

function batchNorm(name: string, x: tf.Tensor4D, { parameters, training }: Pass): Applied {
  const part = (key: string) => parameters.get(`${name}.${key}`)!;
  const mean = training ? tf.mean(x, ALL_BUT_CHANNELS) : part("mean");
  const variance = training ? tf.tidy(() => tf.mean(tf.square(tf.sub(x, mean)), ALL_BUT_CHANNELS)) : part("variance");
  training?.onBatchStatistic(`${name}.mean`, valuesOf(mean));
  training?.onBatchStatistic(`${name}.variance`, valuesOf(variance));
  const inverseDeviation = tf.rsqrt(tf.add(variance, VARIANCE_FLOOR));
  const gain = tf.mul(part("scale"), inverseDeviation);
  return {
    y: tf.tidy(() => tf.add<tf.Tensor4D>(tf.mul(x, gain), tf.sub(part("offset"), tf.mul(mean, gain)))),
    backward(dy) {
      if (!training) return tf.mul(dy, gain);
      const count = x.size / x.shape[3];
      const normalised = tf.mul(tf.sub(x, mean), inverseDeviation);
      const dOffset = tf.sum(dy, ALL_BUT_CHANNELS);
      const dScale = tf.sum(tf.mul(dy, normalised), ALL_BUT_CHANNELS);
      training.onGradient(`${name}.offset`, valuesOf(dOffset));
      training.onGradient(`${name}.scale`, valuesOf(dScale));
      const throughStatistics = tf.add(tf.mul(normalised, tf.div(dScale, count)), tf.div(dOffset, count));
      return tf.mul(tf.sub(dy, throughStatistics), gain);
    },
  };
}

function maxPool(x: tf.Tensor4D): Applied {
  const y = tf.maxPool(x, POOLING.filterSize, POOLING.strides, POOLING.pad);
  return {
    y,
    backward(dy) {
      if (isWebAssembly()) return maxPoolGradient(x, y, dy, POOLING.filterSize, POOLING.strides);
      return tf.engine().runKernel(tf.MaxPoolGrad, { dy, input: x, output: y }, POOLING) as tf.Tensor4D;
    },
  };
}

/** The last channel tells the row's frequency, which a convolution cannot otherwise know. */
function overlayPanels(x: tf.Tensor4D, pass: Pass): Applied {
  const [batch, stackedRows, columns] = x.shape;
  const rows = stackedRows / INPUT_PANELS;
  const area = rows * columns;
  const stacked = valuesOf(x);
  const overlaid = new Float32Array(batch * area * OVERLAY_CHANNELS);
  for (let image = 0, to = 0; image < batch; image++) {
    for (let pixel = 0; pixel < area; pixel++) {
      for (let panel = 0; panel < INPUT_PANELS; panel++)
        overlaid[to++] = stacked[(image * INPUT_PANELS + panel) * area + pixel]!;
      overlaid[to++] = 0.5 - Math.floor(pixel / columns) / rows;
    }
  }
  const y = tf.tensor4d(overlaid, [batch, rows, columns, OVERLAY_CHANNELS]);
  if (x === pass.constantInput) {
    pass.constantInput = y;
    return { y, backward: () => tf.zeros([1, 1, 1, 1]) };
  }
  const panelsOf = (dy: tf.Tensor4D) => tf.slice(dy, [0, 0, 0, 0], [batch, rows, columns, INPUT_PANELS]);
  return { y, backward: (dy) => tf.reshape(tf.transpose(panelsOf(dy), [0, 3, 1, 2]), x.shape) };
}

function applyLayer(layer: Layer, x: tf.Tensor4D, pass: Pass): Applied {
  switch (layer.kind) {
    case "convolution":
      return convolve(layer, x, pass);
    case "batchNorm":
      return batchNorm(layer.name, x, pass);
    case "relu": {
      const y = tf.relu(x);
      return { y, backward: (dy) => throughRelu(dy, y) };
    }
    case "maxPool":
      return maxPool(x);
    case "overlayPanels":
      return overlayPanels(x, pass);
    case "globalAverage": {
      const [, rows, columns] = x.shape;
      return { y: tf.mean(x, [1, 2], true), backward: (dy) => tf.mul(tf.fill(x.shape, 1 / (rows * columns)), dy) };
    }
    case "residual": {
      const branch = applyLayers(layer.branch, x, pass);
      const shortcut = applyLayers(layer.shortcut, x, pass);
      return { y: tf.add(branch.y, shortcut.y), backward: (dy) => tf.add(branch.backward(dy), shortcut.backward(dy)) };
    }
  }
}

export function applyLayers(layers: Layer[], x: tf.Tensor4D, pass: Pass): Applied {
  const steps: Applied[] = [];
  for (const layer of layers) steps.push(applyLayer(layer, steps.at(-1)?.y ?? x, pass));
  return {
    y: steps.at(-1)?.y ?? x,
    backward: (dy) =>
      steps.reduceRight((after, step) => {
        const before = tf.tidy(() => step.backward(after));
        if (after !== dy) after.dispose();
        return before;
      }, dy),
  };
}

/** The output alone, freeing each activation as soon as the next is made. */
export function outputOf(layers: Layer[], x: tf.Tensor4D, pass: Pass): tf.Tensor4D {
  return layers.reduce((input, layer) => {
    const output = tf.tidy(() => applyLayer(layer, input, pass).y);
    if (input !== x) input.dispose();
    return output;
  }, x);
}
