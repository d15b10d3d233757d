import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { secondsOf } from "../../../core/time/segments.ts";
import {
  cautionsOn,
  checkFolderName,
  type Scheduler,
  scriptNamesOf,
  scriptsOf,
  submitCommand,
  submitFileOf,
} from "../../formats/cluster/schedulers.ts";
import { writeWhole } from "../../formats/cluster/whole-file.ts";
import { installedPath } from "../../installation/paths.ts";
import {
  type ClusterPlan,
  filesOfPlan,
  holdsPlan,
  idOfWork,
  partsOf,
  readPlan,
  stagesOf,
  writePlan,
} from "../../jobs/cluster/plan-folder.ts";
import { tasksOfShare } from "../../jobs/cluster/run-job.ts";
import { pathsIn, prepareTransfer, TRANSFER_FOLDER } from "../../jobs/cluster/transfer.ts";
import type { SearchPlan } from "../../jobs/strain/search-plan.ts";
import type { NewModel } from "../../store/models.ts";

/** `threads` and the memory are each job's. */
export type ClusterOrder = {
  folder: string;
  scheduler: Scheduler;
  jobs: number;
  threads: number;
  memoryMegabytes?: number;
  directives: string[];
};

/** A task is a chunk of a search, or a batch of injections: `taskKind` says which. */
export type PlanSummary = {
  id: string;
  kind: ClusterPlan["work"]["kind"];
  folder: string;
  scheduler: Scheduler;
  submitFile: string;
  submitCommand: string;
  tasks: number;
  taskKind: "search" | "injections";
  jobs: number;
  notes: string[];
};

/** `searches` and `models` are the stages', in their order. */
export type Draft<Work = ClusterPlan["work"]> = {
  work: Work;
  searches: SearchPlan[];
  models: (NewModel | null)[];
  notes: string[];
  isFresh?: boolean;
};

const MEMORY_MEGABYTES = { job: 1000, thread: 500 };
/** Ten times what quiet data writes, for glitchy data. A part grows with the slides, and this is for 100. */
const PART_MEGABYTES = { job: 500, perSecond: 0.02 };

/** By job: the tasks of all stages, each with its run's slides. */
function tasksOfJobs(plan: ClusterPlan, searches: readonly SearchPlan[]) {
  const byStage = stagesOf(plan).map((stage, index) =>
    partsOf(stage).map((part) =>
      tasksOfShare({ stage, part }, searches[index]!).map((task) => ({ ...task, slides: stage.work.settings.slides })),
    ),
  );
  return byStage[0]!.map((_, job) => byStage.flatMap((jobs) => jobs[job]!));
}

/** Writes a plan's folder. The submit file comes last. */
export async function writeDraft(order: ClusterOrder, { work, searches, models, notes, isFresh }: Draft) {
  const { scheduler, threads, directives } = order;
  const [folder, id] = [resolve(order.folder), idOfWork(work)];
  const plan = { folder, id, scheduler, freshSince: isFresh ? new Date().toISOString() : null, work };
  const jobs = tasksOfJobs(plan, searches);
  checkFolderName(scheduler, folder);
  if (holdsPlan(folder)) {
    if (readPlan(folder).id !== id) throw new InputError(`${folder} holds another plan. Choose another folder.`);
    notes.push(`${folder} already holds this plan. Its parts are kept, and its scripts written again.`);
  } else {
    const names = [...filesOfPlan(plan), ...scriptNamesOf(scheduler), TRANSFER_FOLDER];
    const path = names.map((name) => join(folder, name)).find(existsSync);
    if (path) throw new InputError(`${path} would be overwritten. Choose another folder.`);
  }
  notes.push(...cautionsOn(scheduler, directives));
  if (jobs.length < order.jobs) notes.push(`There is work for only ${jobs.length} of the ${order.jobs} jobs.`);

  await writePlan(plan, models);
  const slidSeconds = jobs.map((tasks) =>
    tasks.reduce((sum, { chunk, slides }) => sum + secondsOf(chunk.data) * Math.max(1, slides / 100), 0),
  );
  const scripts = scriptsOf(scheduler, {
    ...{ folder, jobCount: jobs.length, threads, directives },
    // Not through the launcher: a thousand jobs must not each install or build.
    program: [process.execPath, installedPath("dist/main/cli.js")],
    memoryMegabytes: order.memoryMegabytes ?? MEMORY_MEGABYTES.job + threads * MEMORY_MEGABYTES.thread,
    partMegabytes: PART_MEGABYTES.job + PART_MEGABYTES.perSecond * Math.max(...slidSeconds),
    transfer: () => prepareTransfer(folder, filesOfPlan(plan), jobs.map(pathsIn)),
  });
  for (const { name, text, isExecutable } of scripts)
    await writeWhole(join(folder, name), text, isExecutable ? 0o777 : undefined);
  const summary: PlanSummary = {
    ...{ id, kind: work.kind, folder, scheduler, tasks: jobs.flat().length, jobs: jobs.length, notes },
    taskKind: stagesOf(plan)[0]!.work.kind,
    submitFile: submitFileOf(scheduler, folder),
    submitCommand: submitCommand(scheduler, folder),
  };
  return summary;
}
