import { Command, InvalidArgumentError, Option } from "commander";
import { startClusterJob } from "../../../api/cluster/job.ts";
import { mergeParts } from "../../../api/cluster/merge.ts";
import { planClusterInjections, planClusterSearch } from "../../../api/cluster/plan.ts";
import type { PlanSummary } from "../../../api/cluster/write-plan.ts";
import { runInFull } from "../../../api/runs/runs.ts";
import { MOST_JOBS, SCHEDULERS, type Scheduler } from "../../../formats/cluster/schedulers.ts";
import { shellWord } from "../../../formats/shell-word.ts";
import { repeated, wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { type InjectOptions, populationOf, reportOfSet, withInjectionOptions } from "./inject.ts";
import { describeRun, runWithWarnings, type SearchOptions, searchOrderOf, withSearchOptions } from "./search.ts";

type PlanOptions = SearchOptions &
  InjectOptions & {
    scheduler: Scheduler;
    jobs: number;
    out: string;
    memory?: number;
    directive?: string[];
    inject?: boolean;
  };

function directive(text: string, earlier?: string[]): string[] {
  if (/\p{Cc}/u.test(text)) throw new InvalidArgumentError("Expected one line of text.");
  return repeated(text, earlier);
}

/** So that no flag is taken to have had an effect. */
function refuseIdleOptions(paths: string[], { inject, windows }: PlanOptions, command: Command): void {
  if (inject && paths.length > 0) command.error("error: --inject takes no paths: it uses the files of a run");
  if (!inject && paths.length === 0) command.error("error: give the strain to search, or --inject");
  if (windows) command.error('error: --windows is not done on a cluster: give it to "search" after the merge');
  for (const option of (inject ? withSearchOptions : withInjectionOptions)(new Command()).options) {
    if (option.long !== "--threads" && command.getOptionValueSource(option.attributeName()) === "cli")
      command.error(`error: ${option.long} ${inject ? "does not go with" : "needs"} --inject`);
  }
}

const counted = (count: number, one: string, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

function describePlan({ taskKind, tasks, jobs, folder, submitCommand }: PlanSummary, workspace: string): string {
  const work = taskKind === "search" ? counted(tasks, "chunk") : `${counted(tasks, "batch", "batches")} of injections`;
  return [
    `Planned ${work} in ${counted(jobs, "job")}. Submit them:`,
    `  ${submitCommand}`,
    "When all have ended, merge their parts:",
    `  flyby merge ${shellWord(folder)} --workspace ${shellWord(workspace)}`,
  ].join("\n");
}

function addPlan(program: Command): void {
  const plan = program
    .command("plan")
    .description("split a search, or a run's injections, into jobs for a cluster")
    .argument("[paths...]", "strain files, or folders of them")
    .addOption(new Option("--scheduler <name>", "the cluster's").choices(SCHEDULERS).makeOptionMandatory())
    .requiredOption("--jobs <n>", `how many, up to ${MOST_JOBS}`, wholeNumber(1, MOST_JOBS))
    .requiredOption("--out <folder>", "for the plan, its scripts and its parts; under Slurm, every node must reach it")
    .option("--memory <mb>", "for each job (default: 1000, and 500 a thread)", wholeNumber(1))
    .option("--directive <text>", "a line of your own for the scheduler; may be repeated", directive);
  withSearchOptions(plan.optionsGroup("The search:"));
  withInjectionOptions(plan.optionsGroup("Injections:").option("--inject", "plan injections into a finished run"));
  const optionCalled = (long: string) => plan.options.find((option) => option.long === long)!;
  optionCalled("--windows").hideHelp();
  optionCalled("--threads").helpGroup("Options:").description = "cores for each job (default: 1)";

  plan.action((paths: string[], options: PlanOptions, command: Command) =>
    inWorkspace(command, async ({ session, answer }) => {
      refuseIdleOptions(paths, options, command);
      const { scheduler, jobs, threads = 1, directive: directives = [], count, seed } = options;
      const order = { folder: options.out, scheduler, jobs, threads, memoryMegabytes: options.memory, directives };
      const summary = options.inject
        ? await planClusterInjections(
            session,
            { runId: options.run, population: populationOf(options, command), count, seed },
            order,
          )
        : await planClusterSearch(session, await searchOrderOf(paths, options, command), order);
      summary.notes.forEach(warn);
      answer(summary, () => describePlan(summary, session.path));
    }),
  );
}

function addJob(program: Command): void {
  program
    .command("job")
    .description("do one job of a plan, as the scheduler's script does")
    .argument("<folder>", "the plan's")
    .argument("<number>", "the job, from 0", wholeNumber(0))
    .option("--threads <n>", "worker threads (default: as many as the job was granted)", wholeNumber(1, 256))
    .option("--transferred", "read the strain that the scheduler has copied into the folder")
    .action((folder: string, job: number, options: { threads?: number; transferred?: boolean }, command: Command) =>
      inWorkspace(command, async ({ answer }) => {
        const { info, result } = startClusterJob(folder, {
          job,
          threads: options.threads,
          isTransferred: options.transferred,
        });
        const { path, paths, wasDone } = await withProgress(`Job ${job}`, info, result);
        answer(
          { job, path, paths, wasDone },
          () => `Job ${job} ${wasDone ? "had already written" : "wrote"} ${paths.join(", ")}`,
        );
      }),
    );
}

function addMerge(program: Command): void {
  program
    .command("merge")
    .description("check a plan's parts, and put them into the workspace")
    .argument("<folder>", "the plan's")
    .action((folder: string, _options: unknown, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const { runId, setId, wasThere } = await mergeParts(session, folder, (job, end) =>
          withProgress("Merging", job?.info, end),
        );
        if (wasThere) warn(`${setId ? `Set ${setId}` : `Run ${runId}`} already holds all that this plan gives.`);
        if (setId === undefined) {
          const run = runWithWarnings(session, runId);
          return answer(run, () => describeRun(run));
        }
        const run = runInFull(session, runId);
        const { figures, text } = reportOfSet(session, run, setId);
        answer({ ...run, sensitivity: figures }, text);
      }),
    );
}

export function addCluster(program: Command): void {
  for (const add of [addPlan, addJob, addMerge]) add(program);
}
