import { InputError, messageOf } from "../../../core/input-error.ts";
import { PAPER_POPULATION } from "../../../core/simulation/population.ts";
import { type LiveCurve, removeCheckpoints, retrain } from "../../jobs/classifier/train-run.ts";
import type { Job, JobControls } from "../../jobs/pool/job-list.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { type Backend, configuredBackend } from "../../jobs/scoring/tensorflow.ts";
import { injectionSetsOfRun } from "../../store/injection-sets.ts";
import {
  claimTraining,
  findTraining,
  keepTraining,
  markTrainingCancelled,
  removeTraining,
  stopOwnTraining,
  type TrainingRequest,
} from "../../store/training.ts";
import { inTransaction } from "../../store/workspace.ts";
import { NotFound } from "../not-found.ts";
import { requireRun } from "../runs/runs.ts";
import { finishInjections, startInjections } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";
import { compareModels } from "./comparison.ts";
import { activateModel } from "./models.ts";
import { dropRelearning, relearn } from "./relearning.ts";
import { rankNotes, trainingNotes, verdictNotes } from "./training-notes.ts";
import { requestOf, type TrainingOrder } from "./training-request.ts";
import type { TrainingInfo, TrainingOutcome } from "./types.ts";

/** Not `inject`'s default, so that a set made afterwards with that holds other sources. */
const INJECTION_SEED = 1_000_000;
const HEARTBEAT_MS = 3000;
const RELAY_MS = 250;

const curvesOfJob = new WeakMap<Job, LiveCurve[]>();

function runningJob(session: Session): Job | undefined {
  return session.jobs.all().find(({ info }) => info.kind === "train" && info.status === "running");
}

/** The training that is under way, or that stopped short. */
export function currentTraining(session: Session): TrainingInfo | null {
  const stored = session.exists() ? findTraining(session.db()) : undefined;
  if (!stored) return null;
  const job = runningJob(session);
  return job
    ? { ...stored, status: "running", job: job.info, curves: curvesOfJob.get(job) ?? [] }
    : { ...stored, job: null, curves: [] };
}

async function ensureInjections(session: Session, request: TrainingRequest, controls: JobControls, threads?: number) {
  const { runId, settings } = request;
  const finished = injectionSetsOfRun(session.db(), runId).filter((set) => set.status === "finished");
  if (finished.reduce((sum, set) => sum + set.count, 0) >= settings.injections) return;
  const order = { runId, threads, population: PAPER_POPULATION, count: settings.injections, seed: INJECTION_SEED };
  const started = startInjections(session, order);
  const { job } = started;
  const relay = setInterval(() => {
    if (job) controls.report({ stage: "Injecting", done: job.info.done, total: job.info.total });
  }, RELAY_MS);
  controls.signal.addEventListener("abort", () => void job?.cancel());
  try {
    await finishInjections(session, started);
  } finally {
    clearInterval(relay);
  }
}

async function trainAndActivate(
  session: Session,
  request: TrainingRequest,
  curves: LiveCurve[],
  controls: JobControls,
  threads?: number,
): Promise<TrainingOutcome> {
  const db = session.db();
  const run = requireRun(session, request.runId);
  await ensureInjections(session, request, controls, threads);
  if (request.learns === "rank") {
    const outcome = await relearn(db, run, controls, threads);
    if (!request.activate) await dropRelearning(db, run.id, controls, threads);
    removeTraining(db);
    return { learns: "rank", runId: run.id, modelId: null, ...outcome, notes: rankNotes(outcome) };
  }
  const onCurve = (fold: number, curve: LiveCurve) => void curves.splice(fold, 1, curve);
  const { modelId, isNew } = await retrain(db, run, request, { ...controls, threads, onCurve });
  const end = () => {
    if (!keepTraining(db)) throw stoppedElsewhere();
    removeTraining(db);
  };
  removeCheckpoints(db);
  if (request.activate) await activateModel(session, modelId, controls, { runId: run.id, threads, alongside: end });
  else inTransaction(db, end);
  return {
    learns: "model",
    runId: run.id,
    modelId,
    isNew,
    replacedModelId: run.modelId,
    notes: trainingNotes(session, run, modelId),
  };
}

const stoppedElsewhere = () =>
  new InputError("The training was stopped by another Flyby. The same command goes on with it.");

function launch(session: Session, request: TrainingRequest, threads?: number): Job<TrainingOutcome> {
  const db = session.db();
  configuredBackend();
  inTransaction(db, () => {
    const other = currentTraining(session);
    if (other?.status === "running")
      throw new InputError(`Run ${other.runId} is already being trained on. Wait for it, or cancel it.`);
    claimTraining(db, request);
  });
  const curves: LiveCurve[] = [0, 1].map(() => ({ history: [], underway: [] }));
  const job = session.jobs.start("train", request.runId, async ({ signal, report }) => {
    const elsewhere = new AbortController();
    const heartbeat = setInterval(() => {
      try {
        if (!keepTraining(db)) elsewhere.abort(stoppedElsewhere());
      } catch (error) {
        elsewhere.abort(error);
      }
    }, HEARTBEAT_MS);
    try {
      const controls = { signal: AbortSignal.any([signal, elsewhere.signal]), report };
      return await trainAndActivate(session, request, curves, controls, threads);
    } catch (caught) {
      const error = session.explain(elsewhere.signal.reason ?? caught);
      try {
        stopOwnTraining(db, signal.aborted ? "cancelled" : "failed", signal.aborted ? null : messageOf(error));
      } catch {
        // On a full disk even this fails. The training then counts as interrupted, and the first error says more.
      }
      throw error;
    } finally {
      clearInterval(heartbeat);
    }
  });
  curvesOfJob.set(job, curves);
  return job;
}

/** Until it has ended, nothing that ranks or scores changes. The same order carries on with one that was stopped. */
export function startTraining(session: Session, order: TrainingOrder): Job<TrainingOutcome> {
  return launch(session, requestOf(session, order), order.threads);
}

export function resumeTraining(session: Session): Job<TrainingOutcome> {
  const stopped = currentTraining(session);
  if (!stopped) throw new NotFound(`${session.path} holds no stopped training.`);
  return launch(session, stopped);
}

/** How this process's last training ended, if it ended well. */
export async function lastOutcome(session: Session): Promise<TrainingOutcome | null> {
  const job = session.jobs.all().findLast(({ info }) => info.kind === "train") as Job<TrainingOutcome> | undefined;
  if (job?.info.status !== "finished") return null;
  const outcome = await job.result;
  if (outcome.learns === "rank") return outcome;
  const { verdict } = compareModels(session, outcome.runId, [outcome.modelId, outcome.replacedModelId]);
  return { ...outcome, notes: [...outcome.notes, ...verdictNotes(verdict)] };
}

/** Also stops the training of another process. */
export async function cancelTraining(session: Session): Promise<void> {
  await runningJob(session)?.cancel();
  markTrainingCancelled(session.db());
}

export async function discardTraining(session: Session): Promise<void> {
  await cancelTraining(session);
  removeTraining(session.db());
  removeCheckpoints(session.db());
}

let backend: Promise<Backend> | undefined;

/** Asked of a worker, since loading TensorFlow would hold up the window. */
export function trainingBackend(): Promise<Backend> {
  if (!backend) {
    const pool = new Pool(1);
    backend = pool.run("describeBackend", null).finally(() => pool.close());
  }
  return backend;
}
