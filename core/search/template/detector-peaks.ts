import { allocate, kernels } from "../../kernels/kernels.ts";
import type { Conditioned } from "../conditioning.ts";
import { shapesOf } from "./bank.ts";
import type { TemplateBank } from "./bank-types.ts";
import { CHI_SQUARE_DEGREES, chiSquare, lnMisfitOdds, loudestTile, spectrumAbout } from "./consistency.ts";
import { runningVariance } from "./drift.ts";
import { finePeak, fineSnr } from "./fine-snr.ts";
import { LEAST_COUNTED_SNR, type SingleTrigger } from "./match.ts";
import { type Filter, type FilteredDetector, filterDetector, SNR_RATE_HZ } from "./matched-filter.ts";
import { fitRival, rivalShape } from "./rivals.ts";
import {
  fillPowers,
  LEAST_PEAK_POWER,
  largestAbout,
  PEAK_SAMPLES,
  type Peak,
  SLOPE_SLACK,
  type SnrSeries,
} from "./snr-series.ts";

/** A peak this close to a louder one may be its tail. */
const TAIL_SECONDS = 0.5;
/** ln of the number of places where a louder peak or tile could have stood by chance. */
const LN_PLACES = 5;
/** A tile can outdo the best template on a fly-by too: it reaches below the band, and is not corrected for drift. */
const TILE_SLACK = 1.4;
/** Below this SNR² Gaussian noise makes a hundred times more peaks than the worst detector's glitches do. */
const LEAST_RIVALLED_POWER = 4.5 ** 2;
/** From this SNR² up a peak is a sign that its detector is glitching just then. */
export const LEAST_NEARBY_POWER = 36;

/** `seconds` count from the frame's origin. */
type TimedPeak = Peak & { seconds: number };

/** What the data without injections says of its noise. */
export type NoiseState = { variances: Float64Array[]; loudPeaks: TimedPeak[] };

const rounded = (value: number) => Math.round(1000 * value) / 1000;

/** One detector's chunk, filtered, with its peaks. Make it and use it inside one `withScratch`. */
export class DetectorPeaks implements SnrSeries {
  readonly length: number;
  readonly snrs: Float32Array;
  readonly powers: Float32Array;
  readonly envelope: Float32Array;
  readonly peaks: TimedPeak[];
  readonly bandwidthsHz: number[];
  readonly noise: NoiseState;
  readonly #data: Conditioned;
  readonly #fold: number;
  readonly #filtered: FilteredDetector;
  readonly #bank: TemplateBank;
  #rivals: Filter[] | undefined;
  readonly #singleTriggers = new Map<Peak, SingleTrigger>();

  constructor(data: Conditioned, bank: TemplateBank, fold: number, clean?: NoiseState) {
    const { valid, originGps, seconds } = data.frame;
    const span = { startSeconds: valid.startGps - originGps, endSeconds: valid.endGps - originGps };
    this.#data = data;
    this.#bank = bank;
    this.#fold = fold;
    this.#filtered = filterDetector(data, shapesOf(bank));
    const { filters, snrs, gates } = this.#filtered;
    const variances = clean?.variances ?? filters.map(({ snr }) => runningVariance(snr, span, gates));
    filters.forEach(({ snr }, template) => {
      variances[template]!.forEach((variance, second) => {
        kernels.scaleInPlace(snr.byteOffset + 8 * second * SNR_RATE_HZ, 2 * SNR_RATE_HZ, variance ** -0.5);
      });
    });
    this.length = seconds * SNR_RATE_HZ;
    this.snrs = snrs;
    this.powers = allocate(snrs.length / 2);
    this.envelope = allocate(this.length);
    fillPowers(this);
    this.bandwidthsHz = filters.map(({ bandwidthHz }) => bandwidthHz);
    this.peaks = this.#findPeaks(Math.ceil(span.startSeconds * SNR_RATE_HZ), Math.floor(span.endSeconds * SNR_RATE_HZ));
    this.noise = clean ?? {
      variances,
      loudPeaks: this.peaks.filter(
        (peak) => peak.snrSquared >= LEAST_COUNTED_SNR ** 2 && this.#loudestBeside(peak) < peak.snrSquared,
      ),
    };
  }

