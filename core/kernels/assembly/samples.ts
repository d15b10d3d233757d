// Passes over raw strain, which is float64. Counts are multiples of four.

/** Whether any of `count` samples is zero, the same as the one before it, or not below `largest` in size. */
export function hasSuspect(samples: usize, count: i32, largest: f64): bool {
  const most = f64x2.splat(largest);
  const zero = f64x2.splat(0);
  let isSound = i32x4.splat(-1);
  for (const end = samples + ((<usize>count) << 3); samples < end; samples += 16) {
    const values = v128.load(samples);
    const isNew = v128.and(f64x2.ne(values, zero), f64x2.ne(values, v128.load(samples - 8)));
    isSound = v128.and(isSound, v128.and(isNew, f64x2.lt(f64x2.abs(values), most)));
  }
  return !i64x2.all_true(isSound);
}

/** (sample − mean) × scale, as float32. */
export function shiftAndScale(samples: usize, count: i32, mean: f64, scale: f64, out: usize): void {
  const means = f64x2.splat(mean);
  const scales = f64x2.splat(scale);
  for (const end = samples + ((<usize>count) << 3); samples < end; samples += 32, out += 16) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(samples), means), scales));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(samples, 16), means), scales));
    v128.store(out, v128.shuffle<f64>(low, high, 0, 2));
  }
}
