import { CANDIDATE_SCORE } from "../classifier/cross-fit.ts";

/** What an injection must do to count as found: reach a false-alarm rate per day, trigger at all, or score as a candidate. */
export type Cut = number | "trigger" | "score";

export const PAPER_FAR_PER_DAY = 0.49;

/** Per day, falling: the last two are one a month and one a year. */
export const USUAL_FARS = [1000, 100, 10, 1, PAPER_FAR_PER_DAY, 12 / 365.25, 1 / 365.25];

/** The paper's rate, or the nearest usual one that the slides reach. */
export function defaultCut(lowestFarPerDay: number | null): Cut {
  return USUAL_FARS.findLast((far) => far >= Math.max(PAPER_FAR_PER_DAY, lowestFarPerDay ?? Infinity)) ?? "trigger";
}

export function describeCut(cut: Cut): string {
  if (cut === "trigger") return "any trigger";
  if (cut === "score") return `score above ${CANDIDATE_SCORE}`;
  if (cut === USUAL_FARS.at(-1)) return "1 false alarm a year";
  if (cut === USUAL_FARS.at(-2)) return "1 false alarm a month";
  return `${Number(cut.toPrecision(3))} false alarm${cut === 1 ? "" : "s"} a day`;
}

const STEPS_IN_DECADE = 5;

/** Rates for a curve: the lowest, then round ones until the highest is passed. */
export function farGrid(lowestPerDay: number, highestPerDay: number): number[] {
  const rates = [lowestPerDay];
  for (let step = Math.floor(STEPS_IN_DECADE * Math.log10(lowestPerDay)) + 1; rates.at(-1)! < highestPerDay; step++)
    rates.push(10 ** (step / STEPS_IN_DECADE));
  return rates;
}
