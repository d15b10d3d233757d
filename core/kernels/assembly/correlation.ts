// The sizes here are those of core/search/grid.ts and correlation.ts; the kernels' tests hold them together.
const PACKED_ROWS = 32;
const COLUMN_BYTES: usize = 128;
const BLOCK_COLUMNS = 100;
const BLOCK_BYTES: usize = 12800;
export const MOST_LAG = 19;
/** A window's moments: for each lag from −19 to 20, the sum of its pixels and 1/√(Σ(pixel − mean)²), as float64. */
export const MOMENT_BYTES: usize = 640;

function storeColumns(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(out, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(out, v128.shuffle<f64>(abLow, cdLow, 1, 3), 128);
  v128.store(out, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 256);
  v128.store(out, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 384);
}

/**
 * Turns 33 rows of energy into columns of 32 values whose dot products are those of the image's columns,
 * and gives each image column's sum and sum of squares. `map` holds, for each of 32 rows, the Cholesky
 * factor's diagonal, its next entry, and the row's weight in the image.
 */
export function packColumns(
  rows: usize,
  rowBytes: usize,
  count: i32,
  map: usize,
  packed: usize,
  sums: usize,
  squares: usize,
): void {
  const end = (<usize>count) << 2;
  memory.fill(sums, 0, end);
  memory.fill(squares, 0, end);
  // Four rows at a time along a short strip: few enough streams for the prefetcher.
  for (let strip: usize = 0; strip < end; strip += 1024) {
    const stripEnd = min<usize>(end, strip + 1024);
    for (let row = 0; row < PACKED_ROWS; row += 4) {
      const m = map + row * 12;
      for (let at = strip; at < stripEnd; at += 16) {
        const from = rows + rowBytes * row + at;
        const e0 = v128.load(from);
        const e1 = v128.load(from + rowBytes);
        const e2 = v128.load(from + 2 * rowBytes);
        const e3 = v128.load(from + 3 * rowBytes);
        const e4 = v128.load(from + 4 * rowBytes);
        const a = f32x4.add(f32x4.mul(e0, v128.load32_splat(m, 0)), f32x4.mul(e1, v128.load32_splat(m, 4)));
        const b = f32x4.add(f32x4.mul(e1, v128.load32_splat(m, 12)), f32x4.mul(e2, v128.load32_splat(m, 16)));
        const c = f32x4.add(f32x4.mul(e2, v128.load32_splat(m, 24)), f32x4.mul(e3, v128.load32_splat(m, 28)));
        const d = f32x4.add(f32x4.mul(e3, v128.load32_splat(m, 36)), f32x4.mul(e4, v128.load32_splat(m, 40)));
        const sum = f32x4.add(
          f32x4.add(f32x4.mul(e0, v128.load32_splat(m, 8)), f32x4.mul(e1, v128.load32_splat(m, 20))),
          f32x4.add(f32x4.mul(e2, v128.load32_splat(m, 32)), f32x4.mul(e3, v128.load32_splat(m, 44))),
        );
        const square = f32x4.add(
          f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)),
          f32x4.add(f32x4.mul(c, c), f32x4.mul(d, d)),
        );
        v128.store(sums + at, f32x4.add(v128.load(sums + at), sum));
        v128.store(squares + at, f32x4.add(v128.load(squares + at), square));
        inline.always(storeColumns(packed + (at << 5) + (row << 2), a, b, c, d));
      }
    }
  }
}

/** Sums 200 columns at each lag into every other float64 of `out`. It only adds: a loud glitch leaves no residue. */
function laggedSums(columns: usize, out: usize): void {
  let sum: f64 = 0;
  for (let c = MOST_LAG; c < 2 * BLOCK_COLUMNS - MOST_LAG; c++) sum += <f64>load<f32>(columns + (c << 2));
  for (let lag = MOST_LAG; lag >= -MOST_LAG; lag--) {
    store<f64>(out + ((lag + MOST_LAG) << 4), sum);
    sum += <f64>load<f32>(columns + ((lag - 1) << 2));
  }
  sum = 0;
  for (let lag = -MOST_LAG; lag <= MOST_LAG; lag++) {
    const slot = out + ((lag + MOST_LAG) << 4);
    store<f64>(slot, load<f64>(slot) + sum);
    sum += <f64>load<f32>(columns + ((2 * BLOCK_COLUMNS + lag) << 2));
  }
}

