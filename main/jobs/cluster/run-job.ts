import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { faultOfPart, writePart } from "../../formats/cluster/part-file.ts";
import { removeUnfinished } from "../../formats/cluster/whole-file.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import { scoringMaker } from "../injection/inject-run.ts";
import type { JobControls } from "../pool/job-list.ts";
import { Pool } from "../pool/pool.ts";
import { searchInputs } from "../search/chunk-source.ts";
import type { ChunkTask, SearchPlan } from "../strain/search-plan.ts";
import { type ClusterPlan, modelOfPlan, partsOf, type Stage, searchOfPlan, stagesOf } from "./plan-folder.ts";
import { readingCopiesIn } from "./transfer.ts";

/** With `isTransferred`, the strain is read from the copies in the plan's folder. */
export type JobOrder = { job: number; threads?: number; isTransferred?: boolean };

/** `paths` are those of all the job's parts; `path` is the first. */
export type JobOutcome = { path: string; paths: string[]; wasDone: boolean };

type Share = { stage: Stage; part: ReturnType<typeof partsOf>[number] };

/** What a job's tasks of one stage read, in their order. */
export function tasksOfShare({ stage: { work }, part: { first, count } }: Share, { tasks }: SearchPlan): ChunkTask[] {
  if (work.kind === "search") return tasks.slice(first, first + count);
  return work.batches.slice(first, first + count).map(({ chunkIndex, chunk }) => ({ ...tasks[chunkIndex]!, chunk }));
}

function resultsOf(pool: Pool, share: Share, placed: (task: ChunkTask) => ChunkTask): AsyncIterable<unknown> {
  const { work } = share.stage;
  const { settings } = work;
  const [search, model] = [searchOfPlan(share.stage), modelOfPlan(share.stage)];
  const tasks = tasksOfShare(share, search).map(placed);
  if (work.kind === "search") return pool.inOrder("search", searchInputs({ ...search, tasks }, settings, model, 0));
  const { population, seed } = work.request;
  const scoringFor = scoringMaker(model, search.simulation);
  const inputs = tasks.map((task, index) => {
    const { windows, round, count } = work.batches[share.part.first + index]!;
    return { task, settings, order: { population, seed, round, count }, scoring: scoringFor(windows) };
  });
  return pool.inOrder("inject", inputs);
}

/** False if the same job, submitted twice, finished first and cleared this one's file away. */
async function writeShare({ part }: Share, results: AsyncIterable<unknown>): Promise<boolean> {
  try {
    mkdirSync(dirname(part.path), { recursive: true });
  } catch (error) {
    throw new InputError(`${dirname(part.path)}: ${fileErrorCause(error)}`);
  }
  try {
    await writePart(part, results);
  } catch (error) {
    if ((await faultOfPart(part)) === null) return false;
    throw error;
  }
  await removeUnfinished(part.path);
  return true;
}

/** Does one job's tasks and writes its parts, but for those that are there whole. It opens no workspace. */
export async function runJob(
  plan: ClusterPlan,
  { job, threads, isTransferred }: JobOrder,
  { report }: JobControls,
): Promise<JobOutcome> {
  const shares = stagesOf(plan).map((stage) => {
    const parts = partsOf(stage);
    if (!parts[job]) throw new InputError(`${plan.folder} has no job ${job}: its last is job ${parts.length - 1}.`);
    return { stage, part: parts[job] };
  });
  const paths = shares.map(({ part }) => part.path);
  const outcome = { path: paths[0]!, paths, wasDone: true };
  const left: Share[] = [];
  for (const share of shares) if ((await faultOfPart(share.part)) !== null) left.push(share);
  if (left.length === 0) return outcome;

  const placed = isTransferred ? readingCopiesIn(plan.folder) : (task: ChunkTask) => task;
  const total = left.reduce((sum, { part }) => sum + part.count, 0);
  let done = 0;
  async function* reported(results: AsyncIterable<unknown>) {
    for await (const result of results) {
      yield result;
      report({ done: ++done, total });
    }
  }
  const pool = new Pool(threads);
  try {
    for (const share of left)
      if (await writeShare(share, reported(resultsOf(pool, share, placed)))) outcome.wasDone = false;
  } finally {
    await pool.close();
  }
  return outcome;
}
