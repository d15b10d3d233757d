import type { KeptPeaks } from "../../core/search/engine.ts";
import type { Workspace } from "./workspace.ts";

export function matchWriter(db: Workspace): (triggerId: number, match: object) => void {
  const insert = db.prepare("INSERT INTO matches VALUES (?, ?)");
  return (triggerId, match) => void insert.run(triggerId, JSON.stringify(match));
}

/** What the trigger's statistic is made of, in its engine's terms. */
export function matchOf(db: Workspace, triggerId: number): object | undefined {
  const parts = db.prepare<[number], string>("SELECT parts FROM matches WHERE trigger_id = ?").pluck().get(triggerId);
  return parts === undefined ? undefined : JSON.parse(parts);
}

const PAGE_ROWS = 10_000;

/** Read a page at a time, so the caller may write meanwhile. */
export function* matchesOfRun(db: Workspace, runId: number): Generator<{ id: number; match: object }> {
  const page = db.prepare<[number, number], { id: number; parts: string }>(
    `SELECT id, parts FROM matches CROSS JOIN triggers ON id = trigger_id
     WHERE run_id = ? AND trigger_id > ? ORDER BY trigger_id LIMIT ${PAGE_ROWS}`,
  );
  for (let rows = page.all(runId, 0); rows.length > 0; rows = page.all(runId, rows.at(-1)!.id)) {
    for (const { id, parts } of rows) yield { id, match: JSON.parse(parts) };
  }
}

export function addKeptPeaks(db: Workspace, runId: number, detectors: readonly KeptPeaks[]): void {
  const insert = db.prepare("INSERT INTO chunk_rings VALUES (?, ?, ?, ?)");
  for (const { detector, seconds, rings } of detectors) insert.run(runId, detector, seconds, JSON.stringify(rings));
}

export function keptPeaksOfRun(db: Workspace, runId: number): KeptPeaks[] {
  return db
    .prepare<[number], Omit<KeptPeaks, "rings"> & { rings: string }>(
      "SELECT detector, seconds, rings FROM chunk_rings WHERE run_id = ? ORDER BY rowid",
    )
    .all(runId)
    .map((chunk) => ({ ...chunk, rings: JSON.parse(chunk.rings) }));
}
