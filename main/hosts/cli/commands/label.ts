import { type Command, Option } from "commander";
import { VERDICTS } from "../../../../core/classifier/label-classes.ts";
import { DETECTORS, type Detector } from "../../../../core/detector/network.ts";
import { labelTitle } from "../../../../core/review/label-titles.ts";
import { labelTrigger, triggerHistory } from "../../../api/review/triggers.ts";
import type { LabelRecord } from "../../../api/review/types.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { importLabelFile } from "../label-import.ts";
import { table } from "../output.ts";
import { triggerTable } from "../trigger-table.ts";

type Options = { note?: string; detector?: Detector; history?: boolean };
type ImportFlags = { import?: string; run?: number; overwrite?: boolean };

function historyTable(history: readonly LabelRecord[]): string {
  if (history.length === 0) return "It has never been labelled.";
  return table(
    ["When (UTC)", "Who", "Label", "Detector", "Note"],
    history.map((row) => [
      row.createdAt,
      row.author,
      row.label ? labelTitle(row.label) : "–",
      row.detector ?? "–",
      row.note ?? "",
    ]),
  );
}

export function addLabel(program: Command): void {
  program
    .command("label")
    .description("give a candidate a verdict or a note, or import labels")
    .argument("[id]", "the candidate", wholeNumber(1))
    .argument(
      "[class]",
      `${VERDICTS.join(", ")}, a Gravity Spy class, or none to take the label away; fly-by is signal`,
    )
    .option("--note <text>", "a remark to keep with it")
    .addOption(new Option("--detector <name>", "where the glitch is").choices(DETECTORS))
    .option("--history", "show every label that it has had, newest first")
    .option("--import <file>", "add the labels of a CSV or JSON file; conflicts are shown, and left as they are")
    .option("--run <id>", "with --import: a run of the labels' data, if the file does not say", wholeNumber(1))
    .option("--overwrite", "with --import: take the file's side in conflicts")
    .action((id: number | undefined, label: string | undefined, options: Options & ImportFlags, command: Command) => {
      const { note, detector, history, run: runId, overwrite } = options;
      if (options.import !== undefined) {
        if ([id, note, detector, history].some((given) => given !== undefined))
          command.error("error: --import takes no candidate, --note, --detector or --history");
        return importLabelFile(command, options.import, { runId, overwrite });
      }
      if (id === undefined || runId || overwrite) command.error("error: give either a candidate's id, or --import");
      const isChange = [label, note, detector].some((given) => given !== undefined);
      if (!isChange && !history) command.error("error: give a class, --note or --history");
      return inWorkspace(command, ({ session, answer }) => {
        const trigger =
          isChange && labelTrigger(session, id, { label: label === "none" ? null : label, note, detector });
        if (trigger && !history) return answer(trigger, () => triggerTable([trigger]));
        const records = triggerHistory(session, id);
        answer(records, () => historyTable(records));
      });
    });
}
