import { type ByDetector, type Detector, detectorsOf } from "../../detector/network.ts";
import { COLUMN_SECONDS, STEP_COLUMNS, STEP_SECONDS, windowsToSeconds } from "../../signal/grid.ts";
import type { Span } from "../../time/segments.ts";
import type { Chunk } from "../chunks.ts";
import { cluster } from "../clustering.ts";
import type { Conditioned } from "../conditioning.ts";
import { mostLagColumns } from "../lags.ts";
import { LiveWindows } from "../live-windows.ts";
import { slidIndex } from "../slides.ts";
import { type EngineTrigger, imageOf, type SlideResult } from "../trigger.ts";
import { shapesOf } from "./bank.ts";
import { type Candidate, CoherentLikelihood, type Stage } from "./coherent-likelihood.ts";
import { DetectorPeaks, type NoiseState, type Peak } from "./detector-peaks.ts";
import { FINE_RATE_HZ } from "./fine-snr.ts";
import { assumedRates, type ChunkPeaks, type GlitchRates } from "./glitch-rates.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";
import { type TemplateMatch, templateStatistic } from "./rank.ts";
import type { TemplateSettings } from "./settings.ts";

const STEP_SAMPLES = Math.round(STEP_SECONDS * SNR_RATE_HZ);
/** How far the templates' peaks lie from the best one's. */
const SEED_REACH = 10;
/** Below this sum of the first two detectors' SNR², few coincidences reach the threshold, and none is weighed. */
const LEAST_PAIR_POWER = 31;
/** Templates this much weaker than the best, as a share of its SNR², add nothing to the likelihood. */
const LEAST_TEMPLATE_SHARE = 0.88;
/** How far below the threshold a coincidence may be at the rough look, and before V1 is asked. */
const ROUGH_MARGIN = 1.5;
const V1_MARGIN = 0.7;

/** A loud peak of the detector at `position`, in its own window `index`, and the templates that ring there. */
type Seed = { position: number; peak: Peak; index: number; templates: { template: number; power: number }[] };

/** The template search on one chunk, at any slide. Make it and use it inside one `withScratch`. */
export class TemplateScan {
  readonly #chunk: Chunk;
  readonly #conditioned: ByDetector<Conditioned>;
  readonly #threshold: number;
  readonly #live: LiveWindows;
  /** The reference first, here and in the next two. */
  readonly #names: Detector[];
  readonly #detectors: DetectorPeaks[];
  /** The light travel time from the reference, in samples. */
  readonly #travels: number[];
  readonly #rates: GlitchRates;
  /** A window stands for the middle half of its span; this is where the first one's starts. */
  readonly #firstSample: number;
  readonly #seeds: Seed[];
  readonly #likelihood: CoherentLikelihood;

