import { readFileSync, statSync } from "node:fs";
import * as z from "zod";
import type { Classifier } from "../../core/classifier/cross-fit.ts";
import { InputError } from "../../core/input-error.ts";
import { fileErrorCause } from "./file-error.ts";
import { decodeModel, encodeModel, MAX_MODEL_FILE_BYTES } from "./model-file.ts";
import { writeWhole } from "./write-whole.ts";

// A classifier of one fold is a model file. One of two is a safetensors file whose two tensors are their model files.

const PAIR_FORMAT = "flyby-model-pair";
const LENGTH_BYTES = 8;
const MOST_PAIR_HEADER_BYTES = 1000;
export const MAX_CLASSIFIER_FILE_BYTES = 2 * MAX_MODEL_FILE_BYTES;

export type ClassifierFile = Classifier & { card: Record<string, unknown> };

/** Stands for the spans of a file that does not say what it learned from: no rate on real data then counts as independent. */
export const ALL_REAL_DATA = { startGps: 0, endGps: 1e10, simulation: null };

const bytesTensor = z.object({ dtype: z.literal("U8"), data_offsets: z.tuple([z.int().min(0), z.int().min(0)]) });
const pairHeader = z.object({
  __metadata__: z.object({ format: z.literal(PAIR_FORMAT) }),
  network1: bytesTensor,
  network2: bytesTensor,
});
const spanList = z
  .array(
    z
      .object({ startGps: z.number(), endGps: z.number(), simulation: z.string().nullable().default(null) })
      .refine((span) => span.startGps < span.endGps),
  )
  .default([ALL_REAL_DATA]);

export function encodeClassifier({ architecture, folds, card }: ClassifierFile): Uint8Array {
  const parts = folds.map(({ weights, trainedSpans }, fold) =>
    encodeModel({ architecture, weights, card: { ...(fold === 0 && card), trainedSpans } }),
  );
  const [first, second] = parts;
  if (!second) return first!;
  const tensor = (start: number, { length }: Uint8Array) => ({
    dtype: "U8",
    shape: [length],
    data_offsets: [start, start + length],
  });
  const header = JSON.stringify({
    __metadata__: { format: PAIR_FORMAT },
    network1: tensor(0, first!),
    network2: tensor(first!.length, second),
  });
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeBigUInt64LE(BigInt(header.length));
  return Buffer.concat([length, Buffer.from(header), ...parts]);
}

/** Anything but a pair comes back whole, for the model file's reader to judge. */
function modelFilesIn(file: Buffer, fileName: string): Uint8Array[] {
  if (file.length < LENGTH_BYTES || file.readBigUInt64LE() > MOST_PAIR_HEADER_BYTES) return [file];
  const dataStart = LENGTH_BYTES + Number(file.readBigUInt64LE());
  let header: z.infer<typeof pairHeader>;
  try {
    header = pairHeader.parse(JSON.parse(file.toString("utf8", LENGTH_BYTES, dataStart)));
  } catch {
    return [file];
  }
  const expected = dataStart + header.network2.data_offsets[1];
  if (file.length < expected)
    throw new InputError(`${fileName} is cut off: it has ${file.length} bytes of ${expected}. Copy it again.`);
  return [header.network1, header.network2].map(({ data_offsets }) =>
    file.subarray(dataStart).subarray(...data_offsets),
  );
}

/** `fileName` is for the error messages. */
export function decodeClassifier(bytes: Uint8Array, fileName: string): ClassifierFile {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const models = modelFilesIn(file, fileName).map((part) => decodeModel(part, fileName));
  const { architecture, card } = models[0]!;
  const folds = models.map((model) => {
    if (model.architecture !== architecture) throw new InputError(`${fileName} holds two kinds of model.`);
    const trainedSpans = spanList.safeParse(model.card.trainedSpans).data;
    if (!trainedSpans)
      throw new InputError(`${fileName} is damaged: its card's trainedSpans are not spans of GPS time.`);
    return { weights: model.weights, trainedSpans };
  });
  const { trainedSpans: _kept, ...rest } = card;
  return { architecture, folds, card: rest };
}

export function readClassifierFile(path: string): ClassifierFile {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new InputError("this is not a file.");
    if (stats.size > MAX_CLASSIFIER_FILE_BYTES)
      throw new InputError(`this is not a Flyby model: it is over ${MAX_CLASSIFIER_FILE_BYTES / 1e6} MB.`);
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: ${fileErrorCause(error)}`);
  }
  return decodeClassifier(bytes, path);
}

export function writeClassifierFile(path: string, classifier: ClassifierFile): void {
  writeWhole(path, encodeClassifier(classifier));
}
