import { searchedSpans } from "../../store/chunks.ts";
import { keptImages } from "../../store/images.ts";
import { classifierOf, hashOfClassifier } from "../../store/models.ts";
import { findRun, type StoredRun } from "../../store/runs.ts";
import { scoreWriter, unscoredTriggers } from "../../store/scores.ts";
import { imagePlaceOf } from "../../store/triggers.ts";
import { inTransaction, type Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import type { Pool } from "../pool/pool.ts";
import { scorerMaker } from "../scoring/scorer.ts";
import { planOfRun } from "../search/search-run.ts";
import type { SearchPlan } from "../strain/search-plan.ts";
import type { ImageInput } from "./image-task.ts";

/** Gives what a worker needs for the images of one chunk's triggers. It needs the strain only for those not kept. */
export function imageInputMaker(
  db: Workspace,
  run: StoredRun,
): (chunkIndex: number, triggerIds: readonly number[]) => ImageInput {
  let plan: SearchPlan | undefined;
  return (chunkIndex, triggerIds) => {
    const images = keptImages(db, triggerIds);
    if (!images.includes(undefined)) return { images };
    plan ??= planOfRun(db, run);
    return {
      images,
      remake: {
        task: plan.tasks[chunkIndex]!,
        triggers: triggerIds.map((id, i) => (images[i] ? undefined : imagePlaceOf(db, id))),
      },
    };
  };
}

/** Scores the run's triggers, of every kind, that the model has not scored yet; by default, the model that ranks it. */
export async function scoreRun(
  db: Workspace,
  runId: number,
  pool: Pool,
  { signal, report }: JobControls,
  modelId?: number,
): Promise<void> {
  const run = findRun(db, runId);
  const id = modelId ?? run?.modelId;
  if (!run || !id) return;
  const unscored = unscoredTriggers(db, runId, id);
  if (unscored.length === 0) return;
  const classifier = classifierOf(db, id);
  const scorerFor = scorerMaker(classifier, hashOfClassifier(classifier), run.simulation);
  const imagesFor = imageInputMaker(db, run);
  const spans = searchedSpans(db, runId);
  const chunks = [...Map.groupBy(unscored, (trigger) => trigger.chunkIndex)].map(([index, own]) => ({
    index,
    ids: own.map((trigger) => trigger.id),
  }));
  function* inputs() {
    for (const { index, ids } of chunks)
      yield { ...imagesFor(index, ids), scorer: scorerFor(spans.get(index)!), windows: spans.get(index)! };
  }
  const write = scoreWriter(db, id);
  let [chunk, done] = [0, 0];
  report({ stage: "Scoring", done, total: unscored.length });
  for await (const logits of pool.inOrder("scoreTriggers", inputs())) {
    signal.throwIfAborted();
    inTransaction(db, () => {
      for (const [i, triggerId] of chunks[chunk]!.ids.entries()) write(triggerId, logits[i]!);
    });
    chunk++;
    done += logits.length;
    report({ stage: "Scoring", done, total: unscored.length });
  }
}
