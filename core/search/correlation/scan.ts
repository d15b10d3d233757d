import { type ByDetector, type Detector, detectorsOf } from "../../detector/network.ts";
import { allocate } from "../../kernels/kernels.ts";
import { columnGps, STEP_COLUMNS, STEP_SECONDS, windowsToSeconds } from "../../signal/grid.ts";
import type { Span } from "../../time/segments.ts";
import type { Chunk } from "../chunks.ts";
import { cluster } from "../clustering.ts";
import type { Conditioned } from "../conditioning.ts";
import { mostLagColumns } from "../lags.ts";
import { LiveWindows } from "../live-windows.ts";
import { slidIndex } from "../slides.ts";
import { type Correlation, type ImagedTrigger, imageOf, type SlideResult, type WindowResult } from "../trigger.ts";
import { correlate, MOST_PACKED_WINDOWS, PackedWindows } from "./correlation.ts";
import { Screen } from "./screening.ts";
import type { CorrelationSettings } from "./settings.ts";
import { centroidColumn } from "./trigger-time.ts";

/** With three detectors r(L1, H1) must reach this, which spares nearly all of the work on V1. */
const LEAST_H1_CORRELATION = 0.2;
/** All slides pass over this many windows before the next ones: their columns then stay in the cache. */
const TILE_WINDOWS = MOST_PACKED_WINDOWS;
/** More slides repay the transforms that screen them. */
const MOST_UNSCREENED_SHIFTS = 3;

/** `gps` is the reference detector's time. */
export type CorrelationTrigger = WindowResult & { gps: number };

