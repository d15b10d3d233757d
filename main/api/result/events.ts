import { listedFarPerDay } from "../../../core/analysis/conclusion.ts";
import { type Event, farWithTrials, joinTriggers, type RatedTrigger } from "../../../core/analysis/events.ts";
import { engineOf } from "../../../core/search/engines.ts";
import type { StoredAnalysis } from "../../store/analyses.ts";
import { findRun, type StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { type Ranking, rankedTriggers, rankingOf } from "../runs/ranking.ts";
import type { Trigger } from "../types.ts";

export type AnalysisTrigger = Trigger & RatedTrigger;

/** By the statistic where a model would cost the run its deep background, or has learned from the very data. */
function rankingFor(db: Workspace, run: StoredRun): Ranking {
  const own = engineOf(run.settings.engine).hasDeepBackground ? undefined : rankingOf(db, run);
  return own && [...own.networks.values()].every(({ isIndependent }) => isIndependent)
    ? own
    : rankingOf(db, run, "statistic");
}

export type AnalysisEvents = {
  /** The engine with the largest share of the false alarms first. */
  rankings: [Ranking, ...Ranking[]];
  searchedSeconds: number;
  isBlind: boolean;
  /** Rarest first; none while any run is blind. */
  events: Event<AnalysisTrigger>[];
  /** How many of them are rare enough to be listed. */
  listedCount: number;
  /** Triggers in networks that have no background, and so cannot be judged. */
  unratedCount: number;
};

export function eventsOf(db: Workspace, analysis: StoredAnalysis): AnalysisEvents {
  const weightOf = ({ settings }: StoredRun) => engineOf(settings.engine).trialWeight;
  const runs = analysis.runs.map(({ runId }) => findRun(db, runId)!).sort((a, b) => weightOf(b) - weightOf(a));
  const rankings = runs.map((run) => rankingFor(db, run)) as AnalysisEvents["rankings"];
  const isBlind = runs.some((run) => run.isBlind);
  const triggers = isBlind ? [] : rankings.flatMap(({ run, by }) => rankedTriggers(db, run, by));
  const rated = triggers.filter((trigger): trigger is AnalysisTrigger => trigger.farPerDay !== null);
  const events = joinTriggers(rated);
  const { searchedSeconds } = rankings[0].ranker;
  const listedCount = events.filter(([best]) => farWithTrials(best) <= listedFarPerDay(searchedSeconds)).length;
  return { rankings, searchedSeconds, isBlind, events, listedCount, unratedCount: triggers.length - rated.length };
}
