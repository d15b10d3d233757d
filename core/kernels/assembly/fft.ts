// The passes of an inverse complex FFT of n points, in Stockham's order; core/signal/fft.ts puts them together.
// The first pass splits it into four transforms of n/4 points, which then go side by side in the lanes of a vector.
// Between the passes a point is 32 bytes: four real parts, then four imaginary ones.

const POINT: usize = 32;
const zeros = memory.data(32, 16);

function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

function realParts(at: usize): v128 {
  return v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}

function imaginaryParts(at: usize): v128 {
  return v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 1, 3, 5, 7);
}

function storeInterleaved(at: usize, re: v128, im: v128): void {
  v128.store(at, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
  v128.store(at, v128.shuffle<f32>(re, im, 2, 6, 3, 7), 16);
}

function storePoint(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

/** Stores a point times the complex number at `twiddle`. */
function storeTurned(at: usize, re: v128, im: v128, twiddle: usize): void {
  const cos = v128.load32_splat(twiddle);
  const sin = v128.load32_splat(twiddle, 4);
  v128.store(at, sub(mul(re, cos), mul(im, sin)));
  v128.store(at, add(mul(re, sin), mul(im, cos)), 16);
}

/** Lane j of the four vectors goes to point j. */
export function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64);
  v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96);
}

/** From `given` interleaved values, a multiple of four; the rest are zero. `twiddles` has e^(2πij/n) as points. */
export function fftSplit(input: usize, given: i32, out: usize, n: i32, twiddles: usize): void {
  const quarter = (<usize>n) << 1;
  const end = input + ((<usize>given) << 3);
  for (const last = input + quarter; input < last; input += POINT, twiddles += POINT, out += 4 * POINT) {
    const a = select<usize>(input, zeros, input < end);
    const b = select<usize>(input + quarter, zeros, input + quarter < end);
    const c = select<usize>(input + 2 * quarter, zeros, input + 2 * quarter < end);
    const d = select<usize>(input + 3 * quarter, zeros, input + 3 * quarter < end);
    const aRe = inline.always(realParts(a));
    const aIm = inline.always(imaginaryParts(a));
    const cRe = inline.always(realParts(c));
    const cIm = inline.always(imaginaryParts(c));
    const evenRe = add(aRe, cRe);
    const evenIm = add(aIm, cIm);
    const lessRe = sub(aRe, cRe);
    const lessIm = sub(aIm, cIm);
    const bRe = inline.always(realParts(b));
    const bIm = inline.always(imaginaryParts(b));
    const dRe = inline.always(realParts(d));
    const dIm = inline.always(imaginaryParts(d));
    const oddRe = add(bRe, dRe);
    const oddIm = add(bIm, dIm);
    const turnRe = sub(dIm, bIm);
    const turnIm = sub(bRe, dRe);
    const re1 = add(lessRe, turnRe);
    const im1 = add(lessIm, turnIm);
    const re2 = sub(evenRe, oddRe);
    const im2 = sub(evenIm, oddIm);
    const re3 = sub(lessRe, turnRe);
    const im3 = sub(lessIm, turnIm);
    const cos1 = v128.load(twiddles);
    const sin1 = v128.load(twiddles, 16);
    const cos2 = sub(mul(cos1, cos1), mul(sin1, sin1));
    const sin2 = mul(add(cos1, cos1), sin1);
    const cos3 = sub(mul(cos1, cos2), mul(sin1, sin2));
    const sin3 = add(mul(cos1, sin2), mul(sin1, cos2));
    inline.always(
      storeTransposed(
        out,
        add(evenRe, oddRe),
        sub(mul(re1, cos1), mul(im1, sin1)),
        sub(mul(re2, cos2), mul(im2, sin2)),
        sub(mul(re3, cos3), mul(im3, sin3)),
      ),
    );
    inline.always(
      storeTransposed(
        out + 16,
        add(evenIm, oddIm),
        add(mul(re1, sin1), mul(im1, cos1)),
        add(mul(re2, sin2), mul(im2, cos2)),
        add(mul(re3, sin3), mul(im3, cos3)),
      ),
    );
  }
}

