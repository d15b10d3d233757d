import { formatFixed } from "../format.ts";
import type { Followup } from "./followup.ts";
import { type Kind, type KindFacts, kindOf, LN_ODDS, P_VALUES } from "./kind.ts";
import { LEAST_SAMPLES, WANTED_SAMPLES } from "./parameters.ts";

/** About one true fly-by in a hundred leaves more, in Gaussian noise. */
export const MOST_RESIDUAL_ENERGY = 20;

/** What the search, the catalogues and the analyst say of a candidate. It can change after the follow-up is made. */
export type Standing = Pick<KindFacts, "isKnownMerger" | "pValue"> & { farIsBound: boolean };
const NO_STANDING: Standing = { isKnownMerger: false, pValue: null, farIsBound: false };

export type Meaning = { kind: Kind; meaning: string; warnings: string[] };

type Facts = KindFacts & Standing;

const odds = (ln: number) => `ln B = ${formatFixed(Math.abs(ln), 1)}`;
const pText = ({ pValue, farIsBound }: Facts) => `p ${farIsBound ? "<" : "="} ${Number(pValue!.toPrecision(2))}`;

/** Why a candidate that no rival has claimed is still no fly-by. */
function doubtsOf(facts: Facts): string[] {
  const { pValue, lnBayesGlitch, lnBayesMerger } = facts;
  const doubts: string[] = [];
  if (pValue === null) doubts.push("its run has too little background to tell it from noise");
  else if (pValue >= P_VALUES.flyBy) doubts.push(`noise could well give it (${pText(facts)} in this run)`);
  if (lnBayesGlitch !== null && lnBayesGlitch < 0)
    doubts.push(`unrelated glitches fit a little better (${odds(lnBayesGlitch)})`);
  if (lnBayesMerger === null) doubts.push("it was not weighed against a merger");
  return doubts;
}

const WORDS: Record<Kind, (facts: Facts) => string> = {
  merger(facts) {
    const { isKnownMerger, lnBayesMerger, lnBayesGlitch, pValue } = facts;
    if (lnBayesMerger === null || lnBayesMerger >= -LN_ODDS.merger)
      return "A merger: a catalogue or its label says so. The waveform alone would not show it.";
    const favoured = `the data favour a merger over a fly-by by ${odds(lnBayesMerger)}`;
    if (isKnownMerger) return `A merger: a catalogue or its label says so, and ${favoured}.`;
    if (pValue !== null && pValue > P_VALUES.noise)
      return `No fly-by: ${favoured}. It may be neither, since noise gives as much in most such runs (${pText(facts)}).`;
    if (lnBayesGlitch !== null && lnBayesGlitch < lnBayesMerger)
      return `No fly-by: ${favoured}, and unrelated glitches by more (${odds(lnBayesGlitch)}).`;
    return `A merger rather than a fly-by: ${favoured}.`;
  },
  noise: (facts) =>
    `Noise: most runs like this one have a trigger as high (${pText(facts)}), whatever the Bayes factors say.`,
  glitch: ({ lnBayesGlitch }) =>
    `Glitches: the data favour unrelated glitches over one fly-by by ${odds(lnBayesGlitch!)}.`,
  "fly-by": (facts) =>
    `A fly-by candidate: noise seldom gives it (${pText(facts)} in this run), and ` +
    (facts.lnBayesMerger! > LN_ODDS.merger
      ? "neither a merger nor unrelated glitches fit better. "
      : "unrelated glitches fit no better, though a merger fits about as well. ") +
    "Only an analysis's verdict can claim a detection.",
  undecided: (facts) => `Undecided: ${doubtsOf(facts).join(", and ")}.`,
};

function warningsOf({ effectiveSamples, residualEnergy, mergerTest }: Followup): string[] {
  const warnings: string[] = [];
  const left = Object.entries(residualEnergy).filter(([, energy]) => energy > MOST_RESIDUAL_ENERGY);
  if (left.length > 0) {
    const energies = left.map(([detector, energy]) => `${energy.toFixed(0)} in ${detector}`).join(", ");
    warnings.push(
      `A fly-by fits badly: it leaves a normalised energy of ${energies}, where noise seldom passes ${MOST_RESIDUAL_ENERGY}.`,
    );
  }
  const shortfall = `The effective sample size is ${Math.floor(effectiveSamples)}, short of ${WANTED_SAMPLES}`;
  if (effectiveSamples < LEAST_SAMPLES) {
    warnings.push(
      `${shortfall}: sampling failed. No interval is given, and the Bayes factors are less sure than their errors say.` +
        (mergerTest ? " The kind rests on the merger test's factors instead." : ""),
    );
  } else if (effectiveSamples < WANTED_SAMPLES) warnings.push(`${shortfall}: the intervals are rough.`);
  return warnings;
}

/** A candidate's kind, in words too, and why this result may deserve less trust than its errors suggest. */
export function meaningOf(followup: Followup, standing = NO_STANDING): Meaning {
  const { lnBayesMerger, lnBayesGlitch } = followup.mergerTest ?? followup;
  // A p that is only a bound can show that a candidate is rare, but never that it is common.
  const pValue = standing.farIsBound && standing.pValue! >= P_VALUES.flyBy ? null : standing.pValue;
  const facts = { ...standing, pValue, lnBayesMerger, lnBayesGlitch };
  const kind = kindOf(facts);
  return { kind, meaning: WORDS[kind](facts), warnings: warningsOf(followup) };
}
