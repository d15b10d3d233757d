import type { Detector, Network } from "../../detector/network.ts";
import { allocate, kernels, largestIn } from "../../kernels/kernels.ts";
import type { Random } from "../../numerics/random.ts";
import { keepingChances } from "../sampling.ts";
import { reachesOf, travelsOf } from "./coincidences.ts";
import { HALF_TAPS } from "./fine-snr.ts";
import { LEAST_COUNTED_SNR, type SingleTrigger } from "./match.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";
import { fillPowers, type Peak, SLOPE_SAMPLES, type SnrSeries } from "./snr-series.ts";

/** A stretch stands for this many samples of the time searched: a third of a window, so it is vetoed whole or not at all. */
export const STRETCH_SAMPLES = 50;
/** What the quiet stretches of a chunk take, in all of its detectors. */
const QUIET_BYTES = 54_000;
/** In one detector and chunk. Beyond these, loud ones are thinned too: those of a peak of their own, and its tails. */
const MOST_LOUD = { counted: 16, tails: 3 };
const LOUD_POWER = LEAST_COUNTED_SNR ** 2;
/** Nearly every stretch of noise is this loud somewhere. */
const PLAIN_POWER = 7;
const LARGEST_INT16 = 32_767;

/** A piece of one detector's SNR series, with all that the statistic reads about any of its samples. Plain JSON. */
export type StretchDetail = {
  /** Of the first sample that it stands for. */
  gps: number;
  /** How many stretches it stands for, kept or not. */
  weight: number;
  /** The highest SNR² that it can give a coincidence. */
  power: number;
  /** What the stored integers are multiplied by. */
  scale: number;
  sensitivities: number[];
  peaks: (Peak & { single: SingleTrigger })[];
};

/** One detector's stretches of one chunk. `samples` has one after another. */
export type ChunkStretches = {
  detector: Detector;
  detail: { bandwidthsHz: number[]; stretches: StretchDetail[] };
  samples: Int16Array;
};

/** The samples that a stretch holds before and after those that it stands for. */
export const marginOf = (network: Network, position: number) => reachesOf(network)[position]! + HALF_TAPS;

/** Which of the stretches that start at `firsts` to keep: the loud, and equally many of each lower SNR². */
function choose(
  series: SnrSeries,
  firsts: readonly number[],
  { reach, counted, quietCount }: { reach: number; counted: readonly Peak[]; quietCount: number },
  random: Random,
) {
  const all = firsts.map((first) => {
    const power = largestIn(series.envelope, first - reach, STRETCH_SAMPLES + 2 * reach);
    const isOfPeak = counted.some(({ sample }) => sample >= first - reach && sample < first + STRETCH_SAMPLES + reach);
    return { first, power, kind: isOfPeak ? ("counted" as const) : power >= LOUD_POWER ? ("tails" as const) : "quiet" };
  });
  const kept: { first: number; power: number; weight: number }[] = [];
  for (const [kind, own] of Map.groupBy(all, (stretch) => stretch.kind)) {
    // Even steps through them in order of SNR leave no range of it empty by chance.
    own.sort((a, b) => a.power - b.power);
    const importances = own.map(({ power }) => Math.exp(Math.min(Math.max(power, PLAIN_POWER), 2 * LOUD_POWER) / 2));
    let reached = random.uniform();
    keepingChances(importances, { ...MOST_LOUD, quiet: quietCount }[kind]!).forEach((chance, index) => {
      reached += chance;
      if (reached < 1) return;
      reached--;
      kept.push({ ...own[index]!, weight: 1 / chance });
    });
  }
  return kept.sort((a, b) => a.first - b.first);
}

/**
 * A weighted sample of the stretches that start at the samples `firsts`, which together are the time searched.
 * `counted` are the peaks that the run learns from.
 */
