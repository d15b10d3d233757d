import { VERDICTS, type Verdict } from "../../core/classifier/label-classes.ts";
import { createStore } from "../common/store.ts";

export type Answer = { truth: Verdict; given: Verdict };
/** Candidate n has the seed `firstSeed` + n. */
type Practice = { firstSeed: number; answers: Answer[] };

const STORAGE_KEY = "flyby.practice";

const fresh = (): Practice => ({ firstSeed: 1 + Math.floor(Math.random() * 1e9), answers: [] });

function remembered(): Practice {
  try {
    const { firstSeed, answers }: Practice = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "");
    const isSound = answers.every(({ truth, given }) => VERDICTS.includes(truth) && VERDICTS.includes(given));
    return isSound && Number.isInteger(firstSeed) && firstSeed > 0 ? { firstSeed, answers } : fresh();
  } catch {
    return fresh();
  }
}

/** It lives in the browser alone: no answer is ever sent to the workspace. */
const practice = createStore(remembered());
export const usePractice = practice.useValue;

function keep(next: Practice): void {
  practice.set(next);
  localStorage.setItem(STORAGE_KEY, JSON.stringify(next));
}

export const addAnswer = (answer: Answer) => keep({ ...practice.get(), answers: [...practice.get().answers, answer] });
export const startOver = () => keep(fresh());

/** "Unsure" is neither right nor wrong. */
export function scoreInWords(answers: readonly Answer[]): string {
  const decided = answers.filter(({ given }) => given !== "unsure");
  const right = decided.filter(({ truth, given }) => truth === given).length;
  const unsure = answers.length - decided.length;
  return `${right} of ${decided.length} right${unsure > 0 ? `, ${unsure} unsure` : ""}`;
}
