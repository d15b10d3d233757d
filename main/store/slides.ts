import type { Network } from "../../core/detector/network.ts";
import { detectorsOf } from "../../core/detector/network.ts";
import { RANK, SCORE_OF_RUN } from "./scores.ts";
import type { Workspace } from "./workspace.ts";

/** `logit` and `rank` are under the model that ranks its run. */
export type SlideTrigger = {
  gps: number;
  shift: number;
  chunkIndex: number;
  statistic: number;
  logit: number | null;
  rank: number;
};

const SCORED_SLIDES = `triggers JOIN runs ON runs.id = run_id ${SCORE_OF_RUN}
  WHERE run_id = @runId AND kind = 'background' AND network = @network`;

export function slideTriggersIn(db: Workspace, runId: number, network: Network, chunks: number[]): SlideTrigger[] {
  return db
    .prepare<[object], SlideTrigger>(
      `SELECT gps, shift, chunk_index AS chunkIndex, statistic, logit, ${RANK} AS rank FROM ${SCORED_SLIDES}
         AND chunk_index IN (SELECT value FROM json_each(@chunks))`,
    )
    .all({ runId, network, chunks: JSON.stringify(chunks) });
}

export function countSlideTriggersAbove(db: Workspace, runId: number, network: Network, logit: number): number {
  return db
    .prepare<[object], number>(`SELECT COUNT(*) FROM ${SCORED_SLIDES} AND logit > @logit`)
    .pluck()
    .get({ runId, network, logit })!;
}

export type SlideRanks = { ranks: Float64Array; chunkIndexes: Uint32Array; gps?: Float64Array[] };

/** A network's background by rising rank: under a model, or else by the statistic. `gps` is each detector's own time. */
export function slideRanks(
  db: Workspace,
  runId: number,
  network: Network,
  modelId: number | null,
  withTimes = false,
): SlideRanks {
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
