import type { RetrainingVerdict } from "../../../core/classifier/retraining-verdict.ts";
import { describeCut } from "../../../core/ranking/cuts.ts";
import type { StatedVerdict } from "./types.ts";

const TITLES = { better: "Better", worse: "Worse", unclear: "No clear difference" };

const percent = (share: number) => (100 * share).toFixed(1);

/** With the words that the command line and the window both show. */
export function stateVerdict(verdict: RetrainingVerdict | null, name: string, oldName: string): StatedVerdict | null {
  if (!verdict) return null;
  const { farsPerDay, injections, found, foundBefore, gained, lost, difference, error } = verdict;
  const rate = farsPerDay.length === 1 ? describeCut(farsPerDay[0]!) : "equal false-alarm rates";
  const change = `${difference < 0 ? "−" : "+"}${percent(Math.abs(difference))} ± ${percent(error)} points`;
  return {
    ...verdict,
    title: TITLES[verdict.outcome],
    text:
      `At ${rate}, ${name} finds ${percent(found / injections)}% of ${injections.toLocaleString("en")} injections ` +
      `and ${oldName} ${percent(foundBefore / injections)}%: ${change} (${gained} gained, ${lost} lost).`,
  };
}
