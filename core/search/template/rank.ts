import { type Detector, DETECTORS, mapDetectors, STACK_ORDER } from "../../detector/network.ts";
import type { StatisticPart } from "../engine.ts";
import { assumedCounts, lnCountedGlitchOdds } from "./counted-rank.ts";
import { bundledGlitchModel, glitchLikelihoods, lnGlitchOdds } from "./glitch-model.ts";
import { type LearnedRank, lnVolume } from "./learned-rank.ts";
import type { SingleTrigger, TemplateMatch } from "./match.ts";
import { lnOdds, lnSum, lnThirdOdds } from "./odds.ts";
import type { TemplateSettings } from "./settings.ts";

export type { TemplateMatch };

/** Until a run ends its detectors are taken to glitch this much less than usual, since what is turned away is gone. */
const LENIENCE = 3e-4;

/**
 * Against glitches, the odds of a loud event level off near those of the loudest Gaussian noise, and its own peaks,
 * paired with that noise, would outrank it. So it gains, by ln of the SNR² above these.
 */
const LOUD = { pair: { from: 50, gain: 2 }, quieter: { from: 25, gain: 4 } };

const pairOf = ({ snrs }: TemplateMatch) => STACK_ORDER.filter((detector) => detector in snrs).slice(0, 2);

function loudnessGain(match: TemplateMatch): number {
  const [a = 0, b = 0] = pairOf(match).map((detector) => match.snrs[detector]! ** 2);
  const gainOf = ({ from, gain }: typeof LOUD.pair, power: number) => gain * Math.log(Math.max(1, power / from));
  return gainOf(LOUD.pair, a + b) + gainOf(LOUD.quieter, Math.min(a, b));
}

/** Λ: a coherent term for Gaussian noise, and for each detector a term that its own peak alone decides. */
export class Rank {
  readonly #lnOddsOf: (single: SingleTrigger, detector: Detector) => number;
  readonly #sensitivities: LearnedRank["sensitivities"] | undefined;
  /** A peak meets many partners. */
  readonly #known = new WeakMap<SingleTrigger, number>();

  constructor(lnOddsOf: (single: SingleTrigger, detector: Detector) => number, usual?: LearnedRank["sensitivities"]) {
    this.#lnOddsOf = lnOddsOf;
    this.#sensitivities = usual;
  }

  of(match: TemplateMatch): number {
    const odds = lnOdds(match, (detector) => this.#lnGlitch(match.rings[detector], detector));
    return odds + this.#lnVolume(match) + loudnessGain(match);
  }

  /** What a peak by itself adds to Λ. */
  ofSingle(single: SingleTrigger, detector: Detector): number {
    return single.snr ** 2 / 2 - lnSum(0, this.#lnGlitch(single, detector));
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
      ...(this.#sensitivities ? [{ name: "the sensitivity of the moment", value: this.#lnVolume(match) }] : []),
      { name: "being loud in both detectors", value: loudnessGain(match) },
    ];
  }

  #lnVolume(match: TemplateMatch): number {
    return this.#sensitivities ? lnVolume(match, this.#sensitivities) : 0;
  }

  #lnGlitch(single: SingleTrigger | undefined, detector: Detector): number {
    if (!single) return -Infinity;
    return this.#known.get(single) ?? this.#known.set(single, this.#lnOddsOf(single, detector)).get(single)!;
  }
}

/** What decides, as a chunk is searched, which coincidences are kept. */
export function provisionalRank({ bank }: TemplateSettings): Rank {
  if (!bank) throw new Error("A template search needs its bank.");
  if (!bank.rivals) {
    const counts = assumedCounts(bank.templates.length, DETECTORS);
    return new Rank((single, detector) => lnCountedGlitchOdds(single, counts[detector]!));
  }
  const models = mapDetectors(DETECTORS, (detector) => bundledGlitchModel(detector, bank, LENIENCE));
  return new Rank((single, detector) => lnGlitchOdds(glitchLikelihoods(single, bank), models[detector]!));
}

/** The run's own, once it has ended. */
export function rankOfRun(settings: TemplateSettings): Rank {
  const { bank, learnedRank, ringRates } = settings;
  if (ringRates) return new Rank((single, detector) => lnCountedGlitchOdds(single, ringRates[detector]!));
  if (!learnedRank) return provisionalRank(settings);
  return new Rank(
    (single, detector) => lnGlitchOdds(glitchLikelihoods(single, bank!), learnedRank.folds[single.fold!]![detector]!),
    learnedRank.sensitivities,
  );
}
