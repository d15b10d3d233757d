import { GUARD_SECONDS } from "../../../core/classifier/folds.ts";
import type { StoredRun } from "../../store/runs.ts";
import { dependentNetworks } from "../runs/ranking.ts";
import type { Session } from "../session.ts";
import { readCard } from "./card.ts";
import { requireModel } from "./models.ts";
import type { RankOutcome, StatedVerdict } from "./types.ts";

const FEW_NEGATIVES = 100;

/** What the analyst should know of a model that was just trained on the run. */
export function trainingNotes(session: Session, run: StoredRun, modelId: number): string[] {
  const { examples, histories, guardedLabels } = readCard(requireModel(session, modelId).card);
  if (!examples) return [];
  const dependent = [...dependentNetworks(session.db(), run, modelId)];
  const negatives = examples.slide + examples.hardNegative + examples.labelledNoise;
  return [
    examples.labelledNoise + examples.labelledSignal === 0 &&
      "No label was learned from, only slides and injections. Label triggers in Review, and train again.",
    guardedLabels > 0 &&
      `Labels left out, as their images reach into the ${GUARD_SECONDS} s guard at the end of a block: ${guardedLabels}.`,
    negatives < FEW_NEGATIVES &&
      `It learned from little noise (${negatives} examples). Search more data, or with more slides.`,
    histories.some((history) => history.length === 0) &&
      "One of the two folds had nothing to learn from, so the data that it scores keeps its scores.",
    dependent.length > 0 &&
      `Both folds have learned from some of run ${run.id}, so its false-alarm rates under this model are not independent (${dependent.join(", ")}).`,
  ].filter((note) => note !== false);
}

export function verdictNotes(verdict: StatedVerdict | null): string[] {
  return verdict?.outcome === "worse" ? ["The old ranking finds more injections, and may serve you better."] : [];
}

export function rankNotes({ labels, verdict }: RankOutcome): string[] {
  const unlabelled = "No label met one of the run's loud peaks. Label candidates in Review, and train again.";
  const usual = "Little change is usual: the rank already takes the run's unlabelled loud peaks for glitches.";
  if (labels === 0) return [unlabelled];
  return verdict?.outcome === "unclear" ? [usual] : verdictNotes(verdict);
}
