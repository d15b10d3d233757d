import { isDeepStrictEqual } from "node:util";
import { P_VALUES } from "../../../core/inference/kind.ts";
import { InputError, isInputError, messageOf } from "../../../core/input-error.ts";
import { mergerTests } from "../../jobs/analysis/merger-tests.ts";
import { Stages } from "../../jobs/analysis/stages.ts";
import { hasRoomForInjections } from "../../jobs/injection/inject-run.ts";
import type { Job, JobControls } from "../../jobs/pool/job-list.ts";
import { defaultThreads } from "../../jobs/pool/pool.ts";
import { runFindings } from "../../jobs/strain/run-findings.ts";
import {
  addAnalysisRun,
  createAnalysis,
  endAnalysis,
  listAnalyses,
  type StoredAnalysis,
  setAnalysisInjections,
  setNoInjections,
  takeUpAnalysis,
} from "../../store/analyses.ts";
import { injectionSetsOfRun } from "../../store/injection-sets.ts";
import { unblindRun } from "../../store/runs.ts";
import { inTransaction } from "../../store/workspace.ts";
import { followUpCandidate } from "../followup/followup.ts";
import { cancelRun, requireRun } from "../runs/runs.ts";
import { finishSearch, resumeSearch, type StartedSearch, startSearch } from "../runs/search.ts";
import { cancelInjections, finishInjections, startInjections } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";
import { ANALYSIS_ENGINES, ANALYSIS_JOB, jobOfAnalysis, rememberJob, requireAnalysis } from "./analyses.ts";
import { argumentsOf } from "./command.ts";
import { eventsOf } from "./events.ts";
import { type AnalysisOrder, analysisSettings, defaultInjections, searchesOfAnalysis, volumeRequest } from "./order.ts";
import { listedOf, resultOfStored } from "./result.ts";

export type StartedAnalysis = { analysisId: number; job: Job<void> };

const MOST_FOLLOWUPS = 3;
/** Roughly in CPU seconds. Only their ratios matter, and only to the progress bar. */
const COSTS = { chunk: 0.15, injection: 0.04, mergerTests: 1, followup: 4 };

type Work = { session: Session; analysis: StoredAnalysis; stages: Stages; threads?: number };

async function search({ session, analysis, stages, threads }: Work, first: StartedSearch): Promise<number[]> {
  const firstRun = requireRun(session, first.runId);
  const runIds = [];
  for (const { name } of ANALYSIS_ENGINES) {
    const own = analysis.runs
      .map(({ runId }) => requireRun(session, runId))
      .find((run) => run.settings.engine === name);
    const order = {
      likeRunId: firstRun.id,
      settings: analysisSettings(name, firstRun.settings),
      blind: firstRun.isBlind,
      fresh: analysis.isFresh,
      threads,
    };
    const started =
      own?.id === first.runId
        ? first
        : await (own ? resumeSearch(session, own.id, threads) : startSearch(session, order));
    addAnalysisRun(session.db(), analysis.id, started.runId);
    await stages.run(
      `Searching (${name})`,
      COSTS.chunk * firstRun.totalChunks,
      started.job,
      finishSearch(session, started),
    );
    runIds.push(started.runId);
  }
  return runIds;
}

async function inject({ session, analysis, stages, threads }: Work, runIds: readonly number[]): Promise<void> {
  const cost = COSTS.injection * analysis.injectionCount;
  const { whyNoDistances } = runFindings(session.db(), analysis.firstRunId);
  const giveUp = (reason: string) => {
    setNoInjections(
      session.db(),
      analysis.id,
      reason.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()),
    );
    stages.drop(cost * runIds.length);
  };
  if (whyNoDistances) return giveUp(whyNoDistances);
  if (analysis.injectionCount === 0) return giveUp("no injections were asked for.");
  const request = volumeRequest(analysis.injectionCount);
  for (const runId of runIds) {
    // A finished set is taken up without its strain, which may be gone.
    const finished = injectionSetsOfRun(session.db(), runId).find(
      ({ status, population, count, seed }) =>
        status === "finished" && isDeepStrictEqual({ population, count, seed }, request),
    );
    if (!finished && !hasRoomForInjections(session.db(), requireRun(session, runId)))
      return giveUp("the data is too short to hold an injection.");
    const started = finished ? { setId: finished.id } : startInjections(session, { ...request, runId, threads });
    setAnalysisInjections(session.db(), analysis.id, runId, started.setId);
    await stages.run(
      `Injecting (${requireRun(session, runId).settings.engine})`,
      cost,
      started.job,
      finishInjections(session, started),
    );
  }
}

