import { InputError } from "../../../core/input-error.ts";
import { requestedSettings } from "../../../core/search/settings.ts";
import { checkParts, resultsInParts } from "../../jobs/cluster/parts.ts";
import {
  type ClusterWork,
  modelOfPlan,
  readPlan,
  type Stage,
  searchOfPlan,
  stagesOf,
} from "../../jobs/cluster/plan-folder.ts";
import { type BatchSource, planInjections } from "../../jobs/injection/inject-run.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import { type Share, SharedPass } from "../../jobs/pool/shared-pass.ts";
import type { ChunkSource } from "../../jobs/search/chunk-source.ts";
import { beginRun, continueRun, type SearchRequest } from "../../jobs/search/search-run.ts";
import { injectionSetsOfRun } from "../../store/injection-sets.ts";
import { addModel, findModelId } from "../../store/models.ts";
import { listRuns, type StoredRun } from "../../store/runs.ts";
import type { AnalysisOrder } from "../result/order.ts";
import { earlierRun, finishSearch } from "../runs/search.ts";
import { carryOnInjections, finishInjections, setOfPlan } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";

/** `setId` is that of merged injections. `wasThere` if the workspace already held all of it. */
export type Merged = { runId: number; setId?: number; wasThere: boolean };

/** With `analysis`, the stages' runs are those of an analysis, which that order finishes. */
export type MergedPlan = { stages: Merged[]; analysis?: AnalysisOrder };

/** Lets a host show a stage's progress while it waits for `end`. */
export type Watch = (job: Job | undefined, end: Promise<void>) => Promise<void>;

type PlanOf<Kind> = Stage<ClusterWork & { kind: Kind }>;

const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** The run's may be in another order, and hold more: what it has learned, or the defaults of a later version. */
const hasSettings = (run: StoredRun, planned: object) =>
  Object.entries(planned).every(([key, value]) => isSame(Reflect.get(run.settings, key), value));

type Reader = AsyncGenerator<unknown, void>;

/** `check` reads the whole plan's parts through, once however often it is called. */
type Merging = { session: Session; watch: Watch; check(): Promise<void>; share: Share<Reader, unknown> };

/** The results of these tasks, in step with the other stages as on one machine, so that all rows get the same ids. */
function resultsInStep<Result>({ share }: Merging, plan: Stage, tasks: readonly number[]) {
  const wanted = new Set(tasks);
  const reader = resultsInParts(plan, (task) => wanted.has(task));
  return share.outputsOf(new Map(tasks.map((task) => [task, reader]))) as AsyncGenerator<Result, void>;
}

function requestOfPlan(session: Session, plan: PlanOf<"search">): SearchRequest {
  const { files, problems, vetoes, isBlind } = plan.work;
  const settings = requestedSettings(plan.work.settings);
  const model = modelOfPlan(plan);
  const request = { files, problems, vetoes, isBlind, settings };
  if (!model) return { ...request, model: null };
  const id = session.exists() ? findModelId(session.db(), model) : undefined;
  // In another workspace than the one it was trained in, a model has neither parent nor examples.
  const origin = model.origin === "bundled" ? "bundled" : "imported";
  return { ...request, model: { id, classifier: model, keep: (db) => addModel(db, { ...model, origin }) } };
}

async function mergeSearch(merging: Merging, plan: PlanOf<"search">): Promise<Merged> {
  const { session, watch, check } = merging;
  const { settings } = plan.work;
  const [request, search] = [requestOfPlan(session, plan), searchOfPlan(plan)];
  const findOwnRun = () => {
    const run = earlierRun(session, request);
    const isOwn =
      run?.totalChunks === search.tasks.length &&
      hasSettings(run, settings) &&
      run.createdAt >= (plan.freshSince ?? "");
    return isOwn ? run : undefined;
  };
  if (findOwnRun()?.status !== "finished") await check();
  // Looked up again, as the check can take minutes.
  const earlier = findOwnRun();
  if (earlier?.status === "finished") return { runId: earlier.id, wasThere: true };

  const source: ChunkSource = {
    from: (firstChunk) => resultsInStep(merging, plan, [...search.tasks.keys()].slice(firstChunk)),
    close: async () => {},
  };
  const { runId, work } = earlier
    ? continueRun(session.db(), earlier, search, ({ modelId }) => {
        if (modelId === earlier.modelId) return source;
        throw new InputError(`Run ${earlier.id} has just been given another model. Merge again.`);
      })
    : await beginRun(session.db, { request, plan: search, settings }, source);
  const job = session.jobs.start("search", runId, work);
  await watch(job, finishSearch(session, { runId, job }));
  return { runId, wasThere: false };
}

