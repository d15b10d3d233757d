import { Random } from "../numerics/random.ts";

// The architectures as plain data, so that a model can be made and checked without loading TensorFlow.

export const INPUT_ROWS = 150;
export const INPUT_COLUMNS = 50;
export const INPUT_PIXELS = INPUT_ROWS * INPUT_COLUMNS;
/** One for each detector, from top to bottom. */
export const INPUT_PANELS = 3;
/** The panels, and each row's frequency. */
export const OVERLAY_CHANNELS = INPUT_PANELS + 1;

export const ARCHITECTURE_NAMES = ["compact", "resnet50", "overlay"] as const;
export type ArchitectureName = (typeof ARCHITECTURE_NAMES)[number];

/** `weights` holds every parameter, end to end, in the order of `parametersOf`. */
export interface Model {
  architecture: ArchitectureName;
  weights: Float32Array;
}

export interface Convolution {
  kind: "convolution";
  name: string;
  size: number;
  stride: number;
  inputs: number;
  outputs: number;
  relu: boolean;
  /** Of the initial weights, relative to He's. */
  gain: number;
  initialBias?: number;
}

export type Layer =
  | Convolution
  | { kind: "batchNorm"; name: string; channels: number }
  | { kind: "residual"; branch: Layer[]; shortcut: Layer[] }
  | { kind: "relu" | "maxPool" | "globalAverage" | "overlayPanels" };

export interface Architecture {
  /** From the image to the embedding. */
  body: Layer[];
  /** From the embedding to the logit. */
  head: Convolution;
}

const RELU: Layer = { kind: "relu" };

function convolution(name: string, size: number, inputs: number, outputs: number, more?: Partial<Convolution>) {
  const plain: Convolution = { kind: "convolution", name, size, inputs, outputs, stride: 1, relu: false, gain: 1 };
  return { ...plain, ...more };
}

function withHead(layers: Layer[], channels: number): Architecture {
  return { body: [...layers, { kind: "globalAverage" }], head: convolution("head", 1, channels, 1, { gain: 0.5 }) };
}

function shallow(inputs: number, widths: number[]): Architecture {
  let channels = 16;
  // Images are mostly zero. With no bias to start from, noise lights no feature and its logit sticks near 0.
  const layers: Layer[] = [convolution("stem", 3, inputs, channels, { stride: 2, relu: true, initialBias: 0.1 })];
  for (const [index, width] of widths.entries()) {
    const stage = `stage${index + 1}`;
    // With no normalisation, a branch that starts small keeps the activations from growing with depth.
    const branch = [convolution(`${stage}.residual`, 3, width, width, { gain: 0.5 })];
    layers.push(convolution(`${stage}.reduce`, 3, channels, width, { stride: 2, relu: true }));
    layers.push({ kind: "residual", branch, shortcut: [] }, RELU);
    channels = width;
  }
  return withHead(layers, channels);
}

/** Stacked, one event's pixels in two detectors are 50 rows apart. As channels, the first layer already compares them. */
function overlay(): Architecture {
  const { body, head } = shallow(OVERLAY_CHANNELS, [24, 32, 48]);
  return { body: [{ kind: "overlayPanels" }, ...body], head };
}

/** Bottleneck blocks with pre-activation: normalise, rectify, then convolve. */
function resnet50(): Architecture {
  const activation = (name: string, channels: number): Layer[] => [{ kind: "batchNorm", name, channels }, RELU];
  let channels = 64;
  const layers: Layer[] = [convolution("stem", 7, 1, channels, { stride: 2 }), { kind: "maxPool" }];
  for (const [stage, blocks] of [3, 4, 6, 3].entries()) {
    const width = 64 * 2 ** stage;
    for (let block = 0; block < blocks; block++) {
      const name = `stage${stage + 1}.block${block + 1}`;
      const stride = block === 0 && stage > 0 ? 2 : 1;
      const entry = activation(`${name}.norm1`, channels);
      const branch = [
        convolution(`${name}.narrow`, 1, channels, width),
        ...activation(`${name}.norm2`, width),
        convolution(`${name}.spatial`, 3, width, width, { stride }),
        ...activation(`${name}.norm3`, width),
        convolution(`${name}.widen`, 1, width, 4 * width, { gain: 0.25 }),
      ];
      if (block === 0) {
        const shortcut = [convolution(`${name}.project`, 1, channels, 4 * width, { stride })];
        layers.push(...entry, { kind: "residual", branch, shortcut });
      } else {
        layers.push({ kind: "residual", branch: [...entry, ...branch], shortcut: [] });
      }
      channels = 4 * width;
    }
  }
  return withHead([...layers, ...activation("norm", channels)], channels);
}

export const ARCHITECTURES: Record<ArchitectureName, Architecture> = {
  compact: shallow(1, [16, 32, 48]),
  resnet50: resnet50(),
  overlay: overlay(),
};

export interface Parameter {
  name: string;
  shape: number[];
  /** Where it lies in a model's weights. */
  start: number;
  end: number;
  initial: { mean: number; deviation: number };
}

export function parametersOfLayers(layers: Layer[]): Parameter[] {
  const parameters: Parameter[] = [];
  const add = (name: string, shape: number[], mean = 0, deviation = 0) => {
    const start = parameters.at(-1)?.end ?? 0;
    parameters.push({ name, shape, start, end: start + shape.reduce((a, b) => a * b), initial: { mean, deviation } });
  };
  const visit = (layer: Layer): void => {
    if (layer.kind === "convolution") {
      const { name, size, inputs, outputs, gain } = layer;
      add(`${name}.filter`, [size, size, inputs, outputs], 0, gain * Math.sqrt(2 / (size * size * inputs)));
      add(`${name}.bias`, [outputs], layer.initialBias);
    } else if (layer.kind === "batchNorm") {
      for (const [part, value] of Object.entries({ scale: 1, offset: 0, mean: 0, variance: 1 })) {
        add(`${layer.name}.${part}`, [layer.channels], value);
      }
    } else if (layer.kind === "residual") {
      [...layer.branch, ...layer.shortcut].forEach(visit);
    }
  };
  layers.forEach(visit);
  return parameters;
}

export function parametersOf(architecture: ArchitectureName): Parameter[] {
  const { body, head } = ARCHITECTURES[architecture];
  return parametersOfLayers([...body, head]);
}

export function weightCount(architecture: ArchitectureName): number {
  return parametersOf(architecture).at(-1)!.end;
}

export function checkWeightCount({ architecture, weights }: Model): void {
  const expected = weightCount(architecture);
  if (weights.length !== expected) {
    throw new RangeError(`The ${architecture} model has ${expected} weights, but ${weights.length} were given.`);
  }
}

/** An untrained model: the same for a seed on every backend. */
export function initialModel(architecture: ArchitectureName, seed: number): Model {
  const weights = new Float32Array(weightCount(architecture));
  for (const { name, start, end, initial } of parametersOf(architecture)) {
    const random = new Random(seed, "weights", name);
    for (let i = start; i < end; i++) weights[i] = initial.mean + initial.deviation * random.normal();
  }
  return { architecture, weights };
}

export function imageCount(images: Uint8Array): number {
  if (images.length % INPUT_PIXELS !== 0) {
    throw new RangeError(`Expected whole images of ${INPUT_PIXELS} pixels, but found ${images.length} pixels.`);
  }
  return images.length / INPUT_PIXELS;
}
