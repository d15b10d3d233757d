import { type ByDetector, DETECTORS, type Detector, mapDetectors, STACK_ORDER } from "../../detector/network.ts";
import type { StatisticPart } from "../engine.ts";
import type { TemplateBank } from "./bank-types.ts";
import { assumedCounts, type GlitchCounts, lnCountedGlitchOdds } from "./counted-rank.ts";
import { bundledGlitchModel, type GlitchModel, glitchLikelihoods, lnGlitchOdds } from "./glitch-model.ts";
import { type LearnedRank, lnVolume } from "./learned-rank.ts";
import type { SingleTrigger, TemplateMatch } from "./match.ts";
import { lnOdds, lnSum, lnThirdOdds } from "./odds.ts";
import type { TemplateSettings } from "./settings.ts";

export type { TemplateMatch };

/** Until a run ends its detectors are taken to glitch this much less than usual, since what is turned away is gone. */
const LENIENCE = 3e-4;

/**
 * Against glitches, the odds of a loud event level off near those of the loudest Gaussian noise, and its own peaks,
 * paired with that noise, would outrank it. So it gains by ln of its quieter detector's SNR² above this. The gain stops
 * where Gaussian noise does, or the loudest pairs of glitches would outrank every fly-by.
 */
const LOUD = { fromPower: 36, toPower: 64, gain: 4 };
/** The rank of runs from workspace format 10 gains by the pair's SNR² too. */
const COUNTED_LOUD = { pair: { fromPower: 50, gain: 2 }, quieter: { fromPower: 25, gain: 4 } };

const pairOf = ({ snrs }: TemplateMatch) => STACK_ORDER.filter((detector) => detector in snrs).slice(0, 2);

const gainOf = ({ fromPower, gain }: Omit<typeof LOUD, "toPower">, power: number) =>
  gain * Math.log(Math.max(1, power / fromPower));

/** What sets one kind of rank apart. */
type Terms = {
  lnGlitchOdds(single: SingleTrigger, detector: Detector): number;
  /** From the first two detectors' SNR². */
  loudnessGain(first: number, second: number): number;
  usualSensitivities?: LearnedRank["sensitivities"];
};

/** Λ: a coherent term for Gaussian noise, and for each detector a term that its own peak alone decides. */
export class Rank {
  readonly #terms: Terms;
  /** A peak meets many partners. */
  readonly #known = new WeakMap<SingleTrigger, number>();

  constructor(terms: Terms) {
    this.#terms = terms;
  }

  of(match: TemplateMatch): number {
    const odds = lnOdds(match, (detector) => this.#lnGlitch(match.rings[detector], detector));
    return odds + this.#lnVolume(match) + this.#loudnessGain(match);
  }

  /** About what a peak by itself adds to Λ. */
  ofSingle(single: SingleTrigger, detector: Detector): number {
    const lnPrior = -2.5 * Math.log(Math.max(1, single.snr ** 2 / LOUD.fromPower));
    return single.snr ** 2 / 2 + lnPrior - lnSum(0, this.#lnGlitch(single, detector));
  }

  /** They add up to Λ. */
  parts(match: TemplateMatch): StatisticPart[] {
    const lnGlitch = (detector: Detector) => this.#lnGlitch(match.rings[detector], detector);
    const pair = pairOf(match);
    const gaussian = pair.reduce((sum, name) => sum + (match.rings[name]?.snr ?? match.snrs[name]!) ** 2 / 2, 0);
    return [
      { name: "the SNRs, against Gaussian noise", value: gaussian },
      { name: "the agreement in time, phase and amplitude", value: match.lnPair - gaussian },
      ...pair.map((detector) => ({
        name: `the chance that ${detector} glitched like this`,
        detector,
        value: 0 - lnSum(0, lnGlitch(detector)),
      })),
      ...(match.lnTriple === undefined
        ? []
        : [{ name: "what V1 heard", detector: "V1" as const, value: lnThirdOdds(match, lnGlitch) }]),
      ...(this.#terms.usualSensitivities
        ? [{ name: "the sensitivity of the moment", value: this.#lnVolume(match) }]
        : []),
      { name: "being loud in both detectors", value: this.#loudnessGain(match) },
    ];
  }

  #lnVolume(match: TemplateMatch): number {
    return this.#terms.usualSensitivities ? lnVolume(match, this.#terms.usualSensitivities) : 0;
  }

  #loudnessGain(match: TemplateMatch): number {
    const [first = 0, second = 0] = pairOf(match).map((detector) => match.snrs[detector]! ** 2);
    return this.#terms.loudnessGain(first, second);
  }

  #lnGlitch(single: SingleTrigger | undefined, detector: Detector): number {
    if (!single) return -Infinity;
    return this.#known.get(single) ?? this.#known.set(single, this.#terms.lnGlitchOdds(single, detector)).get(single)!;
  }
}

function countedRank(counts: GlitchCounts): Rank {
  return new Rank({
    lnGlitchOdds: (single, detector) => lnCountedGlitchOdds(single, counts[detector]!),
    loudnessGain: (a, b) => gainOf(COUNTED_LOUD.pair, a + b) + gainOf(COUNTED_LOUD.quieter, Math.min(a, b)),
  });
}

function modelledRank(
  bank: TemplateBank,
  modelsFor: (single: SingleTrigger) => ByDetector<GlitchModel>,
  usualSensitivities?: LearnedRank["sensitivities"],
): Rank {
  return new Rank({
    lnGlitchOdds: (single, detector) => lnGlitchOdds(glitchLikelihoods(single, bank), modelsFor(single)[detector]!),
    loudnessGain: (a, b) => gainOf(LOUD, Math.min(a, b, LOUD.toPower)),
    usualSensitivities,
  });
}

/** What decides, as a chunk is searched, which coincidences are kept. */
export function provisionalRank({ bank }: TemplateSettings): Rank {
  if (!bank) throw new Error("A template search needs its bank.");
  if (!bank.rivals) return countedRank(assumedCounts(bank.templates.length, DETECTORS));
  const models = mapDetectors(DETECTORS, (detector) => bundledGlitchModel(detector, bank, LENIENCE));
  return modelledRank(bank, () => models);
}

/** The run's own, once it has ended. */
export function rankOfRun(settings: TemplateSettings): Rank {
  const { bank, learnedRank, ringRates } = settings;
  if (learnedRank) return modelledRank(bank!, ({ fold }) => learnedRank.folds[fold!]!, learnedRank.sensitivities);
  return ringRates ? countedRank(ringRates) : provisionalRank(settings);
}
