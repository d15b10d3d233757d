// NumPy's own format: a magic string, a version, the length of a Python dictionary, that dictionary, and the numbers.
import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../../core/input-error.ts";
import { headOf } from "./file-kind.ts";
import { factsFromName } from "./file-name.ts";
import { identify } from "./sample-stream.ts";
import { checkLength, settleFacts } from "./source-facts.ts";
import type { SourceHints, StrainFormat, StrainSource } from "./strain-source.ts";
import { throwAsInputError } from "./tables/text-file.ts";
import { TimeColumn } from "./time-column.ts";

const BLOCK_SAMPLES = 2 ** 18;

/** Value i of column c is number c × `columnStride` + i × `stride`. The last column is the strain. */
type Layout = {
  dataFrom: number;
  valueBytes: number;
  isLittleEndian: boolean;
  length: number;
  columns: number;
  stride: number;
  columnStride: number;
};

function layoutOf(path: string): Layout {
  const { bytes } = identify(path);
  const head = headOf(path);
  if (head.length < 12 || head.toString("latin1", 0, 6) !== "\x93NUMPY")
    throw new InputError("this is not a NumPy file.");
  const dataFrom = head[6] === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
  const header = head.toString("latin1", 10, dataFrom);
  const [, order, size] = /'descr':\s*'([<>])f([48])'/.exec(header) ?? [];
  if (!size) {
    const what = /'descr':\s*'[<>]c/.test(header) ? "complex numbers, as a frequency series does" : "no plain floats";
    throw new InputError(`this NumPy array holds ${what}. Save the strain against time, as float64 or float32.`);
  }
  const shape = (/'shape':\s*\(([^)]*)\)/.exec(header)?.[1]?.match(/\d+/g) ?? []).map(Number);
  const [rows = 0, across = 1] = shape;
  const [length, columns] = [Math.max(rows, across), Math.min(rows, across)];
  if (shape.length > 2 || columns < 1 || columns > 2) {
    throw new InputError(
      `this NumPy array has the shape (${shape.join(", ")}). Save each detector's strain by itself, or beside its times.`,
    );
  }
  const valueBytes = Number(size);
  if (bytes < dataFrom + length * columns * valueBytes) throw new InputError("it is cut off. Copy it again.");
  const isInterleaved = rows >= across !== /'fortran_order':\s*True/.test(header);
  const [stride, columnStride] = isInterleaved ? [columns, 1] : [1, length];
  return { dataFrom, valueBytes, isLittleEndian: order === "<", length, columns, stride, columnStride };
}

function readColumn(path: string, layout: Layout, column: number, first: number, values: Float64Array): void {
  const { dataFrom, valueBytes, isLittleEndian, stride, columnStride } = layout;
  if (values.length === 0) return;
  const view = new DataView(new ArrayBuffer(((values.length - 1) * stride + 1) * valueBytes));
  const descriptor = openSync(path, "r");
  try {
    const position = dataFrom + (column * columnStride + first * stride) * valueBytes;
    if (readSync(descriptor, view, 0, view.byteLength, position) < view.byteLength)
      throw new InputError("it is cut off.");
  } finally {
    closeSync(descriptor);
  }
  for (let i = 0, at = 0; i < values.length; i++, at += stride * valueBytes) {
    values[i] = valueBytes === 8 ? view.getFloat64(at, isLittleEndian) : view.getFloat32(at, isLittleEndian);
  }
}

async function describe(path: string, hints: SourceHints): Promise<StrainSource[]> {
  const layout = layoutOf(path);
  const { length, columns } = layout;
  const times = new TimeColumn();
  for (let first = 0; columns === 2 && first < length; first += BLOCK_SAMPLES) {
    const block = new Float64Array(Math.min(BLOCK_SAMPLES, length - first));
    readColumn(path, layout, 0, first, block);
    times.add(block);
  }
  const timed = times.facts();
  const facts = settleFacts(path, length, timed, hints);
  const { seconds } = factsFromName(path);
  if (seconds && !timed.rateHz && !hints.rateHz) checkLength(length, facts.rateHz, seconds, 2 * facts.rateHz);
  const endGps = facts.startGps + length / facts.rateHz;
  return [{ ...facts, endGps, path, format: "NumPy", channel: "strain", failures: [], simulation: null }];
}

async function read({ path }: StrainSource, first: number, samples: Float64Array): Promise<void> {
  const layout = layoutOf(path);
  readColumn(path, layout, layout.columns - 1, first, samples);
}

/** One array of strain, or of time and strain as PyCBC saves it. */
export const npyFormat: StrainFormat = {
  name: "NumPy",
  // Folders hold spectra and samples of posteriors in this form too.
  fileName: /^(?!.*(ASD|PSD|TRIG))(?=.*(?<![A-Z0-9])[HLV]1(?![A-Z0-9])).*\.npy$/i,
  magic: "\x93NUMPY",
  describe: (path, hints) => describe(path, hints).catch(throwAsInputError),
  read: (source, first, samples) => read(source, first, samples).catch(throwAsInputError),
};
