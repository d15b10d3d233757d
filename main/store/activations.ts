import type { EngineName } from "../../core/search/engines.ts";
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

export function activeModelId(db: Workspace, engine: EngineName): number | undefined {
  return listActivations(db).find((activation) => activation.engine === engine)?.modelId;
}

export function addActivation(db: Workspace, activation: Activation): void {
  db.prepare(
    "INSERT INTO activations (engine, model_id, run_id, replaced_model_id) VALUES (@engine, @modelId, @runId, @replacedModelId)",
  ).run(activation);
}

export function removeActivation(db: Workspace, id: number): void {
  db.prepare("DELETE FROM activations WHERE id = ?").run(id);
}