  /** With `clean`, the state of the same data without injections, drift and nearby glitches are taken from that. */
  constructor(
    chunk: Chunk,
    conditioned: ByDetector<Conditioned>,
    { bank, templateThreshold }: TemplateSettings,
    options: { vetoes?: ByDetector<readonly Span[]>; clean?: ByDetector<NoiseState> } = {},
  ) {
    if (!bank) throw new Error("A template search needs its bank.");
    const names = detectorsOf(chunk.network);
    this.#chunk = chunk;
    this.#conditioned = conditioned;
    this.#threshold = templateThreshold;
    this.#live = new LiveWindows(chunk, options.vetoes);
    this.#names = names;
    this.#detectors = names.map((name) => new DetectorPeaks(conditioned[name]!, shapesOf(bank), options.clean?.[name]));
    this.#travels = names.map((name, position) =>
      position === 0 ? 0 : Math.ceil(mostLagColumns(names[0], name) * COLUMN_SECONDS * SNR_RATE_HZ),
    );
    this.#rates = assumedRates(bank.templates.length, names);
    this.#likelihood = new CoherentLikelihood(bank, names, this.#detectors);
    const originWindow = conditioned[names[0]]!.frame.originColumn / STEP_COLUMNS;
    this.#firstSample = (chunk.windows.first - originWindow + 0.5) * STEP_SAMPLES;
    this.#seeds = [0, 1].flatMap((position) => this.#seedsOf(position));
  }

  /** The clustered triggers and the live time at each shift, in windows; shift 0 is the zero lag. */
  slides(shifts: readonly number[]): SlideResult[] {
    return shifts.map((shift) => ({
      shift,
      liveSeconds: this.#live.liveSeconds(shift),
      triggers: cluster(this.#seeds.flatMap((seed) => this.#coincide(seed, shift) ?? [])).map((trigger) => ({
        ...trigger,
        image: imageOf(trigger, this.#conditioned),
      })),
    }));
  }

  noiseStates(): ByDetector<NoiseState> {
    return Object.fromEntries(this.#detectors.map(({ noise }, position) => [this.#names[position], noise]));
  }

  /** Each detector's loud peaks in the time searched. */
  keptPeaks(): ChunkPeaks {
    return this.#detectors.map((detector, position) => ({
      detector: this.#names[position]!,
      seconds: this.#live.ownSeconds(position),
      rings: detector.noise.loudPeaks
        .filter((peak) => this.#isSearched(this.#indexOf(peak)) && this.#live.isOwnLive(this.#indexOf(peak), position))
        .map((peak) => detector.singleTriggerOf(peak))
        .map(({ template, snr, lnMisfit }) => ({ template, snr, isMisfit: lnMisfit > 0 })),
    }));
  }

  #indexOf({ sample }: Peak): number {
    return Math.floor((sample - this.#firstSample) / STEP_SAMPLES);
  }

  #isSearched(index: number): boolean {
    return index >= 0 && index < this.#chunk.windows.count;
  }

  #seedsOf(position: number): Seed[] {
    const detector = this.#detectors[position]!;
    return detector.peaks.flatMap((peak) => {
      const index = this.#indexOf(peak);
      const templates = detector.filters
        .map((_, template) => ({ template, power: detector.loudestPower(template, peak.sample, SEED_REACH) }))
        .filter(({ power }) => power > 0.7 * peak.snrSquared);
      return this.#isSearched(index) ? { position, peak, index, templates } : [];
    });
  }

  /** The trigger that a seed makes with the other detectors in one slide, if any. */
  #coincide(seed: Seed, shift: number): EngineTrigger | null {
    const { count } = this.#chunk.windows;
    const index = seed.position === 0 ? seed.index : (seed.index + count - shift) % count;
    const centreAt = (position: number) =>
      seed.peak.sample + (slidIndex(index, position, shift, count) - seed.index) * STEP_SAMPLES;
    const partner = 1 - seed.position;
    const [partnerCentre, partnerReach] = [centreAt(partner), this.#travels[1]! + 1];
    let [loudest, loudestPartner] = [0, 0];
    for (const { template, power } of seed.templates) {
      const partnerPower = this.#detectors[partner]!.loudestPower(template, partnerCentre, partnerReach);
      loudest = Math.max(loudest, power + partnerPower);
      loudestPartner = Math.max(loudestPartner, partnerPower);
    }
    // A louder partner is a seed itself, and makes this coincidence.
    if (loudest < LEAST_PAIR_POWER || loudestPartner > seed.peak.snrSquared || !this.#live.isLive(index, shift))
      return null;

    const templates = seed.templates
      .filter(
        ({ template, power }) =>
          power + this.#detectors[partner]!.loudestPower(template, partnerCentre, partnerReach) >=
          LEAST_TEMPLATE_SHARE * loudest,
      )
      .map(({ template }) => template);
    const centres = this.#names.map((_, position) => centreAt(position));
    const weighed = this.#weigh(seed, centres, templates);
    if (!weighed) return null;
    const { match, statistic, offsets } = weighed;
    // V1 has no arrival time of its own where it was not heard.
    const others = this.#names.slice(1).map((name, i) => [
      name,
      {
        ...(name in match.snrs && { lagColumns: (offsets[i + 1]! - offsets[0]!) / FINE_RATE_HZ / COLUMN_SECONDS }),
        slideSeconds: windowsToSeconds(slidIndex(index, i + 1, shift, count) - index),
      },
    ]);
    const { originGps } = this.#conditioned[this.#names[0]!]!.frame;
    const gps = originGps + centres[0]! / SNR_RATE_HZ + offsets[0]! / FINE_RATE_HZ;
    return {
      window: this.#chunk.windows.first + index,
      gps,
      statistic,
      correlations: Object.fromEntries(others),
      match,
    };
  }

  /** Looks at two detectors roughly, then closely, then at three, for as long as the coincidence promises well. */
  #weigh(seed: Seed, centres: readonly number[], templates: readonly number[]) {
    const reaches = [0, 1].map((position) => SEED_REACH + (position === seed.position ? 0 : this.#travels[1]!));
    if (centres.length === 3) reaches.push(reaches[0]! + this.#travels[2]!);
    const rings: TemplateMatch["rings"] = {};
    const candidates = templates.map((template): Candidate => ({ template, series: [] }));
    const powers: number[] = [];
    const addDetector = (position: number) => {
      const [detector, centre, reach] = [this.#detectors[position]!, centres[position]!, reaches[position]!];
      const loudest = Math.max(...templates.map((template) => detector.loudestPower(template, centre, reach)));
      const peak = position === seed.position ? seed.peak : detector.peakBehind(loudest, centre, reach);
      if (peak === null) return false;
      if (peak) rings[this.#names[position]!] = detector.singleTriggerOf(peak);
      powers.push(peak?.snrSquared ?? loudest);
      for (const { template, series } of candidates) series.push(detector.fine(template, centre, reach));
      return true;
    };
    const judge = (stage: Stage, lnPair?: number) => {
      const { lnLikelihood, template, offsets, snrs } = this.#likelihood.weigh(stage, candidates, powers);
      const match: TemplateMatch = {
        template,
        snrs: Object.fromEntries(snrs.map((snr, position) => [this.#names[position], snr])),
        ...(lnPair === undefined ? { lnPair: lnLikelihood } : { lnPair, lnTriple: lnLikelihood }),
        rings,
      };
      return { match, offsets, statistic: templateStatistic(match, this.#rates) };
    };

    if (!addDetector(0) || !addDetector(1)) return null;
    if (!(judge("rough").statistic > this.#threshold - ROUGH_MARGIN)) return null;
    let judged = judge("pair");
    if (centres.length === 3 && judged.statistic > this.#threshold - V1_MARGIN && addDetector(2))
      judged = judge("triple", judged.match.lnPair);
    return judged.statistic > this.#threshold ? judged : null;
  }
}
