import { Command, InvalidArgumentError, Option } from "commander";
import { startClusterJob } from "../../../api/cluster/job.ts";
import { type Merged, mergeParts } from "../../../api/cluster/merge.ts";
import { planClusterInjections, planClusterSearch } from "../../../api/cluster/plan.ts";
import { planClusterAnalysis } from "../../../api/cluster/plan-analysis.ts";
import type { PlanSummary } from "../../../api/cluster/write-plan.ts";
import { startAnalysisOfRuns } from "../../../api/result/analyse.ts";
import { runInFull } from "../../../api/runs/runs.ts";
import type { Session } from "../../../api/session.ts";
import { MOST_JOBS, SCHEDULERS, type Scheduler } from "../../../formats/cluster/schedulers.ts";
import { shellWord } from "../../../formats/shell-word.ts";
import { repeated, wholeNumber } from "../arguments.ts";
import { type Context, inWorkspace } from "../context.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { describeResult } from "../result-text.ts";
import { type AnalyseOptions, analysisOrderOf, finishAnalysis, withInjectionCount } from "./analyse.ts";
import { type InjectOptions, populationOf, reportOfSet, withInjectionOptions } from "./inject.ts";
import {
  describeRun,
  runWithWarnings,
  searchOrderOf,
  warnOfData,
  withDataOptions,
  withSearchOptions,
} from "./search.ts";

type PlanOptions = AnalyseOptions &
  InjectOptions & {
    scheduler: Scheduler;
    jobs: number;
    out: string;
    memory?: number;
    directive?: string[];
    inject?: boolean;
    analyse?: boolean;
  };

function directive(text: string, earlier?: string[]): string[] {
  if (/\p{Cc}/u.test(text)) throw new InvalidArgumentError("Expected one line of text.");
  return repeated(text, earlier);
}

const optionsOf = (add: (command: Command) => Command) => add(new Command()).options;

/** So that no flag is taken to have had an effect. */
function refuseIdleOptions(paths: string[], { inject, analyse, windows }: PlanOptions, command: Command): void {
  if (inject && analyse) command.error("error: --inject does not go with --analyse, which plans its own injections");
  if (inject && paths.length > 0) command.error("error: --inject takes no paths: it uses the files of a run");
  if (!inject && paths.length === 0) command.error("error: give the strain to search, or --inject");
  if (windows) command.error('error: --windows is not done on a cluster: give it to "search" after the merge');
  const refuse = (options: readonly Option[], why: string) => {
    const given = options.find(
      (option) => option.long !== "--threads" && command.getOptionValueSource(option.attributeName()) === "cli",
    );
    if (given) command.error(`error: ${given.long} ${why}`);
  };
  if (inject) refuse(optionsOf(withSearchOptions), "does not go with --inject");
  if (analyse) {
    const ofData = optionsOf(withDataOptions).map(({ long }) => long);
    const ofMethod = optionsOf(withSearchOptions).filter(({ long }) => !ofData.includes(long));
    refuse([...ofMethod, ...optionsOf(withInjectionOptions)], "does not go with --analyse");
  } else refuse(optionsOf(withInjectionCount), "needs --analyse");
  if (!inject) refuse(optionsOf(withInjectionOptions), "needs --inject");
}

async function makePlan(session: Session, paths: string[], options: PlanOptions, command: Command) {
  const { scheduler, jobs, threads = 1, directive: directives = [], count, seed } = options;
  const order = { folder: options.out, scheduler, jobs, threads, memoryMegabytes: options.memory, directives };
  if (options.analyse) return planClusterAnalysis(session, await analysisOrderOf(paths, options, command), order);
  if (!options.inject) return planClusterSearch(session, await searchOrderOf(paths, options, command), order);
  const injections = { runId: options.run, population: populationOf(options, command), count, seed };
  return planClusterInjections(session, injections, order);
}

const counted = (count: number, one: string, many = `${one}s`) => `${count} ${count === 1 ? one : many}`;

