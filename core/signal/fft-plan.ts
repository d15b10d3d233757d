import { allocateLasting, freeLasting, kernels } from "../kernels/kernels.ts";

type Allocator = (floats: number) => Float32Array;
type Pass = { run: typeof kernels.fftPass4; radix: number; twiddlesAt: number };

/** For `size` complex points. Addresses are of tables in the kernels' memory; see core/kernels/assembly/fft.ts. */
export type FftPlan = { size: number; splitAt: number; passes: Pass[]; mirrorAt?: number };

const PASSES = [
  [5, kernels.fftPass5],
  [3, kernels.fftPass3],
  [4, kernels.fftPass4],
  [2, kernels.fftPass2],
] as const;

/** In all kept plans. A search's take about 500,000. */
const MOST_KEPT_POINTS = 2 ** 21;
const FINE_STEPS = 256;

const plans = new Map<number, FftPlan>();
let keptPoints = 0;

/** Gives a function that writes e^(2πik/period), its imaginary part `gap` floats on. Two short tables spare the sines. */
function rootWriter(period: number, table: Float32Array, gap: number): (at: number, k: number) => void {
  const roots = (count: number, step: number, part: (radians: number) => number) =>
    Float64Array.from({ length: count }, (_, i) => part((2 * Math.PI * i * step) / period));
  const [fineCount, coarseCount] = [Math.min(period, FINE_STEPS), Math.ceil(period / FINE_STEPS)];
  const [fineCos, fineSin] = [roots(fineCount, 1, Math.cos), roots(fineCount, 1, Math.sin)];
  const [coarseCos, coarseSin] = [roots(coarseCount, FINE_STEPS, Math.cos), roots(coarseCount, FINE_STEPS, Math.sin)];
  return (at, k) => {
    const fine = k % FINE_STEPS;
    const coarse = (k - fine) / FINE_STEPS;
    table[at] = coarseCos[coarse]! * fineCos[fine]! - coarseSin[coarse]! * fineSin[fine]!;
    table[at + gap] = coarseSin[coarse]! * fineCos[fine]! + coarseCos[coarse]! * fineSin[fine]!;
  };
}

/** `count` roots from the `first`, four real parts and then four imaginary ones. */
function rootsInFours(period: number, first: number, count: number): number {
  const table = allocateLasting(2 * count);
  const write = rootWriter(period, table, 4);
  for (let i = 0; i < count; i++) write(2 * i - (i & 3), first + i);
  return table.byteOffset;
}

function passTwiddles(length: number, radix: number, room: Allocator): number {
  const table = room((2 * (radix - 1) * length) / radix);
  const write = rootWriter(length, table, 1);
  for (let p = 0, at = 0; p < length / radix; p++) for (let k = 1; k < radix; k++, at += 2) write(at, k * p);
  return table.byteOffset;
}

/** The passes that leave, of transforms of `length` points, those of `left`. */
export function passesOf(length: number, left: number, room: Allocator): Pass[] {
  const passes: Pass[] = [];
  for (const [radix, run] of PASSES) {
    for (; length % (left * radix) === 0; length /= radix)
      passes.push({ run, radix, twiddlesAt: passTwiddles(length, radix, room) });
  }
  return passes;
}

/** Over the `points` in `a`, which are so many `transforms`. Gives whichever of the two arrays holds the result. */
export function applyPasses(
  passes: readonly Pass[],
  points: number,
  transforms: number,
  a: Float32Array,
  b: Float32Array,
): Float32Array {
  for (const { run, radix, twiddlesAt } of passes) {
    run(a.byteOffset, b.byteOffset, points, transforms, twiddlesAt);
    [a, b] = [b, a];
    transforms *= radix;
  }
  return a;
}

/** It lasts until the next plan is asked for. `size` is a multiple of 16, with no prime factor above 5. */
export function fftPlan(size: number): FftPlan {
  const known = plans.get(size);
  if (known) return known;
  if (keptPoints + size > MOST_KEPT_POINTS) {
    plans.clear();
    freeLasting();
    keptPoints = 0;
  }
  // The last pass takes the factor 4 that is left.
  const passes = passesOf(size / 4, 4, allocateLasting);
  keptPoints += size;
  return plans.set(size, { size, splitAt: rootsInFours(size, 0, size / 4), passes }).get(size)!;
}

/** The table that only real transforms need. */
export function mirrorTwiddles(plan: FftPlan): number {
  plan.mirrorAt ??= rootsInFours(2 * plan.size, 1, plan.size / 2);
  return plan.mirrorAt;
}
