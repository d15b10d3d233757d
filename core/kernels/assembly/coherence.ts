// The coherent likelihood of the template search.
//
// A sky dictionary is in blocks of four signals: for each detector a vector of the responses' real parts and one of
// their imaginary parts, and then a vector of weights.
// A profile has four floats for each fine sample of an SNR series: re, im, its loss and its cost.

/** Good to 1e-5. The argument is held within ±50, since a sum of denormal floats is slow. */
function exp(x: v128): v128 {
  const held = f32x4.pmin(f32x4.pmax(x, f32x4.splat(-50)), f32x4.splat(50));
  const exponent = f32x4.mul(held, f32x4.splat(<f32>Math.LOG2E));
  // Adding 1.5 × 2²³ rounds to a whole number, and leaves that in the lowest bits.
  const shifted = f32x4.add(exponent, f32x4.splat(12582912));
  const rest = f32x4.sub(exponent, f32x4.sub(shifted, f32x4.splat(12582912)));
  let value = f32x4.add(f32x4.mul(rest, f32x4.splat(0.00967077)), f32x4.splat(0.05587551));
  value = f32x4.add(f32x4.mul(value, rest), f32x4.splat(0.24022212));
  value = f32x4.add(f32x4.mul(value, rest), f32x4.splat(0.69312726));
  value = f32x4.add(f32x4.mul(value, rest), f32x4.splat(1));
  return i32x4.add(value, i32x4.shl(shifted, 23));
}

function sumOfLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The dictionary for detectors of these sensitivities: responses of unit norm, weighted by volume. Gives their sum. */
export function weighSky(
  sky: usize,
  out: usize,
  blocks: i32,
  detectors: i32,
  first: f32,
  second: f32,
  third: f32,
): f32 {
  const weightAt = (<usize>detectors) << 5;
  let total = f32x4.splat(0);
  for (let block = 0; block < blocks; block++, sky += weightAt + 16, out += weightAt + 16) {
    let squares = f32x4.splat(0);
    for (let at: usize = 0; at < weightAt; at += 16) {
      const part = f32x4.mul(v128.load(sky + at), f32x4.splat(at < 32 ? first : at < 64 ? second : third));
      v128.store(out + at, part);
      squares = f32x4.add(squares, f32x4.mul(part, part));
    }
    const norm = f32x4.sqrt(squares);
    const inverse = f32x4.div(f32x4.splat(1), norm);
    for (let at: usize = 0; at < weightAt; at += 16) v128.store(out + at, f32x4.mul(v128.load(out + at), inverse));
    const volume = f32x4.mul(f32x4.mul(norm, squares), v128.load(sky + weightAt));
    v128.store(out + weightAt, volume);
    total = f32x4.add(total, volume);
  }
  return sumOfLanes(total);
}

/**
 * Interpolates `samples` complex SNRs to twice their rate, by 12 complex `taps`: all the real parts, each twice, then
 * the imaginary ones. A sample's loss is (peakPower − |ρ|²) × lossPerPower, and its cost is that plus
 * |ρ|² × costPerPower. Gives the least loss.
 */
export function fineProfile(
  snr: usize,
  samples: i32,
  taps: usize,
  peakPower: f32,
  lossPerPower: f32,
  costPerPower: f32,
  out: usize,
): f32 {
  let leastLoss = f32.MAX_VALUE;
  for (let fine = 0; fine < 2 * samples - 1; fine++, out += 16) {
    const from = snr + ((<usize>(fine >> 1)) << 3);
    let re = load<f32>(from);
    let im = load<f32>(from, 4);
    if (fine & 1) {
      let byRe = f32x4.splat(0);
      let byIm = f32x4.splat(0);
      for (let at: usize = 0; at < 96; at += 16) {
        const values = v128.load(from - 40 + at);
        byRe = f32x4.add(byRe, f32x4.mul(values, v128.load(taps + at)));
        byIm = f32x4.add(byIm, f32x4.mul(values, v128.load(taps + at, 96)));
      }
      byRe = f32x4.add(byRe, v128.shuffle<f32>(byRe, byRe, 2, 3, 0, 1));
      byIm = f32x4.add(byIm, v128.shuffle<f32>(byIm, byIm, 2, 3, 0, 1));
      re = f32x4.extract_lane(byRe, 0) - f32x4.extract_lane(byIm, 1);
      im = f32x4.extract_lane(byRe, 1) + f32x4.extract_lane(byIm, 0);
    }
    const power = re * re + im * im;
    const loss = (peakPower - power) * lossPerPower;
    store<f32>(out, re);
    store<f32>(out, im, 4);
    store<f32>(out, loss, 8);
    store<f32>(out, loss + power * costPerPower, 12);
    if (loss < leastLoss) leastLoss = loss;
  }
  return leastLoss;
}

