import { detectorsOf, type Network } from "../../core/detector/network.ts";
import { deepTotals } from "./deep-backgrounds.ts";
import { findRun, networkTotals } from "./runs.ts";
import { countTriggers } from "./triggers.ts";
import { blobToDoubles, inTransaction, toBlob, type Workspace } from "./workspace.ts";

/** Fewer slide triggers than this are read from their rows in a few hundredths of a second. */
const LEAST_KEPT_TRIGGERS = 10_000;

/** By rising rank. `gps` is each detector's own time. */
export type SlideRanks = { ranks: Float64Array; chunkIndexes: Uint32Array; gps?: Float64Array[] };

type Place = { runId: number; network: Network; modelId: number | null };

function readRows(db: Workspace, { runId, network, modelId }: Place, withTimes: boolean): SlideRanks {
  const detectors = withTimes ? detectorsOf(network) : [];
  const times = detectors.map((detector) => `, gps + COALESCE(correlations ->> '$.${detector}.slideSeconds', 0)`);
  const [rank, join] =
    modelId === null ? ["statistic", ""] : ["rank", "JOIN scores ON trigger_id = id AND model_id = @modelId"];
  const columns: number[][] = [[], [], ...detectors.map(() => [])];
  const rows = db.prepare<[object], number[]>(
    `SELECT ${rank}, chunk_index ${times.join("")} FROM triggers ${join}
     WHERE run_id = @runId AND kind = 'background' AND network = @network ORDER BY 1`,
  );
  for (const row of rows.raw().iterate({ runId, network, modelId }))
    for (let i = 0; i < row.length; i++) columns[i]!.push(row[i]!);
  const [ranks, chunkIndexes, ...gps] = columns;
  return {
    ranks: Float64Array.from(ranks!),
    chunkIndexes: Uint32Array.from(chunkIndexes!),
    gps: withTimes ? gps.map((own) => Float64Array.from(own)) : undefined,
  };
}

const AT_PLACE = "run_id = @runId AND network = @network AND model_id IS @modelId";

function readCopy(db: Workspace, place: Place, withTimes: boolean): SlideRanks | undefined {
  const row = db
    .prepare<[Place], { ranks: Buffer; indexes: Buffer; gps: Buffer | null }>(
      `SELECT ranks, chunk_indexes AS indexes, gps FROM slide_ranks WHERE ${AT_PLACE}`,
    )
    .get(place);
  if (!row) return undefined;
  const [detectors, count] = [detectorsOf(place.network), Math.floor(row.indexes.length / 4)];
  const hasTimes = row.gps?.length === 8 * count * detectors.length;
  if (row.ranks.length !== 2 * row.indexes.length || row.indexes.length !== 4 * count || (withTimes && !hasTimes))
    return undefined;
  const times = withTimes ? blobToDoubles(row.gps!) : undefined;
  return {
    ranks: blobToDoubles(row.ranks),
    chunkIndexes: new Uint32Array(new Uint8Array(row.indexes).buffer),
    gps: times && detectors.map((_, i) => times.subarray(i * count, (i + 1) * count)),
  };
}

/** A network's background: under a model, or else by the statistic. */
export function slideRanks(
  db: Workspace,
  runId: number,
  network: Network,
  modelId: number | null,
  withTimes = false,
): SlideRanks {
  const place = { runId, network, modelId };
  return readCopy(db, place, withTimes) ?? readRows(db, place, withTimes);
}

/** Keeps a copy of what ranks a long, finished run, if it lacks one. Call it when its slides or its model have changed. */
export function keepSlideRanks(db: Workspace, runId: number, leastTriggers = LEAST_KEPT_TRIGGERS): void {
  if (countTriggers(db, runId).background < leastTriggers) return;
  inTransaction(db, () => {
    const run = findRun(db, runId);
    if (run?.status !== "finished") return;
    for (const { network } of networkTotals(db, runId)) {
      for (const modelId of new Set([null, run.modelId])) {
        const place = { runId, network, modelId };
        // Only a deep background needs the times.
        const withTimes = modelId === null && deepTotals(db, runId).seconds !== null;
        if (readCopy(db, place, withTimes)) continue;
        const { ranks, chunkIndexes, gps } = readRows(db, place, withTimes);
        db.prepare(`DELETE FROM slide_ranks WHERE ${AT_PLACE}`).run(place);
        db.prepare("INSERT INTO slide_ranks VALUES (@runId, @network, @modelId, @ranks, @indexes, @gps)").run({
          ...place,
          ranks: toBlob(ranks),
          indexes: toBlob(chunkIndexes),
          gps: gps ? Buffer.concat(gps.map(toBlob)) : null,
        });
      }
    }
  });
}
