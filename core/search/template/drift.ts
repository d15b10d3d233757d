import { kernels } from "../../kernels/kernels.ts";
import type { Gate } from "./gating.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";

const REACH_SECONDS = 10;
/** Keeps a glitch or a signal from counting as noise. */
const CLIPPED_POWER = 12;
const CLIPPED_MEAN = 2 * (1 - Math.exp(-CLIPPED_POWER / 2));
/** The kernel takes every second sample. */
const STRIDE = 2;

/**
 * The variance of an SNR series about each second of its frame, as a multiple of what the chunk's spectrum predicts.
 * Real noise drifts within a chunk, and 10% too much variance gives ten times the false alarms.
 * The series must be in the kernels' memory.
 */
export function runningVariance(
  snr: Float32Array,
  valid: { startSeconds: number; endSeconds: number },
  gates: readonly Gate[],
): Float64Array {
  const means = Array.from({ length: snr.length / (2 * SNR_RATE_HZ) }, (_, second) => {
    const isGated = gates.some((gate) => gate.startSeconds < second + 1 && gate.endSeconds > second);
    if (isGated || second < valid.startSeconds || second + 1 > valid.endSeconds) return null;
    const sum = kernels.clippedEnergy(snr.byteOffset + 8 * second * SNR_RATE_HZ, SNR_RATE_HZ, CLIPPED_POWER);
    return (sum * STRIDE) / (SNR_RATE_HZ * CLIPPED_MEAN);
  });
  return Float64Array.from(means, (_, second) => {
    // Its own second is left out, so that a real signal is treated as an injection is. The spectrum counts as one.
    let [sum, count] = [1, 1];
    for (let other = second - REACH_SECONDS; other <= second + REACH_SECONDS; other++) {
      const mean = means[other];
      if (other === second || mean === null || mean === undefined) continue;
      sum += mean;
      count++;
    }
    return sum / count;
  });
}
