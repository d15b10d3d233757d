// Pointers are byte addresses of float32 arrays; complex arrays interleave re and im.

/** Copies a multiple of four complex bins under the window (1 − x²)², where x = firstX + k stepX, zero past |x| = 1. */
export function windowBins(bins: usize, out: usize, count: i32, firstX: f32, stepX: f32): void {
  const end = (<usize>count) << 3;
  let k = f32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < end; at += 32) {
    const x = f32x4.add(f32x4.splat(firstX), f32x4.mul(k, f32x4.splat(stepX)));
    const root = f32x4.pmax(f32x4.sub(f32x4.splat(1), f32x4.mul(x, x)), f32x4.splat(0));
    const window = f32x4.mul(root, root);
    v128.store(out + at, f32x4.mul(v128.load(bins + at), v128.shuffle<f32>(window, window, 0, 0, 1, 1)));
    v128.store(out + at, f32x4.mul(v128.load(bins + at, 16), v128.shuffle<f32>(window, window, 2, 2, 3, 3)), 16);
    k = f32x4.add(k, f32x4.splat(4));
  }
}

/** |z|² of a multiple of four complex values. `out` may be `values`. */
export function energyOf(values: usize, out: usize, count: i32): void {
  const end = (<usize>count) << 2;
  for (let at: usize = 0; at < end; at += 16) {
    const a = v128.load(values + (at << 1));
    const b = v128.load(values + (at << 1), 16);
    const re = v128.shuffle<f32>(a, b, 0, 2, 4, 6);
    const im = v128.shuffle<f32>(a, b, 1, 3, 5, 7);
    v128.store(out + at, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
  }
}

export function scaleInPlace(values: usize, count: i32, scale: f32): void {
  const factor = f32x4.splat(scale);
  const end = values + ((<usize>count) << 2);
  for (let at = values; at < end; at += 16) v128.store(at, f32x4.mul(v128.load(at), factor));
}

/**
 * Doubles the rate of a multiple of four energies by eight-point Lagrange interpolation, never below zero.
 * The first and last eight outputs have no neighbours to go by, and are zero.
 */
export function upsampleTwice(values: usize, out: usize, count: i32): void {
  const end = ((<usize>count) << 2) - 16;
  memory.fill(out, 0, 32);
  memory.fill(out + (end << 1), 0, 32);
  for (let at: usize = 16; at < end; at += 16) {
    const from = values + at - 12;
    const here = v128.load(from, 12);
    let between = f32x4.mul(f32x4.add(here, v128.load(from, 16)), f32x4.splat(1225.0 / 2048));
    between = f32x4.sub(
      between,
      f32x4.mul(f32x4.add(v128.load(from, 8), v128.load(from, 20)), f32x4.splat(245.0 / 2048)),
    );
    between = f32x4.add(
      between,
      f32x4.mul(f32x4.add(v128.load(from, 4), v128.load(from, 24)), f32x4.splat(49.0 / 2048)),
    );
    between = f32x4.sub(between, f32x4.mul(f32x4.add(v128.load(from), v128.load(from, 28)), f32x4.splat(5.0 / 2048)));
    between = f32x4.pmax(between, f32x4.splat(0));
    v128.store(out + (at << 1), v128.shuffle<f32>(here, between, 0, 4, 1, 5));
    v128.store(out + (at << 1), v128.shuffle<f32>(here, between, 2, 6, 3, 7), 16);
  }
}

const histogram = memory.data(2048 * 4, 16);

/**
 * The value of rank `wanted` among `count` non-negative ones, `step` bytes apart. Such floats sort as their bits do,
 * so three histograms, each of what the last one left, pin it down. `scratch` holds `count` floats, and may be `from`.
 */
function valueOfRank(from: usize, count: i32, step: usize, wanted: i32, scratch: usize): f32 {
  for (let shift: u32 = 20, round = 0; round < 3 && (round === 0 || count > 1); round++, shift -= 10) {
    memory.fill(histogram, 0, 2048 * 4);
    let digit: u32 = 2047;
    for (let i = 0; i < count; i++) {
      const own = (load<u32>(from + step * i) >> shift) & 2047;
      store<i32>(histogram + (own << 2), load<i32>(histogram + (own << 2)) + 1);
      digit = min(digit, own);
    }
    while (load<i32>(histogram + (digit << 2)) <= wanted) wanted -= load<i32>(histogram + (digit++ << 2));
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const bits = load<u32>(from + step * i);
      store<u32>(scratch + (kept << 2), bits);
      kept += <i32>(((bits >> shift) & 2047) === digit);
    }
    from = scratch;
    step = 4;
    count = kept;
  }
  return load<f32>(scratch);
}

/** One in so many values gives a first guess at their median. */
const GUESS_STRIDE = 16;
/** For energies of noise, three times the error of that guess. */
const GUESS_FACTOR: f32 = 1.17;

/** The upper median of `count` non-negative values, `stride` apart. `scratch` holds `count` floats. */
export function medianOf(values: usize, count: i32, stride: i32, scratch: usize): f32 {
  const step = (<usize>stride) << 2;
  const few = (count + GUESS_STRIDE - 1) / GUESS_STRIDE;
  const guess = valueOfRank(values, few, GUESS_STRIDE * step, few >> 1, scratch);
  const low = reinterpret<i32>(guess / GUESS_FACTOR);
  const width = <u32>(reinterpret<i32>(guess * GUESS_FACTOR) - low);
  let wanted = count >> 1;
  let near = 0;
  for (let at = values, end = values + step * count; at < end; at += step) {
    const bits = load<i32>(at);
    store<i32>(scratch + (near << 2), bits);
    near += <i32>(<u32>(bits - low) <= width);
    wanted += (bits - low) >> 31;
  }
  if (wanted >= 0 && wanted < near) return valueOfRank(scratch, near, 4, wanted, scratch);
  return valueOfRank(values, count, step, count >> 1, scratch);
}