// A pass of radix r over `points` points, of which the earlier passes have made `run` transforms. For each p below
// points / (r run), `twiddles` has e^(2πi k p run / points) for k from 1 to r − 1.

export function fftPass2(from: usize, to: usize, points: i32, run: i32, twiddles: usize): void {
  const part = (POINT * points) / 2;
  const step = POINT * run;
  for (const end = from + part; from < end; to += step, twiddles += 8) {
    const runEnd = from + step;
    do {
      const aRe = v128.load(from);
      const aIm = v128.load(from, 16);
      const bRe = v128.load(from + part);
      const bIm = v128.load(from + part, 16);
      inline.always(storePoint(to, add(aRe, bRe), add(aIm, bIm)));
      inline.always(storeTurned(to + step, sub(aRe, bRe), sub(aIm, bIm), twiddles));
      from += POINT;
      to += POINT;
    } while (from < runEnd);
  }
}

export function fftPass3(from: usize, to: usize, points: i32, run: i32, twiddles: usize): void {
  const part = (POINT * points) / 3;
  const step = POINT * run;
  for (const end = from + part; from < end; to += 2 * step, twiddles += 16) {
    const runEnd = from + step;
    do {
      const bRe = v128.load(from + part);
      const bIm = v128.load(from + part, 16);
      const cRe = v128.load(from + 2 * part);
      const cIm = v128.load(from + 2 * part, 16);
      const sumRe = add(bRe, cRe);
      const sumIm = add(bIm, cIm);
      const turnRe = mul(sub(cIm, bIm), v128.load(constants, 16));
      const turnIm = mul(sub(bRe, cRe), v128.load(constants, 16));
      const aRe = v128.load(from);
      const aIm = v128.load(from, 16);
      const restRe = sub(aRe, mul(sumRe, v128.load(constants)));
      const restIm = sub(aIm, mul(sumIm, v128.load(constants)));
      inline.always(storePoint(to, add(aRe, sumRe), add(aIm, sumIm)));
      inline.always(storeTurned(to + step, add(restRe, turnRe), add(restIm, turnIm), twiddles));
      inline.always(storeTurned(to + 2 * step, sub(restRe, turnRe), sub(restIm, turnIm), twiddles + 8));
      from += POINT;
      to += POINT;
    } while (from < runEnd);
  }
}

export function fftPass4(from: usize, to: usize, points: i32, run: i32, twiddles: usize): void {
  const part = (POINT * points) / 4;
  const step = POINT * run;
  for (const end = from + part; from < end; to += 3 * step, twiddles += 24) {
    const runEnd = from + step;
    do {
      const aRe = v128.load(from);
      const aIm = v128.load(from, 16);
      const cRe = v128.load(from + 2 * part);
      const cIm = v128.load(from + 2 * part, 16);
      const bRe = v128.load(from + part);
      const bIm = v128.load(from + part, 16);
      const dRe = v128.load(from + 3 * part);
      const dIm = v128.load(from + 3 * part, 16);
      const evenRe = add(aRe, cRe);
      const evenIm = add(aIm, cIm);
      const lessRe = sub(aRe, cRe);
      const lessIm = sub(aIm, cIm);
      const oddRe = add(bRe, dRe);
      const oddIm = add(bIm, dIm);
      const turnRe = sub(dIm, bIm);
      const turnIm = sub(bRe, dRe);
      inline.always(storePoint(to, add(evenRe, oddRe), add(evenIm, oddIm)));
      inline.always(storeTurned(to + step, add(lessRe, turnRe), add(lessIm, turnIm), twiddles));
      inline.always(storeTurned(to + 2 * step, sub(evenRe, oddRe), sub(evenIm, oddIm), twiddles + 8));
      inline.always(storeTurned(to + 3 * step, sub(lessRe, turnRe), sub(lessIm, turnIm), twiddles + 16));
      from += POINT;
      to += POINT;
    } while (from < runEnd);
  }
}

