import type { Detector } from "../../detector/network.ts";
import type { TemplateMatch } from "./match.ts";

/** The chance allowed that V1 saw nothing of a signal that it should have: it lowers a rank by at most ln of this. */
const V1_MISS_PROBABILITY = 0.2;

/** ln(eᵃ + eᵇ). */
export function lnSum(a: number, b: number): number {
  const high = Math.max(a, b);
  return Math.min(a, b) === -Infinity ? high : high + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** ln of how much likelier a glitch makes a detector's peak than Gaussian noise does; −∞ if it has none. */
export type LnGlitchOdds = (detector: Detector) => number;

/** What V1, as the third detector, adds to ln of the odds. A glitch can lie on top of a signal, and then it says nothing. */
export function lnThirdOdds({ lnPair, lnTriple }: TemplateMatch, lnGlitch: LnGlitchOdds): number {
  if (lnTriple === undefined) return 0;
  const heard = lnSum(Math.log(1 - V1_MISS_PROBABILITY) + lnTriple - lnPair, Math.log(V1_MISS_PROBABILITY));
  return lnSum(heard, lnGlitch("V1")) - lnSum(0, lnGlitch("V1"));
}

/** ln of the odds of one fly-by against noise or a glitch in each detector, but for a constant. */
export function lnOdds(match: TemplateMatch, lnGlitch: LnGlitchOdds): number {
  const inPair = match.lnTriple === undefined ? lnSum(0, lnGlitch("V1")) : 0;
  return match.lnPair - lnSum(0, lnGlitch("L1")) - lnSum(0, lnGlitch("H1")) - inPair + lnThirdOdds(match, lnGlitch);
}
