// Made-up backgrounds of H1 and L1, from GPS 0, whose true rates are known.

import type { Random } from "../../core/numerics/random.ts";
import type { NetworkBackground } from "../../core/ranking/network-rates.ts";

export const CHUNK_SECONDS = 86;
const SLIDES = 100;
const LEAST_RANK = 18;

export type Coincidence = { rank: number; gps: number[]; weight?: number };

export function backgroundOf(chunks: number, slides: Coincidence[], deep?: Coincidence[]): NetworkBackground {
  const searchedSeconds = chunks * CHUNK_SECONDS;
  const rising = slides.toSorted((a, b) => a.rank - b.rank);
  const timesOf = (all: Coincidence[]) => [0, 1].map((position) => Float64Array.from(all, ({ gps }) => gps[position]!));
  return {
    ranks: rising.map(({ rank }) => rank),
    seconds: SLIDES * searchedSeconds,
    searchedSeconds,
    isIndependent: true,
    chunkStartsGps: Array.from({ length: chunks }, (_, chunk) => chunk * CHUNK_SECONDS),
    chunkIndexes: rising.map(({ gps }) => Math.floor(gps[0]! / CHUNK_SECONDS)),
    gps: timesOf(rising),
    deep: deep && {
      seconds: searchedSeconds ** 2 / 0.1,
      leastStatistic: LEAST_RANK,
      statistics: Float64Array.from(deep, ({ rank }) => rank),
      weights: Float32Array.from(deep, ({ weight = 1 }) => weight),
      gps: timesOf(deep),
    },
  };
}

/** Noise that gives `count` triggers in the time searched, their number above a rank falling as exp(−rank). */
export function noiseBackground(random: Random, chunks: number, count = 20) {
  const seconds = chunks * CHUNK_SECONDS;
  const gps = () => [random.uniform(0, seconds), random.uniform(0, seconds)];
  const draw = (mean: number): Coincidence[] => {
    const all = [];
    const wait = () => -Math.log(random.uniform());
    for (let above = wait(); above < mean; above += wait())
      all.push({ rank: LEAST_RANK + Math.log(mean / above), gps: gps() });
    return all;
  };
  const [total, step] = [(count * seconds) / 0.1, 0.01];
  const deep = Array.from({ length: Math.floor(Math.log(total) / step) }, (_, i) => ({
    rank: LEAST_RANK + (i + 0.5) * step,
    weight: total * Math.exp(-i * step) * -Math.expm1(-step),
    gps: gps(),
  }));
  return { zeroLag: draw(count), slides: draw(SLIDES * count), deep };
}
