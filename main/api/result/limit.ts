import type { InjectionOutcome } from "../../../core/analysis/conclusion.ts";
import { rarestFirst } from "../../../core/analysis/events.ts";
import type { Limit } from "../../../core/analysis/result.ts";
import type { Injection } from "../../../core/simulation/injection.ts";
import type { Population } from "../../../core/simulation/population.ts";
import { populationNotes } from "../../../core/simulation/population-notes.ts";
import { describePopulation } from "../../../core/simulation/population-text.ts";
import type { VolumeSet } from "../../../core/simulation/volume-time.ts";
import {
  rateLimitOf,
  volumeByMass,
  volumeMap,
  volumeTime,
  volumeTimeWeights,
} from "../../../core/simulation/volume-time.ts";
import type { StoredAnalysis } from "../../store/analyses.ts";
import { findInjectionSet } from "../../store/injection-sets.ts";
import { injectionsOfSet } from "../../store/injections.ts";
import { mergerTestsOf } from "../../store/merger-tests.ts";
import type { Workspace } from "../../store/workspace.ts";
import { rankInjections } from "../runs/found-injections.ts";
import type { Ranking } from "../runs/ranking.ts";

export type AnalysisInjections = {
  population: Population;
  liveSeconds: number;
  injections: (InjectionOutcome & { injection: Injection })[];
};

/** The volume set as the analysis judges it: each injection by its rarest trigger. Else why there is none. */
export function injectionsOf(
  db: Workspace,
  analysis: StoredAnalysis,
  rankings: readonly Ranking[],
): AnalysisInjections | string {
  if (analysis.noInjections) return analysis.noInjections;
  const sets = rankings.map(({ run }) => {
    const { injectionSetId } = analysis.runs.find(({ runId }) => runId === run.id)!;
    return injectionSetId === null ? undefined : findInjectionSet(db, injectionSetId);
  });
  if (sets.some((set) => set?.status !== "finished" || set.identity !== sets[0]!.identity))
    return "its injections were deleted. Analysing the same data again makes them anew.";
  const byEngine = rankings.map((ranking, i) => rankInjections(ranking, injectionsOfSet(db, sets[i]!.id)).all);
  const tests = mergerTestsOf(
    db,
    byEngine.flat().flatMap(({ triggerId }) => triggerId ?? []),
  );
  const set = {
    population: sets[0]!.population,
    liveSeconds: rankings[0]!.ranker.searchedSeconds,
    injections: byEngine[0]!,
  };
  const weights = volumeTimeWeights(set);
  // Sets of one identity hold the same injections, in the same order.
  const injections = set.injections.map(({ injection }, index) => {
    const triggers = byEngine.flatMap((own, i) => {
      const { rank, far, triggerId } = own[index]!;
      if (rank === null || far === null) return [];
      const { engine } = rankings[i]!.run.settings;
      return { engine, rank, farPerDay: far.perDay, farIsBound: far.isBound, factors: tests.get(triggerId!) ?? null };
    });
    return { injection, weight: weights[index]!, trigger: triggers.sort(rarestFirst)[0] ?? null };
  });
  return { ...set, injections };
}

/** Null if no injection outranks the best candidate, which sets no limit. */
export function limitOf(
  set: AnalysisInjections,
  isFound: (one: InjectionOutcome) => boolean,
  atCandidateId: number | null,
): Limit | null {
  const judged: VolumeSet<AnalysisInjections["injections"][number]> = { ...set, isFound };
  const volume = volumeTime(judged);
  const perGpc3Year = rateLimitOf(volume);
  if (perGpc3Year === null) return null;
  return {
    perGpc3Year,
    volumeTimeGpc3Years: volume.gpc3Years,
    volumeTimeErrorGpc3Years: volume.errorGpc3Years,
    waveform: "eob",
    distanceMpc: volume.distanceMpc,
    injections: set.injections.length,
    atCandidateId,
    byMass: volumeByMass(judged),
    map: volumeMap(judged),
    notes: [
      `The limit is on this population: ${describePopulation(set.population)}.`,
      ...populationNotes(set.population),
    ],
  };
}
