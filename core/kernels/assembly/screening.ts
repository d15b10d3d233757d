// An upper bound on the correlation of correlation.ts, at a quarter of its work. Each block of columns is Fourier
// transformed along time once, and rounded to int16. A pair of blocks then takes one product for each bin and row,
// not one for each column, row and lag. Two rows go as one complex series, and the bins lie at k + ½, so that the
// upper half of them mirrors the lower.
import { MOMENT_BYTES, MOST_LAG } from "./correlation";
import { storeTransposed } from "./fft";

const COLUMN_BYTES: usize = 128;
/** Of four bins: for each of 16 complex rows their real parts and their imaginary ones, each beside its mirror's. */
const GROUP_BYTES: usize = 512;
/** Every rounded block has this norm, so no value and no sum of products overflows. */
const NORM: f32 = 30_000;
/** Adding it leaves a float32's nearest integer in the low bits. */
const ROUNDER: f32 = 12_582_912;

function total(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f64>(lanes, lanes, 1, 0));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/**
 * Lays out a block for its transform of `size` columns: those from `first`, which may be negative, to before `end`,
 * and zeros. `turns` has e^(iπn/size) from n = `first` on. Gives the block's norm.
 */
export function turnColumns(packed: usize, first: i32, end: i32, size: i32, turns: usize, out: usize): f32 {
  memory.fill(out + COLUMN_BYTES * end, 0, COLUMN_BYTES * (size + first - end));
  let squares = f32x4.splat(0);
  for (let column = first; column < end; column++, turns += 8) {
    const from = packed + COLUMN_BYTES * column;
    const to = out + COLUMN_BYTES * (column < 0 ? column + size : column);
    const cos = v128.load32_splat(turns);
    const sin = v128.load32_splat(turns, 4);
    for (let at: usize = 0; at < COLUMN_BYTES; at += 32) {
      const re = v128.load(from + at);
      const im = v128.load(from + at, 16);
      v128.store(to + at, f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin)));
      v128.store(to + at, f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos)), 16);
      squares = f32x4.add(squares, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
    }
  }
  return sqrt<f32>(total(squares));
}

function roundedPair(own: usize, mirror: usize, scale: v128, mirrorScale: v128): v128 {
  const low = f32x4.add(f32x4.mul(v128.load(own), scale), f32x4.splat(ROUNDER));
  const high = f32x4.add(f32x4.mul(v128.load(mirror), mirrorScale), f32x4.splat(ROUNDER));
  return v128.shuffle<i16>(low, high, 0, 8, 2, 10, 4, 12, 6, 14);
}

/** A block's transform, scaled from its `norm` and rounded, in groups of four bins. */
export function roundBins(bins: usize, size: i32, norm: f32, out: usize): void {
  const scale = f32x4.splat(NORM / (norm * sqrt<f32>(<f32>size)));
  let mirror = bins + COLUMN_BYTES * (size - 1);
  for (; bins < mirror; bins += 4 * COLUMN_BYTES, mirror -= 4 * COLUMN_BYTES, out += GROUP_BYTES) {
    for (let at: usize = 0; at < COLUMN_BYTES; at += 16) {
      // A mirror is conjugated.
      const mirrorScale = at & 16 ? f32x4.neg(scale) : scale;
      inline.always(
        storeTransposed(
          out + 4 * (at & ~16) + (at & 16),
          inline.always(roundedPair(bins + at, mirror + at, scale, mirrorScale)),
          inline.always(roundedPair(bins + at + 128, mirror + at - 128, scale, mirrorScale)),
          inline.always(roundedPair(bins + at + 256, mirror + at - 256, scale, mirrorScale)),
          inline.always(roundedPair(bins + at + 384, mirror + at - 384, scale, mirrorScale)),
        ),
      );
    }
  }
}

/** Of at most 80 bins: four real parts, then four imaginary ones. */
const crossSpectrum = memory.data(80 * 8, 16);

