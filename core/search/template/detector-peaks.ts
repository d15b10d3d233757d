import { allocate, kernels } from "../../kernels/kernels.ts";
import type { Conditioned } from "../conditioning.ts";
import { CHI_SQUARE_DEGREES, chiSquare, lnMisfitOdds, loudestTile } from "./consistency.ts";
import { runningVariance } from "./drift.ts";
import { finePeak, fineSnr } from "./fine-snr.ts";
import { type Filtered, type FilteredDetector, filterDetector, SNR_RATE_HZ } from "./matched-filter.ts";
import type { Shape } from "./shape.ts";

/** A coincidence needs one detector at least this loud. */
export const LEAST_PEAK_POWER = 15;
/** Peaks closer than this, in any templates, are one. */
const PEAK_SAMPLES = 0.015 * SNR_RATE_HZ;
/** Allows for the rounding of a sample against the summit beside it. */
const SLOPE_SLACK = 1.01;
/** A peak this close to a louder one may be its tail. */
const TAIL_SECONDS = 0.5;
/** ln of the number of places where a louder peak or tile could have stood by chance. */
const LN_PLACES = 5;
/** A tile can outdo the best template on a fly-by too: it reaches below the band, and is not corrected for drift. */
const TILE_SLACK = 1.4;
/** Peaks from this SNR up are counted, to learn how often a detector rings. */
export const LEAST_COUNTED_SNR = 5;

/** The loudest template at one moment of one detector. `sample` counts from the frame's origin. */
export type Peak = { sample: number; seconds: number; template: number; snrSquared: number };

/** What one detector alone says of a peak. Plain JSON. */
export type SingleTrigger = {
  snr: number;
  template: number;
  bandwidthHz: number;
  reducedChiSquare: number;
  /** ln of the odds that it is of another shape than a fly-by's: by χ², or by something louder beside it. */
  lnMisfit: number;
  /** The rate of the chunk's other peaks that are about as loud, or louder. */
  nearbyPerSecond: number;
  /** Whether it is among the peaks that the run's rates count. An injection's is not. */
  isCounted: boolean;
};

/** What the data without injections says of its noise. */
export type NoiseState = { variances: Float64Array[]; loudPeaks: Peak[] };

/** One detector's chunk, filtered, with its peaks. Make it and use it inside one `withScratch`. */
export class DetectorPeaks {
  readonly filters: Filtered[];
  readonly peaks: Peak[];
  readonly noise: NoiseState;
  /** By template: |ρ|², corrected for drift. */
  readonly powers: Float32Array[];
  readonly #data: Conditioned;
  readonly #filtered: FilteredDetector;
  readonly #rings = new Map<Peak, SingleTrigger>();

