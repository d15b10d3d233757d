import { InputError } from "../../../core/input-error.ts";
import type { Veto } from "../../../core/search/quality.ts";
import { changeOf, describeFiles, type StrainFile } from "../../formats/strain-files.ts";
import type { SourceHints } from "../../formats/strain-source.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { ownThreads, type SearchThreads, sharedThreads } from "../../jobs/search/chunk-source.ts";
import { writeWindows } from "../../jobs/search/list-windows.ts";
import {
  inputKey,
  type PreparedRun,
  planOfRun,
  prepareNewRun,
  prepareResume,
  type SearchRequest,
} from "../../jobs/search/search-run.ts";
import { surveyFiles } from "../../jobs/strain/survey.ts";
import { refuseIfBlind } from "../../store/blindness.ts";
import { runsOfInputs, type StoredRun } from "../../store/runs.ts";
import { listedSources, sourcesOfRun } from "../../store/sources.ts";
import { vetoesOfRun } from "../../store/vetoes.ts";
import { appliedVetoes } from "../data/segment-lists.ts";
import type { Session } from "../session.ts";
import type { Problem, SearchSettings } from "../types.ts";
import { chosenModel, type ModelChoice } from "./model-choice.ts";
import { requireRun } from "./runs.ts";

export type SearchOrder = {
  /** Without paths, the workspace's data: all of it, or the sources named. */
  paths?: readonly string[];
  hints?: SourceHints;
  sourceIds?: readonly number[];
  /** In place of all those, and of `vetoes`: the very data of this run. */
  likeRunId?: number;
  settings: SearchSettings;
  /** By default none; for the workspace's data, those of its applied lists. */
  vetoes?: Veto[];
  model?: ModelChoice;
  /** Hides the zero lag of a new run until it is opened. */
  blind?: boolean;
  threads?: number;
  fresh?: boolean;
};

/** There is no job if the run had already finished. */
export type StartedSearch = { runId: number; job?: Job };

async function filesOf(session: Session, order: SearchOrder): Promise<{ files: StrainFile[]; problems: Problem[] }> {
  if (order.paths) return describeFiles(order.paths, order.hints);
  const sources = listedSources(session.db()).filter(({ id }) => order.sourceIds?.includes(id) ?? true);
  const changed = sources.filter(changeOf);
  const files: StrainFile[] = sources.filter((source) => !changed.includes(source));
  const problems: Problem[] = [];
  for (const [path, own] of Map.groupBy(changed, (source) => source.path)) {
    // The channels that were chosen, not whichever now look most like strain.
    const again = await describeFiles([path], { channel: [...new Set(own.map((source) => source.channel))].join() });
    files.push(...again.files);
    problems.push(...again.problems);
  }
  return { files, problems };
}

export async function requestOf(session: Session, order: SearchOrder): Promise<SearchRequest> {
  const { settings, vetoes = order.paths ? [] : appliedVetoes(session), blind: isBlind = false } = order;
  const model = await chosenModel(session, order.model, settings.engine);
  if (order.likeRunId !== undefined) {
    const [db, run] = [session.db(), requireRun(session, order.likeRunId)];
    return {
      files: sourcesOfRun(db, run.id),
      problems: run.problems,
      settings,
      vetoes: vetoesOfRun(db, run.id),
      model,
      isBlind,
    };
  }
  const { files, problems } = await filesOf(session, order);
  return { files: await surveyFiles(files), problems, settings, vetoes, model, isBlind };
}

/** The latest run of the same files, settings and model. A blind request never carries an open one to its end. */
export function earlierRun(session: Session, request: SearchRequest): StoredRun | undefined {
  const modelId = request.model ? request.model.id : null;
  if (!session.exists() || modelId === undefined) return undefined;
  return runsOfInputs(session.db(), inputKey(request), modelId).find(
    ({ isBlind, status }) => !request.isBlind || isBlind || status === "finished",
  );
}

/** Hands the threads to a job, or closes them if no work comes of `prepare`. */
async function launch(
  session: Session,
  threads: SearchThreads,
  prepare: () => Promise<PreparedRun | StartedSearch>,
): Promise<StartedSearch> {
  let prepared: PreparedRun | StartedSearch | undefined;
  try {
    prepared = await prepare();
    return "work" in prepared
      ? { runId: prepared.runId, job: session.jobs.start("search", prepared.runId, prepared.work) }
      : prepared;
  } finally {
    if (!prepared || !("work" in prepared)) await threads.close();
  }
}

function carryOn(session: Session, run: StoredRun, threads: SearchThreads): PreparedRun | StartedSearch {
  const job = session.jobs.running("search", run.id);
  // If another process still has the run, this one takes it over, and the other stops at its next chunk.
  return job || run.status === "finished" ? { runId: run.id, job } : prepareResume(session.db(), run, threads);
}

/** A run to take up, or the request for a new one. */
export type SearchStart = StoredRun | SearchRequest;

function begin(session: Session, threads: SearchThreads, find: () => Promise<SearchStart>): Promise<StartedSearch> {
  return launch(session, threads, async () => {
    const start = await find();
    return "id" in start ? carryOn(session, start, threads) : prepareNewRun(session.db, start, threads);
  });
}

export function startOf(session: Session, request: SearchRequest, isFresh = false): SearchStart {
  return (!isFresh && earlierRun(session, request)) || request;
}

/** Returns once the run is in the workspace. The same files, settings and model resume or reopen their earlier run. */
export function startSearch(session: Session, order: SearchOrder): Promise<StartedSearch> {
  return begin(session, ownThreads(new Pool(order.threads)), async () =>
    startOf(session, await requestOf(session, order), order.fresh),
  );
}

export async function resumeSearch(session: Session, runId: number, threads?: number): Promise<StartedSearch> {
  const run = requireRun(session, runId);
  return run.status === "finished" ? { runId } : begin(session, ownThreads(new Pool(threads)), async () => run);
}

/** Runs of the same files, times and vetoes, in one pass over the data. If one is refused, the others are stopped. */
export async function startSearchesTogether(
  session: Session,
  starts: readonly SearchStart[],
  pool: Pool,
): Promise<StartedSearch[]> {
  const threads = sharedThreads(pool, starts.length);
  const settled = await Promise.allSettled(starts.map((start, i) => begin(session, threads[i]!, async () => start)));
  const started = settled.flatMap((one) => (one.status === "fulfilled" ? one.value : []));
  const refused = settled.find((one) => one.status === "rejected");
  if (!refused) return started;
  await Promise.all(started.map(({ job }) => job?.cancel()));
  throw refused.reason;
}

/** Waits for a search's end, and fails if something else stopped it first. */
export async function finishSearch(session: Session, { runId, job }: StartedSearch): Promise<void> {
  await job?.result;
  const { status } = requireRun(session, runId);
  if (status !== "finished") {
    throw new InputError(
      `Run ${runId} was ${status === "running" ? "taken over" : "stopped"} by another Flyby. The same command goes on with it.`,
    );
  }
}

export function exportWindows(session: Session, runId: number, path: string, threads?: number): Promise<void> {
  const run = requireRun(session, runId);
  refuseIfBlind(run);
  return writeWindows(path, planOfRun(session.db(), run), run.settings, threads);
}
