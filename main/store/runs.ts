import type { Network } from "../../core/detector/network.ts";
import { joinSkipped, type Skipped } from "../../core/search/coincidence.ts";
import { DEFAULT_SETTINGS, type SearchSettings } from "../../core/search/settings.ts";
import { HIGH_HZ } from "../../core/signal/band.ts";
import type { Span } from "../../core/time/segments.ts";
import type { Problem } from "../formats/strain-files.ts";
import { isAlive, type Owner, thisOwner } from "./owner.ts";
import { unscoredTriggers } from "./scores.ts";
import { inTransaction, type Workspace } from "./workspace.ts";

export type RunStatus = "running" | "finished" | "cancelled" | "interrupted" | "failed";

export type NewRun = Span & {
  inputKey: string;
  settings: SearchSettings;
  simulation: string | null;
  modelId: number | null;
  isBlind: boolean;
  totalChunks: number;
  problems: Problem[];
  notes: string[];
};

export type StoredRun = NewRun & {
  id: number;
  doneChunks: number;
  status: RunStatus;
  error: string | null;
  createdAt: string;
  elapsedSeconds: number;
};

export type NetworkTotals = {
  network: Network;
  searchedSeconds: number;
  backgroundSeconds: number;
  highHz: number;
  narrowSeconds: number;
};

function selectRuns(db: Workspace, condition: string, ...values: (number | string)[]): StoredRun[] {
  type Texts = "settings" | "problems" | "notes";
  const rows = db.prepare<unknown[], Omit<StoredRun, Texts> & Record<Texts, string> & Owner>(
    `SELECT id, input_key AS inputKey, settings, simulation, start_gps AS startGps, end_gps AS endGps,
       model_id AS modelId, is_blind AS isBlind,
       total_chunks AS totalChunks, done_chunks AS doneChunks, status, error, problems, notes, created_at AS createdAt,
       elapsed_seconds AS elapsedSeconds, owner_host AS ownerHost, owner_pid AS ownerPid, heartbeat_ms AS heartbeatMs
     FROM runs WHERE ${condition} ORDER BY id DESC`,
  );
  return rows.all(...values).map(({ ownerHost, ownerPid, heartbeatMs, ...row }) => ({
    ...row,
    status: row.status === "running" && !isAlive({ ownerHost, ownerPid, heartbeatMs }) ? "interrupted" : row.status,
    isBlind: Boolean(row.isBlind),
    settings: { ...DEFAULT_SETTINGS, ...JSON.parse(row.settings) },
    problems: JSON.parse(row.problems),
    notes: JSON.parse(row.notes),
  }));
}

/** Newest first. */
export function listRuns(db: Workspace): StoredRun[] {
  return selectRuns(db, "TRUE");
}

export function findRun(db: Workspace, id: number): StoredRun | undefined {
  return selectRuns(db, "id = ?", id)[0];
}

/** Newest first. */
export function runsOfInputs(db: Workspace, inputKey: string, modelId: number | null): StoredRun[] {
  return selectRuns(db, "input_key = ?", inputKey).filter((run) => run.modelId === modelId);
}

export function addSkipped(db: Workspace, runId: number, skipped: readonly Skipped[]): void {
  const insert = db.prepare("INSERT INTO skipped VALUES (?, ?, ?, ?)");
  for (const { startGps, endGps, reason } of skipped) insert.run(runId, startGps, endGps, reason);
}

export function createRun(
  db: Workspace,
  run: NewRun,
  sourceIds: readonly number[],
  skipped: readonly Skipped[],
): number {
  return inTransaction(db, () => {
    const id = db
      .prepare(
        `INSERT INTO runs (input_key, settings, simulation, start_gps, end_gps, total_chunks, status, problems, notes,
           model_id, is_blind, created_at, owner_host, owner_pid, heartbeat_ms)
         VALUES (@inputKey, @settings, @simulation, @startGps, @endGps, @totalChunks, 'running', @problems, @notes,
           @modelId, @isBlind, @createdAt, @ownerHost, @ownerPid, @heartbeatMs) RETURNING id`,
      )
      .pluck()
      .get({
        ...run,
        ...thisOwner(),
        isBlind: Number(run.isBlind),
        settings: JSON.stringify(run.settings),
        problems: JSON.stringify(run.problems),
        notes: JSON.stringify(run.notes),
        createdAt: new Date().toISOString(),
      }) as number;
    const link = db.prepare("INSERT OR IGNORE INTO run_sources VALUES (?, ?)");
    for (const sourceId of sourceIds) link.run(id, sourceId);
    addSkipped(db, id, skipped);
    return id;
  });
}

