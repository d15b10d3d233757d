import { engineOf } from "../../../core/search/engines.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { keptPeaksOfRun, matchesOfRun } from "../../store/matches.ts";
import { addToSettings } from "../../store/runs.ts";
import { deleteTriggersUpTo, statisticWriter } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";

/** Gives every trigger its final statistic, and drops those that then fall short. Call it with the last chunk. */
export function finishEngine(db: Workspace, runId: number, settings: SearchSettings): void {
  const finished = engineOf(settings.engine).finish?.(settings, keptPeaksOfRun(db, runId));
  if (!finished) return;
  addToSettings(db, runId, finished.learned);
  const write = statisticWriter(db, settings.engine);
  for (const { id, match } of matchesOfRun(db, runId)) write(id, finished.statisticOf(match));
  deleteTriggersUpTo(db, runId, finished.threshold);
}
