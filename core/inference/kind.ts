export const KINDS = ["fly-by", "merger", "glitch", "noise", "undecided"] as const;
export type Kind = (typeof KINDS)[number];

/** The ln B by which a rival must beat a fly-by. */
export const LN_ODDS = { merger: 2, glitch: 3 };
/** Above the first a candidate is noise, and only below the second can it be a fly-by. */
export const P_VALUES = { noise: 0.5, flyBy: 0.05 };

/** Each factor is of a fly-by over that rival. What was not measured is null, and decides nothing. */
export type KindFacts = {
  /** A catalogue or a label says so. */
  isKnownMerger: boolean;
  lnBayesMerger: number | null;
  lnBayesGlitch: number | null;
  pValue: number | null;
};

/** The first that holds. The Bayes factor against noise has no say: any trigger was chosen for beating noise. */
export function kindOf({ isKnownMerger, lnBayesMerger, lnBayesGlitch, pValue }: KindFacts): Kind {
  if (isKnownMerger || (lnBayesMerger !== null && lnBayesMerger < -LN_ODDS.merger)) return "merger";
  if (pValue !== null && pValue > P_VALUES.noise) return "noise";
  if (lnBayesGlitch !== null && lnBayesGlitch < -LN_ODDS.glitch) return "glitch";
  const isWeighed = lnBayesMerger !== null && lnBayesGlitch !== null;
  return isWeighed && lnBayesGlitch >= 0 && pValue !== null && pValue < P_VALUES.flyBy ? "fly-by" : "undecided";
}
