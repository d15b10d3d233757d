import { inflateSync } from "node:zlib";
import { InputError, messageOf } from "../../../core/input-error.ts";
import { allocate, allocateIntegers, kernels, withScratch } from "../../../core/kernels/kernels.ts";

/** What the kernel takes at once. */
const SIDE_BY_SIDE = 4;
/** Of one stream: the kernels' memory is never given back. */
const MOST_KERNEL_BYTES = 2 ** 21;
/** Data that packs tighter is rich in repeats, which zlib copies faster. */
const LEAST_NOISE_SHARE = 0.85;
const JOB_FIELDS = 5;
/** What the kernel may spoil past an output. */
const SLACK_BYTES = 16;

/** One zlib stream. `read` fills the array that it is given, and says with how many bytes. */
export type Deflated = { bytes: number; read(into: Uint8Array): number };

const filled = ({ read }: Deflated, room: Uint8Array) => room.subarray(0, read(room));

function allocateBytes(bytes: number): Uint8Array {
  const { buffer, byteOffset } = allocate(Math.ceil((bytes + SLACK_BYTES) / 4));
  return new Uint8Array(buffer, byteOffset, bytes);
}

/** The result has a memory block of its own, outside Node's pool of small buffers. */
function inflateByZlib(deflated: Uint8Array, bytes: number): Buffer<ArrayBuffer> {
  try {
    const inflated = inflateSync(deflated, {
      chunkSize: Math.max(bytes + 64, Buffer.poolSize),
      maxOutputLength: bytes,
    });
    if (inflated.length === bytes) return inflated;
    throw new Error("a chunk is too short");
  } catch (error) {
    throw new InputError(`its compressed samples are damaged (${messageOf(error)}).`);
  }
}

/**
 * Inflates streams of `bytes` each, and hands them to `use` in order, which must copy what it keeps. The kernel is
 * quicker on noise; zlib gets whatever the kernel gives up on, and so judges all damage.
 */
export function inflateAll(streams: readonly Deflated[], bytes: number, use: (inflated: Uint8Array) => void): void {
  if (bytes > MOST_KERNEL_BYTES || streams.every((stream) => stream.bytes < LEAST_NOISE_SHARE * bytes)) {
    const room = Buffer.allocUnsafe(streams.reduce((most, stream) => Math.max(most, stream.bytes), 0));
    for (const stream of streams) {
      const inflated = inflateByZlib(filled(stream, room), bytes);
      use(inflated);
      // Freed at once, the block is used again while in the cache, and sets off no garbage collection.
      inflated.buffer.transfer(0);
    }
    return;
  }
  for (let first = 0; first < streams.length; first += SIDE_BY_SIDE) {
    withScratch(() => {
      const group = streams
        .slice(first, first + SIDE_BY_SIDE)
        .map((stream) => ({ input: filled(stream, allocateBytes(stream.bytes)), output: allocateBytes(bytes) }));
      const jobs = allocateIntegers(
        group.flatMap(({ input, output }) => [input.byteOffset, input.length, output.byteOffset, bytes, 0]),
      );
      kernels.inflateStreams(jobs.byteOffset, group.length);
      for (const [i, { input, output }] of group.entries())
        use(jobs[JOB_FIELDS * (i + 1) - 1] ? output : inflateByZlib(input, bytes));
    });
  }
}
