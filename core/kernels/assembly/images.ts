// What each trigger needs of the energies about it: its time, and its picture for the classifier.
import { largestOf } from "./matched-filter";

/** Of the 200 columns of a window. */
const ROW_BYTES: usize = 800;

/** Adds `weight` times a window of `rowCount` rows to `sum`. Gives the sum of what it added, by the rows' weights. */
export function addWindow(
  rows: usize,
  rowBytes: usize,
  rowCount: i32,
  weight: f32,
  rowWeights: usize,
  sum: usize,
): f64 {
  let total: f64 = 0;
  for (let row = 0; row < rowCount; row++, rows += rowBytes, sum += ROW_BYTES) {
    let lanes = f32x4.splat(0);
    for (let at: usize = 0; at < ROW_BYTES; at += 16) {
      const values = f32x4.mul(v128.load(rows + at), f32x4.splat(weight));
      v128.store(sum + at, f32x4.add(v128.load(sum + at), values));
      lanes = f32x4.add(lanes, values);
    }
    lanes = f32x4.add(lanes, v128.shuffle<f64>(lanes, lanes, 1, 0));
    total += <f64>(f32x4.extract_lane(lanes, 0) + f32x4.extract_lane(lanes, 1)) * load<f32>(rowWeights + 4 * row);
  }
  return total;
}

/** Adds to each column's mass its pixels above `mean`. A row of pixels is two float32: a row, and the next one's share. */
export function addMasses(sum: usize, pixelRows: usize, count: i32, mean: f32, masses: usize): void {
  const means = f32x4.splat(mean);
  for (const end = pixelRows + 8 * count; pixelRows < end; pixelRows += 8) {
    const row = sum + ROW_BYTES * <usize>load<f32>(pixelRows);
    const share = v128.load32_splat(pixelRows, 4);
    for (let at: usize = 0; at < ROW_BYTES; at += 16) {
      const below = v128.load(row + at);
      const pixels = f32x4.add(below, f32x4.mul(share, f32x4.sub(v128.load(row + at, ROW_BYTES), below)));
      v128.store(masses + at, f32x4.add(v128.load(masses + at), v128.and(pixels, f32x4.gt(pixels, means))));
    }
  }
}

/** For each of `rowCount` rows, the largest value between each two of `count` + 1 edges, which are four or more apart. */
export function largestBetween(
  rows: usize,
  rowBytes: usize,
  rowCount: i32,
  edges: usize,
  count: i32,
  out: usize,
): void {
  for (const end = rows + rowBytes * rowCount; rows < end; rows += rowBytes) {
    for (let edge = edges; edge < edges + 4 * count; edge += 4, out += 4) {
      const first = load<i32>(edge);
      store<f32>(out, inline.always(largestOf(rows + 4 * first, load<i32>(edge, 4) - first)));
    }
  }
}

/** Of positive normal values, to float32's precision: 2 atanh of the mantissa's distance from √2 is a short series. */
function logarithm(values: v128): v128 {
  const mantissas = v128.or(v128.and(values, i32x4.splat(0x7fffff)), f32x4.splat(1));
  const root = f32x4.splat(Mathf.SQRT2);
  const s = f32x4.div(f32x4.sub(mantissas, root), f32x4.add(mantissas, root));
  const square = f32x4.mul(s, s);
  let series = f32x4.add(f32x4.splat(2.0 / 5), f32x4.mul(square, f32x4.splat(2.0 / 7)));
  series = f32x4.add(f32x4.splat(2.0 / 3), f32x4.mul(square, series));
  series = f32x4.add(f32x4.splat(2), f32x4.mul(square, series));
  const exponents = f32x4.sub(f32x4.convert_i32x4_s(i32x4.shr_s(values, 23)), f32x4.splat(126.5));
  return f32x4.add(f32x4.mul(exponents, f32x4.splat(Mathf.LN2)), f32x4.mul(s, series));
}

/**
 * Writes rows of `columns` bytes, each (ln energy − 1) / 8 from 0 to 255, of energies between two rows of `peaks` as in
 * `addMasses`. It reads three values past the peaks, and spoils three bytes past the last row.
 */
export function shadePixels(peaks: usize, columns: i32, pixelRows: usize, count: i32, out: usize): void {
  for (const end = pixelRows + 8 * count; pixelRows < end; pixelRows += 8, out += columns) {
    const row = peaks + 4 * columns * <i32>load<f32>(pixelRows);
    const share = v128.load32_splat(pixelRows, 4);
    const rest = f32x4.sub(f32x4.splat(1), share);
    for (let at = 0; at < columns; at += 4) {
      const below = f32x4.mul(rest, v128.load(row + 4 * at));
      const energy = f32x4.add(below, f32x4.mul(share, v128.load(row + 4 * (columns + at))));
      const ln = inline.always(logarithm(f32x4.pmax(f32x4.splat(1), energy)));
      const levels = i32x4.trunc_sat_f32x4_s(
        f32x4.add(f32x4.mul(ln, f32x4.splat(255.0 / 8)), f32x4.splat(0.5 - 255.0 / 8)),
      );
      const shorts = i16x8.narrow_i32x4_s(levels, levels);
      v128.store32_lane(out + at, i8x16.narrow_i16x8_u(shorts, shorts), 0);
    }
  }
}
