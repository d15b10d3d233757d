// A template against one detector's stretch. Both have an even count of complex bins.

/**
 * Sets `out` to twice the weighted data times the template's conjugate, over √(h|h), and gives (h|h). That is summed in
 * double precision, as `normWeights` are: a template at 1 Mpc may be of any size.
 */
export function unitOverlap(weighted: usize, normWeights: usize, template: usize, bins: i32, out: usize): f64 {
  const bytes = (<usize>bins) << 3;
  let even = f64x2.splat(0);
  let odd = even;
  for (let at: usize = 0; at < bytes; at += 16) {
    const first = f64x2.promote_low_f32x4(v128.load64_zero(template + at));
    const second = f64x2.promote_low_f32x4(v128.load64_zero(template + at, 8));
    even = f64x2.add(even, f64x2.mul(f64x2.mul(first, first), v128.load64_splat(normWeights + at)));
    odd = f64x2.add(odd, f64x2.mul(f64x2.mul(second, second), v128.load64_splat(normWeights + at, 8)));
  }
  const both = f64x2.add(even, odd);
  const norm = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  const scale = f32x4.splat(<f32>(2 / sqrt(norm)));
  for (let at: usize = 0; at < bytes; at += 16) {
    const data = v128.load(weighted + at);
    const wave = f32x4.mul(v128.load(template + at), scale);
    const byRe = f32x4.mul(data, v128.shuffle<f32>(wave, wave, 0, 0, 2, 2));
    const byIm = f32x4.mul(
      v128.shuffle<f32>(data, data, 1, 0, 3, 2),
      v128.shuffle<f32>(wave, f32x4.neg(wave), 1, 5, 3, 7),
    );
    v128.store(out + at, f32x4.add(byRe, byIm));
  }
  return norm;
}