function describePlan({ kind, taskKind, tasks, jobs, folder, submitCommand }: PlanSummary, workspace: string): string {
  const work = taskKind === "search" ? counted(tasks, "chunk") : `${counted(tasks, "batch", "batches")} of injections`;
  return [
    `Planned ${work}${kind === "analysis" ? ", of both engines," : ""} in ${counted(jobs, "job")}. Submit them:`,
    `  ${submitCommand}`,
    "When all have ended, merge their parts:",
    `  flyby merge ${shellWord(folder)} --workspace ${shellWord(workspace)}`,
  ].join("\n");
}

function addPlan(program: Command): void {
  const plan = program
    .command("plan")
    .description("split an analysis, a search or a run's injections, into jobs for a cluster")
    .argument("[paths...]", "strain files, or folders of them")
    .addOption(new Option("--scheduler <name>", "the cluster's").choices(SCHEDULERS).makeOptionMandatory())
    .requiredOption("--jobs <n>", `how many, up to ${MOST_JOBS}`, wholeNumber(1, MOST_JOBS))
    .requiredOption("--out <folder>", "for the plan, its scripts and its parts; under Slurm, every node must reach it")
    .option("--memory <mb>", "for each job (default: 1000, and 500 a thread)", wholeNumber(1))
    .option("--directive <text>", "a line of your own for the scheduler; may be repeated", directive);
  withSearchOptions(plan.optionsGroup("The search:"));
  withInjectionCount(plan.optionsGroup("An analysis:").option("--analyse", 'plan all that "analyse" does'));
  plan.addOption(new Option("--analyze").implies({ analyse: true }).hideHelp());
  withInjectionOptions(plan.optionsGroup("Injections:").option("--inject", "plan injections into a finished run"));
  const optionCalled = (long: string) => plan.options.find((option) => option.long === long)!;
  optionCalled("--windows").hideHelp();
  optionCalled("--threads").helpGroup("Options:").description = "cores for each job (default: 1)";

  plan.action((paths: string[], options: PlanOptions, command: Command) =>
    inWorkspace(command, async ({ session, answer }) => {
      refuseIdleOptions(paths, options, command);
      const summary = await makePlan(session, paths, options, command);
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

type MergeOptions = { threads?: number; searchesOnly?: boolean };

function answerWithRun({ session, answer }: Context, { runId, setId, wasThere }: Merged): void {
  if (wasThere) warn(`${setId ? `Set ${setId}` : `Run ${runId}`} already holds all that this plan gives.`);
  if (setId === undefined) {
    const run = runWithWarnings(session, runId);
    answer(run, () => describeRun(run));
    return;
  }
  const run = runInFull(session, runId);
  const { figures, text } = reportOfSet(session, run, setId);
  answer({ ...run, sensitivity: figures }, text);
}

async function merge(context: Context, folder: string, { threads, searchesOnly }: MergeOptions): Promise<void> {
  const { session, answer } = context;
  const { stages, analysis } = await mergeParts(session, folder, (job, end) => withProgress("Merging", job?.info, end));
  if (!analysis) return answerWithRun(context, stages[0]!);
  const runIds = stages.map(({ runId }) => runId);
  warnOfData(session, runIds[0]!);
  if (searchesOnly) {
    const next = 'The same "plan --analyse", with this --workspace and another --out, now plans their injections.';
    return answer({ runIds }, () => `Merged runs ${runIds.join(" and ")}. ${next}`);
  }
  const result = await finishAnalysis(session, await startAnalysisOfRuns(session, runIds, { ...analysis, threads }));
  if (analysis.blind && !result.isBlind)
    warn("This data had been searched openly before, so this analysis is not blind.");
  answer(result, () => describeResult(result));
}

function addMerge(program: Command): void {
  program
    .command("merge")
    .description(
      "check a plan's parts, and put them into the workspace; of an analysis, do the rest and give the result",
    )
    .argument("<folder>", "the plan's")
    .option("--threads <n>", "worker threads, for the rest of an analysis", wholeNumber(1, 256))
    .option("--searches-only", "stop an analysis before its injections, to plan those for the cluster too")
    .action((folder: string, options: MergeOptions, command: Command) =>
      inWorkspace(command, (context) => merge(context, folder, options)),
    );
}

export function addCluster(program: Command): void {
  for (const add of [addPlan, addJob, addMerge]) add(program);
}
