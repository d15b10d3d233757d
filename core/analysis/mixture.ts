import { poissonTail } from "../statistics/poisson.ts";

const STEPS = 1500;
const NEGLIGIBLE = 1e-9;

/**
 * Events as a Poisson mixture of signal and noise (Farr, Gair, Mandel and Cutler 2015), with a prior of 1/√count on
 * each. Their total then has a gamma posterior of its own, and only the signals' share, sin²θ, needs a grid: that
 * prior is uniform in θ.
 */
export class Mixture {
  readonly #count: number;
  readonly #grid: { share: number; weight: number }[];

  /** Each ratio is an event's density as a signal over its density as noise. */
  constructor(ratios: readonly number[]) {
    const shares = Array.from({ length: STEPS }, (_, i) => Math.sin(((i + 0.5) / STEPS) * (Math.PI / 2)) ** 2);
    const lns = shares.map((share) => ratios.reduce((sum, ratio) => sum + Math.log(share * ratio + 1 - share), 0));
    const most = Math.max(...lns);
    const grid = shares
      .map((share, i) => ({ share, weight: Math.exp(lns[i]! - most) }))
      .filter(({ weight }) => weight > NEGLIGIBLE);
    const total = grid.reduce((sum, { weight }) => sum + weight, 0);
    this.#count = ratios.length;
    this.#grid = grid.map(({ share, weight }) => ({ share, weight: weight / total }));
  }

  /** The chance that the event with this ratio is a signal. */
  pAstro(ratio: number): number {
    const chance = this.#grid.reduce(
      (sum, { share, weight }) => sum + (weight * share * ratio) / (share * ratio + 1 - share),
      0,
    );
    return Math.min(1, chance);
  }

  /** A quantile of the posterior on the mean number of signals. */
  signalCount(probability: number): number {
    const below = (count: number) =>
      this.#grid.reduce((sum, { share, weight }) => sum + weight * poissonTail(this.#count + 1, count / share), 0);
    let [low, high] = [1e-6, 2 * this.#count + 20];
    while (high > 1.001 * low) {
      const middle = Math.sqrt(low * high);
      if (below(middle) < probability) low = middle;
      else high = middle;
    }
    return Math.sqrt(low * high);
  }
}
