import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { inflateSync } from "node:zlib";
import type { Dataset } from "h5wasm/node";
import { InputError, messageOf } from "../../../core/input-error.ts";
import type { StrainSource } from "../strain-source.ts";
import { type ChunkIndex, indexChunks } from "./chunk-index.ts";
import { withHdf5 } from "./open.ts";
import { placeOf } from "./series.ts";

/** A worker reads on through the same few files: at most two of each detector. */
const MOST_KEPT_INDEXES = 8;
const indexes = new Map<string, ChunkIndex | null>();

function indexOf(descriptor: number, source: StrainSource): ChunkIndex | null {
  const { size, mtimeMs } = fstatSync(descriptor);
  const key = JSON.stringify([source.path, source.channel, size, mtimeMs]);
  if (!indexes.has(key)) {
    if (indexes.size >= MOST_KEPT_INDEXES) indexes.delete(indexes.keys().next().value!);
    indexes.set(key, indexChunks(descriptor, source.channel));
  }
  return indexes.get(key) ?? null;
}

/** The result has a memory block of its own, outside Node's pool of small buffers. */
function inflate(compressed: Buffer, bytes: number): Buffer<ArrayBuffer> {
  try {
    const chunkSize = Math.max(bytes + 64, Buffer.poolSize);
    const inflated = inflateSync(compressed, { chunkSize, maxOutputLength: bytes });
    if (inflated.length === bytes) return inflated;
    throw new Error("a chunk is too short");
  } catch (error) {
    throw new InputError(`its compressed samples are damaged (${messageOf(error)}).`);
  }
}

/** False if the file's layout needs the full library. */
export function readChunks(source: StrainSource, first: number, samples: Float64Array): boolean {
  if (placeOf(source.channel).column !== undefined) return false;
  const descriptor = openSync(source.path, "r");
  try {
    const index = indexOf(descriptor, source);
    if (!index) return false;
    const target = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
    const chunkBytes = 8 * index.samplesPerChunk;
    const compressed = Buffer.allocUnsafe(2 * chunkBytes + 1024);
    for (let filled = 0; filled < target.length; ) {
      const position = 8 * first + filled;
      const chunk = index.chunks.get(Math.floor(position / chunkBytes));
      if (!chunk) return false;
      const read = readSync(descriptor, compressed, 0, chunk.bytes, chunk.address);
      const inflated = inflate(compressed.subarray(0, read), index.inflatedBytes);
      filled += inflated.copy(target, filled, position % chunkBytes, chunkBytes);
      // Freed at once, the block is used again while in the cache, and sets off no garbage collection.
      inflated.buffer.transfer(0);
    }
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
