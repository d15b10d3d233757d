import type { RetrainingSettings } from "../../core/classifier/retraining-settings.ts";
import { isAlive, type Owner, thisOwner } from "./owner.ts";
import type { Workspace } from "./workspace.ts";

export type TrainingRequest = {
  runId: number;
  /** A classifier, or the search's own rank. */
  learns: "model" | "rank";
  /** Null from scratch, and for a rank. */
  parentId: number | null;
  settings: RetrainingSettings;
  name?: string;
  /** Whether the new model then ranks the run, and scores new searches. */
  activate: boolean;
  /** Fine-tunes even a model that has learned from these very examples. */
  fresh: boolean;
};

export type StoredTraining = TrainingRequest & {
  status: "running" | "cancelled" | "interrupted" | "failed";
  error: string | null;
};

const OURS = "status = 'running' AND owner_host = @ownerHost AND owner_pid = @ownerPid";

export function findTraining(db: Workspace): StoredTraining | undefined {
  const row = db
    .prepare<[], Pick<StoredTraining, "runId" | "parentId" | "status" | "error"> & { request: string } & Owner>(
      `SELECT run_id AS runId, parent_id AS parentId, request, status, error,
         owner_host AS ownerHost, owner_pid AS ownerPid, heartbeat_ms AS heartbeatMs FROM training`,
    )
    .get();
  if (!row) return undefined;
  const { runId, parentId, error } = row;
  const status = row.status === "running" && !isAlive(row) ? "interrupted" : row.status;
  return { learns: "model", ...JSON.parse(row.request), runId, parentId, status, error };
}

/** Makes this the workspace's training, and this process the one that works on it. */
export function claimTraining(db: Workspace, request: TrainingRequest) {
  const { runId, learns, parentId, settings, name, activate, fresh } = request;
  db.prepare(
    "REPLACE INTO training VALUES (1, @runId, @parentId, @request, 'running', NULL, @ownerHost, @ownerPid, @heartbeatMs)",
  ).run({ runId, parentId, request: JSON.stringify({ learns, settings, name, activate, fresh }), ...thisOwner() });
}

/** False if another process has meanwhile cancelled it, or deleted its run. */
export function keepTraining(db: Workspace): boolean {
  return db.prepare(`UPDATE training SET heartbeat_ms = @heartbeatMs WHERE ${OURS}`).run(thisOwner()).changes === 1;
}

export function stopOwnTraining(db: Workspace, status: "cancelled" | "failed", error: string | null): void {
  db.prepare(`UPDATE training SET status = @status, error = @error WHERE ${OURS}`).run({
    status,
    error,
    ...thisOwner(),
  });
}

/** Whichever process has it sees the mark at its next heartbeat. */
export function markTrainingCancelled(db: Workspace): void {
  db.prepare("UPDATE training SET status = 'cancelled' WHERE status = 'running'").run();
}

export function removeTraining(db: Workspace): void {
  db.prepare("DELETE FROM training").run();
}
