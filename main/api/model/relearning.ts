import { InputError } from "../../../core/input-error.ts";
import type { JobControls } from "../../jobs/pool/job-list.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { canRelearnRank, type RankState, relearnRank } from "../../jobs/search/relearn-rank.ts";
import { chunksOfRun } from "../../store/chunks.ts";
import { addRelearnedRank, lastRelearnedRank, removeRelearnedRank } from "../../store/relearned-ranks.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { ranksOfRun, verdictOn } from "./paired-ranks.ts";
import type { RankOutcome } from "./types.ts";
import { stateVerdict } from "./verdict-text.ts";

const NAMES = ["the new rank", "the old one"] as const;

/** Whether labels go to the search's own rank, unless a model is asked for. */
export function learnsOwnRank(run: StoredRun): boolean {
  return canRelearnRank(run) && run.modelId === null;
}

async function withPool<T>(threads: number | undefined, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(threads);
  try {
    return await use(pool);
  } finally {
    await pool.close();
  }
}

/** Learns the run's rank anew from the labels, and sets it against the old one on the run's slides and injections. */
export async function relearn(
  db: Workspace,
  run: StoredRun,
  controls: JobControls,
  threads?: number,
): Promise<RankOutcome> {
  const chunks = chunksOfRun(db, run.id);
  const before = ranksOfRun(db, run, chunks, null);
  const { labels, previous } = await withPool(threads, (pool) => relearnRank(db, run.id, pool, controls));
  const verdict = verdictOn(chunks, before, ranksOfRun(db, run, chunks, null));
  addRelearnedRank(db, run.id, { previous, labels, verdict });
  return { labels, verdict: stateVerdict(verdict, ...NAMES) };
}

/** The last relearning of the run that has not been dropped. */
export function lastRelearning(db: Workspace, runId: number): RankOutcome | null {
  const last = lastRelearnedRank(db, runId);
  return last ? { labels: last.labels, verdict: stateVerdict(last.verdict, ...NAMES) } : null;
}

export async function dropRelearning(
  db: Workspace,
  runId: number,
  controls: JobControls,
  threads?: number,
): Promise<void> {
  const last = lastRelearnedRank(db, runId);
  if (!last) throw new InputError(`There is nothing to drop: run ${runId} has not been retrained.`);
  await withPool(threads, (pool) => relearnRank(db, runId, pool, controls, last.previous as RankState));
  removeRelearnedRank(db, last.id);
}
