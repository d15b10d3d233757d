import { InputError } from "../../../core/input-error.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { modelList, startRollBack } from "./models.ts";
import { dropRelearning, lastRelearning, learnsOwnRank } from "./relearning.ts";
import { candidatesToLabel } from "./to-label.ts";
import type { RetrainingState, RollBack } from "./types.ts";

export function retrainingState(session: Session, runId: number): RetrainingState {
  const [db, run] = [session.db(), requireRun(session, runId)];
  return {
    learns: learnsOwnRank(run) ? "rank" : "model",
    relearned: lastRelearning(db, run.id),
    toLabel: candidatesToLabel(db, run),
  };
}

/** Puts back what ranked the run before its last retraining. Gives the model's roll-back, or null for a rank. */
export function startDrop(session: Session, runId?: number, threads?: number): Job<RollBack | null> {
  const [db, run] = [session.db(), requireRun(session, runId)];
  if (session.jobs.running("train", run.id) || session.jobs.running("score", run.id))
    throw new InputError(`Run ${run.id} is being ranked anew. Wait for that, or cancel it.`);
  if (modelList(session).rollBack?.run?.id === run.id) return startRollBack(session);
  if (!lastRelearning(db, run.id)) {
    throw new InputError(
      `There is nothing to drop: the last retraining was not of run ${run.id}. To rank it with another model: models activate MODEL --run ${run.id}`,
    );
  }
  return session.jobs.start("score", run.id, async (controls) => {
    await dropRelearning(db, run.id, controls, threads);
    return null;
  });
}
