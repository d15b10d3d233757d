import { Random } from "../numerics/random.ts";
import { shareOut } from "./sampling.ts";

/** A weighted sample of coincidences, in any order. The arrays are of one length. */
export type WeightedCoincidences = {
  statistics: Float64Array;
  /** How many clustered coincidences each entry stands for. */
  weights: Float32Array;
  /** Each detector's own time, in the order of `detectorsOf`. */
  gps: Float64Array[];
};

/** One network's coincidences of peaks from different chunks. */
export type DeepBackground = WeightedCoincidences & {
  /** The live time that it stands for. */
  seconds: number;
  /** From here up the sample is complete. */
  leastStatistic: number;
};

/** In one network's deep background. */
export const MOST_ENTRIES = 300_000;
/** Shifts of 0.1 s within a shorter block would not reach 5σ. */
const LEAST_BLOCK_SECONDS = 4.1 * 86_400;

/** Splits a network's chunks, in order of time, into blocks of equal live time: noise changes over the weeks. */
export function blocksOf<Chunk extends { searchedSeconds: number }>(chunks: readonly Chunk[]): Chunk[][] {
  const total = chunks.reduce((sum, { searchedSeconds }) => sum + searchedSeconds, 0);
  const blocks = Array.from({ length: Math.max(1, Math.floor(total / LEAST_BLOCK_SECONDS)) }, (): Chunk[] => []);
  let before = 0;
  for (const chunk of chunks.filter(({ searchedSeconds }) => searchedSeconds > 0)) {
    blocks[Math.floor((blocks.length * before) / total)]!.push(chunk);
    before += chunk.searchedSeconds;
  }
  return blocks;
}

/** Stable, and quick for what is in order already. */
export function byRisingStatistic(sample: WeightedCoincidences): WeightedCoincidences {
  const { statistics, weights, gps } = sample;
  let inOrder = 1;
  while (inOrder < statistics.length && statistics[inOrder - 1]! <= statistics[inOrder]!) inOrder++;
  if (inOrder >= statistics.length) return sample;
  const order = Uint32Array.from(statistics.keys()).sort((a, b) => statistics[a]! - statistics[b]!);
  const sorted = (values: ArrayLike<number>) => new Float64Array(order).map((entry) => values[entry]!);
  return { statistics: sorted(statistics), weights: new Float32Array(sorted(weights)), gps: gps.map(sorted) };
}

/** The samples as one, of about `most` entries at the most: only the crowded ranges of the statistic are thinned. */
export function joinCoincidences(samples: readonly WeightedCoincidences[], most = Infinity): WeightedCoincidences {
  const counts = new Map<number, number>();
  for (const { statistics } of samples)
    for (const statistic of statistics) counts.set(Math.floor(statistic), (counts.get(Math.floor(statistic)) ?? 0) + 1);
  const shares = shareOut(Array(counts.size).fill(1), [...counts.values()], most);
  const chances = new Map([...counts].map(([level, count], index) => [level, shares[index]! / count]));
  const random = new Random("thinning");
  const kept = samples.map(({ statistics }) =>
    Uint32Array.from(statistics.keys()).filter((at) => random.uniform() < chances.get(Math.floor(statistics[at]!))!),
  );
  const length = kept.reduce((sum, own) => sum + own.length, 0);
  const joined = {
    statistics: new Float64Array(length),
    weights: new Float32Array(length),
    gps: (samples[0]?.gps ?? []).map(() => new Float64Array(length)),
  };
  let to = 0;
  samples.forEach(({ statistics, weights, gps }, index) => {
    for (const from of kept[index]!) {
      joined.statistics[to] = statistics[from]!;
      joined.weights[to] = weights[from]! / chances.get(Math.floor(statistics[from]!))!;
      for (const [position, times] of gps.entries()) joined.gps[position]![to] = times[from]!;
      to++;
    }
  });
  return joined;
}
