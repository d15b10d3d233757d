/** The chance that a normal variable lies more than `sigma` above its mean. Good to 1e-12 of itself. */
export function normalTail(sigma: number): number {
  if (sigma < 0) return 1 - normalTail(-sigma);
  const density = Math.exp(-(sigma ** 2) / 2) / Math.sqrt(2 * Math.PI);
  if (sigma < 3) {
    let sum = 0;
    for (let [term, n] = [sigma, 1]; term > 1e-17; n += 2, term *= sigma ** 2 / n) sum += term;
    return 0.5 - density * sum;
  }
  // Laplace's continued fraction, which keeps its precision far out.
  let fraction = sigma;
  for (let n = 80; n > 0; n--) fraction = sigma + n / fraction;
  return density / fraction;
}

/** The one-sided Gaussian equivalent of a p-value; 0 from p = 0.5 up. */
export function sigmaOf(pValue: number): number {
  if (pValue >= 0.5) return 0;
  let [low, high] = [0, 38];
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (normalTail(middle) > pValue) low = middle;
    else high = middle;
  }
  return low;
}
