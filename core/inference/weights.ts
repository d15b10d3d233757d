import type { Random } from "../numerics/random.ts";

// Importance weights are kept as logarithms: a loud event's likelihood ratio overflows a double.

export function lnSum(lnWeights: ArrayLike<number>): number {
  let [most, sum] = [-Infinity, 0];
  for (let i = 0; i < lnWeights.length; i++) most = Math.max(most, lnWeights[i]!);
  if (most === -Infinity) return most;
  for (let i = 0; i < lnWeights.length; i++) sum += Math.exp(lnWeights[i]! - most);
  return most + Math.log(sum);
}

/** Weights that add up to 1; zeros if there is no weight at all. */
export function sharesOf(lnWeights: readonly number[]): number[] {
  const total = lnSum(lnWeights);
  return lnWeights.map((ln) => (ln === -Infinity ? 0 : Math.exp(ln - total)));
}

/** Kish's effective sample size. */
export function effectiveCount(shares: readonly number[]): number {
  const squares = shares.reduce((sum, share) => sum + share * share, 0);
  return squares > 0 ? 1 / squares : 0;
}

/** The shares, flattened until they rest on `least` draws: a proposal fitted to one lucky draw would collapse. */
export function temperedShares(lnWeights: readonly number[], least: number): number[] {
  for (let power = 1; ; power *= 0.7) {
    const shares = sharesOf(lnWeights.map((ln) => power * ln));
    if (effectiveCount(shares) >= least || power < 1e-9) return shares;
  }
}

/** `count` indices in proportion to `shares`, by systematic resampling. */
export function resample(random: Random, shares: readonly number[], count: number): number[] {
  const indices: number[] = [];
  let owed = random.uniform();
  shares.forEach((share, index) => {
    for (owed += share * count; owed >= 1 && indices.length < count; owed--) indices.push(index);
  });
  return indices;
}

/** Of values in rising order. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const place = share * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below]! + (place - below) * (sorted[Math.ceil(place)]! - sorted[below]!);
}

/** Places that fill the unit cube more evenly than random ones: Roberts's additive sequence. */
export function evenPlaces(axes: number, count: number): number[][] {
  let root = 2;
  for (let i = 0; i < 30; i++) root = (1 + root) ** (1 / (axes + 1));
  return Array.from({ length: count }, (_, n) =>
    Array.from({ length: axes }, (_, i) => (0.5 + (n + 1) / root ** (i + 1)) % 1),
  );
}