/**
 * Sums weight × exp(|response · ρ|² × perPower − costs) over the signals, and over every `stride`th time of the first
 * detector, but for times at which the first two detectors together lose more than `mostLoss`.
 * The profiles are given by their middles and reaches; `third` is 0 for a pair. `groups` are integers: a delay at the
 * second detector, and the first and the end block of the signals that have it. `thirdDelays` are one for each signal.
 * `likeliest` takes two integers: the largest term's time, and its signal.
 */
export function coherentSum(
  sky: usize,
  groups: usize,
  groupCount: i32,
  thirdDelays: usize,
  first: usize,
  firstReach: i32,
  second: usize,
  secondReach: i32,
  third: usize,
  mostLoss: f32,
  perPower: f32,
  stride: i32,
  likeliest: usize,
): f32 {
  const blockBytes: usize = third ? 112 : 80;
  const scale = f32x4.splat(perPower);
  let sum = f32x4.splat(0);
  let largest = f32x4.splat(0);
  let places = i32x4.splat(0);
  for (let time = (firstReach % stride) - firstReach; time <= firstReach; time += stride) {
    const a = first + <usize>(time << 4);
    const aRe = v128.load32_splat(a);
    const aIm = v128.load32_splat(a, 4);
    for (let group = groups, end = groups + <usize>(12 * groupCount); group < end; group += 12) {
      const secondTime = time + load<i32>(group);
      if (abs(secondTime) > secondReach) continue;
      const b = second + <usize>(secondTime << 4);
      if (load<f32>(a, 8) + load<f32>(b, 8) > mostLoss) continue;
      const bRe = v128.load32_splat(b);
      const bIm = v128.load32_splat(b, 4);
      const pairCost = f32x4.splat(load<f32>(a, 12) + load<f32>(b, 12));
      for (let block = load<i32>(group, 4), endBlock = load<i32>(group, 8); block < endBlock; block++) {
        const at = sky + blockBytes * <usize>block;
        let re = f32x4.add(f32x4.mul(aRe, v128.load(at)), f32x4.mul(aIm, v128.load(at, 16)));
        let im = f32x4.sub(f32x4.mul(aIm, v128.load(at)), f32x4.mul(aRe, v128.load(at, 16)));
        re = f32x4.add(re, f32x4.add(f32x4.mul(bRe, v128.load(at, 32)), f32x4.mul(bIm, v128.load(at, 48))));
        im = f32x4.add(im, f32x4.sub(f32x4.mul(bIm, v128.load(at, 32)), f32x4.mul(bRe, v128.load(at, 48))));
        let cost = pairCost;
        if (third) {
          const delays = thirdDelays + ((<usize>block) << 4);
          const c0 = v128.load(third + <usize>((time + load<i32>(delays)) << 4));
          const c1 = v128.load(third + <usize>((time + load<i32>(delays, 4)) << 4));
          const c2 = v128.load(third + <usize>((time + load<i32>(delays, 8)) << 4));
          const c3 = v128.load(third + <usize>((time + load<i32>(delays, 12)) << 4));
          const low = v128.shuffle<f32>(c0, c1, 0, 4, 1, 5);
          const high = v128.shuffle<f32>(c2, c3, 0, 4, 1, 5);
          const cRe = v128.shuffle<f32>(low, high, 0, 1, 4, 5);
          const cIm = v128.shuffle<f32>(low, high, 2, 3, 6, 7);
          re = f32x4.add(re, f32x4.add(f32x4.mul(cRe, v128.load(at, 64)), f32x4.mul(cIm, v128.load(at, 80))));
          im = f32x4.add(im, f32x4.sub(f32x4.mul(cIm, v128.load(at, 64)), f32x4.mul(cRe, v128.load(at, 80))));
          const lowCosts = v128.shuffle<f32>(c0, c1, 3, 7, 3, 7);
          const highCosts = v128.shuffle<f32>(c2, c3, 3, 7, 3, 7);
          cost = f32x4.add(cost, v128.shuffle<f32>(lowCosts, highCosts, 0, 1, 4, 5));
        }
        const power = f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
        const term = f32x4.mul(v128.load(at + blockBytes - 16), exp(f32x4.sub(f32x4.mul(power, scale), cost)));
        sum = f32x4.add(sum, term);
        places = v128.bitselect(i32x4.splat((time << 16) | block), places, f32x4.gt(term, largest));
        largest = f32x4.pmax(largest, term);
      }
    }
  }
  const lanes = memory.data(32, 16);
  v128.store(lanes, largest);
  v128.store(lanes, places, 16);
  let best = lanes;
  for (let lane = lanes + 4; lane < lanes + 16; lane += 4) if (load<f32>(lane) > load<f32>(best)) best = lane;
  const place = load<i32>(best, 16);
  store<i32>(likeliest, place >> 16);
  store<i32>(likeliest, ((place & 0xffff) << 2) + <i32>((best - lanes) >> 2), 4);
  return sumOfLanes(sum);
}
