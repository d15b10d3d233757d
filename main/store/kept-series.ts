import type { KeptSeries } from "../../core/search/engine.ts";
import type { Workspace } from "./workspace.ts";

export function addKeptSeries(db: Workspace, runId: number, firstWindow: number, kept: readonly KeptSeries[]): void {
  const insert = db.prepare("INSERT INTO kept_series VALUES (?, ?, ?, ?, ?)");
  for (const { detector, detail, samples } of kept) {
    const bytes = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
    insert.run(runId, firstWindow, detector, JSON.stringify(detail), bytes);
  }
}

export function hasKeptSeries(db: Workspace, runId: number): boolean {
  return db.prepare("SELECT 1 FROM kept_series WHERE run_id = ?").get(runId) !== undefined;
}

export function keptSeriesOfChunk(db: Workspace, runId: number, firstWindow: number): KeptSeries[] {
  return db
    .prepare<[number, number], { detector: string; detail: string; samples: Buffer }>(
      "SELECT detector, detail, samples FROM kept_series WHERE run_id = ? AND first_window = ? ORDER BY rowid",
    )
    .all(runId, firstWindow)
    .map(({ detector, detail, samples }) => ({
      detector,
      detail: JSON.parse(detail),
      // The copy is aligned, as a view of integers must be.
      samples: new Int16Array(new Uint8Array(samples).buffer),
    }));
}
