const STEPS = 400;

/**
 * Events as a Poisson mixture of signal and noise (Farr, Gair, Mandel and Cutler 2015). The background has measured the
 * noise's mean count. The signals' has a prior of 1/√count, which is uniform in its root: the grid's own steps.
 */
export class Mixture {
  readonly #noiseCount: number;
  readonly #step: number;
  readonly #weights: Float64Array;

  /** Each ratio is an event's density as a signal over its density as noise. */
  constructor(ratios: readonly number[], noiseCount: number) {
    this.#noiseCount = noiseCount;
    this.#step = (Math.sqrt(ratios.length) + 4) / STEPS;
    const lns = new Float64Array(STEPS).map((_, i) => {
      const signals = this.#countAt(i + 0.5);
      return ratios.reduce((sum, ratio) => sum + Math.log(signals * ratio + noiseCount), -signals);
    });
    const most = Math.max(...lns);
    const weights = lns.map((ln) => Math.exp(ln - most));
    const total = weights.reduce((sum, weight) => sum + weight);
    this.#weights = weights.map((weight) => weight / total);
  }

  /** The chance that the event with this ratio is a signal. */
  pAstro(ratio: number): number {
    let asNoise = 0;
    for (let i = 0; i < STEPS; i++)
      asNoise += (this.#weights[i]! * this.#noiseCount) / (this.#countAt(i + 0.5) * ratio + this.#noiseCount);
    return Math.max(0, 1 - asNoise);
  }

  /** A quantile of the posterior on the mean number of signals. */
  signalCount(probability: number): number {
    let [step, below] = [0, 0];
    while (step < STEPS - 1 && below + this.#weights[step]! < probability) below += this.#weights[step++]!;
    return this.#countAt(step + (probability - below) / this.#weights[step]!);
  }

  #countAt(steps: number): number {
    return (steps * this.#step) ** 2;
  }
}
