// An upper bound on the correlation of correlation.ts, from columns rounded to int16: half the work.
import { MOMENT_BYTES, MOST_LAG } from "./correlation";

const COLUMN_BYTES: usize = 64;
const BLOCK_BYTES: usize = 6400;
/** In rounded units. Windows within it hold no clipped value, and their products fit an int32. */
const MOST_NORM: f64 = 32_000;
/** By Cauchy and Schwarz: each window's 6,400 roundings have a norm of at most 40. The rest covers float32's own. */
const MOST_ERROR: f64 = 2 * 41 * MOST_NORM;

/** A multiple of eight float32, times `scale`, as int16. */
export function roundValues(values: usize, count: i32, scale: f32, out: usize): void {
  const factor = f32x4.splat(scale);
  for (const end = values + ((<usize>count) << 2); values < end; values += 32, out += 16) {
    const low = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(values), factor)));
    const high = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(values, 16), factor)));
    v128.store(out, i16x8.narrow_i32x4_s(low, high));
  }
}

function total(lanes: v128): i32 {
  const halves = i32x4.add(lanes, v128.shuffle<i64>(lanes, lanes, 1, 0));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

function dotOfFour(a0: v128, a1: v128, a2: v128, a3: v128, b0: v128, b1: v128, b2: v128, b3: v128): v128 {
  return i32x4.add(
    i32x4.add(i32x4.dot_i16x8_s(a0, b0), i32x4.dot_i16x8_s(a1, b1)),
    i32x4.add(i32x4.dot_i16x8_s(a2, b2), i32x4.dot_i16x8_s(a3, b3)),
  );
}

function fiveLags(a: usize, b: usize, out: usize): void {
  let s0 = i32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  const end = a + BLOCK_BYTES;
  let atA = a;
  let atB = b;
  do {
    for (let row: usize = 0; row < COLUMN_BYTES; row += 16) {
      const ofA = atA + row;
      const ofB = atB + row;
      const a0 = v128.load(ofA);
      const a1 = v128.load(ofA, 64);
      const a2 = v128.load(ofA, 128);
      const a3 = v128.load(ofA, 192);
      const b0 = v128.load(ofB);
      const b1 = v128.load(ofB, 64);
      const b2 = v128.load(ofB, 128);
      const b3 = v128.load(ofB, 192);
      s0 = i32x4.add(s0, inline.always(dotOfFour(a0, a1, a2, a3, b0, b1, b2, b3)));
      const b4 = v128.load(ofB, 256);
      s1 = i32x4.add(s1, inline.always(dotOfFour(a0, a1, a2, a3, b1, b2, b3, b4)));
      const b5 = v128.load(ofB, 320);
      s2 = i32x4.add(s2, inline.always(dotOfFour(a0, a1, a2, a3, b2, b3, b4, b5)));
      const b6 = v128.load(ofB, 384);
      s3 = i32x4.add(s3, inline.always(dotOfFour(a0, a1, a2, a3, b3, b4, b5, b6)));
      const b7 = v128.load(ofB, 448);
      s4 = i32x4.add(s4, inline.always(dotOfFour(a0, a1, a2, a3, b4, b5, b6, b7)));
    }
    atA += 4 * COLUMN_BYTES;
    atB += 4 * COLUMN_BYTES;
  } while (atA < end);
  store<i32>(out, total(s0));
  store<i32>(out, total(s1), 4);
  store<i32>(out, total(s2), 8);
  store<i32>(out, total(s3), 12);
  store<i32>(out, total(s4), 16);
}

/** Whether the squares of a window's pixels, at the lag of these moments, add up to `mostSquares` at the most. */
function isQuiet(moments: usize, perPixel: f64, mostSquares: f64): bool {
  const sum = load<f64>(moments);
  const inverse = load<f64>(moments, 8);
  return (mostSquares - sum * sum * perPixel) * inverse * inverse >= 1;
}

const blockDots = memory.data(2 * 160, 16);

/**
 * Takes what `correlateWindows` does, with columns rounded at `scale`. Writes one float32 for each window, which its r
 * cannot pass: infinity for a window too loud to be rounded.
 */
export function boundWindows(
  a: usize,
  b: usize,
  momentsA: usize,
  momentsB: usize,
  windows: i32,
  reach: i32,
  pixels: f64,
  scale: f64,
  out: usize,
): void {
  const unit = 1 / (scale * scale);
  const perPixel = 1 / pixels;
  const mostSquares = MOST_NORM * MOST_NORM * unit;
  for (let block = 0; block <= windows; block++) {
    const dots = blockDots + (block & 1) * 160;
    for (let lag = -reach; lag <= reach; lag += 5) {
      fiveLags(a + BLOCK_BYTES * block, b + BLOCK_BYTES * block + COLUMN_BYTES * lag, dots + ((lag + reach) << 2));
    }
    if (block === 0) continue;
    const window = block - 1;
    const ofA = momentsA + MOMENT_BYTES * window + (MOST_LAG << 4);
    const meanA = load<f64>(ofA) * perPixel;
    let isBound = inline.always(isQuiet(ofA, perPixel, mostSquares));
    let best: f64 = -Infinity;
    for (let lag = -reach; lag <= reach; lag++) {
      const slot = blockDots + ((lag + reach) << 2);
      const ofB = momentsB + MOMENT_BYTES * window + ((lag + MOST_LAG) << 4);
      const dot = (<f64>(load<i32>(slot) + load<i32>(slot, 160)) + MOST_ERROR) * unit;
      const scaled = (dot - meanA * load<f64>(ofB)) * load<f64>(ofB, 8);
      best = select<f64>(scaled, best, scaled > best);
      if (!inline.always(isQuiet(ofB, perPixel, mostSquares))) isBound = false;
    }
    store<f32>(out + (window << 2), isBound ? <f32>(best * load<f64>(ofA, 8)) : Infinity);
  }
}
