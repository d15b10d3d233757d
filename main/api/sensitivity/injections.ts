import { InputError } from "../../../core/input-error.ts";
import { subjectKey } from "../../../core/review/subject.ts";
import { canonicalPopulation, type Population } from "../../../core/simulation/population.ts";
import {
  type BatchSource,
  type InjectionPlan,
  type InjectionRequest,
  injectAll,
  planInjections,
  sharedSources,
} from "../../jobs/injection/inject-run.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import type { Pool } from "../../jobs/pool/pool.ts";
import {
  claimInjectionSet,
  createInjectionSet,
  deleteInjectionSet,
  findInjectionSet,
  type InjectionSet,
  injectionSetsOfIdentity,
  injectionSetsOfRun,
  stopInjectionSet,
} from "../../store/injection-sets.ts";
import { findInjection } from "../../store/injections.ts";
import type { StoredRun } from "../../store/runs.ts";
import { inTransaction, type Workspace } from "../../store/workspace.ts";
import { NotFound } from "../not-found.ts";
import { subjectEvidence } from "../review/evidence.ts";
import { encodeEvidence } from "../review/triggers.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { Evidence } from "../types.ts";
import type { InjectionSetInfo } from "./types.ts";

/** Without `runId`, into the latest run. */
export type InjectionOrder = InjectionRequest & { runId?: number; threads?: number };

/** There is no job if the set had already finished. */
export type StartedInjections = { setId: number; job?: Job };

const setOfJob = new WeakMap<Job, number>();

function jobOf(session: Session, setId: number): Job | undefined {
  return session.jobs.all().find((job) => job.info.status === "running" && setOfJob.get(job) === setId);
}

function withJob(session: Session, set: InjectionSet): InjectionSetInfo {
  const job = jobOf(session, set.id)?.info ?? null;
  return { ...set, status: job && set.status === "interrupted" ? "running" : set.status, job };
}

export function requireInjectionSet(session: Session, id: number): InjectionSetInfo {
  const set = session.exists() ? findInjectionSet(session.db(), id) : undefined;
  if (!set) throw new NotFound(`${session.path} holds no injection set ${id}.`);
  return withJob(session, set);
}

/** Newest first. */
export function injectionSets(session: Session, runId: number): InjectionSetInfo[] {
  const { id } = requireRun(session, runId);
  return injectionSetsOfRun(session.db(), id).map((set) => withJob(session, set));
}

export function carryOnInjections(
  session: Session,
  setId: number,
  plan: InjectionPlan,
  threads?: number,
  source?: BatchSource,
): StartedInjections {
  const underway = jobOf(session, setId);
  if (underway || requireInjectionSet(session, setId).status === "finished") return { setId, job: underway };
  // If another process still has the set, this one takes it over, and the other stops at its next batch.
  claimInjectionSet(session.db(), setId);
  const set = requireInjectionSet(session, setId);
  const run = requireRun(session, set.runId);
  const job = session.jobs.start("inject", run.id, (controls) =>
    injectAll(session.db(), { run, set, plan, threads, source }, controls),
  );
  setOfJob.set(job, setId);
  return { setId, job };
}

export function setOfPlan(
  db: Workspace,
  runId: number,
  request: InjectionRequest,
  { identity }: InjectionPlan,
): number {
  return inTransaction(
    db,
    () =>
      injectionSetsOfRun(db, runId).find((set) => set.identity === identity)?.id ??
      createInjectionSet(db, { ...request, runId, identity }),
  );
}

/** A volume whose plain draws were thinned keeps them, in every run, so that its sets resume and compare. */
export function plannedInjections(db: Workspace, run: StoredRun, asked: InjectionRequest) {
  const planned = (population: Population) => {
    const request = { ...asked, population };
    return { request, plan: planInjections(db, run, request) };
  };
  const { draws, ...thinned } = canonicalPopulation(asked.population);
  const earlier = planned(thinned);
  const isKept = !draws || injectionSetsOfIdentity(db, earlier.plan.identity).length > 0;
  return isKept ? earlier : planned({ ...thinned, draws });
}

