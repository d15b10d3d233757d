// Finds where a dataset's gzipped chunks lie, for the one layout that GWOSC, gwpy and Flyby write, by the
// HDF5 File Format Specification 3.0. They are then inflated several times as fast as by h5wasm, which
// does not give out raw chunks. Whatever is not understood here is left to h5wasm.
import { readSync } from "node:fs";

export type ChunkIndex = {
  samplesPerChunk: number;
  /** What a chunk inflates to: its samples, and in GWOSC's files a Fletcher sum after them. */
  inflatedBytes: number;
  /** By chunk number. A chunk that was never written, or that skipped a filter, is absent. */
  chunks: Map<number, { address: number; bytes: number }>;
};

const MESSAGE = { datatype: 3, link: 6, layout: 8, filters: 11, continuation: 16, symbolTable: 17 };
const FILTER = { deflate: 1, fletcher32: 3 };
const MOST_BLOCK_BYTES = 1 << 20;
const MOST_READS = 100_000;
const MOST_CHUNK_SAMPLES = 1 << 22;

class Unsupported extends Error {}
function need(condition: unknown): asserts condition {
  if (!condition) throw new Unsupported();
}

type Read = (address: number, bytes: number) => Buffer;
type Message = { type: number; body: Buffer };
const uint64 = (buffer: Buffer, at: number) => Number(buffer.readBigUInt64LE(at));

function objectMessages(read: Read, address: number): Message[] {
  const head = read(address, 40);
  const isVersion2 = head.toString("latin1", 0, 4) === "OHDR";
  need(isVersion2 || head[0] === 1);
  const flags = isVersion2 ? head[5]! : 0;
  const sizeAt = 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
  const sizeBytes = 1 << (flags & 3);
  const blocks = [
    isVersion2
      ? read(address + sizeAt + sizeBytes, head.readUIntLE(sizeAt, Math.min(sizeBytes, 6)))
      : read(address + 16, head.readUInt32LE(8)),
  ];
  const headerBytes = isVersion2 ? (flags & 4 ? 6 : 4) : 8;
  const messages: Message[] = [];
  for (const block of blocks) {
    for (let at = 0; at + headerBytes <= block.length; ) {
      const type = isVersion2 ? block[at]! : block.readUInt16LE(at);
      const body = block.subarray(at + headerBytes, at + headerBytes + block.readUInt16LE(at + (isVersion2 ? 1 : 2)));
      at += headerBytes + body.length;
      if (type !== MESSAGE.continuation) messages.push({ type, body });
      else {
        need(blocks.length < 100);
        blocks.push(read(uint64(body, 0), uint64(body, 8)).subarray(isVersion2 ? 4 : 0, isVersion2 ? -4 : undefined));
      }
    }
  }
  return messages;
}

/** Visits each leaf entry of a version 1 B-tree: its key, and what it points at. */
function walkTree(
  read: Read,
  address: number,
  keyBytes: number,
  visit: (key: Buffer, child: number) => void,
  depth = 0,
): void {
  const head = read(address, 24);
  need(head.toString("latin1", 0, 4) === "TREE" && depth < 8);
  const entries = read(address + 24, head.readUInt16LE(6) * (keyBytes + 8));
  for (let at = 0; at < entries.length; at += keyBytes + 8) {
    const child = uint64(entries, at + keyBytes);
    if (head[5] === 0) visit(entries.subarray(at), child);
    else walkTree(read, child, keyBytes, visit, depth + 1);
  }
}

