import { Random } from "../numerics/random.ts";
import { DAY_SECONDS } from "../statistics/false-alarm-rate.ts";

/** Something under the old ranking and under the new. */
type OldAndNew<T> = readonly [old: T, new: T];

/** One network's slides and injections, chunk by chunk. An injection that did not trigger ranks at −∞. */
export type PairedSample = {
  farPerDay: number;
  chunks: { backgroundSeconds: number; background: OldAndNew<number[]>; injections: OldAndNew<number>[] }[];
};

/** How the new ranking does against the old, on the same injections at equal false-alarm rates. */
export type RetrainingVerdict = {
  /** Better or worse only by more than twice the error. */
  outcome: "better" | "worse" | "unclear";
  /** One, unless the networks' slides reach different rates. */
  farsPerDay: number[];
  injections: number;
  foundBefore: number;
  found: number;
  /** Found only by the new ranking, and only by the old. */
  gained: number;
  lost: number;
  /** In the share of the injections that is found, and its standard error. */
  difference: number;
  error: number;
};

const RESAMPLINGS = 200;
const SIDES = [0, 1] as const;

/** Counts what each ranking finds when every chunk is taken as many times as `copies` says. */
function counter({ farPerDay, chunks }: PairedSample) {
  const loudestFirst = SIDES.map((side) =>
    chunks
      .flatMap(({ background }, chunk) => background[side].map((rank) => ({ rank, chunk })))
      .sort((a, b) => b.rank - a.rank),
  );
  return (copies: readonly number[]) => {
    const seconds = chunks.reduce((sum, chunk, i) => sum + copies[i]! * chunk.backgroundSeconds, 0);
    // A rate is (louder + 1) / time. A resampling that falls short of the rate takes the lowest that it reaches.
    const allowed = Math.max(0, (farPerDay * seconds) / DAY_SECONDS - 1 + 1e-9);
    const [oldCut, newCut] = loudestFirst.map((background) => {
      let louder = 0;
      for (const { rank, chunk } of background) {
        louder += copies[chunk]!;
        if (louder > allowed) return rank;
      }
      return -Infinity;
    }) as [number, number];
    const counts = { injections: 0, foundBefore: 0, gained: 0, lost: 0 };
    for (const [i, { injections }] of chunks.entries()) {
      for (const [oldRank, newRank] of injections) {
        const [was, is] = [oldRank > oldCut, newRank > newCut];
        counts.injections += copies[i]!;
        if (was) counts.foundBefore += copies[i]!;
        if (was !== is) counts[is ? "gained" : "lost"] += copies[i]!;
      }
    }
    return counts;
  };
}

/**
 * Null without injections. The error comes from resampling whole chunks, which moves the thresholds too: one glitch
 * can set them. It is never less than that of the paired injections alone.
 */
export function retrainingVerdict(samples: readonly PairedSample[]): RetrainingVerdict | null {
  const counters = samples.map(counter);
  const total = (copiesOf: (chunks: number) => number[]) => {
    const parts = counters.map((count, i) => count(copiesOf(samples[i]!.chunks.length)));
    const sum = (key: keyof (typeof parts)[number]) => parts.reduce((all, part) => all + part[key], 0);
    return { injections: sum("injections"), foundBefore: sum("foundBefore"), gained: sum("gained"), lost: sum("lost") };
  };
  const counts = total((chunks) => Array(chunks).fill(1));
  const { injections, foundBefore, gained, lost } = counts;
  if (injections === 0) return null;
  const difference = (gained - lost) / injections;

  const random = new Random("retraining verdict");
  const resampled = (chunks: number) => {
    const copies = Array<number>(chunks).fill(0);
    for (let i = 0; i < chunks; i++) copies[random.integer(chunks)]!++;
    return copies;
  };
  const differences = Array.from({ length: RESAMPLINGS }, () => total(resampled)).flatMap((own) =>
    own.injections > 0 ? (own.gained - own.lost) / own.injections : [],
  );
  const mean = differences.reduce((sum, own) => sum + own, 0) / differences.length;
  const scatter = Math.sqrt(differences.reduce((sum, own) => sum + (own - mean) ** 2, 0) / differences.length);
  const error = Math.max(scatter, Math.sqrt(Math.max(1, gained + lost)) / injections);
  return {
    outcome: Math.abs(difference) <= 2 * error ? "unclear" : difference > 0 ? "better" : "worse",
    farsPerDay: [...new Set(samples.map(({ farPerDay }) => farPerDay))],
    ...counts,
    found: foundBefore + gained - lost,
    difference,
    error,
  };
}
