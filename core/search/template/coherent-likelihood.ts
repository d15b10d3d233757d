import type { Detector } from "../../detector/network.ts";
import { allocate, allocateCopy, allocateIntegers, kernels } from "../../kernels/kernels.ts";
import type { TemplateBank } from "./bank-types.ts";
import { FINE_RATE_HZ, KERNEL_TAPS } from "./fine-snr.ts";
import { skyDictionary } from "./sky-dictionary.ts";
import type { SnrSeries } from "./snr-series.ts";

/** Puts Λ near half the SNR² that a plain matched filter would need for the same false-alarm rate. */
export const LN_SCALE = 20;
/** Above this SNR² the errors of the templates and of the dictionary outgrow the noise, and misfit is forgiven. */
const EXACT_UP_TO_POWER = 80;
/** Times this far (in ln) below the best are left out. */
const NEGLIGIBLE = 4;
/** Time advances by this many of the likelihood's own widths. */
const STEP_WIDTHS = 1.5;
const SKY_SIGNALS = { 2: 1000, 3: 2500 };
/** Samples: more than the light travel time between any two detectors, and the templates' spread. */
const MOST_REACH = 64;
const PROFILE_FLOATS = 4;

export const varianceAt = (power: number) => Math.max(1, power / EXACT_UP_TO_POWER);

/** One detector's part in a coincidence: its samples within `reach` of `centre`, and its own highest SNR². */
export type Excerpt = { series: SnrSeries; centre: number; reach: number; power: number };

/** `offsets` are the likeliest arrival times, in fine samples from the centres; `snrs` the likeliest template's at them. */
export type Likelihood = { lnLikelihood: number; template: number; offsets: number[]; snrs: number[] };

/**
 * The likelihood of one fly-by in all of some detectors over that of Gaussian noise, summed over the templates, the sky
 * and the time. Make it and use it inside one `withScratch`.
 */
export class CoherentLikelihood {
  readonly #bank: TemplateBank;
  readonly #sky;
  readonly #weighed: Float32Array;
  readonly #taps = allocateCopy(KERNEL_TAPS);
  readonly #profiles: Float32Array[];
  readonly #likeliest = allocateIntegers([0, 0]);

  constructor(bank: TemplateBank, detectors: readonly Detector[]) {
    const sky = skyDictionary(detectors, SKY_SIGNALS[detectors.length as 2 | 3]);
    this.#bank = bank;
    this.#sky = {
      ...sky,
      blocks: allocateCopy(sky.blocks),
      groups: allocateIntegers(sky.groups),
      thirdDelays: allocateIntegers(sky.thirdDelays),
    };
    this.#weighed = allocate(sky.blocks.length);
    this.#profiles = detectors.map(() => allocate(PROFILE_FLOATS * (4 * MOST_REACH + 1)));
  }

  of(excerpts: readonly Excerpt[], templates: readonly number[]): Likelihood {
    const power = excerpts.reduce((sum, excerpt) => sum + excerpt.power, 0);
    const likeliest: Likelihood = { lnLikelihood: 0, template: 0, offsets: [], snrs: [] };
    let [total, largest] = [0, -1];
    for (const template of templates) {
      const sum = this.#sum(excerpts, template, power) * this.#bank.templates[template]!.share;
      total += sum;
      if (sum <= largest) continue;
      largest = sum;
      const [time, signal] = [this.#likeliest[0]!, this.#likeliest[1]!];
      likeliest.template = template;
      likeliest.offsets = [time, time + this.#sky.secondDelays[signal]!, time + this.#sky.thirdDelays[signal]!];
      likeliest.snrs = excerpts.map(({ reach }, position) => {
        const [profile, at] = [this.#profiles[position]!, PROFILE_FLOATS * (2 * reach + likeliest.offsets[position]!)];
        return Math.sqrt(profile[at]! ** 2 + profile[at + 1]! ** 2);
      });
    }
    // Sources fill space evenly, so the density of complex amplitudes falls as the fifth power of the SNR.
    likeliest.lnLikelihood = power / 2 + Math.log(total) - 2.5 * Math.log(power) + LN_SCALE;
    return likeliest;
  }

  /** One template's likelihood over that of unrelated signals at the detectors' own highest SNRs, in seconds. */
  #sum(excerpts: readonly Excerpt[], template: number, power: number): number {
    const variance = varianceAt(power);
    const [middles, sensitivities] = [
      [0, 0, 0],
      [0, 0, 0],
    ] as [[number, number, number], [number, number, number]];
    let mostLoss = NEGLIGIBLE;
    for (let position = 0; position < excerpts.length; position++) {
      const { series, centre, reach, power: own } = excerpts[position]!;
      const from = series.snrs.byteOffset + 8 * (template * series.length + centre - reach);
      const profile = this.#profiles[position]!.byteOffset;
      const taps = this.#taps.byteOffset;
      const least = kernels.fineProfile(from, 2 * reach + 1, taps, own, 0.5 / varianceAt(own), 0.5 / variance, profile);
      if (position < 2) mostLoss += least;
      middles[position] = profile + 4 * PROFILE_FLOATS * 2 * reach;
      sensitivities[position] = series.sensitivityAt(template, centre);
    }
    const { blocks, blockCount, groups, thirdDelays } = this.#sky;
    const [first, second] = [excerpts[0]!, excerpts[1]!];
    const volume = kernels.weighSky(
      blocks.byteOffset,
      this.#weighed.byteOffset,
      blockCount,
      excerpts.length,
      1,
      sensitivities[1] / sensitivities[0],
      sensitivities[2] / sensitivities[0],
    );
    const bandwidthHz = Math.max(first.series.bandwidthsHz[template]!, second.series.bandwidthsHz[template]!);
    const widthSeconds = 1 / (2 * Math.PI * bandwidthHz * Math.sqrt(Math.min(power, EXACT_UP_TO_POWER)));
    const stride = Math.max(1, Math.floor(STEP_WIDTHS * widthSeconds * FINE_RATE_HZ));
    const sum = kernels.coherentSum(
      this.#weighed.byteOffset,
      groups.byteOffset,
      groups.length / 3,
      thirdDelays.byteOffset,
      middles[0],
      2 * first.reach,
      middles[1],
      2 * second.reach,
      middles[2],
      mostLoss,
      0.5 / variance,
      stride,
      this.#likeliest.byteOffset,
    );
    // Forgiving widens the likelihood in time, and in each further detector's complex SNR: its area must not grow.
    return (sum * stride) / FINE_RATE_HZ / volume / variance ** (excerpts.length - 0.5);
  }
}
