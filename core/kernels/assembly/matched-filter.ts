// The template search's passes over a whole chunk. Counts are multiples of four unless said otherwise.

/**
 * Sets `out` to complex bins times the conjugate of a shape and `scale`. The shape is given at `hertz` + 1 whole hertz,
 * and is interpolated over the `binsPerHz` between them, which is even.
 */
export function correlateShape(bins: usize, shape: usize, hertz: i32, binsPerHz: i32, scale: f32, out: usize): void {
  const step = <f32>1 / <f32>binsPerHz;
  for (let hz = 0; hz < hertz; hz++, shape += 8) {
    const re = f32x4.splat(scale * load<f32>(shape));
    const im = f32x4.mul(f32x4.splat(scale * load<f32>(shape, 4)), f32x4(1, -1, 1, -1));
    const reRise = f32x4.sub(f32x4.splat(scale * load<f32>(shape, 8)), re);
    const imRise = f32x4.sub(f32x4.mul(f32x4.splat(scale * load<f32>(shape, 12)), f32x4(1, -1, 1, -1)), im);
    let places = f32x4(0, 0, 1, 1);
    for (let bin = 0; bin < binsPerHz; bin += 2, bins += 16, out += 16) {
      const share = f32x4.mul(places, f32x4.splat(step));
      const values = v128.load(bins);
      const byRe = f32x4.mul(values, f32x4.add(re, f32x4.mul(share, reRise)));
      const byIm = f32x4.mul(v128.shuffle<f32>(values, values, 1, 0, 3, 2), f32x4.add(im, f32x4.mul(share, imRise)));
      v128.store(out, f32x4.add(byRe, byIm));
      places = f32x4.add(places, f32x4.splat(2));
    }
  }
}

/** The sum of |z|², held below `most`, over every second one of a multiple of eight complex values. */
export function clippedEnergy(values: usize, count: i32, most: f32): f32 {
  let sum = f32x4.splat(0);
  for (const end = values + ((<usize>count) << 3); values < end; values += 64) {
    const low = v128.shuffle<f32>(v128.load(values), v128.load(values, 16), 0, 4, 1, 5);
    const high = v128.shuffle<f32>(v128.load(values, 32), v128.load(values, 48), 0, 4, 1, 5);
    const re = v128.shuffle<f32>(low, high, 0, 1, 4, 5);
    const im = v128.shuffle<f32>(low, high, 2, 3, 6, 7);
    sum = f32x4.add(sum, f32x4.pmin(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), f32x4.splat(most)));
  }
  sum = f32x4.add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
}

/** The largest of each column of a matrix of values from 0 up. */
export function largestOfColumns(matrix: usize, rows: i32, columns: i32, out: usize): void {
  const rowBytes = (<usize>columns) << 2;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    let largest = f32x4.splat(0);
    for (let row = 0; row < rows; row++) largest = f32x4.pmax(largest, v128.load(matrix + at + rowBytes * row));
    v128.store(out + at, largest);
  }
}

/** The largest of any count of values from 0 up, if there are at least four. */
export function largestOf(values: usize, count: i32): f32 {
  const last = values + ((<usize>(count - 4)) << 2);
  let largest = v128.load(last);
  for (; values < last; values += 16) largest = f32x4.pmax(largest, v128.load(values));
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  return max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1));
}
