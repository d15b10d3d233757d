import { countAtLeast } from "../statistics/false-alarm-rate.ts";

/** An event takes with it every background trigger that has a detector's time this close. */
export const REMOVAL_REACH_SECONDS = 1;

/** Background triggers by rising rank. The arrays are of one length. */
export type BackgroundSample = {
  ranks: ArrayLike<number>;
  /** How many triggers each stands for; by default one. */
  weights?: ArrayLike<number>;
  /** The chunks that each is made of, numbered from 0: one array for slides, one for each detector across chunks. */
  chunks: readonly ArrayLike<number>[];
  chunkCount: number;
  /** Each detector's own time. Without them nothing can be removed. */
  gps?: readonly ArrayLike<number>[];
};

/** The background at or above a rank. */
export type TailCount = {
  count: number;
  /** Of the count, when the chunks are resampled. */
  variance: number;
  /** How many louder events were taken out of it. */
  removed: number;
};

export type ZeroLagEvent = { rank: number; gps: number };

/** The entries of a sample by the whole second of each of their times. */
function bySecond(gps: readonly ArrayLike<number>[]): Map<number, number[]> {
  const index = new Map<number, number[]>();
  for (const times of gps) {
    for (let entry = 0; entry < times.length; entry++) {
      const second = Math.floor(times[entry]!);
      if (!index.get(second)?.push(entry)) index.set(second, [entry]);
    }
  }
  return index;
}

/** A running count and each chunk's part in it, from which the variance under resampling follows without resampling. */
class ChunkTally {
  count = 0;
  #entries = 0;
  #weightSquares = 0;
  #chunkSquares = 0;
  readonly #sample: BackgroundSample;
  readonly #byChunk: Float64Array;

  constructor(sample: BackgroundSample) {
    this.#sample = sample;
    this.#byChunk = new Float64Array(sample.chunkCount);
  }

  change(entry: number, sign: 1 | -1): void {
    const weight = sign * (this.#sample.weights?.[entry] ?? 1);
    this.#entries += sign;
    // Rounding must not leave a trace of a background that is all gone.
    this.count = this.#entries === 0 ? 0 : this.count + weight;
    this.#weightSquares += sign * weight ** 2;
    for (const chunks of this.#sample.chunks) {
      const chunk = chunks[entry]!;
      this.#chunkSquares += weight * (2 * this.#byChunk[chunk]! + weight);
      this.#byChunk[chunk]! += weight;
    }
  }

  /** Never below that of counting the entries themselves. One chunk says nothing of the next. */
  get variance(): number {
    const { chunkCount, chunks } = this.#sample;
    if (chunkCount < 2) return this.count ** 2;
    const aboutMean = this.#chunkSquares - (chunks.length * this.count) ** 2 / chunkCount;
    return Math.max(this.#weightSquares, (aboutMean * chunkCount) / (chunkCount - 1));
  }
}

/**
 * The count of a background at or above any rank, with hierarchical removal: from the loudest of `events` down, for
 * as long as `isSignificant` holds, an event's triggers leave the background of all that is quieter than it.
 */
export class BackgroundTail {
  /** The events that were taken out, loudest first. */
  readonly removed: ZeroLagEvent[] = [];
  // A step function, by rising rank.
  readonly #ranks: Float64Array;
  readonly #counts: Float64Array;
  readonly #variances: Float64Array;

  constructor(
    sample: BackgroundSample,
    events: readonly ZeroLagEvent[] = [],
    isSignificant: (event: ZeroLagEvent, louder: TailCount) => boolean = () => true,
  ) {
    const { ranks, gps = [] } = sample;
    const size = ranks.length + events.length;
    const [steps, counts, variances] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    const tally = new ChunkTally(sample);
    const isGone = new Uint8Array(ranks.length);
    let [first, next] = [size, ranks.length - 1];
    const addStep = (rank: number) => {
      steps[--first] = rank;
      counts[first] = tally.count;
      variances[first] = tally.variance;
    };
    const countDownTo = (rank: number) => {
      for (; next >= 0 && ranks[next]! >= rank; next--) {
        if (isGone[next]) continue;
        tally.change(next, 1);
        addStep(ranks[next]!);
      }
    };
    let index: Map<number, number[]> | undefined;
    for (const event of events) {
      countDownTo(event.rank);
      if (!isSignificant(event, { count: tally.count, variance: tally.variance, removed: this.removed.length })) break;
      index ??= bySecond(gps);
      for (
        let second = Math.floor(event.gps - REMOVAL_REACH_SECONDS);
        second <= event.gps + REMOVAL_REACH_SECONDS;
        second++
      ) {
        for (const entry of index.get(second) ?? []) {
          if (isGone[entry] || gps.every((times) => Math.abs(times[entry]! - event.gps) > REMOVAL_REACH_SECONDS))
            continue;
          isGone[entry] = 1;
          if (entry > next) tally.change(entry, -1);
        }
      }
      this.removed.push(event);
      // Just below the event, which itself meets its own triggers.
      addStep(Math.max(ranks[next] ?? -Infinity, event.rank - Number.EPSILON * Math.max(1, Math.abs(event.rank))));
    }
    countDownTo(-Infinity);
    [this.#ranks, this.#counts, this.#variances] = [
      steps.subarray(first),
      counts.subarray(first),
      variances.subarray(first),
    ];
  }

  at(rank: number): TailCount {
    const step = this.#ranks.length - countAtLeast(this.#ranks, rank);
    let [low, high] = [0, this.removed.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.removed[middle]!.rank > rank) low = middle + 1;
      else high = middle;
    }
    return { count: this.#counts[step] ?? 0, variance: this.#variances[step] ?? 0, removed: low };
  }
}
