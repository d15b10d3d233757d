import { inverseComplexFft } from "../../signal/fft.ts";
import type { Rival } from "./bank-types.ts";
import type { Filter } from "./matched-filter.ts";
import { RIVAL_TABLE } from "./rival-table.ts";
import { type Shape, TOP_HZ } from "./shape.ts";

export const RIVALS: Rival[] = RIVAL_TABLE.map(({ counts: _counts, ...rival }) => rival);

/** At phase 0, and 1 at its highest. */
export function rivalShape({ f0Hz, gamma }: Rival): Shape {
  const shape = new Float32Array(2 * (TOP_HZ + 1));
  for (let hz = 1; hz <= TOP_HZ; hz++) shape[2 * hz] = Math.exp((-gamma / 2) * Math.log(hz / f0Hz) ** 2);
  return shape;
}

const POINTS = 1024;
/** A glitch's middle lies within 25 ms of the peak that it makes in a template. */
const REACH = 26;
const product = new Float32Array(2 * TOP_HZ);
const series = new Float32Array(2 * POINTS);

/** The highest SNR of a rival in a `spectrumAbout` a peak, and the phase of the glitch that would give it. */
export function fitRival(piece: Float32Array, { shape, pieceScale }: Filter): { snr: number; phase: number } {
  for (let at = 2; at < product.length; at += 2) {
    product[at] = piece[at]! * shape[at]!;
    product[at + 1] = piece[at + 1]! * shape[at]!;
  }
  inverseComplexFft(product, series, series.length);
  const part = (sample: number, which: 0 | 1) => series[2 * ((sample + POINTS) % POINTS) + which]!;
  const powerAt = (sample: number) => part(sample, 0) ** 2 + part(sample, 1) ** 2;
  const phaseAt = (sample: number) => Math.atan2(part(sample, 1), part(sample, 0));
  let best = 0;
  for (let sample = -REACH; sample <= REACH; sample++) if (powerAt(sample) > powerAt(best)) best = sample;
  const [before, top, after] = [powerAt(best - 1), powerAt(best), powerAt(best + 1)];
  const offset = top > before && top > after ? (after - before) / (2 * (2 * top - before - after)) : 0;
  const from = offset < 0 ? best - 1 : best;
  // The series has only positive frequencies, so its phase turns forwards.
  const turn = (phaseAt(from + 1) - phaseAt(from) + 2 * Math.PI) % (2 * Math.PI);
  const phase = phaseAt(best) + offset * turn;
  return {
    snr: pieceScale * Math.sqrt(top + ((after - before) * offset) / 4),
    phase: Math.atan2(Math.sin(phase), Math.cos(phase)),
  };
}
