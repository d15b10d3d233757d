import { type Command, Option } from "commander";
import { ENGINES, rankName } from "../../../../core/search/engines.ts";
import type { Veto } from "../../../../core/search/quality.ts";
import {
  DEFAULT_SETTINGS as DEFAULTS,
  LOWEST_TEMPLATE_THRESHOLD,
  LOWEST_THRESHOLD,
  MOST_SLIDES,
} from "../../../../core/search/settings.ts";
import { describeBank } from "../../../../core/search/template/bank-text.ts";
import type { Range } from "../../../../core/simulation/population.ts";
import { formatSpan } from "../../../../core/time/gps.ts";
import type { ModelChoice } from "../../../api/runs/model-choice.ts";
import { runInFull } from "../../../api/runs/runs.ts";
import { exportWindows, finishSearch, type SearchOrder, startSearch } from "../../../api/runs/search.ts";
import type { Session } from "../../../api/session.ts";
import type { Run, SearchSettings } from "../../../api/types.ts";
import { problemLines } from "../../../formats/strain-files.ts";
import {
  type HintOptions,
  hintsOf,
  modelChoice,
  numberFrom,
  range,
  repeated,
  time,
  wholeNumber,
  withHintOptions,
} from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { duration, warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { triggerTable } from "../trigger-table.ts";

export type SearchOptions = HintOptions &
  Omit<SearchSettings, "startGps" | "endGps" | "population"> &
  Partial<Record<"bankMass" | "bankJ0" | "bankSpeed", Range>> & {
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

export function withSearchOptions(command: Command): Command {
  return withHintOptions(
    command
      .addOption(new Option("--engine <name>", "the search method").choices(ENGINES).default(DEFAULTS.engine))
      .option(
        "--slides <n>",
        `time slides of each chunk, up to ${MOST_SLIDES}`,
        wholeNumber(0, MOST_SLIDES),
        DEFAULTS.slides,
      )
      .option("--threads <n>", "worker threads (default: one for each core)", wholeNumber(1, 256))
      .option("--start <time>", "search from this GPS or UTC time", time)
      .option("--end <time>", "search up to this GPS or UTC time", time)
      .option(
        "--threshold <d>",
        "D that three detectors must pass",
        numberFrom(LOWEST_THRESHOLD, 1),
        DEFAULTS.threshold,
      )
      .option(
        "--pair-threshold <d>",
        "D that two detectors must pass",
        numberFrom(LOWEST_THRESHOLD, 1),
        DEFAULTS.pairThreshold,
      )
      .addOption(
        new Option("--h1-weight <a>", "the weight of r(L1, H1) in D")
          .argParser(numberFrom(0, 1))
          .default(DEFAULTS.h1Weight, "2/3"),
      )
      .option(
        "--template-threshold <lambda>",
        "Λ that a template trigger must pass",
        numberFrom(LOWEST_TEMPLATE_THRESHOLD, 1000),
        DEFAULTS.templateThreshold,
      )
      .option(
        "--bank-mass <low,high>",
        `of each body that the bank is built for (default: ${DEFAULTS.population.mass})`,
        range,
      )
      .option("--bank-j0 <low,high>", `their √(e² − 1) (default: ${DEFAULTS.population.j0})`, range)
      .option(
        "--bank-speed <low,high>",
        `their top speed, as a share of c (default: ${DEFAULTS.population.vMax})`,
        range,
      )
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
      .option(
        "--model <id>",
        "the classifier that ranks: a model's number, bundled or none (default: the active one)",
        modelChoice,
      )
      .option("--blind", "hide the zero lag until the run is opened")
      .option("--windows <file.csv>", "also write D, r and lag of every window")
      .option("--fresh", "start a new run even if the workspace has this one"),
  );
}

/** The other engine's flags are refused, so that none is taken to have had an effect. */
const OWN_OPTIONS = {
  correlation: ["threshold", "pairThreshold", "h1Weight", "windows"],
  template: ["templateThreshold", "bankMass", "bankJ0", "bankSpeed"],
};

function settingsOf(options: SearchOptions, command: Command): SearchSettings {
  const { engine, slides, threshold, pairThreshold, h1Weight, templateThreshold, start = null, end = null } = options;
  if ((start ?? 0) >= (end ?? Infinity)) command.error("error: --end must come after --start");
  const others = OWN_OPTIONS[engine === "template" ? "correlation" : "template"];
  for (const option of command.options) {
    const name = option.attributeName();
    if (others.includes(name) && command.getOptionValueSource(name) === "cli")
      command.error(`error: ${option.long} does not go with --engine ${engine}`);
  }
  const { mass, j0, vMax } = DEFAULTS.population;
  const bank = { mass: options.bankMass ?? mass, j0: options.bankJ0 ?? j0, vMax: options.bankSpeed ?? vMax };
  return {
    ...{ engine, slides, threshold, pairThreshold, h1Weight, templateThreshold },
    population: { ...DEFAULTS.population, ...bank },
    vetoCategory: options.vetoCategory,
    keepHardwareInjections: options.keepHardwareInjections,
    startGps: start,
    endGps: end,
  };
}

async function vetoesOf({ veto = [], segments = [] }: SearchOptions): Promise<Veto[]> {
  if (veto.length + segments.length === 0) return [];
  const { readVetoes } = await import("../../../formats/vetoes.ts");
  return [
    ...veto.flatMap((path) => readVetoes(path, "vetoed")),
    ...segments.flatMap((path) => readVetoes(path, "good")),
  ];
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

/** Says on standard error what the run left out. */
export function runWithWarnings(session: Session, runId: number): Run {
  const run = runInFull(session, runId);
  const skipped = run.skipped.slice(0, MOST_PRINTED).map((span) => `Skipped ${formatSpan(span)}: ${span.reason}`);
  if (run.skipped.length > MOST_PRINTED)
    skipped.push(`And ${run.skipped.length - MOST_PRINTED} more skipped stretches; --json lists them all.`);
  [...problemLines(run.problems), ...run.notes, ...skipped].forEach(warn);
  return run;
}

function describeRanking({ settings: { engine }, modelId }: Run): string {
  if (modelId === null) return rankName(engine, false);
  return engine === "correlation" ? `model ${modelId}` : `${rankName(engine, true)} of model ${modelId}`;
}

export function describeRun(run: Run): string {
  const networks = run.networks.map(({ network, searchedSeconds, backgroundSeconds, bandHz, narrowSeconds }) => {
    const part = narrowSeconds > 0 && narrowSeconds < searchedSeconds ? `, ${duration(narrowSeconds)} of it only` : "";
    return `  ${network}: ${duration(searchedSeconds)} searched${part} at ${bandHz.join("–")} Hz; ${duration(backgroundSeconds)} of slides`;
  });
  if (run.isBlind)
    return [`Run ${run.id} is blind: ${run.backgroundTriggers} triggers in the background`, ...networks].join("\n");
  const more = run.triggers.length > MOST_PRINTED ? [`The best ${MOST_PRINTED}; "candidates" lists them all.`] : [];
  const heading = `Run ${run.id}${run.simulation ? " (simulated data)" : ""}: ${run.triggers.length} at zero lag, ${run.backgroundTriggers} in the background, ranked by ${describeRanking(run)}`;
  const bank = run.settings.bank ? [`  ${describeBank(run.settings.bank)}`] : [];
  return [heading, ...networks, ...bank, "", triggerTable(run, run.triggers.slice(0, MOST_PRINTED)), ...more].join(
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
        answer(run, () => describeRun(run));
      }),
    );
}
