import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { faultOfPart, writePart } from "../../formats/cluster/part-file.ts";
import { removeUnfinished } from "../../formats/cluster/whole-file.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import { scoringMaker } from "../injection/inject-run.ts";
import type { JobControls } from "../pool/job-list.ts";
import { Pool } from "../pool/pool.ts";
import { searchInputs } from "../search/search-run.ts";
import { type ClusterPlan, modelOfPlan, partsOf, searchOfPlan } from "./plan-folder.ts";

function resultsOf(pool: Pool, plan: ClusterPlan, first: number, end: number): AsyncIterable<unknown> {
  const { work } = plan;
  const { settings } = work;
  const [search, model] = [searchOfPlan(plan), modelOfPlan(plan)];
  if (work.kind === "search") return pool.inOrder("search", searchInputs(search, settings, model, first, end));
  const { population, seed } = work.request;
  const scoringFor = scoringMaker(model, search.simulation);
  const inputs = work.batches.slice(first, end).map(({ chunkIndex, chunk, windows, round, count }) => ({
    task: { ...search.tasks[chunkIndex]!, chunk },
    settings,
    order: { population, seed, round, count },
    scoring: scoringFor(windows),
  }));
  return pool.inOrder("inject", inputs);
}

export type JobOutcome = { path: string; wasDone: boolean };

/** Does one job's tasks and writes its part, unless a whole one is there. It opens no workspace. */
export async function runJob(
  plan: ClusterPlan,
  job: number,
  threads: number | undefined,
  { report }: JobControls,
): Promise<JobOutcome> {
  const parts = partsOf(plan);
  const part = parts[job];
  if (!part) throw new InputError(`${plan.folder} has no job ${job}: its last is job ${parts.length - 1}.`);
  const { path, first, count } = part;
  if ((await faultOfPart(part)) === null) return { path, wasDone: true };
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw new InputError(`${dirname(path)}: ${fileErrorCause(error)}`);
  }
  const pool = new Pool(threads);
  async function* reported(results: AsyncIterable<unknown>) {
    let done = 0;
    for await (const result of results) {
      yield result;
      report({ done: ++done, total: count });
    }
  }
  try {
    await writePart(part, reported(resultsOf(pool, plan, first, first + count)));
  } catch (error) {
    // The same job, submitted twice, may have finished first and cleared this one's file away.
    if ((await faultOfPart(part)) === null) return { path, wasDone: true };
    throw error;
  } finally {
    await pool.close();
  }
  await removeUnfinished(path);
  return { path, wasDone: false };
}
