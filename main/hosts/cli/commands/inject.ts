import { type Command, InvalidArgumentError, Option } from "commander";
import type { Cut } from "../../../../core/ranking/cuts.ts";
import { DEFAULT_INJECTIONS, MOST_INJECTIONS } from "../../../../core/simulation/injection-plan.ts";
import {
  canonicalPopulation,
  PAPER_POPULATION,
  type Population,
  type Range,
  type RangeName,
  VOLUME_POPULATION,
} from "../../../../core/simulation/population.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_NAMES, type WaveformName } from "../../../../core/waveform/models.ts";
import { requireRun } from "../../../api/runs/runs.ts";
import { finishInjections, startInjections } from "../../../api/sensitivity/injections.ts";
import { bestWeightOfSet, injectionRows, sensitivity } from "../../../api/sensitivity/sensitivity.ts";
import type { Session } from "../../../api/session.ts";
import { range, wholeNumber } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { warn } from "../output.ts";
import { withProgress } from "../progress.ts";
import { describeSensitivity } from "../sensitivity-text.ts";

export type InjectOptions = Partial<Record<"mass" | "j0" | "speed" | "spin" | "distance" | "snr", Range>> & {
  run?: number;
  count: number;
  seed: number;
  population: "paper" | "volume";
  waveform: WaveformName;
  isotropic?: boolean;
  far?: Cut;
  threads?: number;
};

function cut(text: string): Cut {
  if (text === "trigger" || text === "score") return text;
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected a rate above 0, trigger or score.");
}

export function populationOf(options: InjectOptions, command: Command): Population {
  const base = options.population === "volume" ? VOLUME_POPULATION : PAPER_POPULATION;
  if (options.distance && base.distances === "volume")
    command.error("error: --distance does not go with --population volume, which fills all space");
  return canonicalPopulation({
    mass: options.mass ?? base.mass,
    j0: options.j0 ?? base.j0,
    vMax: options.speed ?? base.vMax,
    spin: options.spin ?? base.spin,
    angles: options.isotropic ? "isotropic" : base.angles,
    distances: base.distances,
    distanceMpc: options.distance ?? base.distanceMpc,
    networkSnr: options.snr ?? base.networkSnr,
    waveform: options.waveform,
  });
}

export function withInjectionOptions(command: Command): Command {
  const paper = (name: RangeName) => `(default: ${PAPER_POPULATION[name]})`;
  return command
    .option("--run <id>", "the run (default: the latest)", wholeNumber(1))
    .option("--count <n>", "how many to inject", wholeNumber(1, MOST_INJECTIONS), DEFAULT_INJECTIONS)
    .option("--seed <n>", "the same seed, count and population give the same injections", wholeNumber(0), 1)
    .addOption(
      new Option("--population <name>", "the paper's, or isotropic and uniform in volume, as a rate limit needs")
        .choices(["paper", "volume"])
        .default("paper"),
    )
    .addOption(
      new Option(
        "--waveform <model>",
        "the paper's 1.5PN, or effective-one-body: right for close passages, with redshift, without spins",
      )
        .choices(WAVEFORM_NAMES)
        .default(DEFAULT_WAVEFORM),
    )
    .option("--mass <low,high>", `of each body, in solar masses ${paper("mass")}`, range)
    .option("--j0 <low,high>", `√(e² − 1) ${paper("j0")}`, range)
    .option("--speed <low,high>", `at periastron, as a share of c ${paper("vMax")}`, range)
    .option("--spin <low,high>", `of each body ${paper("spin")}`, range)
    .option("--distance <low,high>", `in Mpc ${paper("distanceMpc")}`, range)
    .option("--snr <low,high>", `of the network; a volume uses only the low end ${paper("networkSnr")}`, range)
    .option("--isotropic", "draw directions evenly over the sphere");
}

/** Its notes go to standard error. */
export function reportOfSet(session: Session, { simulation }: { simulation: string | null }, setId: number, far?: Cut) {
  const result = sensitivity(session, setId, { cut: far });
  const weight = bestWeightOfSet(session, setId);
  const bestWeight = weight && { byVariance: weight.byVariance, byLoss: weight.byLoss };
  result.notes.forEach(warn);
  return {
    figures: { ...result, simulation, bestWeight, injections: injectionRows(session, setId, { cut: far }) },
    text: () => describeSensitivity(result, bestWeight, simulation !== null),
  };
}

export function addInject(program: Command): void {
  withInjectionOptions(program.command("inject"))
    .description("measure a run's sensitivity, by hiding fly-bys in its data")
    .option(
      "--far <rate>",
      'count as found at this many false alarms a day, or by "trigger" or "score" (default: 0.49, if the slides reach it)',
      cut,
    )
    .option("--threads <n>", "worker threads (default: one for each core, as far as memory goes)", wholeNumber(1, 256))
    .action((options: InjectOptions, command: Command) =>
      inWorkspace(command, async ({ session, answer }) => {
        const { count, seed, threads, far } = options;
        const population = populationOf(options, command);
        const run = requireRun(session, options.run);
        if (far === "score" && run.modelId === null) command.error(`error: no model has scored run ${run.id}`);
        const started = startInjections(session, { runId: run.id, population, count, seed, threads });
        if (!started.job) warn(`Set ${started.setId} already holds these injections; another --seed makes others.`);
        await withProgress("Injecting", started.job?.info, finishInjections(session, started));
        const { figures, text } = reportOfSet(session, run, started.setId, far);
        answer(figures, text);
      }),
    );
}
