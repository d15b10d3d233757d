import { createHash } from "node:crypto";
import type { Classifier } from "../../../core/classifier/cross-fit.ts";
import { detectorsOf } from "../../../core/detector/network.ts";
import { InputError, messageOf } from "../../../core/input-error.ts";
import { engineOf } from "../../../core/search/engines.ts";
import type { Veto } from "../../../core/search/quality.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { STEP_SECONDS, spanOfWindows } from "../../../core/signal/grid.ts";
import { intersect, overlaps, totalSeconds, widen } from "../../../core/time/segments.ts";
import { changeOf, type Problem, problemLines, type StrainFile } from "../../formats/strain-files.ts";
import { addChunkSearch, type FlagsAt } from "../../store/chunks.ts";
import { classifierOf } from "../../store/models.ts";
import { addSkipped, advanceRun, claimRun, createRun, findRun, type StoredRun, stopRun } from "../../store/runs.ts";
import { keepSlideRanks } from "../../store/slide-ranks.ts";
import { addRunSurveys, addSources, sourcesOfRun } from "../../store/sources.ts";
import { addRunVetoes, vetoesOfRun } from "../../store/vetoes.ts";
import { explainStoreError, inTransaction, type Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import type { Pool } from "../pool/pool.ts";
import { nothingSearchable, planSearch, type SearchPlan } from "../strain/search-plan.ts";
import { type ChunkSource, type SearchThreads, sourceOn } from "./chunk-source.ts";
import { endRun } from "./end-run.ts";
import { prepareEngine } from "./prepare-engine.ts";
import type { SearchOutput } from "./search-task.ts";

/** `id` is undefined until the workspace has the model; `keep` puts it there. */
export type RunModel = { id: number | undefined; classifier: Classifier; keep(db: Workspace): number };

export type SearchRequest = {
  files: StrainFile[];
  problems: Problem[];
  settings: SearchSettings;
  vetoes: Veto[];
  model: RunModel | null;
  isBlind: boolean;
};

/** `settings` are the request's, with what the engine has prepared. */
export type PlannedSearch = { request: SearchRequest; plan: SearchPlan; settings: SearchSettings };

/** A run that is in the workspace, and the work that takes it to its end. */
export type PreparedRun = { runId: number; work(controls: JobControls): Promise<void> };

/** The same files, unchanged, and the same settings and vetoes give the same key. */
export function inputKey({ files, settings: { population, ...rest }, vetoes }: SearchRequest): string {
  const identities = files.map((file) =>
    JSON.stringify([file.path, file.channel, file.bytes, file.modifiedMs, file.detector, file.startGps, file.rateHz]),
  );
  return createHash("sha256")
    .update(
      JSON.stringify([identities.sort(), ...[rest, population].map((part) => Object.entries(part).sort()), vetoes]),
    )
    .digest("hex");
}

/** The plan of a run that is in the workspace. Its files must be as they were. */
export function planOfRun(db: Workspace, run: StoredRun): SearchPlan {
  const files = sourcesOfRun(db, run.id);
  const lost = files.flatMap((file) => {
    const message = changeOf(file);
    return message ? { path: file.path, message } : [];
  });
  if (lost.length > 0)
    throw new InputError(
      [`Run ${run.id} needs its strain files as they were:`, ...problemLines(lost.slice(0, 20))].join("\n"),
    );
  const plan = planSearch(files, run.settings, {}, vetoesOfRun(db, run.id));
  if (plan.tasks.length !== run.totalChunks) {
    throw new InputError(`Run ${run.id} was planned by another version of Flyby. Start a fresh one.`);
  }
  return plan;
}

export function flagsIn({ timelines }: SearchPlan): FlagsAt {
  return (network, { gps, correlations }) =>
    timelines
      .filter(({ detector }) => detectorsOf(network).includes(detector))
      .flatMap(({ detector, flagged }) => {
        const ownGps = gps + (correlations[detector]?.slideSeconds ?? 0);
        const around = widen({ startGps: ownGps, endGps: ownGps }, STEP_SECONDS);
        return [
          ...new Set(flagged.filter((failure) => overlaps(failure, around)).map(({ flag }) => `${detector}:${flag}`)),
        ];
      });
}

/** `outputs` are those of the plan's chunks from `firstChunk` on. */
type Underway = {
  runId: number;
  modelId: number | null;
  settings: SearchSettings;
  plan: SearchPlan;
  source: ChunkSource;
  firstChunk: number;
  outputs: AsyncIterable<SearchOutput>;
  startedMs: number;
};

/** Commits each chunk in a transaction of its own, in order, so the run can stop anywhere and go on to the same end. */
async function commitAll(
  db: Workspace,
  { runId, modelId, settings, plan, source, firstChunk, outputs, startedMs }: Underway,
  { signal, report }: JobControls,
): Promise<void> {
  const flagsAt = flagsIn(plan);
  const hasEnding = engineOf(settings.engine).finish !== undefined;
  signal.addEventListener("abort", () => void source.close());
  let [index, lastMs] = [firstChunk, startedMs];
  try {
    for await (const { searches, skipped } of outputs) {
      signal.throwIfAborted();
      const nowMs = performance.now();
      const isOurs = inTransaction(db, () => {
        const isFinished = index === plan.tasks.length - 1 && !hasEnding;
        if (!advanceRun(db, runId, index, (nowMs - lastMs) / 1000, { isFinished })) return false;
        for (const search of searches) addChunkSearch(db, { runId, chunkIndex: index, modelId }, search, flagsAt);
        addSkipped(db, runId, skipped);
        return true;
      });
      if (!isOurs) return;
      lastMs = nowMs;
      report({ done: ++index, total: plan.tasks.length });
    }
    if (hasEnding) await endRun(db, runId, source.pool, { signal, report });
    keepSlideRanks(db, runId);
  } catch (caught) {
    const error = explainStoreError(db.name, caught);
    try {
      stopRun(db, runId, signal.aborted ? "cancelled" : "failed", signal.aborted ? null : messageOf(error));
    } catch {
      // On a full disk even this fails. The run then counts as interrupted, and the first error says more.
    }
    throw error;
  } finally {
    await source.close();
  }
}

/** Takes an unfinished run over. `sourceFor` is given the run as it stands then. */
export function continueRun(
  db: Workspace,
  stopped: StoredRun,
  plan: SearchPlan,
  sourceFor: (run: StoredRun) => ChunkSource,
): PreparedRun {
  // Read again as it is claimed: until then another process could add a chunk, or change the model.
  const { run, source } = inTransaction(db, () => {
    claimRun(db, stopped.id);
    const run = findRun(db, stopped.id) ?? stopped;
    return { run, source: sourceFor(run) };
  });
  const { id: runId, modelId, settings, doneChunks: firstChunk } = run;
  const [outputs, startedMs] = [source.from(firstChunk), performance.now()];
  const underway = { runId, modelId, settings, plan, source, firstChunk, outputs, startedMs };
  return { runId, work: (controls) => commitAll(db, underway, controls) };
}

export function prepareResume(db: Workspace, stopped: StoredRun, threads: SearchThreads): PreparedRun {
  const plan = planOfRun(db, stopped);
  return continueRun(db, stopped, plan, ({ settings, modelId }) =>
    sourceOn(threads, plan, settings, modelId === null ? undefined : classifierOf(db, modelId)),
  );
}

function describeVeto({ name, detector, spans }: Veto, files: readonly StrainFile[]): string {
  const seconds = totalSeconds(
    intersect(
      spans,
      files.filter((file) => (detector ?? file.detector) === file.detector),
    ),
  );
  return `${name} vetoes ${seconds > 0 ? `${Number(seconds.toFixed(3))} s` : "none"} of the data in ${detector ?? "every detector"}.`;
}

function refusal(request: SearchRequest, plan: SearchPlan, cause: string): InputError {
  return new InputError([...problemLines([...request.problems, ...plan.problems]), cause].join("\n"));
}

/** Refuses a request that leaves nothing to search. The pool is for what the engine prepares. */
export async function planRequest(request: SearchRequest, pool: Pool): Promise<PlannedSearch> {
  const plan = planSearch(request.files, request.settings, {}, request.vetoes);
  if (plan.obstacle) throw refusal(request, plan, plan.obstacle);
  const settings = await prepareEngine(request.settings, plan, pool);
  if (settings) return { request, plan, settings };
  throw refusal(request, plan, "No two detectors have noise at one time, which this search needs to prepare itself.");
}

/** Touches the workspace only once some data has proved searchable: a hopeless request leaves it as it was. */
export async function beginRun(
  openWorkspace: () => Workspace,
  { request, plan, settings }: PlannedSearch,
  source: ChunkSource,
  startedMs = performance.now(),
): Promise<PreparedRun> {
  const { files, vetoes, model, isBlind } = request;
  const rest = source.from(0);
  const first: SearchOutput[] = [];
  while (!first.at(-1)?.searches.some((search) => search.searchedSeconds > 0)) {
    const next = await rest.next();
    if (next.done) {
      const skipped = [...plan.skipped, ...first.flatMap((output) => output.skipped)];
      throw refusal(request, plan, nothingSearchable(skipped));
    }
    first.push(next.value);
  }

  const db = openWorkspace();
  const run = {
    inputKey: inputKey(request),
    settings,
    simulation: plan.simulation,
    startGps: spanOfWindows(plan.tasks[0]!.chunk.windows).startGps,
    endGps: spanOfWindows(plan.tasks.at(-1)!.chunk.windows).endGps,
    totalChunks: plan.tasks.length,
    problems: [...request.problems, ...plan.problems],
    isBlind,
    notes: [...plan.notes, ...vetoes.map((veto) => describeVeto(veto, files))],
  };
  const { runId, modelId } = inTransaction(db, () => {
    const modelId = model?.keep(db) ?? null;
    const runId = createRun(db, { ...run, modelId }, addSources(db, files), plan.skipped);
    addRunVetoes(db, runId, vetoes);
    addRunSurveys(db, runId, files);
    return { runId, modelId };
  });
  const outputs = (async function* () {
    yield* first;
    yield* rest;
  })();
  return {
    runId,
    work: (controls) =>
      commitAll(db, { runId, modelId, settings, plan, source, firstChunk: 0, outputs, startedMs }, controls),
  };
}

export async function prepareNewRun(
  openWorkspace: () => Workspace,
  request: SearchRequest,
  threads: SearchThreads,
): Promise<PreparedRun> {
  const startedMs = performance.now();
  const planned = await planRequest(request, threads.pool);
  const source = sourceOn(threads, planned.plan, planned.settings, request.model?.classifier);
  return beginRun(openWorkspace, planned, source, startedMs);
}
