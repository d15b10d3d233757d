// An injection's rank rests on what the whole search has learned, so an analysis takes a cluster in two rounds at most.
import { isDeepStrictEqual } from "node:util";
import type { ClusterWork } from "../../jobs/cluster/plan-folder.ts";
import type { SearchRequest } from "../../jobs/search/search-run.ts";
import { runFindings } from "../../jobs/strain/run-findings.ts";
import { injectionSetsOfRun } from "../../store/injection-sets.ts";
import { type AnalysisOrder, defaultInjections, searchesOfAnalysis, volumeRequest } from "../result/order.ts";
import { chosenModel } from "../runs/model-choice.ts";
import { earlierRun, requestOf } from "../runs/search.ts";
import type { Session } from "../session.ts";
import { draftInjections, draftSearch } from "./plan.ts";
import { type ClusterOrder, type Draft, type PlanSummary, writeDraft } from "./write-plan.ts";

/** The files are read once for all engines. */
async function requestsOf(session: Session, analysis: AnalysisOrder): Promise<SearchRequest[]> {
  const [first, ...others] = searchesOfAnalysis(analysis);
  const requests = [await requestOf(session, first!)];
  for (const { settings, model } of others)
    requests.push({ ...requests[0]!, settings, model: await chosenModel(session, model, settings.engine) });
  return requests;
}

/** Null unless the workspace holds every search, finished, and some injections are still to do. */
function draftSecondRound(session: Session, requests: SearchRequest[], analysis: AnalysisOrder, jobs: number) {
  const runs = requests.flatMap((request) => earlierRun(session, request) ?? []);
  if (analysis.fresh || runs.length < requests.length || runs.some(({ status }) => status !== "finished")) return null;
  const request = volumeRequest(analysis.injections ?? defaultInjections(runs[0]!.totalChunks));
  const isDone = runs.every(({ id }) =>
    injectionSetsOfRun(session.db(), id).some(
      ({ status, population, count, seed }) =>
        status === "finished" && isDeepStrictEqual({ population, count, seed }, request),
    ),
  );
  if (isDone || request.count === 0 || runFindings(session.db(), runs[0]!.id).whyNoDistances) return null;
  const note = `Runs ${runs.map(({ id }) => id).join(" and ")} have searched this data, so this plans their injections.`;
  return runs.map(({ id }) => ({ ...draftInjections(session, { ...request, runId: id }, jobs), notes: [note] }));
}

/** Plans every engine's search; or, once those are in the workspace, their injections. */
export async function planClusterAnalysis(
  session: Session,
  analysis: AnalysisOrder,
  order: ClusterOrder,
): Promise<PlanSummary> {
  const requests = await requestsOf(session, analysis);
  const drafts: Draft<ClusterWork>[] = draftSecondRound(session, requests, analysis, order.jobs) ?? [];
  if (drafts.length === 0)
    for (const request of requests) drafts.push(await draftSearch(session, request, order.jobs, analysis.fresh));
  const jobs = Math.max(...drafts.map(({ work }) => work.jobEnds.length));
  const stages = drafts.map(({ work: { files: _files, jobEnds, ...work } }) => [
    work.settings.engine,
    // A stage with fewer tasks than jobs leaves the last jobs an empty part.
    { ...work, jobEnds: Array.from({ length: jobs }, (_, job) => jobEnds[job] ?? jobEnds.at(-1)!) },
  ]);
  return writeDraft(order, {
    work: {
      kind: "analysis",
      files: drafts[0]!.work.files,
      stages: Object.fromEntries(stages),
      injections: analysis.injections ?? null,
      arguments: analysis.arguments ?? null,
    },
    searches: drafts.flatMap(({ searches }) => searches),
    models: drafts.flatMap(({ models }) => models),
    notes: [...new Set(drafts.flatMap(({ notes }) => notes))],
    isFresh: analysis.fresh,
  });
}
