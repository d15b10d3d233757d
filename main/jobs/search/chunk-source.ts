import type { Classifier } from "../../../core/classifier/cross-fit.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { hashOfClassifier } from "../../store/models.ts";
import type { Pool } from "../pool/pool.ts";
import { type Share, SharedPass } from "../pool/shared-pass.ts";
import { scorerMaker } from "../scoring/scorer.ts";
import type { SearchPlan } from "../strain/search-plan.ts";
import type { SearchInput, SearchOutput } from "./search-task.ts";

/** Where the results of a plan's chunks come from: this machine's threads, or a cluster's parts. */
export type ChunkSource = {
  from(firstChunk: number): AsyncGenerator<SearchOutput, void>;
  /** For what is left to do after the last chunk. Without one, that takes all of this machine's threads. */
  pool?: Pool;
  close(): Promise<void>;
};

export function searchInputs(
  plan: SearchPlan,
  settings: SearchSettings,
  classifier: Classifier | undefined,
  firstChunk: number,
  endChunk?: number,
): SearchInput[] {
  const scorerFor = classifier && scorerMaker(classifier, hashOfClassifier(classifier), plan.simulation);
  return plan.tasks
    .slice(firstChunk, endChunk)
    .map((task) => ({ task, settings, scorer: scorerFor?.(spanOfWindows(task.chunk.windows)) }));
}

/** The threads of one run: a pool of its own, or its share in a pass that other runs make too. */
export type SearchThreads = { pool: Pool } & Pick<Share<SearchInput, SearchOutput>, "outputsOf"> & {
    close(): Promise<void>;
  };

export function ownThreads(pool: Pool): SearchThreads {
  return { pool, outputsOf: (inputs) => pool.inOrder("search", inputs.values()), close: () => pool.close() };
}

/** For runs of the same files, times and vetoes: each chunk is read and conditioned once. The pool stays open. */
export function sharedThreads(pool: Pool, runs: number): SearchThreads[] {
  const pass = new SharedPass<SearchInput, SearchOutput>(runs, (tasks) => pool.inOrder("searchTogether", tasks));
  return pass.shares.map(({ outputsOf, leave }) => ({ pool, outputsOf, close: async () => leave() }));
}

export function sourceOn(
  { pool, outputsOf, close }: SearchThreads,
  plan: SearchPlan,
  settings: SearchSettings,
  classifier?: Classifier,
): ChunkSource {
  const from = (firstChunk: number) =>
    outputsOf(new Map(searchInputs(plan, settings, classifier, firstChunk).map((input, i) => [firstChunk + i, input])));
  return { from, pool, close };
}
