import { resolve } from "node:path";
import { detectorsOf } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import { secondsOf } from "../../../core/time/segments.ts";
import {
  checkFolderName,
  type Scheduler,
  scriptsOf,
  submitCommand,
  submitFileOf,
} from "../../formats/cluster/schedulers.ts";
import { problemLines } from "../../formats/strain-files.ts";
import { installedPath } from "../../installation/paths.ts";
import { balancedEnds } from "../../jobs/cluster/balance.ts";
import {
  type ClusterWork,
  checksumOfChunks,
  fileInTheWay,
  holdsPlan,
  idOfWork,
  plannedModel,
  readPlan,
  writePlan,
} from "../../jobs/cluster/plan-folder.ts";
import { planInjections } from "../../jobs/injection/inject-run.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { bundledModel } from "../../jobs/scoring/bundled-model.ts";
import { planRequest } from "../../jobs/search/search-run.ts";
import { searchedSpans } from "../../store/chunks.ts";
import { classifierOf, listModels, type NewModel } from "../../store/models.ts";
import { sourcesOfRun } from "../../store/sources.ts";
import { vetoesOfRun } from "../../store/vetoes.ts";
import { requireRun } from "../runs/runs.ts";
import { earlierRun, requestOf, type SearchOrder } from "../runs/search.ts";
import type { InjectionOrder } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";

/** `threads` and the memory are each job's. */
export type ClusterOrder = {
  folder: string;
  scheduler: Scheduler;
  jobs: number;
  threads: number;
  memoryMegabytes?: number;
  directives: string[];
};

/** A task is a chunk of a search, or a batch of injections. */
export type PlanSummary = {
  id: string;
  kind: ClusterWork["kind"];
  folder: string;
  scheduler: Scheduler;
  submitFile: string;
  submitCommand: string;
  tasks: number;
  jobs: number;
  notes: string[];
};

const MEGABYTES = { job: 1000, thread: 500 };
/** Reading and whitening a batch's chunk costs as much as this many injections. */
const BATCH_COST = 5;

function keptModel(session: Session, id: number): NewModel {
  const classifier = classifierOf(session.db(), id);
  return { ...listModels(session.db()).find((model) => model.id === id)!, ...classifier };
}

type Draft = { work: ClusterWork; model: NewModel | null; notes: string[]; isFresh?: boolean };

async function write(order: ClusterOrder, { work, model, notes, isFresh }: Draft): Promise<PlanSummary> {
  const { scheduler, threads, directives, memoryMegabytes = MEGABYTES.job + threads * MEGABYTES.thread } = order;
  const [folder, id, jobs] = [resolve(order.folder), idOfWork(work), work.jobEnds.length];
  checkFolderName(scheduler, folder);
  // Not through the launcher: a thousand jobs must not each install or build.
  const command = [process.execPath, installedPath("dist/main/cli.js"), "job", "--threads", String(threads), folder];
  const scripts = scriptsOf(scheduler, { folder, jobCount: jobs, threads, memoryMegabytes, command, directives });
  if (holdsPlan(folder)) {
    if (readPlan(folder).id !== id) throw new InputError(`${folder} holds another plan. Choose another folder.`);
    notes.push(`${folder} already holds this plan. Its parts are kept, and its scripts written again.`);
  } else {
    const path = fileInTheWay(folder, scripts);
    if (path) throw new InputError(`${path} would be overwritten. Choose another folder.`);
  }
  if (jobs < order.jobs) notes.push(`There is work for only ${jobs} of the ${order.jobs} jobs.`);
  const freshSince = isFresh ? new Date().toISOString() : null;
  await writePlan({ folder, id, scheduler, freshSince, work }, model, scripts);
  return {
    ...{ id, kind: work.kind, folder, scheduler, tasks: work.jobEnds.at(-1)!, jobs, notes },
    submitFile: submitFileOf(scheduler, folder),
    submitCommand: submitCommand(scheduler, folder),
  };
}

/** It only reads the workspace, for the model. A template run's bank is built here, once for all jobs. */
export async function planClusterSearch(
  session: Session,
  search: SearchOrder,
  order: ClusterOrder,
): Promise<PlanSummary> {
  const request = await requestOf(session, search);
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
    jobEnds: balancedEnds(costs, order.jobs),
  };
  const notes = [...problemLines([...problems, ...plan.problems]), ...plan.notes];
  const earlier = earlierRun(session, request);
  if (earlier?.status === "finished" && !search.fresh)
    notes.push(`Run ${earlier.id} has already searched these files with these settings; --fresh plans another.`);
  return write(order, { work, model, notes, isFresh: search.fresh });
}

export function planClusterInjections(
  session: Session,
  { runId, population, count, seed }: InjectionOrder,
  order: ClusterOrder,
): Promise<PlanSummary> {
  const run = requireRun(session, runId);
  const [db, request] = [session.db(), { population, count, seed }];
  const plan = planInjections(db, run, request);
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
    jobEnds: balancedEnds(costs, order.jobs),
  };
  return write(order, { work, model, notes: [] });
}
