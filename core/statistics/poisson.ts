/** One tail of a normal distribution beyond 1, 2 and 3 σ. */
const SIGMA_TAILS = [0.158655254, 0.022750132, 0.001349898];

/** The central ranges of a Poisson count that hold at least the probability of 1, 2 and 3 σ. */
export function poissonBands(mean: number): [low: number, high: number][] {
  // Probabilities relative to the most likely count's: exp(−mean) itself underflows for a large mean.
  const mode = Math.floor(mean);
  const reach = Math.ceil(7 * Math.sqrt(mean)) + 12;
  const lowest = Math.max(0, mode - reach);
  const weights = new Float64Array(mode + reach - lowest + 1);
  weights[mode - lowest] = 1;
  for (let n = mode + 1; n <= mode + reach; n++) weights[n - lowest] = (weights[n - 1 - lowest]! * mean) / n;
  for (let n = mode; n > lowest; n--) weights[n - 1 - lowest] = (weights[n - lowest]! * n) / mean;
  const total = weights.reduce((sum, weight) => sum + weight);
  const quantile = (probability: number) => {
    let sum = 0;
    return (
      lowest +
      weights.findIndex((weight) => {
        sum += weight;
        return sum >= probability * total;
      })
    );
  };
  return SIGMA_TAILS.map((tail) => [quantile(tail), quantile(1 - tail)]);
}

/** The chance of `count` or more. */
export function poissonTail(count: number, mean: number): number {
  if (count <= 0) return 1;
  let lnTerm = -mean;
  for (let n = 1; n <= count; n++) lnTerm += Math.log(mean / n);
  const sumOf = (ratio: (step: number) => number) => {
    let sum = 0;
    for (let [term, step] = [Math.exp(lnTerm), 1]; term > 1e-16 * sum; term *= ratio(step++)) sum += term;
    return sum;
  };
  // Summed away from the mean, where the terms fall.
  if (count > mean) return sumOf((step) => mean / (count + step));
  return 1 + Math.exp(lnTerm) - sumOf((step) => (count + 1 - step) / mean);
}

const SIGMAS_OF_90_PERCENT = 1.6448536;

/** The 90% range of a Poisson mean, from a count that need not be whole (Wilson and Hilferty's cube). */
export function poissonRange90(count: number): [low: number, high: number] {
  const gamma = (shape: number, sigmas: number) =>
    shape * Math.max(0, 1 - 1 / (9 * shape) + sigmas / (3 * Math.sqrt(shape))) ** 3;
  return [count > 0 ? gamma(count, -SIGMAS_OF_90_PERCENT) : 0, gamma(count + 1, SIGMAS_OF_90_PERCENT)];
}
