import { InputError } from "../../../core/input-error.ts";
import type { EngineName } from "../../../core/search/engines.ts";
import { BUNDLED_MODEL_ENGINE } from "../../../core/search/engines.ts";
import { scoreRun } from "../../jobs/classifier/score-run.ts";
import type { Job, JobControls } from "../../jobs/pool/job-list.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import type { RunModel } from "../../jobs/search/search-run.ts";
import { activeModelId } from "../../store/activations.ts";
import { addModel, classifierOf, findModelId } from "../../store/models.ts";
import { setRunModel } from "../../store/runs.ts";
import { keepSlideRanks } from "../../store/slide-ranks.ts";
import { inTransaction } from "../../store/workspace.ts";
import { NotFound } from "../not-found.ts";
import type { Session } from "../session.ts";
import { requireRun } from "./runs.ts";

/** A model's id, the one that ships with Flyby, or no model. Left out, it is the active model of the run's engine. */
export type ModelChoice = number | "bundled" | "none" | undefined;

/** It does not write: the bundled model enters a workspace with the first run that it scores. */
export async function chosenModel(
  session: Session,
  choice: ModelChoice,
  engine: EngineName = BUNDLED_MODEL_ENGINE,
): Promise<RunModel | null> {
  if (choice === "none") return null;
  if (typeof choice === "number" && !session.exists()) throw new NotFound(`${session.path} holds no model ${choice}.`);
  const id =
    typeof choice === "number"
      ? choice
      : choice === undefined && session.exists()
        ? activeModelId(session.db(), engine)
        : undefined;
  if (id !== undefined) return { id, classifier: classifierOf(session.db(), id), keep: () => id };
  if (choice === undefined && engine !== BUNDLED_MODEL_ENGINE) return null;
  const model = (await import("../../jobs/scoring/bundled-model.ts")).bundledModel();
  return {
    id: session.exists() ? findModelId(session.db(), model) : undefined,
    classifier: model,
    keep: (db) => addModel(db, model),
  };
}

/**
 * Scores a run with a model, and then ranks it so. Until every trigger has its score, the old ranking holds.
 * `alongside` is called in the transaction that changes it.
 */
export async function rankRunWith(
  session: Session,
  runId: number,
  choice: ModelChoice,
  controls: JobControls,
  threads?: number,
  alongside?: (replacedModelId: number | null) => void,
): Promise<void> {
  const { engine } = requireRun(session, runId).settings;
  const modelId = (await chosenModel(session, choice, engine))?.keep(session.db()) ?? null;
  const switchRanking = () => {
    controls.signal.throwIfAborted();
    const replacedModelId = requireRun(session, runId).modelId;
    if (!setRunModel(session.db(), runId, modelId)) return false;
    keepSlideRanks(session.db(), runId);
    alongside?.(replacedModelId);
    return true;
  };
  const pool = new Pool(threads);
  try {
    // Another process may add triggers meanwhile; the model is set only at a moment when none lacks a score.
    do {
      if (requireRun(session, runId).status === "running")
        throw new InputError(`Run ${runId} is still being searched. Wait for it, or cancel it.`);
      if (modelId !== null) await scoreRun(session.db(), runId, pool, controls, modelId);
    } while (!inTransaction(session.db(), switchRanking));
  } finally {
    await pool.close();
  }
}

export function startRanking(session: Session, runId: number, choice: ModelChoice, threads?: number): Job<void> {
  if (session.jobs.running("score", requireRun(session, runId).id))
    throw new InputError(`Run ${runId} is already being scored.`);
  return session.jobs.start("score", runId, (controls) => rankRunWith(session, runId, choice, controls, threads));
}
