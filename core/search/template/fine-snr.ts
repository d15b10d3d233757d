import { SNR_RATE_HZ } from "./matched-filter.ts";

/** Fine enough that a wave's phase turns little from one delay to the next. */
export const FINE_RATE_HZ = 2 * SNR_RATE_HZ;

/** Interpolation reads this many samples on each side. */
export const HALF_TAPS = 6;
/** The series has only positive frequencies, so the low-pass is moved up to the middle of them. */
const CENTRE_HZ = 380;

const TAPS = Array.from({ length: 2 * HALF_TAPS }, (_, tap) => {
  const offset = HALF_TAPS - 0.5 - tap;
  const size =
    (Math.sin(Math.PI * offset) / (Math.PI * offset)) * Math.cos((Math.PI * offset) / (2 * HALF_TAPS + 1)) ** 2;
  const angle = (2 * Math.PI * CENTRE_HZ * offset) / SNR_RATE_HZ;
  return [size * Math.cos(angle), size * Math.sin(angle)];
}).flat();

/** As `fineProfile` takes them. */
export const KERNEL_TAPS = [0, 1].flatMap((part) => TAPS.map((_, i) => TAPS[i - (i % 2) + part]!));

/** The complex SNR at FINE_RATE_HZ from `reach` samples before `centre` to `reach` after it. */
export function fineSnr(snr: Float32Array, centre: number, reach: number): Float32Array {
  const fine = new Float32Array(8 * reach + 2);
  for (let sample = centre - reach, at = 0; at < fine.length; sample++, at += 4) {
    fine[at] = snr[2 * sample]!;
    fine[at + 1] = snr[2 * sample + 1]!;
    if (at + 2 === fine.length) break;
    let re = 0;
    let im = 0;
    for (let tap = 0, from = 2 * (sample + 1 - HALF_TAPS); tap < TAPS.length; tap += 2, from += 2) {
      re += snr[from]! * TAPS[tap]! - snr[from + 1]! * TAPS[tap + 1]!;
      im += snr[from]! * TAPS[tap + 1]! + snr[from + 1]! * TAPS[tap]!;
    }
    fine[at + 2] = re;
    fine[at + 3] = im;
  }
  return fine;
}

/** The highest |ρ|² of a fine series, between its samples, and its place in seconds from the middle. */
export function finePeak(fine: Float32Array): { snrSquared: number; seconds: number } {
  const powerAt = (i: number) => fine[2 * i]! ** 2 + fine[2 * i + 1]! ** 2;
  const count = fine.length / 2;
  let best = 1;
  for (let i = 2; i < count - 1; i++) if (powerAt(i) > powerAt(best)) best = i;
  const [before, top, after] = [powerAt(best - 1), powerAt(best), powerAt(best + 1)];
  const isSummit = top > before && top > after;
  const offset = isSummit ? (after - before) / (2 * (2 * top - before - after)) : 0;
  return {
    snrSquared: top + ((after - before) * offset) / 4,
    seconds: (best + offset - (count - 1) / 2) / FINE_RATE_HZ,
  };
}
