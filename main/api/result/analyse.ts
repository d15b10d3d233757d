import { InputError } from "../../../core/input-error.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import type { SearchRequest } from "../../jobs/search/search-run.ts";
import {
  addAnalysisRun,
  createAnalysis,
  listAnalyses,
  type StoredAnalysis,
  takeUpAnalysis,
} from "../../store/analyses.ts";
import { unblindRun } from "../../store/runs.ts";
import { inTransaction } from "../../store/workspace.ts";
import { chosenModel } from "../runs/model-choice.ts";
import { cancelRun, requireRun } from "../runs/runs.ts";
import { requestOf, type SearchOrder, type SearchStart, startOf, startSearchesTogether } from "../runs/search.ts";
import { cancelInjections } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";
import { ANALYSIS_JOB, jobOfAnalysis, rememberJob, requireAnalysis } from "./analyses.ts";
import { argumentsOf } from "./command.ts";
import { type AnalysisOrder, defaultInjections, searchesOfAnalysis } from "./order.ts";
import { carryOut } from "./steps.ts";

export type StartedAnalysis = { analysisId: number; job: Job<void> };

/** What an analysis's searches start from, and its id once they have their runs. */
type Beginning = { starts: SearchStart[]; idOf(firstRunId: number): number };

/** Returns once the analysis is in the workspace, or with the reason why its searches were refused. */
function launch(
  session: Session,
  threads: number | undefined,
  begin: () => Promise<Beginning>,
): Promise<StartedAnalysis> {
  return new Promise((resolve, reject) => {
    const job: Job<void> = session.jobs.start(ANALYSIS_JOB, null, async (controls) => {
      controls.report({ stage: "Reading the files", done: 0, total: 1, secondsLeft: null });
      const pool = new Pool(threads);
      try {
        const { starts, idOf } = await begin();
        controls.signal.throwIfAborted();
        const searches = await startSearchesTogether(session, starts, pool);
        const db = session.db();
        const id = inTransaction(db, () => {
          const id = idOf(searches[0]!.runId);
          for (const { runId } of searches) addAnalysisRun(db, id, runId);
          takeUpAnalysis(db, id);
          return id;
        });
        const underway = jobOfAnalysis(session, id) as Job<void> | undefined;
        if (!underway) rememberJob(job, id);
        resolve({ analysisId: id, job: underway ?? job });
        await (underway ? underway.result : carryOut(session, id, searches, pool, controls));
      } finally {
        await pool.close();
      }
    });
    job.result.catch(reject);
  });
}

/** For each engine: the analysis's own run, else an earlier one of the same data and settings, else a new one. */
async function startsOf(
  session: Session,
  orders: readonly SearchOrder[],
  data: () => Promise<SearchRequest>,
  analysis?: StoredAnalysis,
): Promise<SearchStart[]> {
  const own = analysis?.runs.map(({ runId }) => requireRun(session, runId)) ?? [];
  const starts = [];
  for (const { settings, model, fresh } of orders) {
    const run = own.find((candidate) => candidate.settings.engine === settings.engine);
    starts.push(
      run ??
        startOf(
          session,
          { ...(await data()), settings, model: await chosenModel(session, model, settings.engine) },
          fresh,
        ),
    );
  }
  return starts;
}

/** The analysis of this first run and number of injections, which is made if need be. */
function analysisFor(session: Session, firstRunId: number, order: AnalysisOrder): number {
  const db = session.db();
  const injectionCount = order.injections ?? defaultInjections(requireRun(session, firstRunId).totalChunks);
  const words = [...(order.arguments ?? argumentsOf(session, firstRunId)), "--injections", String(injectionCount)];
  return inTransaction(
    db,
    () =>
      listAnalyses(db).find((own) => own.firstRunId === firstRunId && own.injectionCount === injectionCount)?.id ??
      createAnalysis(db, { firstRunId, injectionCount, isFresh: order.fresh ?? false, arguments: words }),
  );
}

/** The same data and number of injections resume or reopen their earlier analysis, and earlier runs are taken up. */
export function startAnalysis(session: Session, order: AnalysisOrder): Promise<StartedAnalysis> {
  return launch(session, order.threads, async () => {
    const orders = searchesOfAnalysis(order);
    const request = await requestOf(session, orders[0]!);
    const first = startOf(session, request, order.fresh);
    const earlier =
      "id" in first ? listAnalyses(session.db()).find(({ firstRunId }) => firstRunId === first.id) : undefined;
    return {
      starts: await startsOf(session, orders, async () => request, earlier),
      idOf: (runId) => analysisFor(session, runId, order),
    };
  });
}

/** Of finished runs, in the order of `searchesOfAnalysis`. It reads strain only for injections that they lack. */
export function startAnalysisOfRuns(
  session: Session,
  runIds: readonly number[],
  order: AnalysisOrder,
): Promise<StartedAnalysis> {
  return launch(session, order.threads, async () => ({
    starts: runIds.map((id) => requireRun(session, id)),
    idOf: (runId) => analysisFor(session, runId, order),
  }));
}

export function resumeAnalysis(session: Session, id?: number, threads?: number): Promise<StartedAnalysis> {
  const analysis = requireAnalysis(session, id);
  const { settings, isBlind } = requireRun(session, analysis.firstRunId);
  const orders = searchesOfAnalysis({ settings, blind: isBlind, fresh: analysis.isFresh });
  const data = () => requestOf(session, { ...orders[0]!, likeRunId: analysis.firstRunId });
  return launch(session, threads, async () => ({
    starts: await startsOf(session, orders, data, analysis),
    idOf: () => analysis.id,
  }));
}

/** Also stops the work of another process, which sees the marks at its next chunk. */
export async function cancelAnalysis(session: Session, id: number): Promise<void> {
  await jobOfAnalysis(session, id)?.cancel();
  for (const { runId, injectionSetId } of requireAnalysis(session, id).runs) {
    await cancelRun(session, runId);
    if (injectionSetId !== null) await cancelInjections(session, injectionSetId);
  }
}

/** Shows a blind analysis's zero lag, for good, and does what had to wait for that. */
export function openAnalysis(session: Session, id?: number, threads?: number): Promise<StartedAnalysis> {
  const analysis = requireAnalysis(session, id);
  if (!analysis.isFinished) throw new InputError(`Analysis ${analysis.id} is not finished. Open it when it is.`);
  inTransaction(session.db(), () => {
    for (const { runId } of analysis.runs) unblindRun(session.db(), runId);
  });
  return resumeAnalysis(session, analysis.id, threads);
}
