import type { Detector } from "../../detector/network.ts";
import type { TemplateBank } from "./bank-types.ts";
import { type Arrival, coherentSum } from "./coherence.ts";
import type { DetectorPeaks } from "./detector-peaks.ts";
import { skyDictionary, type WeighedDictionary, weighDictionary } from "./sky-dictionary.ts";

/** Puts Λ near half the SNR² that a plain matched filter would need for the same false-alarm rate. */
const LN_SCALE = 20;

/** A rough look at the first two detectors turns most coincidences away, at a tenth of the cost of the full one. */
const STAGES = {
  rough: { detectors: 2, signals: 150, stepWidths: 2.5 },
  pair: { detectors: 2, signals: 1000, stepWidths: 1.5 },
  triple: { detectors: 3, signals: 2500, stepWidths: 1.5 },
};
export type Stage = keyof typeof STAGES;

/** One template's fine SNR series in each detector, about one coincidence. */
export type Candidate = { template: number; series: Float32Array[] };

/** `offsets` are the likeliest arrival times, as in `Arrival`, and `snrs` the likeliest template's at them. */
export type Weight = { lnLikelihood: number; template: number; offsets: number[]; snrs: number[] };

/** Sums the likelihood of a coincidence over the templates, the sky and the time. */
export class CoherentLikelihood {
  readonly #bank: TemplateBank;
  readonly #names: readonly Detector[];
  readonly #detectors: readonly DetectorPeaks[];
  readonly #dictionaries: Record<Stage, WeighedDictionary[]> = { rough: [], pair: [], triple: [] };

  constructor(bank: TemplateBank, names: readonly Detector[], detectors: readonly DetectorPeaks[]) {
    this.#bank = bank;
    this.#names = names;
    this.#detectors = detectors;
  }

  /** `powers` are the detectors' own highest SNR². */
  weigh(stage: Stage, candidates: readonly Candidate[], powers: readonly number[]): Weight {
    const power = powers.reduce((sum, own) => sum + own, 0);
    let total = 0;
    let best: { sum: number; candidate: Candidate; arrival: Arrival } | undefined;
    for (const candidate of candidates) {
      const { template, series } = candidate;
      const bandwidthHz = Math.max(
        ...[0, 1].map((position) => this.#detectors[position]!.filters[template]!.bandwidthHz),
      );
      const step = { bandwidthHz, widths: STAGES[stage].stepWidths };
      const { sum: own, arrival } = coherentSum(this.#dictionary(stage, template), series, powers, step);
      const sum = own * this.#bank.templates[template]!.share;
      total += sum;
      if (!best || sum > best.sum) best = { sum, candidate, arrival };
    }
    const { candidate, arrival } = best!;
    const snrs = candidate.series.map((fine, position) => {
      const at = (fine.length - 2) / 2 + 2 * arrival.offsets[position]!;
      return Math.hypot(fine[at]!, fine[at + 1]!);
    });
    // Sources fill space evenly, so the density of complex amplitudes falls as the fifth power of the SNR.
    const lnLikelihood = power / 2 + Math.log(total) - 2.5 * Math.log(power) + LN_SCALE;
    return { lnLikelihood, template: candidate.template, offsets: arrival.offsets, snrs };
  }

  #dictionary(stage: Stage, template: number): WeighedDictionary {
    const { detectors, signals } = STAGES[stage];
    this.#dictionaries[stage][template] ??= weighDictionary(
      skyDictionary(this.#names.slice(0, detectors), signals),
      this.#detectors.map(({ filters }) => filters[template]!.sensitivity),
    );
    return this.#dictionaries[stage][template];
  }
}
