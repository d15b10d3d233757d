// Raw strain is mostly slow, loud noise, so a break that no eye would see is a loud glitch once it is whitened.
// Each side of a suspect place predicts the samples across it, from a linear predictor fitted to that side alone.

const ORDER = 32;
const FITTED_SAMPLES = 2048;
const LEAST_FITTED_SAMPLES = 8 * ORDER;
/** Of the errors' mean square across the place, over that beside it. Noise reaches it once in 10¹⁸. */
const LEAST_EXCESS = 5;

/** Burg's method: the filter that leaves only what the earlier samples do not predict, and the mean square of that. */
function errorFilter(samples: Float64Array): { taps: Float64Array; power: number } {
  const [forward, backward] = [samples.slice(), samples.slice()];
  let taps = Float64Array.of(1);
  let power = 0;
  for (let order = 1; order <= ORDER; order++) {
    let [cross, squares] = [0, 0];
    for (let i = order; i < samples.length; i++) {
      cross += forward[i]! * backward[i - 1]!;
      squares += forward[i]! ** 2 + backward[i - 1]! ** 2;
    }
    const reflection = squares > 0 ? (-2 * cross) / squares : 0;
    for (let i = samples.length - 1; i >= order; i--) {
      const before = forward[i]!;
      forward[i] = before + reflection * backward[i - 1]!;
      backward[i] = backward[i - 1]! + reflection * before;
    }
    const shorter = taps;
    taps = Float64Array.from(
      { length: order + 1 },
      (_, k) => (shorter[k] ?? 0) + reflection * (shorter[order - k] ?? 0),
    );
    power = ((1 - reflection ** 2) * squares) / (2 * (samples.length - order));
  }
  return { taps, power };
}

/** The errors' mean squares just before `samples[place]` and from it on, over their usual one; null with too few before. */
function errorsAbout(samples: Float64Array, place: number): { beside: number; across: number } | null {
  if (place < LEAST_FITTED_SAMPLES) return null;
  const { taps, power } = errorFilter(samples.subarray(0, place));
  const meanSquare = (first: number) => {
    let sum = 0;
    for (let i = first; i < Math.min(first + ORDER, samples.length); i++) {
      sum += taps.reduce((error, tap, k) => error + tap * samples[i - k]!, 0) ** 2;
    }
    return sum / (ORDER * power);
  };
  return power > 0 ? { beside: meanSquare(place - ORDER), across: meanSquare(place) } : null;
}

/**
 * Whether the samples break off at `first` and take up again at `end`, which is the same index for a mere join.
 * A signal or a glitch that lies there is no break: it shows beside the place too, or from one side only.
 */
export function breaksAt(samples: Float64Array, first: number, end: number): boolean {
  const from = Math.max(0, first - FITTED_SAMPLES);
  const to = Math.min(samples.length, end + FITTED_SAMPLES);
  const sides = [
    errorsAbout(samples.subarray(from, first + ORDER), first - from),
    errorsAbout(samples.subarray(Math.max(0, end - ORDER), to).toReversed(), to - end),
  ].filter((side) => side !== null);
  const usual = Math.max(1, ...sides.map((side) => side.beside));
  return sides.length > 0 && sides.every((side) => side.across > LEAST_EXCESS * usual);
}
