import { createHash } from "node:crypto";
import type { Classifier } from "../../../core/classifier/cross-fit.ts";
import { detectorsOf } from "../../../core/detector/network.ts";
import { InputError, messageOf } from "../../../core/input-error.ts";
import { Random } from "../../../core/numerics/random.ts";
import { injectionPasses } from "../../../core/search/inject-chunk.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { planBatches } from "../../../core/simulation/injection-plan.ts";
import { checkPopulation, type Population } from "../../../core/simulation/population.ts";
import { coalesce, type Span, subtract, totalSeconds } from "../../../core/time/segments.ts";
import { chunksOfRun, searchedSpans } from "../../store/chunks.ts";
import { doneBatches, type InjectionSet, keepInjectionSet, stopInjectionSet } from "../../store/injection-sets.ts";
import { addInjectionBatch, type InjectionResult } from "../../store/injections.ts";
import { classifierOf, hashOfClassifier } from "../../store/models.ts";
import type { StoredRun } from "../../store/runs.ts";
import { explainStoreError, inTransaction, type Workspace } from "../../store/workspace.ts";
import { scoreRun } from "../classifier/score-run.ts";
import type { JobControls } from "../pool/job-list.ts";
import { Pool } from "../pool/pool.ts";
import { type Share, SharedPass } from "../pool/shared-pass.ts";
import { scorerMaker } from "../scoring/scorer.ts";
import { flagsIn, planOfRun } from "../search/search-run.ts";
import { runFindings } from "../strain/run-findings.ts";
import type { ChunkTask, SearchPlan } from "../strain/search-plan.ts";
import { taskOfChunk } from "./evidence-from-strain.ts";
import type { InjectInput } from "./inject-task.ts";

export type InjectionRequest = { population: Population; count: number; seed: number };

/** Any batch can be done on its own, anywhere: give its `input` to the worker's `inject`. */
export type PlannedBatch = { batch: number; chunkIndex: number; input: InjectInput };
export type InjectionPlan = { search: SearchPlan; batches: PlannedBatch[]; identity: string };

/** From the windows and vetoes alone, so that every engine shares out its injections alike. */
function injectableSeconds({ chunk, vetoes }: ChunkTask): number {
  if (injectionPasses(chunk, vetoes, 1, new Random("room")).length === 0) return 0;
  const vetoed = detectorsOf(chunk.network).flatMap((detector) => vetoes[detector] ?? []);
  return totalSeconds(subtract([spanOfWindows(chunk.windows)], coalesce(vetoed)));
}

export function hasRoomForInjections(db: Workspace, run: StoredRun): boolean {
  const search = planOfRun(db, run);
  return chunksOfRun(db, run.id).some((chunk) => injectableSeconds(taskOfChunk(search, chunk)) > 0);
}

/** Of all that the draws depend on. */
function identityOf(batches: readonly PlannedBatch[], { population, seed }: InjectionRequest): string {
  const hash = createHash("sha256").update(JSON.stringify([seed, Object.entries(population).sort()]));
  for (const { task, order } of batches.map(({ input }) => input)) {
    const { network, data, windows } = task.chunk;
    const detectors = detectorsOf(network).map((detector) => [
      task.files[detector]!.map((file) => [file.path, file.channel, file.bytes, file.modifiedMs, file.startGps]),
      task.vetoes[detector],
    ]);
    hash.update(JSON.stringify([network, data, windows, detectors, order.round, order.count]));
  }
  return hash.digest("hex").slice(0, 16);
}

/** Given the run's `knownPlan`, it does not need the strain files. */
export function planInjections(
  db: Workspace,
  run: StoredRun,
  request: InjectionRequest,
  knownPlan?: SearchPlan,
): InjectionPlan {
  const { population, seed } = request;
  checkPopulation(population);
  if (run.status !== "finished")
    throw new InputError(`Run ${run.id} is not finished (${run.status}). Injections need all of its background.`);
  const { whyNoDistances } = runFindings(db, run.id);
  if (whyNoDistances) throw new InputError(whyNoDistances);
  const search = knownPlan ?? planOfRun(db, run);
  const chunks = chunksOfRun(db, run.id);
  const tasks = chunks.map((chunk) => taskOfChunk(search, chunk));
  const batches = planBatches(tasks.map(injectableSeconds), request.count, seed).map(
    ({ stretch, round, count }, batch) => ({
      batch,
      chunkIndex: chunks[stretch]!.chunkIndex,
      input: { task: tasks[stretch]!, settings: run.settings, order: { population, seed, round, count } },
    }),
  );
  if (batches.length === 0)
    throw new InputError(`Run ${run.id} searched too little to hold an injection. Search some 10 s or more.`);
  return { search, batches, identity: identityOf(batches, request) };
}