async function mergeInjections(merging: Merging, plan: PlanOf<"injections">): Promise<Merged> {
  const { session, watch, check } = merging;
  const { runId, inputKey, settings, request, batches } = plan.work;
  const runs = (session.exists() ? listRuns(session.db()) : []).filter(
    (run) => run.inputKey === inputKey && run.status === "finished" && hasSettings(run, settings),
  );
  const run = runs.find(({ id }) => id === runId) ?? runs[0];
  const injections = run && planInjections(session.db(), run, request, searchOfPlan(plan));
  const isAsPlanned = isSame(
    injections?.batches.map(({ input }) => [input.task.chunk, input.order.round, input.order.count]),
    batches.map(({ chunk, round, count }) => [chunk, round, count]),
  );
  if (!run || !injections || !isAsPlanned) {
    throw new InputError(
      `${session.path} does not hold the run that these injections were planned for. ` +
        `Give --workspace the file in which it is run ${runId}.`,
    );
  }
  const db = session.db();
  const earlier = injectionSetsOfRun(db, run.id).find(({ identity }) => identity === injections.identity);
  if (earlier?.status === "finished") return { runId: run.id, setId: earlier.id, wasThere: true };

  const model = modelOfPlan(plan);
  await check();
  const source: BatchSource = {
    modelId: (model && findModelId(db, model)) ?? null,
    resultsOf: (left) =>
      resultsInStep(
        merging,
        plan,
        left.map(({ batch }) => batch),
      ),
  };
  const setId = setOfPlan(db, run.id, request, injections);
  const started = carryOnInjections(session, setId, injections, undefined, source);
  await watch(started.job, finishInjections(session, started));
  return { runId: run.id, setId, wasThere: false };
}

/**
 * Commits a plan's parts as one machine commits its own results, so a merge that is cut short goes on where it was.
 * It writes nothing unless every part is whole, and reads no strain.
 */
export async function mergeParts(
  session: Session,
  folder: string,
  watch: Watch = (_job, end) => end,
): Promise<MergedPlan> {
  const plan = readPlan(folder);
  let checked: Promise<void> | undefined;
  const startCheck = () => {
    const job = session.jobs.start("cluster", null, (controls) => checkParts(plan, controls));
    return watch(job, job.result);
  };
  const planned = stagesOf(plan);
  const { shares } = new SharedPass<Reader, unknown>(planned.length, async function* (tasks) {
    for (const readers of tasks) yield await Promise.all(readers.map(async (reader) => (await reader.next()).value));
  });
  const merges = planned.map(({ work, ...stage }, index) => {
    const merging: Merging = {
      session,
      // They go in step, so one bar serves all.
      watch: index === 0 ? watch : (_job, end) => end,
      check: () => (checked ??= startCheck()),
      share: shares[index]!,
    };
    const merge =
      work.kind === "search" ? mergeSearch(merging, { ...stage, work }) : mergeInjections(merging, { ...stage, work });
    return merge.finally(merging.share.leave);
  });
  await Promise.allSettled(merges);
  const stages = await Promise.all(merges);
  const { work, freshSince } = plan;
  if (work.kind !== "analysis") return { stages };
  const analysis = {
    injections: work.injections ?? undefined,
    arguments: work.arguments ?? undefined,
    blind: Object.values(work.stages).some((stage) => stage.kind === "search" && stage.isBlind),
    fresh: freshSince !== null,
  };
  return { stages, analysis };
}