function memberAddress(read: Read, group: number, name: string): number {
  let found: number | undefined;
  for (const { type, body } of objectMessages(read, group)) {
    if (type === MESSAGE.link && !(body[1]! & 8)) {
      const lengthAt = 2 + (body[1]! & 4 ? 8 : 0) + (body[1]! & 16 ? 1 : 0);
      const nameAt = lengthAt + (1 << (body[1]! & 3));
      const nameEnd = nameAt + body.readUIntLE(lengthAt, nameAt - lengthAt);
      if (body.toString("utf8", nameAt, nameEnd) === name) found = uint64(body, nameEnd);
    } else if (type === MESSAGE.symbolTable) {
      const heap = read(uint64(body, 8), 32);
      const names = read(uint64(heap, 24), uint64(heap, 8));
      walkTree(read, uint64(body, 0), 8, (_key, node) => {
        const entries = read(node + 8, 40 * read(node, 8).readUInt16LE(6));
        for (let at = 0; at < entries.length; at += 40) {
          const start = uint64(entries, at);
          if (names.toString("utf8", start, names.indexOf(0, start)) === name) found = uint64(entries, at + 8);
        }
      });
    }
  }
  need(found !== undefined);
  return found;
}

function filterIds(pipeline: Buffer): number[] {
  const isVersion1 = pipeline[0] === 1;
  const ids: number[] = [];
  for (let at = isVersion1 ? 8 : 2; ids.length < pipeline[1]!; ) {
    ids.push(pipeline.readUInt16LE(at));
    need(ids.at(-1)! < 256);
    const values = pipeline.readUInt16LE(at + (isVersion1 ? 6 : 4));
    at += isVersion1 ? 8 + pipeline.readUInt16LE(at + 2) + 4 * (values + (values & 1)) : 6 + 4 * values;
  }
  return ids;
}

/** Null unless the dataset is little-endian float64 in chunks that are gzipped and not shuffled. */
export function indexChunks(descriptor: number, datasetPath: string): ChunkIndex | null {
  let reads = 0;
  const read: Read = (address, bytes) => {
    need(bytes <= MOST_BLOCK_BYTES && Number.isSafeInteger(address) && ++reads < MOST_READS);
    const buffer = Buffer.alloc(bytes);
    readSync(descriptor, buffer, 0, bytes, address);
    return buffer;
  };
  try {
    const superblock = read(0, 96);
    const version = superblock[8]!;
    need(
      superblock.toString("latin1", 1, 4) === "HDF" &&
        version !== 1 &&
        superblock.readUInt16LE(version === 0 ? 13 : 9) === 0x0808,
    );
    const root = uint64(superblock, version === 0 ? 64 : 36);
    const dataset = datasetPath
      .split("/")
      .filter(Boolean)
      .reduce((group, name) => memberAddress(read, group, name), root);
    const messages = objectMessages(read, dataset);
    const [datatype, filters, layout] = [MESSAGE.datatype, MESSAGE.filters, MESSAGE.layout].map(
      (type) => messages.find((message) => message.type === type)?.body,
    );
    need(datatype && filters && layout);
    need((datatype[0]! & 15) === 1 && (datatype[1]! & 0x41) === 0 && datatype.readUInt32LE(4) === 8);
    // zlib checks its own sum of the samples, so a Fletcher sum, before it or after it, adds nothing.
    const ids = filterIds(filters);
    need(ids.length <= 2 && ids.filter((id) => id !== FILTER.fletcher32).join() === `${FILTER.deflate}`);
    need(layout[0] === 3 && layout[1] === 2 && layout[2] === 2);
    const samplesPerChunk = layout.readUInt32LE(11);
    const inflatedBytes = 8 * samplesPerChunk + (ids[0] === FILTER.fletcher32 ? 4 : 0);
    const index: ChunkIndex = { samplesPerChunk, inflatedBytes, chunks: new Map() };
    need(index.samplesPerChunk > 0 && index.samplesPerChunk <= MOST_CHUNK_SAMPLES);
    walkTree(read, uint64(layout, 3), 24, (key, address) => {
      const bytes = key.readUInt32LE(0);
      const isPlain =
        key.readUInt32LE(4) === 0 && bytes < 16 * index.samplesPerChunk + 1024 && Number.isSafeInteger(address);
      if (isPlain) index.chunks.set(uint64(key, 8) / index.samplesPerChunk, { address, bytes });
    });
    return index;
  } catch (error) {
    if (error instanceof Unsupported || error instanceof RangeError) return null;
    throw error;
  }
}
