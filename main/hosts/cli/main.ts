import { Command, CommanderError } from "commander";
import { isInputError } from "../../../core/input-error.ts";
import { VERSION } from "../../installation/version.ts";
import { addAnalyse } from "./commands/analyse.ts";
import { addCandidates } from "./commands/candidates.ts";
import { addCluster } from "./commands/cluster.ts";
import { addExport } from "./commands/export.ts";
import { addFetch } from "./commands/fetch.ts";
import { addFollowup } from "./commands/followup.ts";
import { addInject } from "./commands/inject.ts";
import { addInspect } from "./commands/inspect.ts";
import { addLabel } from "./commands/label.ts";
import { addOpen } from "./commands/open.ts";
import { addSearch } from "./commands/search.ts";
import { addServe } from "./commands/serve.ts";
import { addSimulate } from "./commands/simulate.ts";
import { addTrain } from "./commands/train.ts";
import { addWaveform } from "./commands/waveform.ts";
import { warn } from "./output.ts";

const EXIT = { badInput: 1, badUsage: 2 };

const COMMANDS = [
  addOpen,
  addAnalyse,
  addServe,
  addInspect,
  addSearch,
  addCandidates,
  addLabel,
  addInject,
  addSimulate,
  addWaveform,
  addTrain,
  addExport,
  addFetch,
  addFollowup,
  addCluster,
];

const program = new Command("flyby")
  .description("Searches LIGO/Virgo strain for close hyperbolic encounters of black holes.")
  .version(VERSION)
  .option("--workspace <file>", "the workspace, created if need be", "workspace.flyby")
  .option("--json", "print the result as one JSON value")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();
for (const add of COMMANDS) add(program);

// A reader that has had enough, such as `head`, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badUsage;
  else if (isInputError(error)) {
    warn(error.message);
    process.exitCode = EXIT.badInput;
  } else throw error;
}