  constructor(data: Conditioned, shapes: readonly Shape[], clean?: NoiseState) {
    const { valid, originGps } = data.frame;
    const span = { startSeconds: valid.startGps - originGps, endSeconds: valid.endGps - originGps };
    this.#data = data;
    this.#filtered = filterDetector(data, shapes);
    this.filters = this.#filtered.filters;
    const variances =
      clean?.variances ?? this.filters.map(({ snr }) => runningVariance(snr, span, this.#filtered.gates));
    this.noise = clean ?? { variances, loudPeaks: [] };
    this.powers = this.filters.map(({ snr }, template) => {
      const power = allocate(snr.length / 2);
      kernels.energyOf(snr.byteOffset, power.byteOffset, power.length);
      variances[template]!.forEach((variance, second) => {
        kernels.scaleInPlace(power.byteOffset + 4 * second * SNR_RATE_HZ, SNR_RATE_HZ, 1 / variance);
      });
      return power;
    });
    this.peaks = this.#findPeaks(Math.ceil(span.startSeconds * SNR_RATE_HZ), Math.floor(span.endSeconds * SNR_RATE_HZ));
    if (!clean) {
      this.noise.loudPeaks = this.peaks.filter(
        (peak) => peak.snrSquared >= LEAST_COUNTED_SNR ** 2 && this.#loudestBeside(peak) < peak.snrSquared,
      );
    }
  }

  /** As `fineSnr`, corrected for drift. */
  fine(template: number, sample: number, reach: number): Float32Array {
    return fineSnr(this.filters[template]!.snr, sample, reach, this.#varianceAt(template, sample) ** -0.5);
  }

  loudestPower(template: number, sample: number, reach: number): number {
    const power = this.powers[template]!;
    let loudest = 0;
    for (let at = sample - reach; at <= sample + reach; at++) if (power[at]! > loudest) loudest = power[at]!;
    return loudest;
  }

  /** The peak that accounts for `power` about a sample; null if that is loud and there is none, as on a glitch's slope. */
  peakBehind(power: number, sample: number, reach: number): Peak | undefined | null {
    const accounts = (peak?: Peak) => power < LEAST_PEAK_POWER || power <= SLOPE_SLACK * (peak?.snrSquared ?? 0);
    const near = this.#loudestPeak(sample, reach);
    if (accounts(near)) return near;
    const farther = this.#loudestPeak(sample, reach + 2 * PEAK_SAMPLES);
    return accounts(farther) ? farther : null;
  }

  #loudestPeak(sample: number, reach: number): Peak | undefined {
    let loudest: Peak | undefined;
    for (const peak of this.peaks) {
      if (Math.abs(peak.sample - sample) <= reach && peak.snrSquared > (loudest?.snrSquared ?? 0)) loudest = peak;
    }
    return loudest;
  }

  singleTriggerOf(peak: Peak): SingleTrigger {
    let ring = this.#rings.get(peak);
    if (ring) return ring;
    const { template, snrSquared, seconds, sample } = peak;
    const filter = this.filters[template]!;
    const chiSquared = chiSquare(this.#filtered.overwhitened, filter, seconds) / this.#varianceAt(template, sample);
    const beside = Math.max(this.#loudestBeside(peak), loudestTile(this.#data.energy, seconds) / TILE_SLACK);
    const others = this.noise.loudPeaks.filter(
      (other) => Math.abs(other.seconds - seconds) > TAIL_SECONDS && other.snrSquared > Math.max(36, snrSquared / 2),
    );
    const { startGps, endGps } = this.#data.frame.valid;
    ring = {
      snr: Math.sqrt(snrSquared),
      template,
      bandwidthHz: filter.bandwidthHz,
      reducedChiSquare: chiSquared / CHI_SQUARE_DEGREES,
      lnMisfit: Math.max(lnMisfitOdds(chiSquared, snrSquared), (beside - snrSquared) / 2 - LN_PLACES),
      nearbyPerSecond: others.length / (endGps - startGps),
      isCounted: this.noise.loudPeaks.some((other) => other.sample === sample && other.template === template),
    };
    this.#rings.set(peak, ring);
    return ring;
  }

  #varianceAt(template: number, sample: number): number {
    return this.noise.variances[template]![Math.floor(sample / SNR_RATE_HZ)]!;
  }

  #loudestBeside(peak: Peak): number {
    let loudest = 0;
    for (const other of this.peaks) {
      if (other !== peak && Math.abs(other.seconds - peak.seconds) <= TAIL_SECONDS)
        loudest = Math.max(loudest, other.snrSquared);
    }
    return loudest;
  }

  #findPeaks(first: number, end: number): Peak[] {
    const summits: Peak[] = [];
    this.powers.forEach((power, template) => {
      for (let sample = first; sample < end; sample++) {
        const here = power[sample]!;
        if (here < LEAST_PEAK_POWER || here <= power[sample - 1]! || here < power[sample + 1]!) continue;
        const { snrSquared, seconds } = finePeak(this.fine(template, sample, 1));
        summits.push({ sample, seconds: sample / SNR_RATE_HZ + seconds, template, snrSquared });
      }
    });
    summits.sort((a, b) => a.sample - b.sample || a.template - b.template);
    // Another template may be louder here with no summit of its own: on the slope of a long glitch.
    const isOnSlope = ({ sample, snrSquared }: Peak) =>
      this.powers.some((_, template) => this.loudestPower(template, sample, PEAK_SAMPLES) > SLOPE_SLACK * snrSquared);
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
