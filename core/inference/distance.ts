import { memoize } from "../numerics/memoize.ts";
import type { Random } from "../numerics/random.ts";
import { resample, sharesOf } from "./weights.ts";

// Sources uniform in volume have optimal SNRs ρ of density 3 ρ₀³ / ρ⁴ above the least, ρ₀. Where the matched filter
// gives z, the likelihood ratio is exp(ρ z − ρ² / 2). A quarter turn of the polarisation changes the sign of z,
// so both signs are taken together.

const STEPS_PER_UNIT = 32;
const TABLE_END = 48;
const REACH = 6;

/** Cells of ρ that hold all of the integral over distance, and the log of each one's part, less z² / 2. */
function cellsOf(z: number, leastSnr: number, count: number) {
  const low = Math.max(leastSnr, z - REACH);
  const step = (z > leastSnr ? z + REACH - low : REACH / (1 + (leastSnr - z) / 3)) / count;
  const lnParts = Array.from({ length: count }, (_, i) => {
    const snr = low + (i + 0.5) * step;
    return Math.log((3 * leastSnr ** 3 * step) / (snr * snr) ** 2) - (snr - z) ** 2 / 2;
  });
  return { low, step, lnParts };
}

/** Past the table, `value` is taken to fall as z to the power `-falloff`. */
function tabulate(value: (z: number) => number, falloff: number): (z: number) => number {
  const table = Float64Array.from({ length: TABLE_END * STEPS_PER_UNIT + 1 }, (_, i) => value(i / STEPS_PER_UNIT));
  return (z) => {
    if (z >= TABLE_END) return table.at(-1)! * (TABLE_END / z) ** falloff;
    const below = Math.floor(z * STEPS_PER_UNIT);
    return table[below]! + (z * STEPS_PER_UNIT - below) * (table[below + 1]! - table[below]!);
  };
}

/** The likelihood ratio averaged over distance and sign, divided by exp(z² / 2), as a function of z ≥ 0. */
export const distanceAverage = memoize((leastSnr: number) => {
  const integral = (z: number) => cellsOf(z, leastSnr, 100).lnParts.reduce((sum, ln) => sum + Math.exp(ln), 0);
  return tabulate((z) => (integral(z) + (z < leastSnr ? integral(-z) : 0)) / 2, 4);
});

/** The same averaged over a phase too, as a function of the modulus of a complex z. */
export const distanceAndPhaseAverage = memoize((leastSnr: number) => {
  const overDistance = distanceAverage(leastSnr);
  const steps = 24;
  return tabulate((z) => {
    const step = Math.min(Math.PI / 2, (2 * REACH) / z) / steps;
    let sum = 0;
    for (let angle = step / 2; angle < steps * step; angle += step) {
      sum += overDistance(z * Math.cos(angle)) * Math.exp(-((z * Math.sin(angle)) ** 2) / 2);
    }
    return (2 * sum * step) / Math.PI;
  }, 5);
});

/** An optimal SNR from its posterior; negative if the waveform is to be turned over. */
export function drawSignedSnr(random: Random, z: number, leastSnr: number): number {
  const count = 48;
  const sides = [cellsOf(z, leastSnr, count), cellsOf(-z, leastSnr, count)];
  const [index = 0] = resample(random, sharesOf(sides.flatMap((side) => side.lnParts)), 1);
  const { low, step } = sides[Math.floor(index / count)]!;
  return (index < count ? 1 : -1) * (low + ((index % count) + random.uniform()) * step);
}