/** The same population, count and seed resume or reopen their earlier set. */
export function startInjections(session: Session, { runId, threads, ...asked }: InjectionOrder): StartedInjections {
  const run = requireRun(session, runId);
  const { request, plan } = plannedInjections(session.db(), run, asked);
  return carryOnInjections(session, setOfPlan(session.db(), run.id, request, plan), plan, threads);
}

/** The same request in runs of the same data, in one pass over it. */
export function startInjectionsTogether(
  session: Session,
  runs: readonly StoredRun[],
  request: InjectionRequest,
  pool: Pool,
): StartedInjections[] {
  const db = session.db();
  const plans = runs.map((run) => planInjections(db, run, request));
  if (plans.some(({ identity }) => identity !== plans[0]!.identity))
    throw new InputError(
      `Runs ${runs.map(({ id }) => id).join(" and ")} did not search the same time, so they cannot share injections.`,
    );
  return sharedSources(db, runs, pool).map((source, i) => {
    const setId = setOfPlan(db, runs[i]!.id, request, plans[i]!);
    const underway = jobOf(session, setId);
    const started = carryOnInjections(session, setId, plans[i]!, undefined, source);
    if (underway || !started.job) void source.threads.close();
    return started;
  });
}

/** Puts a set's very injections into another run of the same data, so that the two can be compared. */
export function repeatInjections(session: Session, setId: number, runId: number): StartedInjections {
  const { population, count, seed, ...set } = requireInjectionSet(session, setId);
  const request = { population, count, seed };
  const plan = planInjections(session.db(), requireRun(session, runId), request);
  if (plan.identity !== set.identity) {
    throw new InputError(
      `Run ${runId} cannot take the injections of set ${setId}: its files, times or vetoes differ from those of run ${set.runId}.`,
    );
  }
  return carryOnInjections(session, setOfPlan(session.db(), runId, request, plan), plan);
}

export function resumeInjections(session: Session, setId: number): StartedInjections {
  const set = requireInjectionSet(session, setId);
  const plan = planInjections(session.db(), requireRun(session, set.runId), set);
  if (plan.identity !== set.identity)
    throw new InputError(`Injection set ${setId} was planned by another version of Flyby. Start a new one.`);
  return carryOnInjections(session, setId, plan);
}

/** Waits for the set's end, and fails if something else stopped it first. */
export async function finishInjections(session: Session, { setId, job }: StartedInjections): Promise<void> {
  await job?.result;
  const { status } = requireInjectionSet(session, setId);
  if (status === "finished") return;
  throw new InputError(
    `Injection set ${setId} was ${status === "running" ? "taken over" : "stopped"} by another Flyby. The same command goes on with it.`,
  );
}

/** Also stops the work of another process, which sees the mark at its next batch. */
export async function cancelInjections(session: Session, setId: number): Promise<InjectionSetInfo> {
  await jobOf(session, requireInjectionSet(session, setId).id)?.cancel();
  stopInjectionSet(session.db(), setId, "cancelled");
  return requireInjectionSet(session, setId);
}

export async function removeInjections(session: Session, setId: number): Promise<void> {
  await cancelInjections(session, setId);
  deleteInjectionSet(session.db(), setId);
}

/** The slid strain with this injection in it, as the search saw it; in a blind run, trimmed as Review trims it. */
export async function injectionEvidence(session: Session, id: number): Promise<Evidence> {
  const stored = session.exists() ? findInjection(session.db(), id) : undefined;
  if (!stored) throw new NotFound(`${session.path} holds no injection ${id}.`);
  const run = requireRun(session, stored.runId);
  return encodeEvidence(await subjectEvidence(session.db(), run, subjectKey({ injectionId: id })));
}
