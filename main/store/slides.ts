import type { Network } from "../../core/detector/network.ts";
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