export function keepStretches(
  series: SnrSeries,
  { network, position, originGps }: { network: Network; position: number; originGps: number },
  firsts: readonly number[],
  counted: readonly Peak[],
  random: Random,
): Omit<ChunkStretches, "detector"> {
  const [margin, travels] = [marginOf(network, position), travelsOf(network)];
  const templateCount = series.bandwidthsHz.length;
  const floats = 2 * (STRETCH_SAMPLES + 2 * margin);
  const quietCount = QUIET_BYTES / travels.length / (2 * floats * templateCount);
  const chosen = choose(series, firsts, { reach: travels[position]! + 1, counted, quietCount }, random);
  const samples = new Int16Array(chosen.length * templateCount * floats);
  const stretches = chosen.map(({ first, power, weight }, index): StretchDetail => {
    const start = first - margin;
    const pieces = series.bandwidthsHz.map((_, template) =>
      series.snrs.subarray(2 * (template * series.length + start)).subarray(0, floats),
    );
    const largest = Math.max(
      1,
      ...pieces.map((piece) => piece.reduce((most, own) => Math.max(most, Math.abs(own)), 0)),
    );
    const scale = largest / LARGEST_INT16;
    pieces.forEach((piece, template) => {
      const from = (index * templateCount + template) * floats;
      for (let at = 0; at < floats; at++) samples[from + at] = Math.round(piece[at]! / scale);
    });
    const peaks = series.peaks
      .filter(({ sample }) => sample >= start - SLOPE_SAMPLES && sample < start + floats / 2 + SLOPE_SAMPLES)
      .map((peak) => {
        const { sample, template, snrSquared } = peak;
        return { sample: sample - start, template, snrSquared, single: series.singleTriggerOf(peak) };
      });
    const middle = first + STRETCH_SAMPLES / 2;
    const sensitivities = pieces.map((_, template) => Number(series.sensitivityAt(template, middle).toPrecision(5)));
    return { gps: originGps + first / SNR_RATE_HZ, weight, power, scale, sensitivities, peaks };
  });
  return { detail: { bandwidthsHz: series.bandwidthsHz.map((hz) => Number(hz.toPrecision(5))), stretches }, samples };
}

/** A kept stretch, ready to be paired. `chunk` tells those of different chunks apart. */
export type Stretch = StretchDetail & { chunk: number; bandwidthsHz: number[]; samples: Int16Array };

/** Shows one stretch at a time as an SNR series. Make it and use it inside one `withScratch`. */
export class StretchSeries implements SnrSeries {
  readonly length: number;
  readonly snrs: Float32Array;
  readonly powers: Float32Array;
  readonly envelope: Float32Array;
  peaks: Stretch["peaks"] = [];
  bandwidthsHz: number[] = [];
  readonly #floats: number;
  #shown: Stretch | undefined;

  constructor(margin: number, templateCount: number) {
    this.#floats = 2 * (STRETCH_SAMPLES + 2 * margin);
    // The kernels take four samples at a time.
    this.length = 4 * Math.ceil(this.#floats / 8);
    this.envelope = allocate(this.length);
    this.powers = allocate(templateCount * this.length);
    this.snrs = allocate(2 * this.powers.length).fill(0);
  }

  show(stretch: Stretch): void {
    if (stretch === this.#shown) return;
    this.#shown = stretch;
    this.peaks = stretch.peaks;
    this.bandwidthsHz = stretch.bandwidthsHz;
    for (let from = 0, to = 0; from < stretch.samples.length; from += this.#floats, to += 2 * this.length)
      this.snrs.set(stretch.samples.subarray(from, from + this.#floats), to);
    kernels.scaleInPlace(this.snrs.byteOffset, this.snrs.length, stretch.scale);
    fillPowers(this);
  }

  sensitivityAt(template: number): number {
    return this.#shown!.sensitivities[template]!;
  }

  singleTriggerOf(peak: Stretch["peaks"][number]): SingleTrigger {
    return peak.single;
  }
}