/** Each four times: 1/2 and sin 60°; 1/4, √5/4, sin 72° and sin 36°. In memory, they take no register. */
const constants = memory.data<f32>(
  [
    0.5, 0.5, 0.5, 0.5, 0.8660254038, 0.8660254038, 0.8660254038, 0.8660254038, 0.25, 0.25, 0.25, 0.25, 0.5590169944,
    0.5590169944, 0.5590169944, 0.5590169944, 0.9510565163, 0.9510565163, 0.9510565163, 0.9510565163, 0.5877852523,
    0.5877852523, 0.5877852523, 0.5877852523,
  ],
  16,
);

export function fftPass5(from: usize, to: usize, points: i32, run: i32, twiddles: usize): void {
  const part = (POINT * points) / 5;
  const step = POINT * run;
  for (const end = from + part; from < end; to += 4 * step, twiddles += 32) {
    const runEnd = from + step;
    do {
      const bRe = v128.load(from + part);
      const eRe = v128.load(from + 4 * part);
      const cRe = v128.load(from + 2 * part);
      const dRe = v128.load(from + 3 * part);
      const aRe = v128.load(from);
      const sumRe = add(add(bRe, eRe), add(cRe, dRe));
      const apartRe = mul(sub(add(bRe, eRe), add(cRe, dRe)), v128.load(constants, 48));
      const restRe = sub(aRe, mul(sumRe, v128.load(constants, 32)));
      const sin72 = v128.load(constants, 64);
      const sin36 = v128.load(constants, 80);
      const nearTurnIm = add(mul(sub(bRe, eRe), sin72), mul(sub(cRe, dRe), sin36));
      const farTurnIm = sub(mul(sub(bRe, eRe), sin36), mul(sub(cRe, dRe), sin72));
      v128.store(to, add(aRe, sumRe));
      const bIm = v128.load(from + part, 16);
      const eIm = v128.load(from + 4 * part, 16);
      const cIm = v128.load(from + 2 * part, 16);
      const dIm = v128.load(from + 3 * part, 16);
      const aIm = v128.load(from, 16);
      const sumIm = add(add(bIm, eIm), add(cIm, dIm));
      const apartIm = mul(sub(add(bIm, eIm), add(cIm, dIm)), v128.load(constants, 48));
      const restIm = sub(aIm, mul(sumIm, v128.load(constants, 32)));
      const nearTurnRe = add(mul(sub(eIm, bIm), sin72), mul(sub(dIm, cIm), sin36));
      const farTurnRe = sub(mul(sub(eIm, bIm), sin36), mul(sub(dIm, cIm), sin72));
      v128.store(to, add(aIm, sumIm), 16);
      const nearRe = add(restRe, apartRe);
      const nearIm = add(restIm, apartIm);
      inline.always(storeTurned(to + step, add(nearRe, nearTurnRe), add(nearIm, nearTurnIm), twiddles));
      inline.always(storeTurned(to + 4 * step, sub(nearRe, nearTurnRe), sub(nearIm, nearTurnIm), twiddles + 24));
      const farRe = sub(restRe, apartRe);
      const farIm = sub(restIm, apartIm);
      inline.always(storeTurned(to + 2 * step, add(farRe, farTurnRe), add(farIm, farTurnIm), twiddles + 8));
      inline.always(storeTurned(to + 3 * step, sub(farRe, farTurnRe), sub(farIm, farTurnIm), twiddles + 16));
      from += POINT;
      to += POINT;
    } while (from < runEnd);
  }
}

function storeResult(at: usize, re: v128, im: v128, isEnergy: bool): void {
  if (isEnergy) v128.store(at, add(mul(re, re), mul(im, im)));
  else inline.always(storeInterleaved(at, re, im));
}

