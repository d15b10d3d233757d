import { InputError } from "../../../core/input-error.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { findRun, type StoredRun } from "../../store/runs.ts";
import { keepSlideRanks } from "../../store/slide-ranks.ts";
import { inTransaction, type Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import type { Pool } from "../pool/pool.ts";
import { type Ending, keepEnding, workOutEnding } from "./finish-engine.ts";

/** Plain JSON that stands for a run's rank. */
export type RankState = Ending["learned"];

export function canRelearnRank({ status, settings }: StoredRun): boolean {
  return status === "finished" && engineOf(settings.engine).finish?.labelsUsed(settings) !== undefined;
}

/**
 * Learns a finished run's rank again from the labels as they now stand, or puts back the `previous` of an earlier call.
 * It needs no strain, and adds or drops no trigger. `labels` is the number that fell on one of the run's loud peaks.
 */
export async function relearnRank(
  db: Workspace,
  runId: number,
  pool: Pool,
  controls: JobControls,
  restore?: RankState,
): Promise<{ labels: number; previous: RankState }> {
  const run = findRun(db, runId);
  if (!run || !canRelearnRank(run))
    throw new InputError(
      `Run ${runId} has no rank to learn again: that takes a finished run of this Flyby's templates.`,
    );
  const ending = await workOutEnding(db, run, pool, controls, restore);
  inTransaction(db, () => {
    if (!findRun(db, runId)) throw new InputError(`Run ${runId} has been deleted.`);
    keepEnding(db, run, ending);
    keepSlideRanks(db, runId);
  });
  return {
    labels: engineOf(run.settings.engine).finish!.labelsUsed({ ...run.settings, ...ending.learned })!,
    previous: Object.fromEntries(Object.entries(run.settings).filter(([key]) => key in ending.learned)),
  };
}
