import type { Random } from "../numerics/random.ts";
import { effectiveCount, resample, sharesOf } from "./weights.ts";

// Posteriors pile up against the prior's edges, so each axis is stretched from 0…1 to the whole line. The stretch is
// logit(share) = a x + b x³, which makes the prior nearly a unit Gaussian: Student's t then has the longer tails.

const [LINEAR, CUBIC] = [1.5976, 0.070566];
const DEGREES = 10;
/** Γ((DEGREES + 1) / 2) / Γ(DEGREES / 2). */
const HALF_STEP_GAMMA = 2.180949074;
/** Correlations fitted to this many draws are half believed. */
const DOUBTED_DRAWS = 15;
/** Drawn from the prior itself, so that no part of it goes untried and no weight exceeds 1 / this. */
const EVEN_SHARE = 0.05;

/** Kept off 0 and 1, which lie at infinity. */
const logitAt = (x: number) => Math.max(-20, Math.min(20, x * (LINEAR + CUBIC * x * x)));
const shareAt = (x: number) => 1 / (1 + Math.exp(-logitAt(x)));
const priorDensity = (x: number) => (LINEAR + 3 * CUBIC * x * x) / (2 + 2 * Math.cosh(x * (LINEAR + CUBIC * x * x)));

function stretched(share: number): number {
  const scale = 2 * Math.sqrt(LINEAR / (3 * CUBIC));
  return scale * Math.sinh(Math.asinh((3 * Math.log(share / (1 - share))) / (LINEAR * scale)) / 3);
}

const sumOver = (count: number, term: (i: number) => number) => {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(i);
  return sum;
};

/** Student's t, whose tails outlast the prior's. */
class Lobe {
  readonly #mean: number[];
  /** The Cholesky factor of the scale matrix. */
  readonly #root: number[][] = [];
  readonly #peak: number;

  constructor(points: readonly number[][], shares: readonly number[]) {
    const draws = effectiveCount(shares);
    const size = points[0]!.length;
    const mean = points[0]!.map((_, i) => sumOver(points.length, (n) => shares[n]! * points[n]![i]!));
    let peak = 1;
    for (let i = 0; i < size; i++) {
      const row: number[] = [];
      this.#root.push(row);
      for (let j = 0; j <= i; j++) {
        const fitted = sumOver(
          points.length,
          (n) => shares[n]! * (points[n]![i]! - mean[i]!) * (points[n]![j]! - mean[j]!),
        );
        const scale = i === j ? fitted + 1 / (4 * draws) : (fitted * draws) / (draws + DOUBTED_DRAWS);
        const rest = scale - sumOver(j, (k) => row[k]! * this.#root[j]![k]!);
        row.push(i === j ? Math.sqrt(rest) : rest / this.#root[j]![j]!);
      }
      peak /= row[i]! * Math.sqrt(DEGREES * Math.PI);
    }
    // Γ((DEGREES + size) / 2) / Γ(DEGREES / 2).
    if (size % 2) peak *= HALF_STEP_GAMMA;
    for (let i = size - 2; i >= 0; i -= 2) peak *= (DEGREES + i) / 2;
    this.#mean = mean;
    this.#peak = peak;
  }

  draw(random: Random): number[] {
    const stretch = Math.sqrt(DEGREES / sumOver(DEGREES, () => random.normal() ** 2));
    const normals = this.#mean.map(() => random.normal());
    return this.#mean.map((mean, i) => mean + stretch * sumOver(i + 1, (k) => this.#root[i]![k]! * normals[k]!));
  }

  density(point: readonly number[]): number {
    const normals: number[] = [];
    for (const [i, row] of this.#root.entries()) {
      normals.push((point[i]! - this.#mean[i]! - sumOver(i, (k) => row[k]! * normals[k]!)) / row[i]!);
    }
    return (
      this.#peak * (1 + sumOver(point.length, (i) => normals[i]! ** 2) / DEGREES) ** (-(DEGREES + point.length) / 2)
    );
  }
}

/** `effort` is relative to the other targets'; `shares`, one for each place, add up to 1. */
export type Target = { effort: number; shares: readonly number[] };

/** Draws places in the unit cube where earlier ones carried weight, with one lobe for each of several posteriors. */
export class Proposal {
  readonly #axes: number;
  readonly #lobes: Lobe[];
  /** Each lobe's, then the prior's. */
  readonly #shares: number[];

  constructor(places: readonly (readonly number[])[], targets: readonly Target[]) {
    const points = places.map((place) => place.map(stretched));
    const effort = sumOver(targets.length, (i) => targets[i]!.effort);
    this.#axes = points[0]!.length;
    this.#lobes = targets.map(({ shares }) => new Lobe(points, shares));
    this.#shares = [...targets.map((target) => ((1 - EVEN_SHARE) * target.effort) / effort), EVEN_SHARE];
  }

  /** Fitted to a density that is known up to a constant. */
  static leaningTo(random: Random, axes: number, height: (place: number[]) => number): Proposal {
    const places = Array.from({ length: 400 }, () => Array.from({ length: axes }, () => random.uniform()));
    return new Proposal(places, [{ effort: 1, shares: sharesOf(places.map((place) => Math.log(height(place)))) }]);
  }

  /** `weight` is 1 over the proposal's density. */
  draw(random: Random): { place: number[]; weight: number } {
    const [index = 0] = resample(random, this.#shares, 1);
    const point =
      this.#lobes[index]?.draw(random) ?? Array.from({ length: this.#axes }, () => stretched(random.uniform()));
    const prior = point.reduce((product, x) => product * priorDensity(x), 1);
    const lobes = sumOver(this.#lobes.length, (i) => this.#shares[i]! * this.#lobes[i]!.density(point));
    return { place: point.map(shareAt), weight: prior / (EVEN_SHARE * prior + lobes) };
  }
}
