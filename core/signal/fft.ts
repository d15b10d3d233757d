import { allocate, isAllocated, kernels, withScratch } from "../kernels/kernels.ts";
import { applyPasses, type FftPlan, fftPlan, mirrorTwiddles } from "./fft-plan.ts";

// Single-precision FFTs with no normalisation: forward then inverse multiplies by the size.
// Complex arrays interleave re and im. A real signal of n samples has a packed spectrum of n floats:
// bins 0 to n/2 − 1, with the (real) Nyquist bin in the place of bin 0's imaginary part.
// Arrays in the kernels' memory are read and written where they are; others are copied.

/** Real transforms take multiples of 32, complex ones of 16, with no prime factor above 5. */
export function isFftSize(size: number, multipleOf = 32): boolean {
  if (!Number.isInteger(size) || size <= 0 || size % multipleOf !== 0) return false;
  let rest = size;
  for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
  return rest === 1;
}

export function nextFftSize(atLeast: number): number {
  let size = 32 * Math.max(1, Math.ceil(atLeast / 32));
  while (!isFftSize(size)) size += 32;
  return size;
}

/** A plan with its two arrays of work. */
type Work = { plan: FftPlan; a: Float32Array; b: Float32Array };

/** `input` where the kernels can read it, in whole groups of four complex values. */
function reachable(input: Float32Array, room: Float32Array): Float32Array {
  if (isAllocated(input) && input.length % 8 === 0) return input;
  room.set(input);
  return room.subarray(0, 8 * Math.ceil(input.length / 8)).fill(0, input.length);
}

/** All passes but the last. Gives the array of work that holds their result. `input` may be in `b`. */
function passesOver(input: Float32Array, { plan, a, b }: Work): Float32Array {
  const given = reachable(input, b);
  kernels.fftSplit(given.byteOffset, given.length / 2, a.byteOffset, plan.size, plan.splitAt);
  return applyPasses(plan.passes, plan.size / 4, 1, a, b);
}

function inverseInto(input: Float32Array, output: Float32Array, work: Work): void {
  const done = passesOver(input, work);
  const target = isAllocated(output) && output.length === 2 * work.plan.size ? output : done;
  kernels.fftJoin(done.byteOffset, target.byteOffset, work.plan.size / 4);
  if (target !== output) output.set(done.subarray(0, Math.min(output.length, 2 * work.plan.size)));
}

function withWork(floats: number, use: (work: Work) => void): void {
  if (!isFftSize(floats)) throw new RangeError(`No FFT of ${floats} floats: see nextFftSize.`);
  // Not a whole number of pages apart, or loads from one would be held up by stores to the other.
  withScratch(() => use({ plan: fftPlan(floats / 2), a: allocate(floats + 528), b: allocate(floats) }));
}

function transform(apply: (input: Float32Array, output: Float32Array, work: Work) => void) {
  /** A short `input` is padded with zeros to `floats`, and a short `output` takes the first values. */
  return (input: Float32Array, output: Float32Array = new Float32Array(input.length), floats = input.length) => {
    if (input.length > floats) throw new RangeError(`${input.length} floats do not fit an FFT of ${floats}.`);
    withWork(floats, (work) => apply(input, output, work));
    return output;
  };
}

export const inverseComplexFft = transform(inverseInto);

/** The samples go as pairs through a complex transform of half the size. */
export const realFft = transform((input, output, work) => {
  const { size } = work.plan;
  const pairs = passesOver(input, work);
  kernels.fftJoin(pairs.byteOffset, pairs.byteOffset, size / 4);
  const [even, odd] = [pairs[0]!, pairs[1]!];
  const target = isAllocated(output) && output.length === 2 * size ? output : pairs;
  const bins = Math.min(size / 2, 4 * Math.ceil(output.length / 8));
  const isWhole = output.length > size;
  kernels.fftMirror(pairs.byteOffset, target.byteOffset, size, bins, isWhole, -1, 0.5, mirrorTwiddles(work.plan));
  target[0] = even + odd;
  target[1] = even - odd;
  if (target !== output) output.set(pairs.subarray(0, Math.min(output.length, 2 * size)));
});

export const inverseRealFft = transform((input, output, work) => {
  const { plan, b } = work;
  const pairs = b.subarray(0, 2 * plan.size);
  const isInReach = isAllocated(input) && input.length === pairs.length;
  if (!isInReach) pairs.fill(0, input.length).set(input);
  const spectrum = isInReach ? input : pairs;
  const [constant, nyquist] = [spectrum[0]!, spectrum[1]!];
  kernels.fftMirror(spectrum.byteOffset, pairs.byteOffset, plan.size, plan.size / 2, true, 1, 1, mirrorTwiddles(plan));
  pairs[0] = constant + nyquist;
  pairs[1] = constant - nyquist;
  inverseInto(pairs, output, work);
});

/** |z|² of the inverse complex transform with as many points as `energy`, which is in the kernels' memory. */
export function inverseFftEnergy(input: Float32Array, energy: Float32Array): void {
  withWork(2 * energy.length, (work) => {
    kernels.fftJoinEnergy(passesOver(input, work).byteOffset, energy.byteOffset, energy.length / 4);
  });
}
