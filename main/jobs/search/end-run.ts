import { engineOf } from "../../../core/search/engines.ts";
import { advanceRun, findRun } from "../../store/runs.ts";
import { deleteTriggersUpTo } from "../../store/triggers.ts";
import { inTransaction, type Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import { Pool } from "../pool/pool.ts";
import { keepEnding, workOutEnding } from "./finish-engine.ts";

class NoLongerOurs extends Error {}

/**
 * Takes a run whose chunks are all searched to its end, in one transaction: stopped before that, it resumes here.
 * Triggers that fall short by their final statistic are dropped.
 */
export async function endRun(db: Workspace, runId: number, given: Pool | undefined, controls: JobControls) {
  const run = findRun(db, runId);
  if (!run) return;
  let lastMs = performance.now();
  const showLife = (isFinished: boolean) => {
    const [done, seconds] = [run.totalChunks, (performance.now() - lastMs) / 1000];
    lastMs = performance.now();
    if (!advanceRun(db, runId, done, seconds, { done, isFinished })) throw new NoLongerOurs();
  };
  const pool = given ?? new Pool();
  const closeOwn = async () => void (given || (await pool.close()));
  controls.signal.addEventListener("abort", closeOwn);
  try {
    const ending = await workOutEnding(db, run, pool, {
      signal: controls.signal,
      report(progress) {
        showLife(false);
        controls.report(progress);
      },
    });
    inTransaction(db, () => {
      showLife(true);
      keepEnding(db, run, ending);
      deleteTriggersUpTo(db, runId, engineOf(run.settings.engine).finish!.threshold(run.settings));
    });
  } catch (error) {
    if (!(error instanceof NoLongerOurs)) throw error;
  } finally {
    await closeOwn();
  }
}