/** The merger tests, and the follow-ups of the best candidates. A blind analysis has no candidate to do them for. */
async function examine({ session, analysis: { id }, stages, threads }: Work): Promise<void> {
  const [db, analysis] = [session.db(), requireAnalysis(session, id)];
  const listed = listedOf(eventsOf(db, analysis)).map(([best]) => best);
  const testing = session.jobs.start("merger test", null, (controls) =>
    mergerTests(db, listed, { ...controls, threads }),
  );
  await stages.run("Testing for mergers", COSTS.mergerTests, testing);
  const { candidates, bestId } = await resultOfStored(db, analysis);
  const best = candidates
    .filter((own) => own.id === bestId || (own.kind !== "merger" && own.pValue < P_VALUES.noise))
    .slice(0, MOST_FOLLOWUPS);
  stages.drop(COSTS.followup * (MOST_FOLLOWUPS - best.length));
  if (best.length === 0) return;
  const following = session.jobs.start("followup", null, async ({ signal, report }) => {
    let done = 0;
    const waiting = best.values();
    // Each takes one thread.
    const takeTurns = async () => {
      for (const { id: triggerId } of waiting) {
        await followUpCandidate(session, triggerId, { signal, waveform: "eob" }).catch((error) => {
          // The answer does not rest on it, and the candidate's own follow-up says why it cannot be done.
          if (signal.aborted || !isInputError(error)) throw error;
        });
        report({ done: ++done, total: best.length });
      }
    };
    await Promise.all(Array.from({ length: Math.min(best.length, threads ?? defaultThreads()) }, takeTurns));
  });
  await stages.run("Following up", COSTS.followup * best.length, following);
}

async function carryOut(
  session: Session,
  id: number,
  first: StartedSearch,
  controls: JobControls,
  threads?: number,
): Promise<void> {
  const analysis = requireAnalysis(session, id);
  const perEngine =
    COSTS.chunk * requireRun(session, first.runId).totalChunks + COSTS.injection * analysis.injectionCount;
  const stages = new Stages(
    controls,
    ANALYSIS_ENGINES.length * perEngine + COSTS.mergerTests + MOST_FOLLOWUPS * COSTS.followup,
  );
  const work = { session, analysis, stages, threads };
  try {
    await inject(work, await search(work, first));
    await examine(work);
    endAnalysis(session.db(), id);
  } catch (error) {
    try {
      if (!controls.signal.aborted) endAnalysis(session.db(), id, messageOf(session.explain(error)));
    } catch {
      // On a full disk even this fails, and the first error says more.
    }
    throw error;
  }
}

/** Returns once the analysis is in the workspace, or with the reason why its first search was refused. */
function launch(
  session: Session,
  threads: number | undefined,
  begin: () => Promise<{ id: number; first: StartedSearch }>,
): Promise<StartedAnalysis> {
  return new Promise((resolve, reject) => {
    const job: Job<void> = session.jobs.start(ANALYSIS_JOB, null, async (controls) => {
      controls.report({ stage: "Reading the files", done: 0, total: 1, secondsLeft: null });
      const { id, first } = await begin();
      const underway = jobOfAnalysis(session, id) as Job<void> | undefined;
      takeUpAnalysis(session.db(), id);
      if (!underway) rememberJob(job, id);
      resolve({ analysisId: id, job: underway ?? job });
      if (!underway) await carryOut(session, id, first, controls, threads);
    });
    job.result.catch(reject);
  });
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
    const first = await startSearch(session, searchesOfAnalysis(order)[0]!);
    return { id: analysisFor(session, first.runId, order), first };
  });
}

/** Of finished runs, in the order of `searchesOfAnalysis`. It reads strain only for injections that they lack. */
export function startAnalysisOfRuns(
  session: Session,
  runIds: readonly number[],
  order: AnalysisOrder,
): Promise<StartedAnalysis> {
  return launch(session, order.threads, async () => {
    const id = analysisFor(session, runIds[0]!, order);
    for (const runId of runIds) addAnalysisRun(session.db(), id, runId);
    return { id, first: { runId: runIds[0]! } };
  });
}

export function resumeAnalysis(session: Session, id?: number, threads?: number): Promise<StartedAnalysis> {
  const analysis = requireAnalysis(session, id);
  return launch(session, threads, async () => ({
    id: analysis.id,
    first: await resumeSearch(session, analysis.firstRunId, threads),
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
