import type { ByDetector, Detector, Network } from "../detector/network.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import type { Population } from "../simulation/population.ts";
import type { Span } from "../time/segments.ts";
import type { Chunk } from "./chunks.ts";
import type { Conditioned } from "./conditioning.ts";
import type { WeightedCoincidences } from "./deep-background.ts";
import type { RunSettings } from "./run-settings.ts";
import type { Recovery, SlideResult, WindowResult } from "./trigger.ts";

/** One setting that the user may change. The command line, the API's schema and the window's form are made of these. */
export type EngineOption = { flag: string; help: string; label: string } & (
  | { kind: "number"; key: string; least: number; most?: number; defaultText?: string }
  | { kind: "range"; key: keyof Pick<Population, "mass" | "j0" | "vMax"> }
);

/** What an engine keeps of one detector in one chunk, for when the run ends. The field's name is the stored one. */
export type KeptPeaks = { detector: string; seconds: number; rings: object[]; noise?: object };

/** What it keeps of one detector in one chunk, to pair with other chunks. `detail` is plain JSON. */
export type KeptSeries = { detector: string; detail: object; samples: Int16Array };

/** What the analyst says of a moment. A merger counts as a signal. `detector` is where a glitch is. */
export type PeakLabel = { gps: number; detector: Detector | null; kind: "signal" | "glitch" | "noise" };

/** All that an engine may learn from. `zeroLag` are the triggers' matches. */
export type TrainingData = { peaks: KeptPeaks[]; zeroLag: object[]; labels: PeakLabel[] };

/** One of the terms that add up to a statistic. The name fits into a sentence. */
export type StatisticPart = { name: string; detector?: Detector; value: number };

/** One chunk, ready to be searched at any slide. It lasts until the enclosing `withScratch` ends. */
export type ChunkScan = {
  /** The clustered triggers and the live time at each shift, in windows; shift 0 is the zero lag. */
  slides(shifts: readonly number[]): SlideResult[];
  /** Every zero-lag window, triggering or not. */
  windows?(): WindowResult[];
  keptPeaks?(): KeptPeaks[];
  keptSeries?(): KeptSeries[];
};

/** A chunk with signals in it. All that is estimated of the noise comes from `clean`, the same without them. */
export type InjectedChunk = { chunk: Chunk; conditioned: ByDetector<Conditioned>; clean: ByDetector<Conditioned> };

/** What an engine does after the last chunk. */
export type Finish<Own> = {
  /** Settings to add, which must be plain JSON. */
  learn(settings: RunSettings & Own, training: TrainingData): Partial<Own>;
  /** Each trigger's final statistic, by the settings with those added. */
  statistic(settings: RunSettings & Own): (match: object) => number;
  /** What that must pass. */
  threshold(settings: RunSettings & Own): number;
  /** How many labels the run has learned from; undefined if it cannot learn from any. */
  labelsUsed(settings: RunSettings & Own): number | undefined;
  /** What the run has learned that casts doubt on its false-alarm rates. */
  warnings?(settings: RunSettings & Own): string[];
};

/** How an engine pairs what it kept of different chunks, for the deep background. */
export type Pairing<Own> = {
  /** Gathers some days of one network, a chunk at a time. `slices` are plain records, one for each call of `pair`. */
  block(network: Network): {
    add(searchedSeconds: number, kept: readonly KeptSeries[]): void;
    /** The live time that the slices stand for together. */
    seconds(): number;
    slices(): object[];
    /** Begins the next days in the same memory, which spoils the slices. */
    clear(): void;
  };
  pair(settings: RunSettings & Own, slice: object): WeightedCoincidences;
};

/** A way to search. `Own` are its settings. A new one is a folder, and a line in engines.ts. */
export type Engine<Own extends object = object> = {
  /** As it is stored, and given to `--engine`. */
  name: string;
  title: string;
  /** For an axis or a column. */
  statisticName: string;
  /** Its share of an analysis's false alarms, fixed beforehand. An analysis leaves out an engine with none. */
  trialWeight: number;
  defaults: Own;
  /** Where an analysis departs from those. */
  analysisDefaults?: Partial<Own>;
  options: readonly EngineOption[];
  describe(settings: RunSettings & Own): [name: string, value: string][];

  /** How a classifier's logit ranks its triggers. */
  withModel: {
    rankName: string;
    rank(statistic: number, logit: number): number;
    /** The statistic has no part in that rank. */
    isScoreAlone: boolean;
  };
  /** Whether its scans give `windows`, and its recoveries the loudest. */
  hasWindows: boolean;
  /** Whether a run with slides also pairs its peaks across chunks. */
  hasDeepBackground: boolean;

  /** Once a run, from the noise of one chunk: settings to add, which must be plain JSON. */
  prepare?(settings: RunSettings & Own, noises: ByDetector<NoiseSpectrum>, highHz: number): Partial<Own>;
  /** The settings that `prepare` and `finish` add: no part of a request. */
  addedSettings?: readonly string[];
  scan(
    chunk: Chunk,
    conditioned: ByDetector<Conditioned>,
    settings: RunSettings & Own,
    vetoes?: ByDetector<readonly Span[]>,
  ): ChunkScan;
  /** What it makes of signals at these times of one slide. Without this, the slide is scanned whole. */
  recover?(data: InjectedChunk, settings: RunSettings & Own, shift: number, times: readonly number[]): Recovery[];
  finish?: Finish<Own>;
  pairing?: Pairing<Own>;
  explain?(match: object, settings: RunSettings & Own): StatisticPart[];
};
