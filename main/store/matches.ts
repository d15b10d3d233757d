import type { Detector } from "../../core/detector/network.ts";
import { type ChunkPeaks, countPeaks } from "../../core/search/template/glitch-rates.ts";
import { type TemplateMatch, templateStatistic } from "../../core/search/template/rank.ts";
import type { Workspace } from "./workspace.ts";

export function matchWriter(db: Workspace): (triggerId: number, match: TemplateMatch) => void {
  const insert = db.prepare("INSERT INTO matches VALUES (?, ?)");
  return (triggerId, match) => void insert.run(triggerId, JSON.stringify(match));
}

export function matchOf(db: Workspace, triggerId: number): TemplateMatch | undefined {
  const parts = db.prepare<[number], string>("SELECT parts FROM matches WHERE trigger_id = ?").pluck().get(triggerId);
  return parts === undefined ? undefined : JSON.parse(parts);
}

export function addChunkRings(db: Workspace, runId: number, detectors: ChunkPeaks): void {
  const insert = db.prepare("INSERT INTO chunk_rings VALUES (?, ?, ?, ?)");
  for (const { detector, seconds, rings } of detectors) insert.run(runId, detector, seconds, JSON.stringify(rings));
}

const PAGE_ROWS = 10_000;

/**
 * Ranks every trigger of a template run by the glitch rates of the whole run, and drops those that then fall below
 * the threshold. Call it with the run's last chunk.
 */
export function settleTemplateRun(db: Workspace, runId: number, templateCount: number, threshold: number): void {
  const chunks = db
    .prepare<[number], { detector: Detector; seconds: number; rings: string }>(
      "SELECT detector, seconds, rings FROM chunk_rings WHERE run_id = ? ORDER BY rowid",
    )
    .all(runId);
  const rates = countPeaks(
    templateCount,
    chunks.map((chunk) => ({ ...chunk, rings: JSON.parse(chunk.rings) })),
  );
  db.prepare("UPDATE runs SET settings = JSON_SET(settings, '$.ringRates', JSON(?)) WHERE id = ?").run(
    JSON.stringify(rates),
    runId,
  );
  const page = db.prepare<[number, number], { id: number; parts: string }>(
    `SELECT id, parts FROM matches CROSS JOIN triggers ON id = trigger_id
     WHERE run_id = ? AND trigger_id > ? ORDER BY trigger_id LIMIT ${PAGE_ROWS}`,
  );
  const update = db.prepare("UPDATE triggers SET statistic = ? WHERE id = ?");
  for (let rows = page.all(runId, 0); rows.length > 0; rows = page.all(runId, rows.at(-1)!.id)) {
    for (const { id, parts } of rows) update.run(templateStatistic(JSON.parse(parts), rates), id);
  }
  db.prepare("DELETE FROM triggers WHERE run_id = ? AND statistic <= ?").run(runId, threshold);
}