/** `sums` and `squares` point at the first window's first column. */
export function windowMoments(sums: usize, squares: usize, windows: i32, pixels: f64, out: usize): void {
  for (let window = 0; window < windows; window++) {
    const moments = out + MOMENT_BYTES * window;
    laggedSums(sums + window * BLOCK_COLUMNS * 4, moments);
    laggedSums(squares + window * BLOCK_COLUMNS * 4, moments + 8);
    for (let lag = 0; lag <= 2 * MOST_LAG; lag++) {
      const slot = moments + (lag << 4);
      const sum = load<f64>(slot);
      const spread = load<f64>(slot, 8) - (sum * sum) / pixels;
      store<f64>(slot, spread > 0 ? 1 / sqrt(spread) : 0, 8);
    }
  }
}

function total(lanes: v128): f32 {
  const halves = f32x4.add(lanes, v128.shuffle<f64>(lanes, lanes, 1, 0));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

function dotOfFour(a0: v128, a1: v128, a2: v128, a3: v128, b0: v128, b1: v128, b2: v128, b3: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(a0, b0), f32x4.mul(a1, b1)), f32x4.add(f32x4.mul(a2, b2), f32x4.mul(a3, b3)));
}

/** Dot products of one block of `a` with `b` at five lags in a row: each load of `a` serves all five. */
function fiveLags(a: usize, b: usize, out: usize): void {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  const end = a + BLOCK_BYTES;
  let atA = a;
  let atB = b;
  do {
    // The same rows of four columns: twelve loads then serve twenty products.
    for (let row: usize = 0; row < COLUMN_BYTES; row += 16) {
      const ofA = atA + row;
      const ofB = atB + row;
      const a0 = v128.load(ofA);
      const a1 = v128.load(ofA, 128);
      const a2 = v128.load(ofA, 256);
      const a3 = v128.load(ofA, 384);
      const b0 = v128.load(ofB);
      const b1 = v128.load(ofB, 128);
      const b2 = v128.load(ofB, 256);
      const b3 = v128.load(ofB, 384);
      s0 = f32x4.add(s0, inline.always(dotOfFour(a0, a1, a2, a3, b0, b1, b2, b3)));
      const b4 = v128.load(ofB, 512);
      s1 = f32x4.add(s1, inline.always(dotOfFour(a0, a1, a2, a3, b1, b2, b3, b4)));
      const b5 = v128.load(ofB, 640);
      s2 = f32x4.add(s2, inline.always(dotOfFour(a0, a1, a2, a3, b2, b3, b4, b5)));
      const b6 = v128.load(ofB, 768);
      s3 = f32x4.add(s3, inline.always(dotOfFour(a0, a1, a2, a3, b3, b4, b5, b6)));
      const b7 = v128.load(ofB, 896);
      s4 = f32x4.add(s4, inline.always(dotOfFour(a0, a1, a2, a3, b4, b5, b6, b7)));
    }
    atA += 4 * COLUMN_BYTES;
    atB += 4 * COLUMN_BYTES;
  } while (atA < end);
  store<f32>(out, total(s0));
  store<f32>(out, total(s1), 4);
  store<f32>(out, total(s2), 8);
  store<f32>(out, total(s3), 12);
  store<f32>(out, total(s4), 16);
}

const blockDots = memory.data(2 * 160, 16);

/**
 * Pearson's r, at its best lag within ±`reach`, of consecutive windows of `a` and `b`. Neighbouring windows
 * share a block, so each block's products are taken once. Writes r and the lag, as two float32, for each window.
 */
export function correlateWindows(
  a: usize,
  b: usize,
  momentsA: usize,
  momentsB: usize,
  windows: i32,
  reach: i32,
  pixels: f64,
  out: usize,
): void {
  for (let block = 0; block <= windows; block++) {
    const dots = blockDots + (block & 1) * 160;
    for (let lag = -reach; lag <= reach; lag += 5) {
      fiveLags(a + BLOCK_BYTES * block, b + BLOCK_BYTES * block + COLUMN_BYTES * lag, dots + ((lag + reach) << 2));
    }
    if (block === 0) continue;
    const window = block - 1;
    const ofA = momentsA + MOMENT_BYTES * window + (MOST_LAG << 4);
    const meanA = load<f64>(ofA) / pixels;
    let best: f64 = -Infinity;
    let bestLag = 0;
    for (let lag = -reach; lag <= reach; lag++) {
      const slot = blockDots + ((lag + reach) << 2);
      const ofB = momentsB + MOMENT_BYTES * window + ((lag + MOST_LAG) << 4);
      const scaled = (<f64>load<f32>(slot) + <f64>load<f32>(slot, 160) - meanA * load<f64>(ofB)) * load<f64>(ofB, 8);
      if (scaled > best) {
        best = scaled;
        bestLag = lag;
      }
    }
    store<f32>(out + (window << 3), <f32>(best * load<f64>(ofA, 8)));
    store<f32>(out + (window << 3), <f32>bestLag, 4);
  }
}
