import { rankOf } from "../../core/ranking/ranker.ts";
import type { EngineName } from "../../core/search/engines.ts";
import type { Workspace } from "./workspace.ts";

/** Joins `triggers` and `runs` to the score under the model that ranks the run. */
export const SCORE_OF_RUN = "LEFT JOIN scores ON scores.trigger_id = triggers.id AND scores.model_id = runs.model_id";
/** The stored rank of such a row; NULL while the run's model has yet to score it. */
export const RANK = "IIF(runs.model_id IS NULL, statistic, scores.rank)";

/** Gives a function that keeps a trigger's logit and rank under the model, unless it has them or is gone. */
export function scoreWriter(db: Workspace, modelId: number): (triggerId: number, logit: number) => void {
  const engines = new Map(
    db.prepare<[], [number, EngineName]>("SELECT id, settings ->> 'engine' FROM runs").raw().all(),
  );
  const select = db.prepare<[number], [number, number]>("SELECT run_id, statistic FROM triggers WHERE id = ?").raw();
  const insert = db.prepare("INSERT OR IGNORE INTO scores VALUES (?, ?, ?, ?)");
  return (triggerId, logit) => {
    const row = select.get(triggerId);
    if (row) insert.run(triggerId, modelId, logit, rankOf(engines.get(row[0])!, row[1], logit));
  };
}

/** Of every kind, in order of their chunks. */
export function unscoredTriggers(db: Workspace, runId: number, modelId: number): { id: number; chunkIndex: number }[] {
  return db
    .prepare<[number, number], { id: number; chunkIndex: number }>(
      `SELECT id, chunk_index AS chunkIndex FROM triggers
       WHERE run_id = ? AND NOT EXISTS (SELECT 1 FROM scores WHERE trigger_id = id AND model_id = ?) ORDER BY chunk_index, id`,
    )
    .all(runId, modelId);
}

/** By trigger id. */
export function logitsOfRun(db: Workspace, runId: number, modelId: number): Map<number, number> {
  const rows = db.prepare<[number, number], [number, number]>(
    "SELECT id, logit FROM triggers JOIN scores ON trigger_id = id WHERE run_id = ? AND model_id = ?",
  );
  return new Map(rows.raw().all(runId, modelId));
}
