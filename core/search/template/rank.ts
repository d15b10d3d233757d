import { type ByDetector, type Detector, STACK_ORDER } from "../../detector/network.ts";
import type { SingleTrigger } from "./detector-peaks.ts";
import { lnGlitchOdds } from "./glitch-odds.ts";
import type { GlitchRates } from "./glitch-rates.ts";

/** All that a template trigger's statistic is made of. Plain JSON. */
export type TemplateMatch = {
  /** The likeliest, by its place in the bank. */
  template: number;
  /** That template's, at the likeliest arrival times. */
  snrs: ByDetector<number>;
  /** ln of the likelihood of one fly-by over that of Gaussian noise, in the first two detectors. */
  lnPair: number;
  /** The same with V1, where it is the third. */
  lnTriple?: number;
  /** Of each detector that has a peak of its own. */
  rings: ByDetector<SingleTrigger>;
};

/** The chance allowed that V1 saw nothing of a signal that it should have: it lowers a rank by at most ln of this. */
const V1_MISS_PROBABILITY = 0.2;

/** ln(eᵃ + eᵇ). */
function lnSum(a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a];
  return low === -Infinity ? high : high + Math.log1p(Math.exp(low - high));
}

/**
 * Against glitches, the odds of a loud event level off near those of the loudest Gaussian noise. Yet loud ones are
 * rare in the slides, and the more so if both detectors are loud. So they gain, by ln of the SNR² above these.
 */
const LOUD = { pair: { from: 50, gain: 2 }, quieter: { from: 25, gain: 4 } };

function loudnessGain({ snrs }: TemplateMatch): number {
  const [a = 0, b = 0] = STACK_ORDER.flatMap((detector) => snrs[detector] ?? []).map((snr) => snr ** 2);
  const gainOf = ({ from, gain }: typeof LOUD.pair, power: number) => gain * Math.log(Math.max(1, power / from));
  return gainOf(LOUD.pair, a + b) + gainOf(LOUD.quieter, Math.min(a, b));
}

/** ln of the odds of one fly-by against noise or a glitch in each detector, but for a constant. */
function lnOdds({ lnPair, lnTriple, rings }: TemplateMatch, rates: GlitchRates): number {
  const lnGlitch = (detector: Detector) =>
    rings[detector] ? lnGlitchOdds(rings[detector], rates[detector]!) : -Infinity;
  const lnNoise = (detector: Detector) => lnSum(0, lnGlitch(detector));
  if (lnTriple === undefined) return lnPair - lnNoise("L1") - lnNoise("H1") - lnNoise("V1");
  // A glitch in V1 can lie on top of a signal, and then V1 says nothing.
  const heard = lnSum(Math.log(1 - V1_MISS_PROBABILITY) + lnTriple, Math.log(V1_MISS_PROBABILITY) + lnPair);
  return lnSum(heard, lnPair + lnGlitch("V1")) - lnNoise("V1") - lnNoise("L1") - lnNoise("H1");
}

/** Λ. */
export function templateStatistic(match: TemplateMatch, rates: GlitchRates): number {
  return lnOdds(match, rates) + loudnessGain(match);
}
