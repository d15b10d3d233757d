import { type Command, Option } from "commander";
import { plural } from "../../../../core/format.ts";
import { DEFAULT_TOP, exportFile, MOST_TOP } from "../../../api/record/export.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { warn } from "../output.ts";

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write a run's triggers, its whole record or a report, or the workspace's labels")
    .argument("<file>", ".csv for the triggers, .json for the record, .html for the report")
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .option("--top <count>", "how many candidates the report draws", wholeNumber(0, MOST_TOP), DEFAULT_TOP)
    .addOption(new Option("--labels", "every label of the workspace instead, with its history").conflicts("run"))
    .action((path: string, { run, top, labels }: { run?: number; top: number; labels?: boolean }, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const summary = await exportFile(session, path, { runId: run, top, labels });
        for (const note of summary.notes) warn(note);
        const what = summary.runId === null ? plural(summary.labels, "label") : `run ${summary.runId}`;
        answer({ path, ...summary }, () => `Wrote ${what} to ${path}.`);
      }),
    );
}
