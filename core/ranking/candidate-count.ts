import { CANDIDATE_SCORE } from "../classifier/cross-fit.ts";
import { formatNumber, plural } from "../format.ts";

export const CANDIDATE_LOGIT = Math.log(CANDIDATE_SCORE / (1 - CANDIDATE_SCORE));

/** Triggers that score above 0.9. As a false-alarm rate does, `expected` counts one more than the slides hold. */
export type CandidateCount = {
  /** Null while the run is blind. */
  observed: number | null;
  inBackground: number;
  /** From noise alone; null without slides, and an upper bound if they hold none. */
  expected: number | null;
};

/** The ± is the Poisson scatter of a count, as in the paper's "8, against 7.5 ± 2.7". */
export function describeCandidates({ observed, inBackground, expected }: CandidateCount): string {
  const found = `${observed === null ? "Candidates" : plural(observed, "candidate")} above ${CANDIDATE_SCORE}`;
  if (expected === null) return `${found}; without slides, what noise would give is not known`;
  const scatter = expected >= 1 ? ` ± ${formatNumber(Math.sqrt(expected), 2)}` : "";
  const size = formatNumber(expected, expected < 10 ? 2 : 3);
  const fromNoise = inBackground === 0 ? `fewer than ${size}` : `${size}${scatter}`;
  return `${found}${observed === null ? ":" : ", against"} ${fromNoise} expected from noise`;
}
