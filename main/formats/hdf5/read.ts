import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { Dataset } from "h5wasm/node";
import { InputError } from "../../../core/input-error.ts";
import { recent } from "../sample-stream.ts";
import type { StrainSource } from "../strain-source.ts";
import { type ChunkIndex, indexChunks } from "./chunk-index.ts";
import { type Deflated, inflateAll } from "./inflate.ts";
import { withHdf5 } from "./open.ts";
import { placeOf } from "./series.ts";

/** A worker reads on through the same few files: at most two of each detector. */
const MOST_KEPT_INDEXES = 8;
/** A search's next chunk starts with about this share of the last one. */
const TAIL = { share: 1 / 8, mostSamples: 2 ** 18 };

/** `tail` is the end of what was last read, from sample `tailFirst` on. */
type Known = { index: ChunkIndex | null; tail: Float64Array; tailFirst: number };
const known = new Map<string, Known>();

function knownOf(descriptor: number, { path, channel }: StrainSource): Known {
  const { size, mtimeMs } = fstatSync(descriptor);
  return recent(known, MOST_KEPT_INDEXES, JSON.stringify([path, channel, size, mtimeMs]), () => ({
    index: indexChunks(descriptor, channel),
    tail: new Float64Array(0),
    tailFirst: 0,
  }));
}

function inflateInto(descriptor: number, index: ChunkIndex, first: number, samples: Float64Array): boolean {
  const streams: Deflated[] = [];
  for (let at = first - (first % index.samplesPerChunk); at < first + samples.length; at += index.samplesPerChunk) {
    const chunk = index.chunks.get(at / index.samplesPerChunk);
    if (!chunk) return false;
    streams.push({ bytes: chunk.bytes, read: (into) => readSync(descriptor, into, 0, chunk.bytes, chunk.address) });
  }
  const target = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
  const chunkBytes = 8 * index.samplesPerChunk;
  let [filled, skipped] = [0, (8 * first) % chunkBytes];
  inflateAll(streams, index.inflatedBytes, (inflated) => {
    const wanted = inflated.subarray(skipped, Math.min(chunkBytes, skipped + target.length - filled));
    target.set(wanted, filled);
    filled += wanted.length;
    skipped = 0;
  });
  return true;
}

function keepTail(file: Known, first: number, samples: Float64Array): void {
  const count = Math.min(TAIL.mostSamples, Math.floor(TAIL.share * samples.length));
  if (file.tail.length !== count) file.tail = new Float64Array(count);
  file.tail.set(samples.subarray(samples.length - count));
  file.tailFirst = first + samples.length - count;
}

/** False if the file's layout needs the full library. */
export function readChunks(source: StrainSource, first: number, samples: Float64Array): boolean {
  if (placeOf(source.channel).column !== undefined) return false;
  const descriptor = openSync(source.path, "r");
  try {
    const file = knownOf(descriptor, source);
    if (!file.index) return false;
    const kept = first < file.tailFirst ? [] : file.tail.subarray(first - file.tailFirst).subarray(0, samples.length);
    samples.set(kept);
    if (kept.length === samples.length) return true;
    if (!inflateInto(descriptor, file.index, first + kept.length, samples.subarray(kept.length))) return false;
    keepTail(file, first, samples);
    return true;
  } finally {
    closeSync(descriptor);
  }
}

export function readThroughLibrary(source: StrainSource, first: number, samples: Float64Array): Promise<void> {
  return withHdf5(source.path, (file) => {
    const { path, column } = placeOf(source.channel);
    const dataset = file.get(path) as Dataset;
    const rows: [number, number] = [first, first + samples.length];
    const slice = dataset.slice(column === undefined ? [rows] : [rows, [column, column + 1]]);
    if (!(slice instanceof Float64Array || slice instanceof Float32Array) || slice.length !== samples.length) {
      throw new InputError(`${source.channel} no longer holds the samples that it did.`);
    }
    // h5wasm hands big-endian numbers over as they are stored.
    const bytes = Buffer.from(slice.buffer, slice.byteOffset, slice.byteLength);
    if (!dataset.metadata.littleEndian) slice instanceof Float64Array ? bytes.swap64() : bytes.swap32();
    samples.set(slice);
  });
}
