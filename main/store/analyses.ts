import type { Workspace } from "./workspace.ts";

export type NewAnalysis = { firstRunId: number; injectionCount: number; isFresh: boolean; arguments: string[] };

export type StoredAnalysis = NewAnalysis & {
  id: number;
  isFinished: boolean;
  error: string | null;
  /** Why it has no volume set. */
  noInjections: string | null;
  createdAt: string;
  runs: { runId: number; injectionSetId: number | null }[];
};

const NEXT_TURN = "(SELECT COALESCE(MAX(turn), 0) + 1 FROM analyses)";

/** The one last asked for comes first. */
export function listAnalyses(db: Workspace): StoredAnalysis[] {
  const runs = db.prepare<[number], StoredAnalysis["runs"][number]>(
    "SELECT run_id AS runId, injection_set_id AS injectionSetId FROM analysis_runs WHERE analysis_id = ? ORDER BY run_id",
  );
  return db
    .prepare<[], Omit<StoredAnalysis, "arguments" | "runs"> & { arguments: string }>(
      `SELECT id, first_run_id AS firstRunId, injection_count AS injectionCount, is_fresh AS isFresh, arguments,
         is_finished AS isFinished, error, no_injections AS noInjections, created_at AS createdAt
       FROM analyses ORDER BY turn DESC`,
    )
    .all()
    .map((row) => ({
      ...row,
      isFresh: Boolean(row.isFresh),
      isFinished: Boolean(row.isFinished),
      arguments: JSON.parse(row.arguments),
      runs: runs.all(row.id),
    }));
}

export function createAnalysis(db: Workspace, analysis: NewAnalysis): number {
  const { firstRunId, injectionCount, isFresh } = analysis;
  const insert = db.prepare(
    `INSERT INTO analyses (first_run_id, injection_count, is_fresh, arguments, created_at, turn)
     VALUES (?, ?, ?, ?, ?, ${NEXT_TURN})`,
  );
  const values = [
    firstRunId,
    injectionCount,
    Number(isFresh),
    JSON.stringify(analysis.arguments),
    new Date().toISOString(),
  ];
  const id = Number(insert.run(...values).lastInsertRowid);
  addAnalysisRun(db, id, firstRunId);
  return id;
}

/** Makes it the latest, and forgets why it last failed. */
export function takeUpAnalysis(db: Workspace, id: number): void {
  db.prepare(`UPDATE analyses SET error = NULL, turn = ${NEXT_TURN} WHERE id = ?`).run(id);
}

/** An analysis keeps the run that it has of an engine. */
export function addAnalysisRun(db: Workspace, id: number, runId: number): void {
  db.prepare(
    `INSERT INTO analysis_runs (analysis_id, run_id) SELECT @id, id FROM runs AS added WHERE id = @runId
       AND NOT EXISTS (SELECT 1 FROM analysis_runs JOIN runs ON runs.id = run_id
         WHERE analysis_id = @id AND runs.settings ->> 'engine' = added.settings ->> 'engine')`,
  ).run({ id, runId });
}

export function setAnalysisInjections(db: Workspace, id: number, runId: number, setId: number): void {
  db.prepare("UPDATE analysis_runs SET injection_set_id = ? WHERE analysis_id = ? AND run_id = ?").run(
    setId,
    id,
    runId,
  );
}

export function setNoInjections(db: Workspace, id: number, reason: string): void {
  db.prepare("UPDATE analyses SET no_injections = ? WHERE id = ?").run(reason, id);
}

export function endAnalysis(db: Workspace, id: number, error: string | null = null): void {
  db.prepare("UPDATE analyses SET is_finished = is_finished OR @error IS NULL, error = @error WHERE id = @id").run({
    id,
    error,
  });
}
