import { type SampleFindings, withDistanceVerdict } from "../../../core/signal/findings.ts";
import { findRun, skippedOfRun } from "../../store/runs.ts";
import { hasSurveyFindings, sourcesOfRun } from "../../store/sources.ts";
import { vetoesOfRun } from "../../store/vetoes.ts";
import type { Workspace } from "../../store/workspace.ts";
import { findingsOf } from "./findings.ts";
import { planSearch } from "./search-plan.ts";

/** What was found about a run's samples, and whether they can give distances. It needs no strain file. */
export function runFindings(db: Workspace, runId: number): SampleFindings {
  const run = hasSurveyFindings(db, runId) ? findRun(db, runId) : undefined;
  const plan = run && planSearch(sourcesOfRun(db, runId), run.settings, {}, vetoesOfRun(db, runId));
  return withDistanceVerdict(findingsOf(plan?.filesRead ?? [], plan?.copied ?? [], skippedOfRun(db, runId)));
}
