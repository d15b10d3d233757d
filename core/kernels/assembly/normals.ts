// Normal numbers by the polar method, as `Random.normal` gives them one at a time.

/** Takes `pairs` pairs of uint32 to points of the square, and keeps those in the unit circle, as float64. Gives their count. */
export function keepInCircle(words: usize, pairs: i32, points: usize): i32 {
  let at = points;
  for (const end = words + ((<usize>pairs) << 3); words < end; words += 8) {
    // Signed, they are 2³¹ less.
    const centred = f64x2.convert_low_i32x4_s(v128.xor(v128.load64_zero(words), i32x4.splat(<i32>0x80000000)));
    const point = f64x2.mul(f64x2.add(centred, f64x2.splat(0.5)), f64x2.splat(1.0 / 2147483648.0));
    const squares = f64x2.mul(point, point);
    v128.store(at, point);
    at += (<usize>(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) < 1)) << 4;
  }
  return <i32>((at - points) >> 4);
}

const TERMS = memory.data<f64>([
  2,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
]);

function addTimes(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

function termPair(first: usize, x: v128): v128 {
  return addTimes(v128.load64_splat(TERMS + 8 * first), v128.load64_splat(TERMS + 8 * first, 8), x);
}

/** Of positive numbers that are not subnormal, good to 1e-15: 2 atanh((m − 1) / (m + 1)) for a mantissa m near 1. */
function ln(x: v128): v128 {
  // Less the bits of √½, so that the mantissa lies between that and √2.
  const exponent = v128.and(i64x2.sub(x, i64x2.splat(0x3fe6a09e667f3bcd)), i64x2.splat(-1 << 52));
  const mantissa = i64x2.sub(x, exponent);
  const twos = f64x2.convert_low_i32x4_s(i32x4.shr_s(v128.shuffle<i32>(exponent, exponent, 1, 3, 1, 3), 20));
  const s = f64x2.div(f64x2.sub(mantissa, f64x2.splat(1)), f64x2.add(mantissa, f64x2.splat(1)));
  const square = f64x2.mul(s, s);
  // In pairs of terms, so that few steps wait on one another.
  const fourth = f64x2.mul(square, square);
  const eighth = f64x2.mul(fourth, fourth);
  const low = addTimes(inline.always(termPair(0, square)), inline.always(termPair(2, square)), fourth);
  const high = addTimes(
    addTimes(inline.always(termPair(4, square)), inline.always(termPair(6, square)), fourth),
    inline.always(termPair(8, square)),
    eighth,
  );
  return addTimes(f64x2.mul(twos, f64x2.splat(Math.LN2)), s, addTimes(low, high, eighth));
}

/** Each of an even `count` of such points becomes a complex float32 of two normal numbers, times its amplitude. */
export function scaleToNormals(points: usize, amplitudes: usize, count: i32, out: usize): void {
  for (const end = out + ((<usize>count) << 3); out < end; points += 32, amplitudes += 8, out += 16) {
    const x = v128.shuffle<f64>(v128.load(points), v128.load(points, 16), 0, 2);
    const y = v128.shuffle<f64>(v128.load(points), v128.load(points, 16), 1, 3);
    const square = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
    const scale = f64x2.sqrt(f64x2.div(f64x2.mul(f64x2.splat(-2), inline.always(ln(square))), square));
    const amplitude = f64x2.promote_low_f32x4(v128.load64_zero(amplitudes));
    const re = f32x4.demote_f64x2_zero(f64x2.mul(amplitude, f64x2.mul(x, scale)));
    const im = f32x4.demote_f64x2_zero(f64x2.mul(amplitude, f64x2.mul(y, scale)));
    v128.store(out, v128.shuffle<f32>(re, im, 0, 4, 1, 5));
  }
}
