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

/** For the engine to learn from, in a blind run too: nobody is shown them. */
export function zeroLagMatches(db: Workspace, runId: number): object[] {
  return db
    .prepare<[number], string>(
      `SELECT parts FROM triggers JOIN matches ON trigger_id = id WHERE run_id = ? AND kind = 'zeroLag' ORDER BY gps`,
    )
    .pluck()
    .all(runId)
    .map((parts) => JSON.parse(parts));
}

export function addKeptPeaks(db: Workspace, runId: number, detectors: readonly KeptPeaks[]): void {
  const insert = db.prepare("INSERT INTO chunk_rings VALUES (?, ?, ?, ?, ?)");
  for (const { detector, seconds, rings, noise } of detectors)
    insert.run(runId, detector, seconds, JSON.stringify(rings), noise ? JSON.stringify(noise) : null);
}

export function keptPeaksOfRun(db: Workspace, runId: number): KeptPeaks[] {
  type Row = Pick<KeptPeaks, "detector" | "seconds"> & { rings: string; noise: string | null };
  return db
    .prepare<[number], Row>("SELECT detector, seconds, rings, noise FROM chunk_rings WHERE run_id = ? ORDER BY rowid")
    .all(runId)
    .map(({ rings, noise, ...chunk }) => ({ ...chunk, rings: JSON.parse(rings), noise: JSON.parse(noise ?? "{}") }));
}
