import { GUARD_SECONDS } from "../../../core/classifier/folds.ts";
import { describeCut } from "../../../core/ranking/cuts.ts";
import type { StoredRun } from "../../store/runs.ts";
import { dependentNetworks } from "../runs/ranking.ts";
import type { Session } from "../session.ts";
import { readCard } from "./card.ts";
import { requireModel } from "./models.ts";
import type { Comparison } from "./types.ts";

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
      "One of the two networks had nothing to learn from, so the data that it scores keeps its scores.",
    dependent.length > 0 &&
      `Both networks have learned from some of run ${run.id}, so its false-alarm rates under this model are not independent (${dependent.join(", ")}).`,
  ].filter((note) => note !== false);
}

/** Where the model finds fewer injections than the other at one false-alarm rate, by more than their errors. */
export function comparisonWarnings({ modelId, againstId, networks }: Comparison): string[] {
  return networks.flatMap(({ network, farPerDay, model, against }) => {
    const [ours, theirs] = [model.atFalseAlarmRate, against.atFalseAlarmRate];
    if (farPerDay === null || !ours || !theirs || ours.high >= theirs.low) return [];
    const other = againstId === null ? "the search's own statistic" : `model ${againstId}`;
    return `At ${describeCut(farPerDay)} in ${network}, model ${modelId} finds ${ours.found} injections, and ${other} finds ${theirs.found}. The old ranking may serve you better.`;
  });
}
