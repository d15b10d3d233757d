import type { Command } from "commander";
import { InputError } from "../../../../core/input-error.ts";
import { importCatalog } from "../../../api/review/catalogs.ts";
import { remarksOn } from "../../../api/review/triggers.ts";
import { candidates, openRun, requireRun } from "../../../api/runs/runs.ts";
import { wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { warn } from "../output.ts";
import { triggerTable } from "../trigger-table.ts";

export function addCandidates(program: Command): void {
  program
    .command("candidates")
    .description("list a run's triggers, best first")
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .option("--unblind", "open a blind run, for good")
    .option("--catalog <file...>", "first import GWOSC's event table or Gravity Spy tables into the workspace")
    .action((options: { run?: number; unblind?: boolean; catalog?: string[] }, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const { id, isBlind, simulation, status } = requireRun(session, options.run);
        for (const path of options.catalog ?? []) {
          const { events, glitches } = importCatalog(session, path);
          warn(`Imported ${path}. Events: ${events}; glitches: ${glitches}.`);
        }
        if (options.unblind) openRun(session, id);
        else if (isBlind) throw new InputError(`Run ${id} is blind. To see its zero lag, for good, add --unblind.`);
        if (simulation) warn(`Run ${id} searched simulated data.`);
        if (status !== "finished") warn(`Run ${id} is ${status}: these are the triggers and rates so far.`);
        const triggers = candidates(session, id);
        const remarks = command.optsWithGlobals().json ? undefined : await remarksOn(session, id, triggers);
        answer(triggers, () => triggerTable(triggers, remarks));
      }),
    );
}
