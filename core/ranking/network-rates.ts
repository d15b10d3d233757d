import { byRisingStatistic, type DeepBackground } from "../search/deep-background.ts";
import { type Background, DAY_SECONDS, type FalseAlarmRate, pValue } from "../statistics/false-alarm-rate.ts";
import { poissonRange90 } from "../statistics/poisson.ts";
import { type Agreement, agreementOf } from "./agreement.ts";
import {
  type BackgroundSample,
  BackgroundTail,
  REMOVAL_REACH_SECONDS,
  type TailCount,
  type ZeroLagEvent,
} from "./background-tail.ts";

/** One network's backgrounds: the slides within its chunks, and perhaps the pairs across them. */
export type NetworkBackground = Background & {
  searchedSeconds: number;
  /** False if the model learned from some of the data that the ranks are of. */
  isIndependent: boolean;
  /** Where each chunk's searched time starts, in rising order. */
  chunkStartsGps: readonly number[];
  /** For each of the ranks, its chunk's place among those. */
  chunkIndexes: ArrayLike<number>;
  /** For each of the ranks, every detector's own time. Needed with a deep background. */
  gps?: readonly ArrayLike<number>[];
  deep?: DeepBackground;
};

export type NetworkRate = FalseAlarmRate & {
  /** 90%, from resampling the chunks. */
  rangePerDay: [number, number];
  source: "slides" | "deep";
  /** How many louder events were taken out of the background first. */
  removedEvents: number;
  /** Against the background with every event left in. */
  wholePerDay: number;
};

/** Only the slides see detectors that are noisy in the same hours, so they stand wherever they count this many. */
export const LEAST_SLIDE_TRIGGERS = 50;
/** An event this significant leaves the background of those below it. */
export const REMOVAL_P_VALUE = 0.001;

/** For each time, the place of the last chunk that starts before it, or else of the first. */
function chunksAt(times: Float64Array, startsGps: readonly number[]): Uint32Array {
  const [places, starts] = [new Uint32Array(times.length), Float64Array.from(startsGps)];
  for (let entry = 0; entry < times.length; entry++) {
    const time = times[entry]!;
    let place = 0;
    // No branch, which would be guessed wrong half of the time.
    for (let left = starts.length; left > 1; left -= left >> 1)
      place += (left >> 1) & -+(starts[place + (left >> 1)]! < time);
    places[entry] = place;
  }
  return places;
}

function sampleOf(deep: DeepBackground, chunkStartsGps: readonly number[]): BackgroundSample {
  const { statistics: ranks, weights, gps } = byRisingStatistic(deep);
  const chunks = gps.map((times) => chunksAt(times, chunkStartsGps));
  return { ranks, weights, chunks, chunkCount: chunkStartsGps.length, gps };
}

/** The share of a background's live time that is left when the seconds about some events are out of every detector. */
export function liveShare(events: number, { searchedSeconds, gps }: NetworkBackground): number {
  const left = Math.max(0.1, 1 - (2 * REMOVAL_REACH_SECONDS * events) / searchedSeconds);
  return events === 0 ? 1 : left ** (gps?.length ?? 2);
}

type Tails = { slides: BackgroundTail; deep?: BackgroundTail };

/** False-alarm rates in one network, from whichever of its backgrounds can best tell. */
export class NetworkRates {
  readonly background: NetworkBackground;
  /** Null without a deep background. */
  readonly agreement: Agreement | null = null;
  readonly #whole: Tails;
  readonly #quoted: Tails;
  #deepRanks: ArrayLike<number> = [];

  /** `zeroLag` is loudest first; `allSeconds` is the time searched in every network, which an event's p counts. */
  constructor(background: NetworkBackground, zeroLag: readonly ZeroLagEvent[], allSeconds: number) {
    const { ranks, seconds, chunkIndexes, chunkStartsGps, gps, deep } = background;
    const slides: BackgroundSample = { ranks, chunks: [chunkIndexes], chunkCount: chunkStartsGps.length, gps };
    this.background = background;
    this.#whole = this.#quoted = { slides: new BackgroundTail(slides) };
    if (!deep || seconds <= 0 || deep.seconds <= seconds) return;
    const across = sampleOf(deep, chunkStartsGps);
    const tail = new BackgroundTail(across);
    this.agreement = agreementOf(
      slides,
      { tail: this.#whole.slides, seconds },
      { tail, seconds: deep.seconds, leastRank: deep.leastStatistic },
    );
    if (this.agreement.verdict === "slides louder") return;
    this.#whole.deep = tail;
    this.#deepRanks = across.ranks;
    const isSignificant = ({ rank }: ZeroLagEvent, louder: TailCount) =>
      rank >= deep.leastStatistic && pValue(this.#perDay(louder, deep.seconds), allSeconds) < REMOVAL_P_VALUE;
    if (!zeroLag[0] || !isSignificant(zeroLag[0], tail.at(zeroLag[0].rank))) return;
    const thinned = new BackgroundTail(across, zeroLag, isSignificant);
    this.#quoted = { slides: new BackgroundTail(slides, thinned.removed), deep: thinned };
  }

  /** The events that hierarchical removal took out, loudest first. */
  get removed(): readonly ZeroLagEvent[] {
    return this.#quoted.slides.removed;
  }

  /** In rising order; none unless rates are quoted from the deep background. */
  get deepRanks(): ArrayLike<number> {
    return this.#deepRanks;
  }

  /** Null without slides. Ties count against the candidate. */
  at(rank: number): NetworkRate | null {
    if (this.background.seconds <= 0) return null;
    const { louder, seconds, source, perDay } = this.#measure(this.#quoted, rank);
    const { count, variance, removed } = louder;
    // The count is worth this many independent triggers.
    const worth = count > 0 ? count ** 2 / variance : 0;
    const perTrigger = DAY_SECONDS / (seconds * liveShare(removed, this.background));
    const [low, high] = poissonRange90(worth).map((end) => end * (count > 0 ? count / worth : 1) * perTrigger);
    return {
      perDay,
      isBound: count === 0,
      // A weighted count can be far below 1, but says no more than an empty background does.
      rangePerDay: [count < 1 ? 0 : Math.min(low!, perDay), Math.max(high!, perDay, poissonRange90(0)[1] * perTrigger)],
      source,
      removedEvents: removed,
      wholePerDay: removed === 0 ? perDay : this.#measure(this.#whole, rank).perDay,
    };
  }

  #perDay({ count, removed }: Omit<TailCount, "variance">, seconds: number): number {
    return ((count + 1) * DAY_SECONDS) / (seconds * liveShare(removed, this.background));
  }

  #measure(tails: Tails, rank: number) {
    const { seconds, deep } = this.background;
    const inSlides = tails.slides.at(rank);
    if (!tails.deep || inSlides.count >= LEAST_SLIDE_TRIGGERS || rank < deep!.leastStatistic)
      return { louder: inSlides, seconds, source: "slides" as const, perDay: this.#perDay(inSlides, seconds) };
    const louder = tails.deep.at(rank);
    // No rate may exceed that of a quieter rank, where the slides stand.
    const leastQuoted = Math.min(LEAST_SLIDE_TRIGGERS, tails.slides.at(deep!.leastStatistic).count);
    const most = this.#perDay({ count: Math.max(leastQuoted, inSlides.count), removed: inSlides.removed }, seconds);
    return {
      louder,
      seconds: deep!.seconds,
      source: "deep" as const,
      perDay: Math.min(most, this.#perDay(louder, deep!.seconds)),
    };
  }
}
