import { BUNDLED_MODEL_ENGINE, type EngineName } from "../../core/search/engines.ts";
import type { Workspace } from "./workspace.ts";

/** `runId` was ranked anew with the model; until then `replacedModelId` had ranked it, or else its statistic. */
export type Activation = { engine: EngineName; modelId: number; runId: number | null; replacedModelId: number | null };

/** Newest first. */
export function listActivations(db: Workspace): (Activation & { id: number })[] {
  return db
    .prepare<[], Activation & { id: number }>(
      `SELECT id, engine, model_id AS modelId, run_id AS runId, replaced_model_id AS replacedModelId
       FROM activations ORDER BY id DESC`,
    )
    .all();
}

/**
 * The bundled model that the workspace met first. It stays the default under a Flyby that ships another, so that the
 * runs of one campaign are ranked alike.
 */
export function firstBundledId(db: Workspace, engine: EngineName): number | undefined {
  if (engine !== BUNDLED_MODEL_ENGINE) return undefined;
  return db.prepare<[], number>("SELECT id FROM models WHERE origin = 'bundled' ORDER BY id").pluck().get();
}

export function activeModelId(db: Workspace, engine: EngineName): number | undefined {
  return listActivations(db).find((activation) => activation.engine === engine)?.modelId ?? firstBundledId(db, engine);
}

export function addActivation(db: Workspace, activation: Activation): void {
  db.prepare(
    "INSERT INTO activations (engine, model_id, run_id, replaced_model_id) VALUES (@engine, @modelId, @runId, @replacedModelId)",
  ).run(activation);
}

export function removeActivation(db: Workspace, id: number): void {
  db.prepare("DELETE FROM activations WHERE id = ?").run(id);
}
