import { resolve } from "node:path";
import type { Command } from "commander";
import type { Result } from "../../../../core/analysis/result.ts";
import { MOST_INJECTIONS } from "../../../../core/simulation/injection-plan.ts";
import { openAnalysis, type StartedAnalysis, startAnalysis } from "../../../api/result/analyse.ts";
import type { AnalysisOrder } from "../../../api/result/order.ts";
import { resultOf } from "../../../api/result/result.ts";
import type { Session } from "../../../api/session.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { describeResult } from "../result-text.ts";
import { type SearchOptions, searchOrderOf, warnOfData, withDataOptions } from "./search.ts";

export type AnalyseOptions = SearchOptions & { injections?: number };

export function withInjectionCount(command: Command): Command {
  const help = "simulated fly-bys that measure the limit (default: 200 to 1,000, by the data's length)";
  return command.option("--injections <n>", help, wholeNumber(0, MOST_INJECTIONS));
}

/** The options that change an analysis's answer. */
const DATA_OPTIONS = [
  "start",
  "end",
  "vetoCategory",
  "keepHardwareInjections",
  "veto",
  "segments",
  "detector",
  "gpsStart",
  "rate",
  "channel",
];

/** As they were given, but with whole paths, so that they repeat the analysis from any folder. */
function argumentsOf(paths: readonly string[], command: Command): string[] {
  const given = command.options.filter(
    (option) =>
      DATA_OPTIONS.includes(option.attributeName()) && command.getOptionValueSource(option.attributeName()) === "cli",
  );
  const words = given.flatMap((option) =>
    [command.getOptionValue(option.attributeName())].flat().flatMap((value) => {
      if (value === true) return option.long!;
      return [option.long!, option.flags.includes("<file>") ? resolve(value) : String(value)];
    }),
  );
  return [...paths.map((path) => resolve(path)), ...words];
}

export async function analysisOrderOf(
  paths: string[],
  options: AnalyseOptions,
  command: Command,
): Promise<AnalysisOrder> {
  const { model: _model, ...order } = await searchOrderOf(paths, options, command);
  return { ...order, injections: options.injections, arguments: argumentsOf(paths, command) };
}

/** Waits for an analysis's end, with its progress on standard error. */
export async function finishAnalysis(session: Session, { analysisId, job }: StartedAnalysis): Promise<Result> {
  await withProgress("Analysing", job.info, job.result);
  return resultOf(session, analysisId);
}

export async function analysePaths(
  session: Session,
  paths: string[],
  options: AnalyseOptions,
  command: Command,
): Promise<Result> {
  const result = await finishAnalysis(
    session,
    await startAnalysis(session, await analysisOrderOf(paths, options, command)),
  );
  warnOfData(session, result.runs[0]!.id);
  if (options.blind && !result.isBlind)
    warn("This data had been searched openly before, so this analysis is not blind.");
  return result;
}

export function addAnalyse(program: Command): void {
  withInjectionCount(withDataOptions(program.command("analyse").alias("analyze")))
    .description("say whether strain holds a fly-by, and if not, how rare they are")
    .argument("<paths...>", "strain files, or folders of them")
    .action((paths: string[], options: AnalyseOptions, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const result = await analysePaths(session, paths, options, command);
        answer(result, () => describeResult(result));
      }),
    );
  program
    .command("result")
    .description("give an analysis's answer, with the labels as they now stand")
    .option("--analysis <id>", "the analysis (default: the latest)", wholeNumber(1))
    .option("--unblind", "open a blind analysis, for good")
    .action(({ analysis, unblind }: { analysis?: number; unblind?: boolean }, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const result = await (unblind
          ? finishAnalysis(session, await openAnalysis(session, analysis))
          : resultOf(session, analysis));
        answer(result, () => describeResult(result));
      }),
    );
}
