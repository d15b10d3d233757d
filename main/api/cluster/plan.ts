import { detectorsOf } from "../../../core/detector/network.ts";
import { secondsOf } from "../../../core/time/segments.ts";
import { problemLines } from "../../formats/strain-files.ts";
import { balancedEnds } from "../../jobs/cluster/balance.ts";
import { type ClusterWork, checksumOfChunks, plannedModel } from "../../jobs/cluster/plan-folder.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { bundledModel } from "../../jobs/scoring/bundled-model.ts";
import { planRequest, type SearchRequest } from "../../jobs/search/search-run.ts";
import { searchedSpans } from "../../store/chunks.ts";
import { classifierOf, listModels, type NewModel } from "../../store/models.ts";
import { sourcesOfRun } from "../../store/sources.ts";
import { vetoesOfRun } from "../../store/vetoes.ts";
import { requireRun } from "../runs/runs.ts";
import { earlierRun, requestOf, type SearchOrder } from "../runs/search.ts";
import { type InjectionOrder, plannedInjections } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";
import { type ClusterOrder, type Draft, type PlanSummary, writeDraft } from "./write-plan.ts";

/** Reading and whitening a batch's chunk costs as much as this many injections. */
const BATCH_COST = 5;

function keptModel(session: Session, id: number): NewModel {
  const classifier = classifierOf(session.db(), id);
  return { ...listModels(session.db()).find((model) => model.id === id)!, ...classifier };
}

/** It only reads the workspace, for the model. A template run's bank is built here, once for all jobs. */
export async function draftSearch(
  session: Session,
  request: SearchRequest,
  jobs: number,
  isFresh = false,
): Promise<Draft<ClusterWork>> {
  const pool = new Pool(1);
  const { plan, settings } = await planRequest(request, pool).finally(() => pool.close());
  const { files, vetoes, problems, isBlind } = request;
  const model =
    request.model && (request.model.id === undefined ? bundledModel() : keptModel(session, request.model.id));
  const costs = plan.tasks.map(({ chunk }) => secondsOf(chunk.data) * detectorsOf(chunk.network).length);
  const work: ClusterWork = {
    kind: "search",
    ...{ files, vetoes, settings, problems, isBlind },
    model: model && plannedModel(model),
    chunksChecksum: checksumOfChunks(plan),
    jobEnds: balancedEnds(costs, jobs),
  };
  const notes = [...problemLines([...problems, ...plan.problems]), ...plan.notes];
  const earlier = earlierRun(session, request);
  if (earlier?.status === "finished" && !isFresh)
    notes.push(`Run ${earlier.id} has already searched these files with these settings; --fresh plans another.`);
  return { work, searches: [plan], models: [model], notes, isFresh };
}

export function draftInjections(
  session: Session,
  { runId, population, count, seed }: InjectionOrder,
  jobs: number,
): Draft<ClusterWork> {
  const run = requireRun(session, runId);
  const db = session.db();
  const { request, plan } = plannedInjections(db, run, { population, count, seed });
  const spans = searchedSpans(db, run.id);
  const batches = plan.batches.map(({ chunkIndex, input: { task, order } }) => ({
    ...{ chunkIndex, chunk: task.chunk, windows: spans.get(chunkIndex)! },
    ...{ round: order.round, count: order.count },
  }));
  const model = run.modelId === null ? null : keptModel(session, run.modelId);
  const costs = batches.map((batch) => (BATCH_COST + batch.count) * detectorsOf(batch.chunk.network).length);
  const work: ClusterWork = {
    kind: "injections",
    ...{ runId: run.id, inputKey: run.inputKey, settings: run.settings, request, batches },
    files: sourcesOfRun(db, run.id).map(({ id: _id, flaws: _flaws, ...file }) => file),
    vetoes: vetoesOfRun(db, run.id),
    model: model && plannedModel(model),
    chunksChecksum: checksumOfChunks(plan.search),
    jobEnds: balancedEnds(costs, jobs),
  };
  return { work, searches: [plan.search], models: [model], notes: [] };
}

export async function planClusterSearch(
  session: Session,
  search: SearchOrder,
  order: ClusterOrder,
): Promise<PlanSummary> {
  return writeDraft(order, await draftSearch(session, await requestOf(session, search), order.jobs, search.fresh));
}

export function planClusterInjections(
  session: Session,
  injections: InjectionOrder,
  order: ClusterOrder,
): Promise<PlanSummary> {
  return writeDraft(order, draftInjections(session, injections, order.jobs));
}
