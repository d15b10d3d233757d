import { Command, Option } from "commander";
import { formatDuration } from "../../../../core/format.ts";
import { ENGINE_NAMES, engineOf, rankName } from "../../../../core/search/engines.ts";
import type { Veto } from "../../../../core/search/quality.ts";
import { DEFAULT_SETTINGS as DEFAULTS, MOST_SLIDES } from "../../../../core/search/settings.ts";
import { formatSpan } from "../../../../core/time/gps.ts";
import { remarksOn } from "../../../api/review/triggers.ts";
import type { ModelChoice } from "../../../api/runs/model-choice.ts";
import { runInFull, runOmissions } from "../../../api/runs/runs.ts";
import { exportWindows, finishSearch, type SearchOrder, startSearch } from "../../../api/runs/search.ts";
import type { Session } from "../../../api/session.ts";
import type { Run, SearchSettings } from "../../../api/types.ts";
import { problemLines } from "../../../formats/strain-files.ts";
import { type HintOptions, hintsOf, modelChoice, repeated, time, wholeNumber, withHintOptions } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { engineSettingsOf, withEngineOptions } from "../engine-options.ts";
import { duration, warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { triggerTable } from "../trigger-table.ts";

export type SearchOptions = HintOptions &
  Pick<SearchSettings, "engine" | "slides" | "vetoCategory" | "keepHardwareInjections"> & {
    start?: number;
    end?: number;
    veto?: string[];
    segments?: string[];
    model?: ModelChoice;
    blind?: boolean;
    threads?: number;
    fresh?: boolean;
    windows?: string;
  };

const MOST_PRINTED = 20;

/** Which data is searched, and how: what `search` and `analyse` share. */
export function withDataOptions(command: Command): Command {
  return withHintOptions(
    command
      .option(
        "--threads <n>",
        "worker threads (default: as many as the cores and the memory allow)",
        wholeNumber(1, 256),
      )
      .option("--start <time>", "search from this GPS or UTC time", time)
      .option("--end <time>", "search up to this GPS or UTC time", time)
      .option(
        "--veto-category <n>",
        "veto quality failures up to this category",
        wholeNumber(1, 3),
        DEFAULTS.vetoCategory,
      )
      .option(
        "--keep-hardware-injections",
        "search through hardware injections, and flag them",
        DEFAULTS.keepHardwareInjections,
      )
      .option("--veto <file>", "a list of times to leave out; may be repeated", repeated)
      .option("--segments <file>", "a list of the only times to search; may be repeated", repeated)
      .option("--blind", "hide the zero lag until it is opened")
      .option("--fresh", "start anew even if the workspace has this already"),
  );
}

function withMethodOptions(command: Command): Command {
  command
    .addOption(new Option("--engine <name>", "the search method").choices(ENGINE_NAMES).default(DEFAULTS.engine))
    .option(
      "--slides <n>",
      `time slides of each chunk, up to ${MOST_SLIDES}`,
      wholeNumber(0, MOST_SLIDES),
      DEFAULTS.slides,
    )
    .option(
      "--model <id>",
      "the classifier that ranks: a model's number, bundled or none (default: the active one)",
      modelChoice,
    )
    .option("--windows <file.csv>", "also write D, r and lag of every window");
  return withEngineOptions(command);
}

export const withSearchOptions = (command: Command) => withDataOptions(withMethodOptions(command));

/** Whether the user gave an option that says how to search, which an analysis does not take. */
export function hasSearchOption(command: Command): boolean {
  return withMethodOptions(new Command()).options.some(
    (option) => command.getOptionValueSource(option.attributeName()) === "cli",
  );
}

function settingsOf(options: SearchOptions, command: Command): SearchSettings {
  const { engine = DEFAULTS.engine, slides = DEFAULTS.slides, start = null, end = null } = options;
  if ((start ?? 0) >= (end ?? Infinity)) command.error("error: --end must come after --start");
  return {
    ...engineSettingsOf(command, engine),
    slides,
    vetoCategory: options.vetoCategory,
    keepHardwareInjections: options.keepHardwareInjections,
    startGps: start,
    endGps: end,
  };
}

async function vetoesOf({ veto = [], segments = [] }: SearchOptions): Promise<Veto[]> {
  if (veto.length + segments.length === 0) return [];
  const { loadVetoes } = await import("../../../formats/vetoes.ts");
  return loadVetoes({ vetoed: veto, good: segments }, warn);
}

export async function searchOrderOf(paths: string[], options: SearchOptions, command: Command): Promise<SearchOrder> {
  const { model, blind, threads, fresh } = options;
  const [hints, settings] = [hintsOf(options), settingsOf(options, command)];
  return { paths, hints, settings, vetoes: await vetoesOf(options), model, blind, threads, fresh };
}

/** Searches to the end, with progress and warnings on standard error. */
export async function searchPaths(
  session: Session,
  paths: string[],
  options: SearchOptions,
  command: Command,
): Promise<Run> {
  const { threads, windows } = options;
  const started = await startSearch(session, await searchOrderOf(paths, options, command));
  if (!started.job)
    warn(`Run ${started.runId} has already searched these files with these settings; --fresh starts another.`);
  await withProgress("Searching", started.job?.info, finishSearch(session, started));
  if (windows) await exportWindows(session, started.runId, windows, threads);
  return runWithWarnings(session, started.runId);
}

function warnOfOmissions(run: Pick<Run, "skipped" | "problems" | "notes">): void {
  const skipped = run.skipped.slice(0, MOST_PRINTED).map((span) => `Skipped ${formatSpan(span)}: ${span.reason}`);
  if (run.skipped.length > MOST_PRINTED)
    skipped.push(`And ${run.skipped.length - MOST_PRINTED} more skipped stretches; a JSON export lists them all.`);
  [...problemLines(run.problems), ...run.notes, ...skipped].forEach(warn);
}

/** Says on standard error what a run left out of its data. */
export const warnOfData = (session: Session, runId: number) => warnOfOmissions(runOmissions(session, runId));

/** The run, with all that a reader of it should know on standard error. */
export function runWithWarnings(session: Session, runId: number): Run {
  const run = runInFull(session, runId);
  warnOfOmissions(run);
  [...run.findings.map(({ message }) => message), ...run.backgroundNotes.map(({ text }) => text)].forEach(warn);
  return run;
}

function describeRanking({ settings: { engine }, modelId }: Run): string {
  if (modelId === null) return rankName(engine, false);
  return engineOf(engine).withModel.isScoreAlone ? `model ${modelId}` : `${rankName(engine, true)} of model ${modelId}`;
}

export function describeRun(run: Run, remarks?: ReadonlyMap<number, string>): string {
  const networks = run.networks.map(({ network, searchedSeconds, backgroundSeconds, bandHz, narrowSeconds }) => {
    const part = narrowSeconds > 0 && narrowSeconds < searchedSeconds ? `, ${duration(narrowSeconds)} of it only` : "";
    return `  ${network}: ${duration(searchedSeconds)} searched${part} at ${bandHz.join("–")} Hz; ${duration(backgroundSeconds)} of slides`;
  });
  if (run.deepBackgroundSeconds !== null)
    networks.push(`  Deep background: ${formatDuration(run.deepBackgroundSeconds)}`);
  if (run.isBlind)
    return [`Run ${run.id} is blind: ${run.backgroundTriggers} triggers in the background`, ...networks].join("\n");
  const more = run.triggers.length > MOST_PRINTED ? [`The best ${MOST_PRINTED}; "candidates" lists them all.`] : [];
  const heading = `Run ${run.id}${run.simulation ? " (simulated data)" : ""}: ${run.triggers.length} at zero lag, ${run.backgroundTriggers} in the background, ranked by ${describeRanking(run)}`;
  const facts = engineOf(run.settings.engine)
    .describe(run.settings)
    .map(([name, value]) => `  ${name}: ${value}`);
  return [heading, ...networks, ...facts, "", triggerTable(run.triggers.slice(0, MOST_PRINTED), remarks), ...more].join(
    "\n",
  );
}

export function addSearch(program: Command): void {
  withSearchOptions(program.command("search"))
    .description("search strain for fly-bys")
    .argument("<paths...>", "strain files, or folders of them")
    .action((paths: string[], options: SearchOptions, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const run = await searchPaths(session, paths, options, command);
        const remarks = command.optsWithGlobals().json ? undefined : await remarksOn(session, run.id, run.triggers);
        answer(run, () => describeRun(run, remarks));
      }),
    );
}