  sensitivityAt(template: number, sample: number): number {
    const { sensitivity } = this.#filtered.filters[template]!;
    // Runs from workspace format 10 took no account of drift here, and must go on as they began.
    return this.#bank.rivals ? sensitivity / Math.sqrt(this.#varianceAt(template, sample)) : sensitivity;
  }

  singleTriggerOf(peak: TimedPeak): SingleTrigger {
    return this.#singleTriggers.get(peak) ?? this.#singleTriggers.set(peak, this.#examine(peak)).get(peak)!;
  }

  #examine(peak: TimedPeak): SingleTrigger {
    const { template, snrSquared, seconds, sample } = peak;
    const [filter, variance] = [this.#filtered.filters[template]!, this.#varianceAt(template, sample)];
    const piece = spectrumAbout(this.#filtered.overwhitened, seconds);
    const chiSquared = chiSquare(piece, filter) / variance;
    const beside = Math.max(this.#loudestBeside(peak), loudestTile(this.#data.energy, seconds) / TILE_SLACK);
    const others = this.noise.loudPeaks.filter(
      (other) =>
        Math.abs(other.seconds - seconds) > TAIL_SECONDS &&
        other.snrSquared > Math.max(LEAST_NEARBY_POWER, snrSquared / 2),
    );
    const { valid, originGps } = this.#data.frame;
    const single: SingleTrigger = {
      snr: Math.sqrt(snrSquared),
      template,
      bandwidthHz: rounded(filter.bandwidthHz),
      reducedChiSquare: rounded(chiSquared / CHI_SQUARE_DEGREES),
      lnMisfit: rounded(Math.max(lnMisfitOdds(chiSquared, snrSquared), (beside - snrSquared) / 2 - LN_PLACES)),
      nearbyPerSecond: others.length / (valid.endGps - valid.startGps),
      isCounted: this.noise.loudPeaks.some((other) => other.sample === sample && other.template === template),
      gps: originGps + seconds,
      fold: this.#fold,
    };
    if (!this.#bank.rivals || snrSquared < LEAST_RIVALLED_POWER) return single;
    this.#rivals ??= this.#bank.rivals.map((rival) => this.#filtered.filterOf(rivalShape(rival)));
    const fits = this.#rivals.map((rival) => fitRival(piece, rival));
    const snrs = fits.map(({ snr }) => rounded(snr / Math.sqrt(variance)));
    return { ...single, rivals: { snrs, phases: fits.map(({ phase }) => rounded(phase)) } };
  }

  #varianceAt(template: number, sample: number): number {
    return this.noise.variances[template]![Math.floor(sample / SNR_RATE_HZ)]!;
  }

  #loudestBeside(peak: TimedPeak): number {
    let loudest = 0;
    for (const other of this.peaks) {
      if (other !== peak && Math.abs(other.seconds - peak.seconds) <= TAIL_SECONDS)
        loudest = Math.max(loudest, other.snrSquared);
    }
    return loudest;
  }

  #findPeaks(first: number, end: number): TimedPeak[] {
    const { filters } = this.#filtered;
    const summits: TimedPeak[] = [];
    const { envelope, powers, length } = this;
    for (let sample = first; sample < end; sample++) {
      if (envelope[sample]! < LEAST_PEAK_POWER) continue;
      for (let template = 0, at = sample; template < filters.length; template++, at += length) {
        const here = powers[at]!;
        if (here < LEAST_PEAK_POWER || here <= powers[at - 1]! || here < powers[at + 1]!) continue;
        const { snrSquared, seconds } = finePeak(fineSnr(filters[template]!.snr, sample, 1));
        summits.push({ sample, seconds: sample / SNR_RATE_HZ + seconds, template, snrSquared });
      }
    }
    // Another template may be louder here with no summit of its own: on the slope of a long glitch.
    const isOnSlope = ({ sample, snrSquared }: Peak) =>
      largestAbout(envelope, sample, PEAK_SAMPLES) > SLOPE_SLACK * snrSquared;
    const isOutshone = (index: number, step: 1 | -1) => {
      const { sample, snrSquared } = summits[index]!;
      for (let i = index + step; summits[i] && Math.abs(summits[i]!.sample - sample) <= PEAK_SAMPLES; i += step) {
        if (summits[i]!.snrSquared > snrSquared) return true;
      }
      return false;
    };
    return summits.filter((summit, index) => !isOutshone(index, 1) && !isOutshone(index, -1) && !isOnSlope(summit));
  }
}
