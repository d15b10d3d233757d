import { type ByDetector, type Detector, detectorsOf } from "../../detector/network.ts";
import { Random } from "../../numerics/random.ts";
import { COLUMN_SECONDS, STEP_COLUMNS, STEP_SECONDS, windowsToSeconds } from "../../signal/grid.ts";
import type { Span } from "../../time/segments.ts";
import type { Chunk } from "../chunks.ts";
import { cluster } from "../clustering.ts";
import type { Conditioned } from "../conditioning.ts";
import { LiveWindows } from "../live-windows.ts";
import { slidIndex } from "../slides.ts";
import { type EngineTrigger, imageOf, type SlideResult } from "../trigger.ts";
import type { TemplateBank } from "./bank-types.ts";
import { Coincidences, type Seed, seedOf } from "./coincidences.ts";
import type { CountedPeaks } from "./counted-rank.ts";
import { DetectorPeaks, type NoiseState } from "./detector-peaks.ts";
import { FINE_RATE_HZ } from "./fine-snr.ts";
import { type ChunkPeaks, foldOf } from "./learned-rank.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";
import type { TemplateSettings } from "./settings.ts";
import type { Peak } from "./snr-series.ts";
import { type ChunkStretches, keepStretches, STRETCH_SAMPLES } from "./stretches.ts";

const STEP_SAMPLES = Math.round(STEP_SECONDS * SNR_RATE_HZ);

/** The template search on one chunk, at any slide. Make it and use it inside one `withScratch`. */
export class TemplateScan {
  readonly #chunk: Chunk;
  readonly #conditioned: ByDetector<Conditioned>;
  readonly #bank: TemplateBank;
  readonly #live: LiveWindows;
  /** The reference first, here and in the next. */
  readonly #names: Detector[];
  readonly #detectors: DetectorPeaks[];
  readonly #originGps: number;
  /** A window stands for the middle half of its span; this is where the first one's starts. */
  readonly #firstSample: number;
  /** Each with its own detector's window. */
  readonly #seeds: { seed: Seed; index: number }[];
  readonly #coincidences: Coincidences;