/** Gives a batch's `scoring`, from the span of all that was searched of its chunk. */
export function scoringMaker(
  classifier: Classifier | undefined,
  simulation: string | null,
): (windows: Span) => InjectInput["scoring"] {
  const scorerFor = classifier && scorerMaker(classifier, hashOfClassifier(classifier), simulation);
  return (windows) => scorerFor && { scorer: scorerFor(windows), windows };
}

/** Where batches' results come from: this machine's threads, or a cluster's parts. `modelId` gave their logits. */
export type BatchSource = {
  modelId: number | null;
  resultsOf(batches: readonly PlannedBatch[]): AsyncIterable<InjectionResult[]>;
  /** Threads that it has already, and how to let go of them. Without these, a set takes its own. */
  threads?: { pool: Pool; close(): Promise<void> };
};

function sourceOn(
  db: Workspace,
  { id, modelId, simulation }: StoredRun,
  outputsOf: Share<InjectInput, InjectionResult[]>["outputsOf"],
): BatchSource {
  const scoringFor = scoringMaker(modelId === null ? undefined : classifierOf(db, modelId), simulation);
  const spans = searchedSpans(db, id);
  const inputOf = ({ input, chunkIndex }: PlannedBatch) => ({ ...input, scoring: scoringFor(spans.get(chunkIndex)!) });
  return { modelId, resultsOf: (batches) => outputsOf(new Map(batches.map((batch) => [batch.batch, inputOf(batch)]))) };
}

/** For sets of one identity in these runs: each injection is made once. The pool stays open. */
export function sharedSources(db: Workspace, runs: readonly StoredRun[], pool: Pool): Required<BatchSource>[] {
  const pass = new SharedPass<InjectInput, InjectionResult[]>(runs.length, (tasks) =>
    pool.inOrder("injectTogether", tasks),
  );
  return pass.shares.map(({ outputsOf, leave }, i) => ({
    ...sourceOn(db, runs[i]!, outputsOf),
    threads: { pool, close: async () => leave() },
  }));
}

/** Without a `source`, the injections are made here. */
type Underway = { run: StoredRun; set: InjectionSet; plan: InjectionPlan; threads?: number; source?: BatchSource };

/** Commits each batch in a transaction of its own, so the set can stop anywhere and go on to the same end. */
export async function injectAll(db: Workspace, { run, set, plan, threads, source }: Underway, controls: JobControls) {
  const { signal, report } = controls;
  const pool = source?.threads?.pool ?? new Pool(threads);
  const close = source?.threads?.close ?? (() => pool.close());
  signal.addEventListener("abort", () => void close());
  try {
    const isDone = doneBatches(db, set.id);
    const left = plan.batches.filter(({ batch }) => !isDone.has(batch));
    const flagsAt = flagsIn(plan.search);
    const { modelId, resultsOf } = source ?? sourceOn(db, run, (inputs) => pool.inOrder("inject", inputs.values()));
    let [next, done] = [0, set.doneCount];
    report({ stage: "Injecting", done, total: set.count });
    for await (const results of resultsOf(left)) {
      signal.throwIfAborted();
      const { batch, chunkIndex, input } = left[next++]!;
      const { network } = input.task.chunk;
      const place = { runId: run.id, setId: set.id, batch, chunkIndex, network, modelId };
      const isOurs = inTransaction(db, () => {
        if (!keepInjectionSet(db, set.id)) return false;
        addInjectionBatch(db, place, results, flagsAt);
        return true;
      });
      if (!isOurs) return;
      done += results.length;
      report({ stage: "Injecting", done, total: set.count });
    }
    // There is something to score only if the run was given another model meanwhile.
    await scoreRun(db, run.id, pool, controls);
    stopInjectionSet(db, set.id, "finished");
  } catch (caught) {
    const error = explainStoreError(db.name, caught);
    try {
      stopInjectionSet(db, set.id, signal.aborted ? "cancelled" : "failed", signal.aborted ? null : messageOf(error));
    } catch {
      // On a full disk even this fails. The set then counts as interrupted, and the first error says more.
    }
    throw error;
  } finally {
    await close();
  }
}
