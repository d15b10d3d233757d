// Rarity is measured by the count of events at least as rare that noise alone gives: FAR × T. Noise is uniform in it.

/** An injection that became a candidate: how rare it came out, and its part of VT. */
export type FoundSignal = { noiseCount: number; weight: number };

/** How much likelier a rarity is for a signal than for noise, among the events up to `mostCount`. */
export type DensityRatio = (noiseCount: number, isBeyondBackground?: boolean) => number;

const BIN_FACTOR = Math.sqrt(10);
const LEAST_IN_BIN = 8;
/** With fewer found injections, their density is no better than the assumed one. */
export const LEAST_FOUND_SIGNALS = 40;

type Bin = { low: number; high: number; weight: number; count: number };

const densityOf = ({ low, high, weight }: Bin) => weight / (high - low);

/** From the commonest down. Neighbours are joined until each holds enough, and no rarer bin is thinner. */
function binsOf(signals: readonly FoundSignal[], mostCount: number): Bin[] {
  const rarest = signals.reduce((least, { noiseCount }) => Math.min(least, noiseCount), mostCount);
  const bins: Bin[] = [];
  for (let high = mostCount; high >= rarest; high /= BIN_FACTOR) {
    const low = high / BIN_FACTOR < rarest ? 0 : high / BIN_FACTOR;
    const own = signals.filter(({ noiseCount }) => noiseCount > low && noiseCount <= high);
    let bin = { low, high, weight: own.reduce((sum, { weight }) => sum + weight, 0), count: own.length };
    for (
      let last = bins.at(-1);
      last && (last.count < LEAST_IN_BIN || densityOf(bin) < densityOf(last));
      last = bins.at(-1)
    ) {
      bins.pop();
      bin = { low, high: last.high, weight: last.weight + bin.weight, count: last.count + bin.count };
    }
    bins.push(bin);
  }
  return bins;
}

/** Measured in bins, and interpolated between them in the logarithms. */
export function measuredDensityRatio(signals: readonly FoundSignal[], mostCount: number): DensityRatio {
  const bins = binsOf(signals, mostCount);
  const total = bins.reduce((sum, { weight }) => sum + weight, 0);
  // Signals are about uniform in the logarithm, and then a bin's mean ratio holds at this point of it.
  const points = bins.map((bin) => ({
    ln: Math.log(bin.low > 0 ? (bin.high - bin.low) / Math.log(bin.high / bin.low) : bin.high / 2),
    lnRatio: Math.log((densityOf(bin) * mostCount) / total),
  }));
  return (noiseCount) => {
    const ln = Math.log(noiseCount);
    const next = points.findIndex((point) => point.ln < ln);
    if (next <= 0) return Math.exp(points.at(next)!.lnRatio);
    const [from, to] = [points[next - 1]!, points[next]!];
    return Math.exp(from.lnRatio + ((ln - from.ln) / (to.ln - from.ln)) * (to.lnRatio - from.lnRatio));
  };
}

/** The network SNR² at which noise gives about one event in a short run. */
const TYPICAL_POWER = 45;

/** Without injections: signals fall as SNR⁻³, and Gaussian noise as exp(−SNR²/2). */
export function assumedDensityRatio(mostCount: number): DensityRatio {
  const powerAt = (noiseCount: number) => Math.max(25, TYPICAL_POWER - 2 * Math.log(noiseCount));
  return (noiseCount, isBeyondBackground) => {
    const asRare = (powerAt(mostCount) / powerAt(noiseCount)) ** 1.5;
    // Every signal beyond the background gets the same bound.
    return ((isBeyondBackground ? asRare : (3 * asRare) / powerAt(noiseCount)) * mostCount) / noiseCount;
  };
}
