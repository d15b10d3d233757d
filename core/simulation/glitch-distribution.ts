import type { Detector } from "../detector/network.ts";
import type { Random } from "../numerics/random.ts";
import { GLITCH_FITS } from "./glitch-fits.ts";

/** The Gravity Spy classes whose real members fit one shape. */
export type FittedClass = "Blip" | "Blip_Low_Frequency" | "Tomte" | "Koi_Fish";

/** The strain spectrum exp(−(γ/2) ln²(f/f₀) + iφ), before whitening. */
export type FittedShape = { class: FittedClass; f0Hz: number; gamma: number; phase: number };

/** ln f₀, ln γ and ln SNR. */
export type Triple = [number, number, number];
/** A Gaussian. `factor` holds the rows of its covariance's Cholesky factor, up to the diagonal. */
export type Component = { share: number; mean: number[]; factor: number[][] };
/** `phaseCounts` is a histogram from 0 to 2π. Draws are held within the range of the real glitches. */
export type GlitchDistribution = { mixture: Component[]; lowest: number[]; highest: number[]; phaseCounts: number[] };

const DISTRIBUTIONS: Record<string, GlitchDistribution | undefined> = GLITCH_FITS;
/** Added to each bin, so that no phase is impossible for want of data. */
const PHASE_PSEUDOCOUNT = 0.25;

export function hasFit(detector: Detector, glitchClass: FittedClass): boolean {
  return `${detector} ${glitchClass}` in DISTRIBUTIONS;
}

/** A class that was not fitted in this detector is drawn as in L1, which has them all. */
export function drawFittedGlitch(
  random: Random,
  detector: Detector,
  glitchClass: FittedClass,
): { shape: FittedShape; snr: number } {
  const { mixture, lowest, highest, phaseCounts } =
    DISTRIBUTIONS[`${hasFit(detector, glitchClass) ? detector : "L1"} ${glitchClass}`]!;
  const { mean, factor } =
    mixture[
      drawIndex(
        random,
        mixture.map(({ share }) => share),
      )
    ]!;
  const normals = mean.map(() => random.normal());
  const [f0Hz, gamma, snr] = factor.map((row, axis) => {
    const value = row.reduce((sum, entry, k) => sum + entry * normals[k]!, mean[axis]!);
    return Math.exp(Math.max(lowest[axis]!, Math.min(highest[axis]!, value)));
  }) as Triple;
  const bin = drawIndex(
    random,
    phaseCounts.map((count) => count + PHASE_PSEUDOCOUNT),
  );
  const phase = (2 * Math.PI * (bin + random.uniform())) / phaseCounts.length;
  return { shape: { class: glitchClass, f0Hz, gamma, phase }, snr };
}

/** Each index as often as its weight. */
export function drawIndex(random: Random, weights: readonly number[]): number {
  let rest = random.uniform() * weights.reduce((sum, weight) => sum + weight, 0);
  for (const [index, weight] of weights.entries()) {
    rest -= weight;
    if (rest < 0) return index;
  }
  return weights.length - 1;
}
