import { worthLabelling } from "../../../core/classifier/worth-labelling.ts";
import { rankOf } from "../../../core/ranking/ranker.ts";
import { searchedSpans } from "../../store/chunks.ts";
import type { StoredRun } from "../../store/runs.ts";
import { logitsOfRun } from "../../store/scores.ts";
import { trainingTriggers } from "../../store/training-triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { CandidateToLabel } from "./types.ts";

const MOST_CANDIDATES = 8;

/** As the run is now ranked. A blind run has none. */
export function candidatesToLabel(db: Workspace, run: StoredRun): CandidateToLabel[] {
  const logits = run.modelId === null ? undefined : logitsOfRun(db, run.id, run.modelId);
  const ranked = trainingTriggers(db, run.id, [...searchedSpans(db, run.id).keys()]).map((trigger) => ({
    ...trigger,
    rank: rankOf(run.settings.engine, trigger.statistic, logits?.get(trigger.id) ?? null),
  }));
  return worthLabelling(ranked, MOST_CANDIDATES).map(({ id, gps, copies, loudSlides }) => ({
    id,
    gps: Number(gps.toFixed(3)),
    reason: copies > 0 ? `makes ${copies} of the ${loudSlides} loudest slide triggers` : "ranks high",
  }));
}
