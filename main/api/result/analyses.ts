import { ENGINES } from "../../../core/search/engines.ts";
import type { Job, JobInfo } from "../../jobs/pool/job-list.ts";
import { listAnalyses, type StoredAnalysis } from "../../store/analyses.ts";
import { findInjectionSet } from "../../store/injection-sets.ts";
import { findRun } from "../../store/runs.ts";
import { NotFound } from "../not-found.ts";
import type { Session } from "../session.ts";

/** The engines of an analysis, in the order in which it starts them: the one that hears furthest is the latest run. */
export const ANALYSIS_ENGINES = ENGINES.filter(({ trialWeight }) => trialWeight > 0).sort(
  (a, b) => a.trialWeight - b.trialWeight,
);

export const ANALYSIS_JOB = "analyse";

/** `stopped` was cancelled or killed, or has lost a run; it can be resumed, and so can one that failed. */
export type AnalysisStatus = "running" | "finished" | "stopped" | "failed";

/** `job` is null unless this process is working on it. */
export type AnalysisSummary = {
  id: number;
  status: AnalysisStatus;
  /** Also while follow-ups are being added to it. */
  hasResult: boolean;
  error: string | null;
  createdAt: string;
  runIds: number[];
  isBlind: boolean;
  job: JobInfo | null;
};

const analysisOfJob = new WeakMap<Job, number>();

export const rememberJob = (job: Job, analysisId: number) => void analysisOfJob.set(job, analysisId);

export function jobOfAnalysis(session: Session, id: number): Job | undefined {
  return session.jobs.all().find((job) => job.info.status === "running" && analysisOfJob.get(job) === id);
}

export function findAnalysis(session: Session, id?: number): StoredAnalysis | undefined {
  return session.exists()
    ? listAnalyses(session.db()).find((analysis) => analysis.id === (id ?? analysis.id))
    : undefined;
}

/** The analysis with this id; without one, the latest. */
export function requireAnalysis(session: Session, id?: number): StoredAnalysis {
  const analysis = findAnalysis(session, id);
  if (analysis) return analysis;
  throw new NotFound(`${session.path} holds no analysis ${id ?? 'yet. "flyby analyse PATH" makes one'}.`);
}

export function summariseAnalysis(session: Session, analysis: StoredAnalysis): AnalysisSummary {
  const { id, error, createdAt, isFinished } = analysis;
  const runs = analysis.runs.map(({ runId }) => findRun(session.db(), runId)!);
  const sets = analysis.runs.flatMap(({ injectionSetId }) =>
    injectionSetId === null ? [] : findInjectionSet(session.db(), injectionSetId)!,
  );
  const job = jobOfAnalysis(session, id)?.info ?? null;
  const hasResult =
    isFinished && runs.length === ANALYSIS_ENGINES.length && runs.every(({ status }) => status === "finished");
  const isRunning = job !== null || [...runs, ...sets].some(({ status }) => status === "running");
  const status = isRunning ? "running" : hasResult ? "finished" : error ? "failed" : "stopped";
  return {
    id,
    status,
    hasResult,
    error,
    createdAt,
    runIds: runs.map((run) => run.id),
    isBlind: runs.some((run) => run.isBlind),
    job,
  };
}

/** The one last asked for comes first. */
export function analysisSummaries(session: Session): AnalysisSummary[] {
  return session.exists() ? listAnalyses(session.db()).map((analysis) => summariseAnalysis(session, analysis)) : [];
}
