import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import * as z from "zod";
import {
  ARCHITECTURE_NAMES,
  checkWeightCount,
  type Model,
  parametersOf,
  weightCount,
} from "../../core/classifier/architecture.ts";
import { InputError, isInputError, messageOf } from "../../core/input-error.ts";
import { writeWhole } from "./write-whole.ts";

// The safetensors layout: the header's length in 8 bytes, a JSON header, then little-endian floats.

const FORMAT = "flyby-model";
const VERSION = "1";
const LENGTH_BYTES = 8;
const MAX_HEADER_BYTES = 4e6;
export const MAX_CARD_BYTES = 1e6;
export const MAX_MODEL_FILE_BYTES = 100e6;

export interface ModelFile extends Model {
  /** Any JSON object. It may come from anyone: check a field before relying on it, and show it as text. */
  card: Record<string, unknown>;
}

const objectSchema = z.record(z.string(), z.unknown());
const identitySchema = z.object({ format: z.literal(FORMAT), version: z.string() });
const metadataSchema = z.object({ architecture: z.string(), card: z.string(), sha256: z.string() });
const tensorSchema = z.object({
  dtype: z.literal("F32"),
  shape: z.array(z.int()).max(8),
  data_offsets: z.tuple([z.int().nonnegative(), z.int().nonnegative()]),
});

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    return objectSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function bytesOf(weights: Float32Array): Uint8Array {
  return new Uint8Array(weights.buffer, weights.byteOffset, weights.byteLength);
}

function checksumOf(weights: Float32Array): string {
  return createHash("sha256").update(bytesOf(weights)).digest("hex");
}

function faultInWeights({ architecture, weights }: Model): string | undefined {
  for (const { name, start, end } of parametersOf(architecture)) {
    const values = weights.subarray(start, end);
    if (!values.every(Number.isFinite)) return `holds weights that are not finite, in ${name}`;
    if (name.endsWith(".variance") && values.some((value) => value < 0)) return `holds a negative value in ${name}`;
  }
  return undefined;
}

export function encodeModel(model: ModelFile): Uint8Array {
  const { architecture, weights } = model;
  checkWeightCount(model);
  const fault = faultInWeights(model);
  if (fault) throw new InputError(`The model cannot be saved: it ${fault}.`);
  const card = JSON.stringify(model.card);
  if (Buffer.byteLength(card) > MAX_CARD_BYTES) {
    throw new InputError(`The model cannot be saved: its card is over ${MAX_CARD_BYTES / 1e6} MB.`);
  }
  const header: Record<string, unknown> = {
    __metadata__: { format: FORMAT, version: VERSION, architecture, sha256: checksumOf(weights), card },
  };
  for (const { name, shape, start, end } of parametersOf(architecture)) {
    header[name] = { dtype: "F32", shape, data_offsets: [4 * start, 4 * end] };
  }
  const text = JSON.stringify(header);
  const front = Buffer.alloc(LENGTH_BYTES + 8 * Math.ceil(Buffer.byteLength(text) / 8), " ");
  front.writeBigUInt64LE(BigInt(front.length - LENGTH_BYTES));
  front.write(text, LENGTH_BYTES);
  return Buffer.concat([front, bytesOf(weights)]);
}

/** `fileName` is for the error messages. */
export function decodeModel(bytes: Uint8Array, fileName: string): ModelFile {
  const fault = (cause: string) => new InputError(`${fileName} ${cause}.`);
  const foreign = "is not a Flyby model file";
  const cutOff = (expected: string) => fault(`is cut off: it has ${bytes.length} bytes of ${expected}. Copy it again`);
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length === 0) throw fault("is empty");
  if (file[LENGTH_BYTES] !== "{".charCodeAt(0) || file.readBigUInt64LE() > MAX_HEADER_BYTES) throw fault(foreign);
  const dataStart = LENGTH_BYTES + Number(file.readBigUInt64LE());
  if (file.length < dataStart) throw cutOff(`more than ${dataStart}`);

  const { __metadata__, ...tensors } = parseObject(file.toString("utf8", LENGTH_BYTES, dataStart)) ?? {};
  const identity = identitySchema.safeParse(__metadata__).data;
  if (!identity) throw fault(foreign);
  if (identity.version !== VERSION) {
    throw fault(`has format version ${identity.version.slice(0, 20)}, and this Flyby reads ${VERSION}. Update Flyby`);
  }
  const metadata = metadataSchema.safeParse(__metadata__).data;
  if (!metadata) throw fault("is damaged: it lacks its architecture, card or checksum");
  const architecture = ARCHITECTURE_NAMES.find((name) => name === metadata.architecture);
  if (!architecture) {
    const known = ARCHITECTURE_NAMES.join(", ");
    throw fault(`is for the architecture "${metadata.architecture.slice(0, 40)}", but Flyby has only ${known}`);
  }
  if (Buffer.byteLength(metadata.card) > MAX_CARD_BYTES) throw fault(`has a card over ${MAX_CARD_BYTES / 1e6} MB`);
  const card = parseObject(metadata.card);
  if (!card) throw fault("has a card that is not a JSON object");

  const weights = new Float32Array(weightCount(architecture));
  const parameters = parametersOf(architecture);
  const data = file.subarray(dataStart);
  for (const { name, shape, start, end } of parameters) {
    const tensor = tensorSchema.safeParse(tensors[name]).data;
    if (!tensor) throw fault(`lacks ${name} as 32-bit floats`);
    if (tensor.shape.join() !== shape.join()) {
      throw fault(`has ${name} in the shape ${tensor.shape.join(" × ")}, where ${shape.join(" × ")} is needed`);
    }
    const [from, to] = tensor.data_offsets;
    if (to - from !== 4 * (end - start) || to > weights.byteLength) throw fault(`is damaged: ${name} is misplaced`);
    bytesOf(weights).set(data.subarray(from, to), 4 * start);
  }
  if (data.length < weights.byteLength) throw cutOff(String(dataStart + weights.byteLength));
  if (data.length > weights.byteLength || Object.keys(tensors).length > parameters.length) {
    throw fault(`holds more than the weights of the ${architecture} architecture`);
  }
  const weightFault = faultInWeights({ architecture, weights });
  if (weightFault) throw fault(weightFault);
  if (checksumOf(weights) !== metadata.sha256)
    throw fault("is damaged: its weights fail their checksum. Copy it again");
  return { architecture, weights, card };
}

export function readModelFile(path: string): ModelFile {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new InputError(`${path} does not exist.`);
    if (!stats.isFile()) throw new InputError(`${path} is not a file.`);
    if (stats.size > MAX_MODEL_FILE_BYTES) {
      throw new InputError(`${path} is not a Flyby model file: it is over ${MAX_MODEL_FILE_BYTES / 1e6} MB.`);
    }
    return decodeModel(readFileSync(path), path);
  } catch (error) {
    throw isInputError(error) ? error : new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

export function writeModelFile(path: string, model: ModelFile): void {
  writeWhole(path, encodeModel(model));
}
