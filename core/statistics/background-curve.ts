import type { FalseAlarmRate } from "./false-alarm-rate.ts";
import { DAY_SECONDS } from "./false-alarm-rate.ts";
import { poissonBands } from "./poisson.ts";

export type BackgroundPoint = {
  rank: number;
  farPerDay: number;
  /** No background trigger is this loud, so the rate is an upper bound. */
  isBound: boolean;
  /** Zero-lag triggers at or above `rank` that noise alone would give. */
  expected: number;
  /** The Poisson ranges of that count at 1, 2 and 3 σ. */
  bands: [low: number, high: number][];
};

/** The loudest 50 ranks are all drawn; below them the count grows by this factor from point to point. */
const COUNT_STEP = 1.02;

/**
 * False-alarm rates at the ranks of one or more backgrounds, each in rising order, thinned for drawing. The curve is
 * carried on as a bound to `loudestRank` if that is above them all.
 */
export function backgroundCurve(
  backgrounds: readonly ArrayLike<number>[],
  farOf: (rank: number) => FalseAlarmRate | null,
  searchedSeconds: number,
  loudestRank = -Infinity,
): BackgroundPoint[] {
  const chosen = new Set<number>();
  if (backgrounds.every((ranks) => loudestRank > (ranks[ranks.length - 1] ?? -Infinity))) chosen.add(loudestRank);
  for (const ranks of backgrounds) {
    for (let count = 1; count < ranks.length; count = Math.ceil(count * COUNT_STEP))
      chosen.add(ranks[ranks.length - count]!);
    if (ranks.length > 0) chosen.add(ranks[0]!);
  }
  return [...chosen]
    .sort((a, b) => a - b)
    .flatMap((rank) => {
      const far = farOf(rank);
      if (!far) return [];
      const expected = (far.perDay * searchedSeconds) / DAY_SECONDS;
      return { rank, farPerDay: far.perDay, isBound: far.isBound, expected, bands: poissonBands(expected) };
    });
}

const ALL_DRAWN = 1000;

/** Of a list that is loudest first, for drawing: the first thousand, then ever fewer, and the last. */
export function thinLoudest<T>(points: readonly T[]): T[] {
  return points.filter((_, i) => i % Math.ceil((i + 1) / ALL_DRAWN) ** 2 === 0 || i === points.length - 1);
}

/** Limits for an axis that hold both values, on multiples of a round `step` that fits up to ten times between them. */
export function roundRange(least: number, most: number): { min: number; max: number; step: number } {
  const span = Math.max(most - least, 0.05);
  const decade = 10 ** Math.floor(Math.log10(span / 8));
  const step = [1, 2, 5, 10].map((factor) => factor * decade).find((size) => span / size <= 8)!;
  const multiple = (count: number) => Number((count * step).toPrecision(12));
  return { min: multiple(Math.floor(least / step)), max: multiple(Math.floor(most / step) + 1), step };
}

type Point = [rank: number, value: number];

/** A count at or above a rank holds back to the rank before it. */
export function staircase(points: Point[]): Point[] {
  return points.flatMap(([x, y], i): Point[] => [
    [points[i - 1]?.[0] ?? x, y],
    [x, y],
  ]);
}

/** A few glitches' logits lie far below this, and would crowd all else into a corner. */
export const LEAST_SHOWN_RANK = -10;

/** The ends of a rank axis, from ranks that rise and ranks that fall. The loudest trigger is always between them. */
export function shownRanks(
  rising: readonly { rank: number }[],
  falling: readonly { rank: number }[],
): [number, number] {
  const ends = [rising[0], rising.at(-1), falling[0], falling.at(-1)].flatMap((point) => point?.rank ?? []);
  const most = Math.max(...ends);
  return [Math.max(Math.min(...ends), Math.min(LEAST_SHOWN_RANK, falling[0]?.rank ?? most)), most];
}