/** The correlation trigger on one chunk, at any slide. Make it and use it inside one `withScratch`. */
export class CorrelationScan {
  readonly #chunk: Chunk;
  readonly #settings: CorrelationSettings;
  /** The reference first. */
  readonly #detectors: {
    name: Detector;
    data: Conditioned;
    packed: PackedWindows;
    reach: number;
  }[];
  readonly #live: LiveWindows;
  readonly #threshold: number;
  readonly #leastFirstR: number;
  readonly #tile = allocate(2 * TILE_WINDOWS);
  readonly #bounds = allocate(TILE_WINDOWS);
  readonly #single = allocate(2);
  #screen: Screen | undefined;

  constructor(
    chunk: Chunk,
    conditioned: ByDetector<Conditioned>,
    settings: CorrelationSettings,
    vetoes: ByDetector<readonly Span[]> = {},
  ) {
    this.#chunk = chunk;
    this.#settings = settings;
    this.#live = new LiveWindows(chunk, vetoes);
    const names = detectorsOf(chunk.network);
    this.#threshold = names.length === 2 ? settings.pairThreshold : settings.threshold;
    this.#leastFirstR = names.length === 2 ? this.#threshold : LEAST_H1_CORRELATION;
    this.#detectors = names.map((name) => {
      const data = conditioned[name]!;
      return { name, data, packed: new PackedWindows(data, chunk.windows), reach: mostLagColumns(names[0], name) };
    });
  }

  /** The clustered triggers and the live time at each shift, in windows; shift 0 is the zero lag. */
  slides(shifts: readonly number[]): SlideResult[] {
    const { count } = this.#chunk.windows;
    const found = shifts.map((): CorrelationTrigger[] => []);
    const [reference, second] = [this.#detectors[0]!, this.#detectors[1]!];
    if (shifts.length > MOST_UNSCREENED_SHIFTS)
      this.#screen ??= new Screen(reference.packed, second.packed, count, second.reach);
    for (let from = 0; from < count; from += TILE_WINDOWS) {
      reference.packed.pack(from, Math.min(TILE_WINDOWS, count - from));
      shifts.forEach((shift, slide) => {
        for (const result of this.#correlateTile(
          from,
          Math.min(count, from + TILE_WINDOWS),
          shift,
          this.#leastFirstR,
        )) {
          if (this.triggers(result)) found[slide]!.push({ ...result, gps: this.triggerGps(result) });
        }
      });
    }
    return shifts.map((shift, slide) => ({
      shift,
      liveSeconds: this.#live.liveSeconds(shift),
      triggers: cluster(found[slide]!).map((trigger) => this.withImage(trigger)),
    }));
  }

  /** Every window that is not vetoed, triggering or not; by default all of the chunk's, at zero lag. */
  windows({ first, count } = this.#chunk.windows, shift = 0): WindowResult[] {
    const start = first - this.#chunk.windows.first;
    const results: WindowResult[] = [];
    for (let from = start; from < start + count; from += TILE_WINDOWS) {
      results.push(...this.#correlateTile(from, Math.min(start + count, from + TILE_WINDOWS), shift, -Infinity));
    }
    return results;
  }

  triggers({ statistic, correlations }: WindowResult): boolean {
    return statistic > this.#threshold && correlations[this.#detectors[1]!.name]!.r >= this.#leastFirstR;
  }

  withImage(trigger: CorrelationTrigger): ImagedTrigger {
    const conditioned = Object.fromEntries(this.#detectors.map(({ name, data }) => [name, data]));
    return { ...trigger, image: imageOf(trigger, conditioned) };
  }

  triggerGps({ window, correlations }: WindowResult): number {
    const reference = this.#detectors[0]!.data;
    const firstColumn = STEP_COLUMNS * window - reference.frame.originColumn;
    const others = this.#detectors.slice(1).map(({ name, data }) => {
      const { r, lagColumns, slideSeconds } = correlations[name]!;
      return {
        energy: data.energy,
        firstColumn: firstColumn + STEP_COLUMNS * Math.round(slideSeconds / STEP_SECONDS) + lagColumns,
        weight: r,
      };
    });
    const weight = others.reduce((sum, image) => sum + image.weight, 0);
    return columnGps(
      STEP_COLUMNS * window + centroidColumn([{ energy: reference.energy, firstColumn, weight }, ...others]),
    );
  }

  /** Fills the tile from its window `at` on. A window whose r is sure to be below `leastR` may get −∞ for it. */
  #correlateRun(from: number, slidFrom: number, count: number, leastR: number, at: number): void {
    const [{ packed: reference }, { packed, reach }] = [this.#detectors[0]!, this.#detectors[1]!];
    const exactly = (skipped: number, windows: number) =>
      correlate(
        reference,
        from + skipped,
        packed,
        slidFrom + skipped,
        windows,
        reach,
        this.#tile.subarray(2 * (at + skipped)),
      );
    if (!this.#screen) exactly(0, count);
    else {
      this.#screen.bound(from, slidFrom, count, this.#bounds);
      this.#tile.fill(-Infinity, 2 * at, 2 * (at + count));
      for (let first = 0, end = 0; first < count; first = ++end) {
        while (end < count && !(this.#bounds[end]! < leastR)) end++;
        if (end > first) exactly(first, end - first);
      }
    }
  }

  /** The live windows from index `from` to `end` whose first correlation reaches `leastFirstR`. */
  #correlateTile(from: number, end: number, shift: number, leastFirstR: number): WindowResult[] {
    const { first, count } = this.#chunk.windows;
    const [reference, second, third] = [this.#detectors[0]!, this.#detectors[1]!, this.#detectors[2]];
    const slidFrom = slidIndex(from, 1, shift, count);
    // Whole windows slide, so where the slide wraps round no window is stitched from two ends.
    const beforeWrap = Math.min(end - from, count - slidFrom);
    this.#correlateRun(from, slidFrom, beforeWrap, leastFirstR, 0);
    if (from + beforeWrap < end)
      this.#correlateRun(from + beforeWrap, 0, end - from - beforeWrap, leastFirstR, beforeWrap);
    const results: WindowResult[] = [];
    for (let index = from; index < end; index++) {
      const r = this.#tile[2 * (index - from)]!;
      if (!(r >= leastFirstR) || !this.#live.isLive(index, shift)) continue;
      const slideSeconds = (position: number) => windowsToSeconds(slidIndex(index, position, shift, count) - index);
      const correlations: ByDetector<Correlation> = {
        [second.name]: { r, lagColumns: this.#tile[2 * (index - from) + 1]!, slideSeconds: slideSeconds(1) },
      };
      let statistic = Math.max(0, r);
      if (third) {
        correlate(
          reference.packed,
          index,
          third.packed,
          slidIndex(index, 2, shift, count),
          1,
          third.reach,
          this.#single,
        );
        correlations[third.name] = { r: this.#single[0]!, lagColumns: this.#single[1]!, slideSeconds: slideSeconds(2) };
        statistic = this.#settings.h1Weight * statistic + (1 - this.#settings.h1Weight) * Math.max(0, this.#single[0]!);
      }
      results.push({ window: first + index, statistic, correlations });
    }
    return results;
  }
}