function multiplyBins(a: usize, b: usize, groups: i32): void {
  for (let to = crossSpectrum, end = to + 32 * groups; to < end; to += 32) {
    let re = i32x4.splat(0);
    let im = re;
    const groupEnd = a + GROUP_BYTES;
    do {
      let aRe = v128.load(a);
      let aIm = v128.load(a, 16);
      let bRe = v128.load(b);
      let bIm = v128.load(b, 16);
      re = i32x4.add(re, i32x4.add(i32x4.dot_i16x8_s(aRe, bRe), i32x4.dot_i16x8_s(aIm, bIm)));
      im = i32x4.add(im, i32x4.sub(i32x4.dot_i16x8_s(aRe, bIm), i32x4.dot_i16x8_s(aIm, bRe)));
      aRe = v128.load(a, 32);
      aIm = v128.load(a, 48);
      bRe = v128.load(b, 32);
      bIm = v128.load(b, 48);
      re = i32x4.add(re, i32x4.add(i32x4.dot_i16x8_s(aRe, bRe), i32x4.dot_i16x8_s(aIm, bIm)));
      im = i32x4.add(im, i32x4.sub(i32x4.dot_i16x8_s(aRe, bIm), i32x4.dot_i16x8_s(aIm, bRe)));
      a += 64;
      b += 64;
    } while (a < groupEnd);
    v128.store(to, f32x4.convert_i32x4_s(re));
    v128.store(to, f32x4.convert_i32x4_s(im), 16);
  }
}

function weighed(part: usize, waves: usize): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load32_splat(part), v128.load(waves)),
      f32x4.mul(v128.load32_splat(part, 4), v128.load(waves, 32)),
    ),
    f32x4.add(
      f32x4.mul(v128.load32_splat(part, 8), v128.load(waves, 64)),
      f32x4.mul(v128.load32_splat(part, 12), v128.load(waves, 96)),
    ),
  );
}

/** Writes what the dot product cannot pass at each lag, with lag 0 at `out`. `norms` is the product of the blocks' own. */
function boundLags(groups: i32, reach: i32, waves: usize, norms: f32, out: usize): void {
  // By Cauchy and Schwarz: a block's roundings, 256 for each group, have a norm of at most 8 √groups.
  // A twentieth more covers their product with each other, and float32's own.
  const mostError = f32x4.splat((norms * 2.1 * 8 * sqrt<f32>(<f32>groups)) / NORM);
  const unit = f32x4.splat(norms / (NORM * NORM));
  for (let lag = 0; lag <= reach; lag += 4) {
    let even = f32x4.splat(0);
    let odd = even;
    for (let at = crossSpectrum, end = at + 32 * groups; at < end; at += 32, waves += 128) {
      even = f32x4.add(even, inline.always(weighed(at, waves)));
      odd = f32x4.add(odd, inline.always(weighed(at + 16, waves + 16)));
    }
    const earlier = f32x4.add(f32x4.mul(f32x4.sub(even, odd), unit), mostError);
    v128.store(out - 4 * lag - 12, v128.shuffle<f32>(earlier, earlier, 3, 2, 1, 0));
    v128.store(out + 4 * lag, f32x4.add(f32x4.mul(f32x4.add(even, odd), unit), mostError));
  }
}

const LAGS_BYTES: usize = 160;
const blockDots = memory.data(2 * <i32>LAGS_BYTES, 16);

/**
 * As `correlateWindows`, from blocks that are 64 bytes with their norm and then their `groups` of rounded bins. Writes
 * one float32 for each window, which its r cannot pass; NaN if a block overflowed. For each four lags and each bin,
 * `waves` has the four cosines and then the four sines.
 */
export function boundWindows(
  a: usize,
  b: usize,
  momentsA: usize,
  momentsB: usize,
  windows: i32,
  reach: i32,
  pixels: f64,
  groups: i32,
  waves: usize,
  out: usize,
): void {
  const blockBytes = 64 + GROUP_BYTES * groups;
  for (let block = 0; block <= windows; block++, a += blockBytes, b += blockBytes) {
    multiplyBins(a + 64, b + 64, groups);
    boundLags(groups, reach, waves, load<f32>(a) * load<f32>(b), blockDots + (block & 1) * LAGS_BYTES + 4 * MOST_LAG);
    if (block === 0) continue;
    const window = block - 1;
    const ofA = momentsA + MOMENT_BYTES * window + (MOST_LAG << 4);
    const meanA = load<f64>(ofA) / pixels;
    let best: f64 = -Infinity;
    for (let lag = MOST_LAG - reach; lag <= MOST_LAG + reach; lag++) {
      const slot = blockDots + (lag << 2);
      const ofB = momentsB + MOMENT_BYTES * window + (lag << 4);
      const dot = <f64>load<f32>(slot) + <f64>load<f32>(slot, LAGS_BYTES);
      best = max(best, (dot - meanA * load<f64>(ofB)) * load<f64>(ofB, 8));
    }
    store<f32>(out + (window << 2), <f32>(best * load<f64>(ofA, 8)));
  }
}
