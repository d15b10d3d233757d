import { KERNELS_BASE64 } from "./binary.generated.ts";

/** A byte address in the kernels' memory: the `byteOffset` of an array from `allocate`. */
type Pointer = number;

/** Each is described where it is written, in assembly/. */
type Kernels = {
  memory: WebAssembly.Memory;
  heapBase(): Pointer;
  multiply(a: Pointer, b: Pointer, out: Pointer, count: number): void;
  sortColumns(matrix: Pointer, columns: number, pairs: Pointer, pairCount: number): void;
  applyGain(
    bins: Pointer,
    response: Pointer,
    band: Pointer,
    count: number,
    scale: number,
    cosStep: number,
    sinStep: number,
  ): void;
  windowBins(bins: Pointer, out: Pointer, count: number, firstX: number, stepX: number): void;
  energyOf(values: Pointer, out: Pointer, count: number): void;
  scaleInPlace(values: Pointer, count: number, scale: number): void;
  upsampleTwice(values: Pointer, out: Pointer, count: number): void;
  medianOf(values: Pointer, count: number, stride: number, scratch: Pointer): number;
  packColumns(
    rows: Pointer,
    rowBytes: number,
    count: number,
    map: Pointer,
    packed: Pointer,
    sums: Pointer,
    squares: Pointer,
  ): void;
  windowMoments(sums: Pointer, squares: Pointer, windows: number, pixels: number, out: Pointer): void;
  correlateWindows(
    a: Pointer,
    b: Pointer,
    momentsA: Pointer,
    momentsB: Pointer,
    windows: number,
    reach: number,
    pixels: number,
    out: Pointer,
  ): void;
  roundValues(values: Pointer, count: number, scale: number, out: Pointer): void;
  boundWindows(
    a: Pointer,
    b: Pointer,
    momentsA: Pointer,
    momentsB: Pointer,
    windows: number,
    reach: number,
    pixels: number,
    scale: number,
    out: Pointer,
  ): void;
  correlateShape(bins: Pointer, shape: Pointer, hertz: number, binsPerHz: number, scale: number, out: Pointer): void;
  clippedEnergy(values: Pointer, count: number, most: number): number;
  largestOfColumns(matrix: Pointer, rows: number, columns: number, out: Pointer): void;
  largestOf(values: Pointer, count: number): number;
  weighSky(sky: Pointer, out: Pointer, blocks: number, detectors: number, a: number, b: number, c: number): number;
  fineProfile(
    snr: Pointer,
    samples: number,
    taps: Pointer,
    peakPower: number,
    lossPerPower: number,
    costPerPower: number,
    out: Pointer,
  ): number;
  coherentSum(
    sky: Pointer,
    groups: Pointer,
    groupCount: number,
    thirdDelays: Pointer,
    first: Pointer,
    firstReach: number,
    second: Pointer,
    secondReach: number,
    third: Pointer,
    mostLoss: number,
    perPower: number,
    stride: number,
    likeliest: Pointer,
  ): number;
};

const binary = Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0));
export const kernels = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as Kernels;

// Growing the memory would detach every array in it, so it grows once. Pages cost nothing until they are touched.
const HEAP_BYTES = 256 * 2 ** 20;
kernels.memory.grow(HEAP_BYTES / 65_536);
const heap = kernels.memory.buffer;
let top = kernels.heapBase();

/** An array that the kernels can reach. Its contents are arbitrary, and it lasts until the enclosing `withScratch` ends. */
export function allocate(floats: number): Float32Array {
  const start = Math.ceil(top / 64) * 64;
  if (start + 4 * floats > heap.byteLength) throw new RangeError(`The kernels have no room for ${floats} more floats.`);
  top = start + 4 * floats;
  return new Float32Array(heap, start, floats);
}

export function allocateCopy(values: ArrayLike<number>): Float32Array {
  const copy = allocate(values.length);
  copy.set(values);
  return copy;
}

export function allocateIntegers(values: ArrayLike<number>): Int32Array {
  const copy = new Int32Array(heap, allocate(values.length).byteOffset, values.length);
  copy.set(values);
  return copy;
}

/** The largest of `count` values from index `first` of an array from `allocate`: at least four, and none below 0. */
export const largestIn = (values: Float32Array, first: number, count: number) =>
  kernels.largestOf(values.byteOffset + 4 * first, count);

/** Frees all that `work` allocates. It must be synchronous, and return no allocated array. */
export function withScratch<T>(work: () => T): T {
  const before = top;
  try {
    return work();
  } finally {
    top = before;
  }
}
