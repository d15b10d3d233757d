import type { RetrainingVerdict } from "../../core/classifier/retraining-verdict.ts";
import type { Workspace } from "./workspace.ts";

/** `previous` is plain JSON that puts the earlier rank back. `labels` counts those that the new one learned from. */
export type RelearnedRank = { previous: unknown; labels: number; verdict: RetrainingVerdict | null };

export function addRelearnedRank(db: Workspace, runId: number, { previous, labels, verdict }: RelearnedRank): void {
  db.prepare("INSERT INTO relearned_ranks (run_id, previous, labels, verdict) VALUES (?, ?, ?, ?)").run(
    runId,
    JSON.stringify(previous),
    labels,
    JSON.stringify(verdict),
  );
}

export function lastRelearnedRank(db: Workspace, runId: number): (RelearnedRank & { id: number }) | undefined {
  const row = db
    .prepare<[number], { id: number; previous: string; labels: number; verdict: string }>(
      "SELECT id, previous, labels, verdict FROM relearned_ranks WHERE run_id = ? ORDER BY id DESC",
    )
    .get(runId);
  return row && { ...row, previous: JSON.parse(row.previous), verdict: JSON.parse(row.verdict) };
}

export function removeRelearnedRank(db: Workspace, id: number): void {
  db.prepare("DELETE FROM relearned_ranks WHERE id = ?").run(id);
}
