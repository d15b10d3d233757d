export const DAY_SECONDS = 86_400;

/** One network's time slides: their triggers' ranks in rising order, and their live time. */
export type Background = { ranks: ArrayLike<number>; seconds: number };
export type FalseAlarmRate = { perDay: number; isBound: boolean };

export function countAtLeast(risingRanks: ArrayLike<number>, rank: number): number {
  let [low, high] = [0, risingRanks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (risingRanks[middle]! < rank) low = middle + 1;
    else high = middle;
  }
  return risingRanks.length - low;
}

/** How often noise alone gives a rank at least this high. Ties count against the candidate. Null without slides. */
export function falseAlarmRate(rank: number, background: Background): FalseAlarmRate | null {
  if (background.seconds <= 0) return null;
  const louder = countAtLeast(background.ranks, rank);
  return { perDay: ((louder + 1) * DAY_SECONDS) / background.seconds, isBound: louder === 0 };
}

/** The chance that noise gives at least one trigger this rare in the time searched. */
export function pValue(farPerDay: number, searchedSeconds: number): number {
  return -Math.expm1((-farPerDay * searchedSeconds) / DAY_SECONDS);
}