function lastPass(from: usize, to: usize, points: i32, isEnergy: bool): void {
  const part = (POINT * points) / 4;
  const step = isEnergy ? part / 2 : part;
  for (const end = from + part; from < end; from += POINT, to += isEnergy ? POINT / 2 : POINT) {
    const aRe = v128.load(from);
    const aIm = v128.load(from, 16);
    const cRe = v128.load(from + 2 * part);
    const cIm = v128.load(from + 2 * part, 16);
    const bRe = v128.load(from + part);
    const bIm = v128.load(from + part, 16);
    const dRe = v128.load(from + 3 * part);
    const dIm = v128.load(from + 3 * part, 16);
    const evenRe = add(aRe, cRe);
    const evenIm = add(aIm, cIm);
    const lessRe = sub(aRe, cRe);
    const lessIm = sub(aIm, cIm);
    const oddRe = add(bRe, dRe);
    const oddIm = add(bIm, dIm);
    const turnRe = sub(dIm, bIm);
    const turnIm = sub(bRe, dRe);
    inline.always(storeResult(to, add(evenRe, oddRe), add(evenIm, oddIm), isEnergy));
    inline.always(storeResult(to + step, add(lessRe, turnRe), add(lessIm, turnIm), isEnergy));
    inline.always(storeResult(to + 2 * step, sub(evenRe, oddRe), sub(evenIm, oddIm), isEnergy));
    inline.always(storeResult(to + 3 * step, sub(lessRe, turnRe), sub(lessIm, turnIm), isEnergy));
  }
}

/** The last pass, of radix 4, to interleaved values. `to` may be `from`. */
export function fftJoin(from: usize, to: usize, points: i32): void {
  inline.always(lastPass(from, to, points, false));
}

/** The same, to |z|². */
export function fftJoinEnergy(from: usize, to: usize, points: i32): void {
  inline.always(lastPass(from, to, points, true));
}

function reversed(values: v128): v128 {
  return v128.shuffle<f32>(values, values, 3, 2, 1, 0);
}

/**
 * Goes between a real signal's spectrum and the transform of its n pairs of samples, either way:
 * out[k] = scale × ((a + b*) + sign × i e^(sign × iπk/n) (a − b*)), with a = in[k] and b = in[n − k] for a sign of 1,
 * and the two exchanged for −1. It writes bins 1 to `bins` (a multiple of four, to n/2) and, if `isWhole`, their
 * mirrors. `twiddles` has e^(iπk/n) from k = 1 on, as points.
 */
export function fftMirror(
  input: usize,
  out: usize,
  n: i32,
  bins: i32,
  isWhole: bool,
  sign: f32,
  scale: f32,
  twiddles: usize,
): void {
  const signs = f32x4.splat(sign);
  const scales = f32x4.splat(scale);
  const end = (<usize>bins) << 3;
  for (let low: usize = 8, high = ((<usize>n) << 3) - 32; low < end; low += 32, high -= 32, twiddles += POINT) {
    const lowRe = inline.always(realParts(input + low));
    const lowIm = inline.always(imaginaryParts(input + low));
    const highRe = v128.shuffle<f32>(v128.load(input + high, 16), v128.load(input + high), 2, 0, 6, 4);
    const highIm = v128.shuffle<f32>(v128.load(input + high, 16), v128.load(input + high), 3, 1, 7, 5);
    const sumRe = mul(add(lowRe, highRe), scales);
    const sumIm = mul(sub(lowIm, highIm), mul(signs, scales));
    const lessRe = mul(sub(lowRe, highRe), scales);
    const lessIm = mul(add(lowIm, highIm), scales);
    const cos = v128.load(twiddles);
    const sin = v128.load(twiddles, 16);
    const turnRe = mul(add(mul(lessRe, sin), mul(lessIm, cos)), signs);
    const turnIm = sub(mul(lessRe, cos), mul(lessIm, sin));
    inline.always(storeInterleaved(out + low, sub(sumRe, turnRe), add(sumIm, turnIm)));
    if (isWhole)
      inline.always(storeInterleaved(out + high, reversed(add(sumRe, turnRe)), reversed(sub(turnIm, sumIm))));
  }
}