/** Makes this process the one that works on the run. */
export function claimRun(db: Workspace, id: number): void {
  db.prepare(
    `UPDATE runs SET status = 'running', error = NULL, owner_host = @ownerHost, owner_pid = @ownerPid, heartbeat_ms = @heartbeatMs
     WHERE id = @id AND status <> 'finished'`,
  ).run({ id, ...thisOwner() });
}

/**
 * Counts `done` chunks as done, where `before` were, and ends the run if it `isFinished`.
 * False if the run was meanwhile cancelled, deleted or taken over.
 */
export function advanceRun(
  db: Workspace,
  id: number,
  before: number,
  seconds: number,
  { done = before + 1, isFinished = false } = {},
): boolean {
  const { changes } = db
    .prepare(
      `UPDATE runs SET done_chunks = @done, elapsed_seconds = elapsed_seconds + @seconds, heartbeat_ms = @heartbeatMs,
         status = @status
       WHERE id = @id AND done_chunks = @before AND status = 'running' AND owner_host = @ownerHost AND owner_pid = @ownerPid`,
    )
    .run({ id, before, done, seconds, status: isFinished ? "finished" : "running", ...thisOwner() });
  return changes === 1;
}

export function stopRun(db: Workspace, id: number, status: "cancelled" | "failed", error: string | null = null): void {
  db.prepare("UPDATE runs SET status = ?, error = ? WHERE id = ? AND status = 'running'").run(status, error, id);
}

/** False, changing nothing, while the run is being searched or some trigger lacks the model's score. */
export function setRunModel(db: Workspace, id: number, modelId: number | null): boolean {
  return inTransaction(db, () => {
    if (findRun(db, id)?.status === "running" || (modelId !== null && unscoredTriggers(db, id, modelId).length > 0))
      return false;
    // Its search may only have seemed dead. It would go on with the old model, and its triggers would have no score.
    db.prepare("UPDATE runs SET model_id = ?, owner_pid = 0 WHERE id = ?").run(modelId, id);
    return true;
  });
}

export function addToSettings(db: Workspace, id: number, added: Partial<SearchSettings>): void {
  const settings = JSON.stringify({ ...findRun(db, id)!.settings, ...added });
  db.prepare("UPDATE runs SET settings = ? WHERE id = ?").run(settings, id);
}

export function unblindRun(db: Workspace, id: number): void {
  db.prepare("UPDATE runs SET is_blind = 0 WHERE id = ?").run(id);
}

/** Labels stay: they belong to the data. */
export function deleteRun(db: Workspace, id: number): void {
  db.prepare("DELETE FROM runs WHERE id = ?").run(id);
}

export function skippedOfRun(db: Workspace, runId: number): Skipped[] {
  const rows = db.prepare<[number], Skipped>(
    "SELECT start_gps AS startGps, end_gps AS endGps, reason FROM skipped WHERE run_id = ?",
  );
  return joinSkipped(rows.all(runId));
}

/** `highHz` tops the narrowest band of the network's chunks, and `narrowSeconds` were searched below the full band. */
export function networkTotals(db: Workspace, runId: number): NetworkTotals[] {
  return db
    .prepare<[number], NetworkTotals>(
      `SELECT network, ROUND(SUM(searched_seconds), 3) AS searchedSeconds, ROUND(SUM(background_seconds), 3) AS backgroundSeconds,
         MIN(high_hz) AS highHz, ROUND(SUM(IIF(high_hz < ${HIGH_HZ}, searched_seconds, 0)), 3) AS narrowSeconds
       FROM chunks WHERE run_id = ? GROUP BY network ORDER BY LENGTH(network) DESC, network`,
    )
    .all(runId);
}
