import { KERNELS_BASE64 } from "./binary.generated.ts";

/** A byte address in the kernels' memory: the `byteOffset` of an array from `allocate`. */
type Pointer = number;

type FftPass = (from: Pointer, to: Pointer, points: number, run: number, twiddles: Pointer) => void;

/** Each is described where it is written, in assembly/. */
type Kernels = {
  memory: WebAssembly.Memory;
  heapBase(): Pointer;
  fftSplit(input: Pointer, given: number, out: Pointer, n: number, twiddles: Pointer): void;
  fftPass2: FftPass;
  fftPass3: FftPass;
  fftPass4: FftPass;
  fftPass5: FftPass;
  fftJoin(from: Pointer, to: Pointer, points: number): void;
  fftJoinEnergy(from: Pointer, to: Pointer, points: number): void;
  fftMirror(
    input: Pointer,
    out: Pointer,
    n: number,
    bins: number,
    isWhole: boolean,
    sign: 1 | -1,
    scale: number,
    twiddles: Pointer,
  ): void;
  inflateStreams(jobs: Pointer, count: number): void;
  keepInCircle(words: Pointer, pairs: number, points: Pointer): number;
  scaleToNormals(points: Pointer, amplitudes: Pointer, count: number, out: Pointer): void;
  hasSuspect(samples: Pointer, count: number, largest: number): 0 | 1;
  shiftAndScale(samples: Pointer, count: number, mean: number, scale: number, out: Pointer): void;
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
  addWindow(
    rows: Pointer,
    rowBytes: number,
    rowCount: number,
    weight: number,
    rowWeights: Pointer,
    sum: Pointer,
  ): number;
  addMasses(sum: Pointer, pixelRows: Pointer, count: number, mean: number, masses: Pointer): void;
  largestBetween(rows: Pointer, rowBytes: number, rowCount: number, edges: Pointer, count: number, out: Pointer): void;
  shadePixels(peaks: Pointer, columns: number, pixelRows: Pointer, count: number, out: Pointer): void;
  turnColumns(packed: Pointer, first: number, end: number, size: number, turns: Pointer, out: Pointer): number;
  roundBins(bins: Pointer, size: number, norm: number, out: Pointer): void;
  boundWindows(
    a: Pointer,
    b: Pointer,
    momentsA: Pointer,
    momentsB: Pointer,
    windows: number,
    reach: number,
    pixels: number,
    groups: number,
    waves: Pointer,
    out: Pointer,
  ): void;
  correlateShape(bins: Pointer, shape: Pointer, hertz: number, binsPerHz: number, scale: number, out: Pointer): void;
  unitOverlap(weighted: Pointer, normWeights: Pointer, template: Pointer, bins: number, out: Pointer): number;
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
// Scratch grows up from the start, and what lasts grows down from the end.
let top = kernels.heapBase();
let lastingStart = heap.byteLength;

const noRoom = (floats: number) => new RangeError(`The kernels have no room for ${floats} more floats.`);

/** An array that the kernels can reach. Its contents are arbitrary, and it lasts until the enclosing `withScratch` ends. */
export function allocate(floats: number): Float32Array {
  const start = Math.ceil(top / 64) * 64;
  if (start + 4 * floats > lastingStart) throw noRoom(floats);
  top = start + 4 * floats;
  return new Float32Array(heap, start, floats);
}

/** The same, until `freeLasting`. Only the FFT's plans use it. */
export function allocateLasting(floats: number): Float32Array {
  const start = Math.floor((lastingStart - 4 * floats) / 64) * 64;
  if (start < top) throw noRoom(floats);
  lastingStart = start;
  return new Float32Array(heap, start, floats);
}

export function freeLasting(): void {
  lastingStart = heap.byteLength;
}

export const isAllocated = (values: ArrayBufferView) => values.buffer === heap;

export function allocateCopy(values: ArrayLike<number>): Float32Array {
  const copy = allocate(values.length);
  copy.set(values);
  return copy;
}

export function allocateDoubles(count: number): Float64Array {
  return new Float64Array(heap, allocate(2 * count).byteOffset, count);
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