  /** With `clean`, the state of the same data without injections, drift and nearby glitches are taken from that. */
  constructor(
    chunk: Chunk,
    conditioned: ByDetector<Conditioned>,
    settings: TemplateSettings,
    options: { vetoes?: ByDetector<readonly Span[]>; clean?: ByDetector<NoiseState> } = {},
  ) {
    const names = detectorsOf(chunk.network);
    const { originColumn, originGps } = conditioned[names[0]]!.frame;
    this.#coincidences = new Coincidences(chunk.network, settings);
    this.#chunk = chunk;
    this.#conditioned = conditioned;
    this.#bank = settings.bank!;
    this.#live = new LiveWindows(chunk, options.vetoes);
    this.#names = names;
    this.#detectors = names.map(
      (name) => new DetectorPeaks(conditioned[name]!, this.#bank, foldOf(chunk), options.clean?.[name]),
    );
    this.#originGps = originGps;
    this.#firstSample = (chunk.windows.first - originColumn / STEP_COLUMNS + 0.5) * STEP_SAMPLES;
    this.#seeds = this.#detectors
      .slice(0, 2)
      .flatMap((detector, position) =>
        detector.peaks
          .filter((peak) => this.#isSearched(this.#indexOf(peak)))
          .map((peak) => ({ seed: seedOf(detector, position, peak), index: this.#indexOf(peak) })),
      );
  }

  /** The clustered triggers and the live time at each shift, in windows; shift 0 is the zero lag. */
  slides(shifts: readonly number[]): SlideResult[] {
    return shifts.map((shift) => {
      const triggers: EngineTrigger[] = [];
      for (const { seed, index } of this.#seeds) {
        const trigger = this.#coincide(seed, index, shift);
        if (trigger) triggers.push(trigger);
      }
      return {
        shift,
        liveSeconds: this.#live.liveSeconds(shift),
        triggers: cluster(triggers).map((trigger) => ({ ...trigger, image: imageOf(trigger, this.#conditioned) })),
      };
    });
  }

  noiseStates(): ByDetector<NoiseState> {
    return Object.fromEntries(this.#detectors.map(({ noise }, position) => [this.#names[position], noise]));
  }

  /** Each detector's loud peaks in the time searched. */
  keptPeaks(): (ChunkPeaks | CountedPeaks)[] {
    const middle = this.#firstSample + (this.#chunk.windows.count * STEP_SAMPLES) / 2;
    return this.#detectors.map((series, position) => {
      const [detector, seconds] = [this.#names[position]!, this.#live.ownSeconds(position)];
      const rings = series.noise.loudPeaks
        .filter((peak) => this.#isSearched(this.#indexOf(peak)) && this.#live.isOwnLive(this.#indexOf(peak), position))
        .map((peak) => series.singleTriggerOf(peak));
      if (!this.#bank.rivals) {
        const counted = rings.map(({ template, snr, lnMisfit }) => ({ template, snr, isMisfit: lnMisfit > 0 }));
        return { detector, seconds, rings: counted };
      }
      const sensitivities = this.#bank.templates.map((_, template) => series.sensitivityAt(template, middle));
      return { detector, seconds, rings, noise: { fold: foldOf(this.#chunk), sensitivities } };
    });
  }

  /** A sample of each detector's SNR series, over the very time that the zero lag covers. */
  keptSeries(): ChunkStretches[] {
    if (!this.#bank.rivals) return [];
    const { network, windows } = this.#chunk;
    const firsts: number[] = [];
    for (let sample = 0; sample < windows.count * STEP_SAMPLES; sample += STRETCH_SAMPLES) {
      if (this.#live.isLive(Math.floor(sample / STEP_SAMPLES), 0)) firsts.push(this.#firstSample + sample);
    }
    return this.#detectors.map((series, position) => {
      const detector = this.#names[position]!;
      const place = { network, position, originGps: this.#originGps };
      const random = new Random("stretches", detector, windows.first);
      return { detector, ...keepStretches(series, place, firsts, series.noise.loudPeaks, random) };
    });
  }

  #indexOf({ sample }: Peak): number {
    return Math.floor((sample - this.#firstSample) / STEP_SAMPLES);
  }

  #isSearched(index: number): boolean {
    return index >= 0 && index < this.#chunk.windows.count;
  }

  /** The trigger that a seed in its own window `ownIndex` makes with the other detectors in one slide, if any. */
  #coincide(seed: Seed, ownIndex: number, shift: number): EngineTrigger | null {
    const { count } = this.#chunk.windows;
    const index = seed.position === 0 ? ownIndex : (ownIndex + count - shift) % count;
    const centreAt = (position: number) =>
      seed.peak.sample + (slidIndex(index, position, shift, count) - ownIndex) * STEP_SAMPLES;
    const partner = 1 - seed.position;
    const templates = this.#coincidences.templatesFor(seed, this.#detectors[partner]!, centreAt(partner));
    if (!templates || !this.#live.isLive(index, shift)) return null;
    const centres = this.#names.map((_, position) => centreAt(position));
    const coincidence = this.#coincidences.judge(seed, templates, this.#detectors, centres);
    if (!coincidence) return null;
    const { match, statistic, offsets } = coincidence;
    // V1 has no arrival time of its own where it was not heard.
    const others = this.#names.slice(1).map((name, i) => [
      name,
      {
        ...(name in match.snrs && { lagColumns: (offsets[i + 1]! - offsets[0]!) / FINE_RATE_HZ / COLUMN_SECONDS }),
        slideSeconds: windowsToSeconds(slidIndex(index, i + 1, shift, count) - index),
      },
    ]);
    return {
      window: this.#chunk.windows.first + index,
      gps: this.#originGps + centres[0]! / SNR_RATE_HZ + offsets[0]! / FINE_RATE_HZ,
      statistic,
      correlations: Object.fromEntries(others),
      match,
    };
  }
}
