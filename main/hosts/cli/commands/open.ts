import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { Session } from "../../../api/session.ts";
import { type Context, inWorkspace } from "../context.ts";
import { showDesktopWindow } from "../desktop.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { describeResult } from "../result-text.ts";
import { type AnalyseOptions, analysePaths, withInjectionCount } from "./analyse.ts";
import { describeRun, hasSearchOption, searchPaths, withSearchOptions } from "./search.ts";
import { serve, withPortOption } from "./serve.ts";

type Options = AnalyseOptions & { port?: number; demo?: boolean };

async function showWindow(context: Context, port?: number, route?: string): Promise<void> {
  const obstacle = await showDesktopWindow(context.session.path, route);
  if (!obstacle) return;
  warn(`${obstacle}, so the window is served to a browser instead.`);
  await serve(context, port, route);
}

async function openDemo(program: Command, { port, threads }: Options): Promise<void> {
  const { demoWorkspace, prepareDemo } = await import("../../../api/simulation/demo.ts");
  const { path, notice } = demoWorkspace();
  if (notice) warn(notice);
  warn(`${existsSync(path) ? "Opening" : "Making"} the demo, on simulated data: ${path}`);
  warn("To work on your own data, give its files or folder, or name a --workspace.");
  program.setOptionValue("workspace", path);
  await inWorkspace(program, async (context) => {
    await prepareDemo(context.session, (title, job) => withProgress(title, job.info, job.result), threads);
    await showWindow(context, port, "/result");
  });
}

/** Analyses the paths; or only searches them, if an option of a single search is given. Gives where to open. */
async function work(session: Session, paths: string[], options: Options, command: Command): Promise<string> {
  if (!hasSearchOption(command)) {
    warn(`${describeResult(await analysePaths(session, paths, options, command))}\n`);
    return "/result";
  }
  if (options.injections !== undefined)
    command.error("error: --injections goes with an analysis, not with the options of one search");
  const run = await searchPaths(session, paths, options, command);
  warn(`${describeRun(run)}\n`);
  return run.triggers[0] ? `/review/${run.id}/${run.triggers[0].id}` : `/runs/${run.id}`;
}

export function addOpen(program: Command): void {
  withPortOption(withInjectionCount(withSearchOptions(program.command("open", { isDefault: true }))))
    .description(
      "open the window, analysing the paths first; with none and no workspace, the demo (the default command)",
    )
    .argument("[paths...]", "strain files, or folders of them; the first may be a .flyby workspace")
    .option("--demo", "open the demo on simulated data, even if there is a workspace here")
    .action((paths: string[], options: Options, command: Command) => {
      const [first = ""] = paths;
      if (/\.flyby$/i.test(first) && existsSync(first) && program.getOptionValueSource("workspace") === "default")
        program.setOptionValueWithSource("workspace", paths.shift(), "cli");
      const isOwnWork = paths.length > 0 || program.getOptionValueSource("workspace") !== "default";
      if (options.demo && isOwnWork)
        command.error("error: --demo has its own data and workspace, so it takes no paths and no --workspace");
      if (options.demo || !(isOwnWork || existsSync(program.opts().workspace))) return openDemo(program, options);
      return inWorkspace(command, async (context) => {
        const route = paths.length > 0 ? await work(context.session, paths, options, command) : undefined;
        await showWindow(context, options.port, route);
      });
    });
}
