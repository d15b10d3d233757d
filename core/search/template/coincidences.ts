import { type Detector, detectorsOf, type Network } from "../../detector/network.ts";
import { COLUMN_SECONDS } from "../../signal/grid.ts";
import { mostLagColumns } from "../lags.ts";
import { CoherentLikelihood, type Excerpt, type Likelihood } from "./coherent-likelihood.ts";
import type { TemplateMatch } from "./match.ts";
import { SNR_RATE_HZ } from "./matched-filter.ts";
import { provisionalRank, type Rank } from "./rank.ts";
import type { TemplateSettings } from "./settings.ts";
import { largestAbout, loudestPower, type Peak, peakBehind, SLOPE_SLACK, type SnrSeries } from "./snr-series.ts";

/** How far the templates' peaks lie from the best one's, in samples. */
export const SEED_REACH = 10;
/** Below this sum of the first two detectors' SNR², few coincidences reach the threshold, and none is weighed. */
export const LEAST_PAIR_POWER = 31;
/** Templates this much weaker than the best, as a share of its SNR², add nothing to the likelihood. */
const LEAST_TEMPLATE_SHARE = { ofPeak: 0.7, ofPair: 0.88 };
/** How far below the threshold a pair may be, for the third detector to be asked. */
const THIRD_MARGIN = 0.7;

/** A peak of the first or the second detector, and the templates that are loud there. */
export type Seed = { position: number; peak: Peak; templates: { template: number; power: number }[] };

/** `statistic` is provisional. `offsets` are the arrival times, in fine samples from each detector's centre. */
export type Coincidence = { match: TemplateMatch; statistic: number; offsets: number[] };

export function seedOf(series: SnrSeries, position: number, peak: Peak): Seed {
  const templates = series.bandwidthsHz
    .map((_, template) => ({ template, power: loudestPower(series, template, peak.sample, SEED_REACH) }))
    .filter(({ power }) => power > LEAST_TEMPLATE_SHARE.ofPeak * peak.snrSquared);
  return { position, peak, templates };
}

/** How far from its centre a signal can reach each detector, when another one has the seed, in samples. */
export function travelsOf(network: Network): number[] {
  const [reference, ...others] = detectorsOf(network);
  const travels = others.map((other) => Math.ceil(mostLagColumns(reference, other) * COLUMN_SECONDS * SNR_RATE_HZ));
  return [travels[0]!, ...travels];
}

/** How much of each detector's series a coincidence reads about its centre, at the most. */
export function reachesOf(network: Network): number[] {
  const travels = travelsOf(network);
  return travels.map((travel, position) => SEED_REACH + travel + (position === 2 ? travels[1]! : 0));
}

/**
 * Judges one alignment of the detectors: at zero lag, in a slide, or across chunks, all alike.
 * Make it and use it inside one `withScratch`.
 */
export class Coincidences {
  readonly #names: Detector[];
  readonly #travels: number[];
  readonly #threshold: number;
  readonly #rank: Rank;
  readonly #pair: CoherentLikelihood;
  readonly #triple: CoherentLikelihood | undefined;

  constructor(network: Network, settings: TemplateSettings) {
    this.#names = detectorsOf(network);
    this.#travels = travelsOf(network);
    this.#threshold = settings.templateThreshold;
    this.#rank = provisionalRank(settings);
    this.#pair = new CoherentLikelihood(settings.bank!, this.#names.slice(0, 2));
    this.#triple = this.#names.length === 3 ? new CoherentLikelihood(settings.bank!, this.#names) : undefined;
  }

  /** The templates worth weighing with the other detector about `centre`; null if the two are too quiet. */
  templatesFor(seed: Seed, partner: SnrSeries, centre: number): number[] | null {
    const reach = this.#travels[1]! + 1;
    // This turns nearly all alignments away, and quickly.
    if (SLOPE_SLACK * seed.peak.snrSquared + largestAbout(partner.envelope, centre, reach) < LEAST_PAIR_POWER)
      return null;
    let loudest = 0;
    for (const { template, power } of seed.templates) {
      const partnerPower = loudestPower(partner, template, centre, reach);
      // A louder partner is a seed itself, and makes this coincidence.
      if (partnerPower > seed.peak.snrSquared) return null;
      loudest = Math.max(loudest, power + partnerPower);
    }
    if (loudest < LEAST_PAIR_POWER) return null;
    const least = LEAST_TEMPLATE_SHARE.ofPair * loudest;
    return seed.templates
      .filter(({ template, power }) => power + loudestPower(partner, template, centre, reach) >= least)
      .map(({ template }) => template);
  }

  /** Null if it makes no trigger. The seed's own centre is its peak's sample. */
  judge(
    seed: Seed,
    templates: readonly number[],
    series: readonly SnrSeries[],
    centres: readonly number[],
  ): Coincidence | null {
    const rings: TemplateMatch["rings"] = {};
    const excerpts: Excerpt[] = [];
    const addDetector = (position: number, reach: number) => {
      const [own, centre] = [series[position]!, centres[position]!];
      let loudest = 0;
      for (const template of templates) loudest = Math.max(loudest, loudestPower(own, template, centre, reach));
      const peak = position === seed.position ? seed.peak : peakBehind(own, loudest, centre, reach);
      if (peak === null || (peak && position === 1 - seed.position && outshines(peak, seed))) return false;
      if (peak) rings[this.#names[position]!] = own.singleTriggerOf(peak);
      excerpts.push({ series: own, centre, reach, power: peak?.snrSquared ?? loudest });
      return true;
    };
    const coincidenceOf = ({ lnLikelihood, template, offsets, snrs }: Likelihood, lnPair?: number): Coincidence => {
      const match: TemplateMatch = { template, snrs: {}, lnPair: lnPair ?? lnLikelihood, rings, sensitivities: {} };
      if (lnPair !== undefined) match.lnTriple = lnLikelihood;
      snrs.forEach((snr, position) => {
        const name = this.#names[position]!;
        match.snrs[name] = snr;
        if (position < 2) match.sensitivities![name] = series[position]!.sensitivityAt(template, centres[position]!);
      });
      return { match, offsets, statistic: this.#rank.of(match) };
    };

    const reachAt = (position: number) => SEED_REACH + (position === seed.position ? 0 : this.#travels[1]!);
    if (!addDetector(0, reachAt(0)) || !addDetector(1, reachAt(1))) return null;
    let judged = coincidenceOf(this.#pair.of(excerpts, templates));
    if (this.#triple && judged.statistic > this.#threshold - THIRD_MARGIN) {
      if (addDetector(2, reachAt(0) + this.#travels[2]!))
        judged = coincidenceOf(this.#triple.of(excerpts, templates), judged.match.lnPair);
    }
    return judged.statistic > this.#threshold ? judged : null;
  }
}

/** Of two peaks only the louder makes their coincidence, so that none is counted twice. */
function outshines({ snrSquared }: Peak, { peak, position }: Seed): boolean {
  return snrSquared > peak.snrSquared || (snrSquared === peak.snrSquared && position === 1);
}
