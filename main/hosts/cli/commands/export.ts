import { type Command, Option } from "commander";
import { plural } from "../../../../core/format.ts";
import { DEFAULT_TOP, exportFile, MOST_TOP } from "../../../api/record/export.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { warn } from "../output.ts";

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write a report, a run's or an analysis's list or whole record, or the workspace's labels")
    .argument("<file>", ".csv for the triggers, .json for the record, .html for the report")
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .addOption(
      new Option("--analysis <id>", "an analysis instead (a report's default, after analyse)")
        .argParser(wholeNumber(1))
        .conflicts(["run", "labels"]),
    )
    .option("--top <count>", "how many candidates the report draws", wholeNumber(0, MOST_TOP), DEFAULT_TOP)
    .addOption(new Option("--labels", "every label of the workspace instead, with its history").conflicts("run"))
    .action(
      (
        path: string,
        { run, analysis, top, labels }: { run?: number; analysis?: number; top: number; labels?: boolean },
        command: Command,
      ) =>
        inWorkspace(command, async ({ session, answer }) => {
          const summary = await exportFile(session, path, { runId: run, analysisId: analysis, top, labels });
          for (const note of summary.notes) warn(note);
          const what =
            summary.runId === null
              ? plural(summary.labels, "label")
              : summary.analysisId
                ? `analysis ${summary.analysisId}`
                : `run ${summary.runId}`;
          answer({ path, ...summary }, () => `Wrote ${what} to ${path}.`);
        }),
    );
}
