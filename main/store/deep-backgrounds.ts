import { detectorsOf, type Network } from "../../core/detector/network.ts";
import type { DeepBackground } from "../../core/search/deep-background.ts";
import { blobToDoubles, blobToFloats, toBlob, type Workspace } from "./workspace.ts";

/** In place of any earlier one. */
export function keepDeepBackground(db: Workspace, runId: number, network: Network, deep: DeepBackground): void {
  db.prepare(
    `INSERT OR REPLACE INTO deep_backgrounds (run_id, network, seconds, least_statistic, statistics, weights, gps)
     VALUES (?, ?, ?, ?, ?, ?, ?)`,
  ).run(
    runId,
    network,
    deep.seconds,
    deep.leastStatistic,
    toBlob(deep.statistics),
    toBlob(deep.weights),
    Buffer.concat(deep.gps.map(toBlob)),
  );
}

export function findDeepBackground(db: Workspace, runId: number, network: Network): DeepBackground | undefined {
  type Row = { seconds: number; leastStatistic: number } & Record<"statistics" | "weights" | "gps", Buffer>;
  const row = db
    .prepare<[number, string], Row>(
      `SELECT seconds, least_statistic AS leastStatistic, statistics, weights, gps FROM deep_backgrounds
       WHERE run_id = ? AND network = ?`,
    )
    .get(runId, network);
  if (!row) return undefined;
  const [statistics, times] = [blobToDoubles(row.statistics), blobToDoubles(row.gps)];
  const gps = detectorsOf(network).map((_, i) => times.subarray(i * statistics.length, (i + 1) * statistics.length));
  return { ...row, statistics, weights: blobToFloats(row.weights), gps };
}

/** Of all of a run's networks: their live time, null with none, and a number that changes whenever one is replaced. */
export function deepTotals(db: Workspace, runId: number): { seconds: number | null; revision: number | null } {
  return db
    .prepare<[number], { seconds: number | null; revision: number | null }>(
      "SELECT SUM(seconds) AS seconds, MAX(id) AS revision FROM deep_backgrounds WHERE run_id = ? AND seconds > 0",
    )
    .get(runId)!;
}
