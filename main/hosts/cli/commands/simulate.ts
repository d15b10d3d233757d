import { type Command, InvalidArgumentError, Option } from "commander";
import { type ByDetector, DETECTORS, type Detector, isDetector } from "../../../../core/detector/network.ts";
import { type CurveTable, curveFromTable } from "../../../../core/detector/noise-curve.ts";
import { NOISE_MODELS, type NoiseModel } from "../../../../core/detector/noise-models.ts";
import { InputError } from "../../../../core/input-error.ts";
import { withWaveform } from "../../../../core/simulation/population.ts";
import {
  DEFAULT_SIMULATION as DEFAULTS,
  EVENT_KINDS,
  type EventKind,
  MOST_SIMULATED_SECONDS,
  type PlacedEvent,
  type SimulationSettings,
} from "../../../../core/simulation/settings.ts";
import { formatSpan } from "../../../../core/time/gps.ts";
import {
  DEFAULT_WAVEFORM,
  WAVEFORM_NAMES,
  type WaveformName,
  waveformModelOf,
} from "../../../../core/waveform/models.ts";
import type { Truth } from "../../../api/simulation/simulate.ts";
import { numberFrom, repeated, time, wholeNumber } from "../arguments.ts";
import { duration, print, table, warn } from "../output.ts";
import { withOwnProgress } from "../own-progress.ts";

type Rates = SimulationSettings["perHour"];
type Options = {
  seconds: number;
  seed: number;
  start: number;
  rate: number;
  waveform: WaveformName;
  threads?: number;
  detectors: Detector[];
  noise: NoiseModel;
  curve?: string[];
  gaussian?: boolean;
  drift?: number;
  perHour?: Rates;
  event?: PlacedEvent[];
};

function eventKind(text = ""): EventKind {
  const kind = EVENT_KINDS.find((name) => name.toLowerCase() === text.replace(/[-_ ]/g, "").toLowerCase());
  if (!kind) throw new InvalidArgumentError(`"${text}" is no kind of event. Use ${EVENT_KINDS.join(", ")}.`);
  return kind;
}

function detectorList(text: string): Detector[] {
  const names: string[] = text.toUpperCase().match(/[^, ]{1,2}/g) ?? [];
  if (names.length === 0 || !names.every(isDetector))
    throw new InvalidArgumentError(`Expected some of ${DETECTORS.join(", ")}, such as H1,L1.`);
  return DETECTORS.filter((detector) => names.includes(detector));
}

function addRate(text: string, earlier: Rates = {}): Rates {
  const [kind, rate, ...rest] = text.split("=");
  if (rate === undefined || rest.length > 0) throw new InvalidArgumentError("Expected KIND=RATE, such as blip=20.");
  return { ...earlier, [eventKind(kind)]: numberFrom(0, 3600)(rate) };
}

function addEvent(text: string, earlier: PlacedEvent[] = []): PlacedEvent[] {
  const [kind, when, snr, detector, ...rest] = text.split(",");
  if (when === undefined || rest.length > 0 || (detector !== undefined && !isDetector(detector)))
    throw new InvalidArgumentError("Expected KIND,TIME[,SNR[,DETECTOR]], such as blip,1187000100,20,L1.");
  const event = { kind: eventKind(kind), gps: time(when), snr: snr ? numberFrom(0.01, 1e6)(snr) : undefined, detector };
  if (detector && (event.kind === "flyby" || event.kind === "chirp"))
    throw new InvalidArgumentError("A signal reaches every detector: only a glitch takes one.");
  return [...earlier, event];
}

/** A curve for one detector wins over a curve for all, whatever their order. */
async function curvesOf({ curve = [], detectors }: Options): Promise<ByDetector<CurveTable>> {
  if (curve.length === 0) return {};
  const { loadNoiseCurve } = await import("../../../formats/tables/noise-curve.ts");
  const { within } = await import("../../../formats/tables/text-file.ts");
  const paths = new Map<string, string>();
  for (const text of curve) {
    const [, name = "", path = text] = /^([A-Z]\d)=(.+)$/s.exec(text) ?? [];
    if (name && !detectors.includes(name as Detector))
      throw new InputError(`--curve ${text}: this simulation has no ${name}, only ${detectors.join(", ")}.`);
    if (paths.has(name))
      throw new InputError(`Two curves are given for ${name || "all detectors"}. Name each one's, as in H1=FILE.`);
    paths.set(name, path);
  }
  const curves: ByDetector<CurveTable> = {};
  const notices = new Set<string>();
  for (const detector of detectors) {
    const path = paths.get(detector) ?? paths.get("");
    if (!path) continue;
    const { hz, asd, notice } = await loadNoiseCurve(path, detector);
    const points = { hz: Array.from(hz), asd: Array.from(asd) };
    within(path, () => curveFromTable(points));
    if (notice) notices.add(`${path}: ${notice}`);
    curves[detector] = points;
  }
  for (const notice of notices) warn(notice);
  return curves;
}

async function settingsOf(options: Options): Promise<Partial<SimulationSettings>> {
  const { seconds, seed, detectors, noise, gaussian } = options;
  return {
    ...{ seconds, seed, detectors, noise, startGps: options.start, rateHz: options.rate, events: options.event },
    population: withWaveform(DEFAULTS.population, options.waveform),
    curves: await curvesOf(options),
    drift: options.drift ?? (gaussian ? 0 : undefined),
    perHour: { ...(gaussian ? {} : DEFAULTS.perHour), ...options.perHour },
  };
}

function describe(folder: string, { simulation, settings, files, events }: Truth): string {
  const { startGps, seconds, rateHz, detectors, curves, noise, drift } = settings;
  const noises = detectors.map((detector) => `${detector} (${curves[detector] ? "your curve" : noise})`);
  const rows = EVENT_KINDS.flatMap((kind) => {
    const snrs = events.filter((event) => event.kind === kind).map((event) => event.networkSnr);
    snrs.sort((a, b) => a - b);
    return snrs.length > 0 ? [[kind, String(snrs.length), snrs[0]!.toFixed(1), snrs.at(-1)!.toFixed(1)]] : [];
  });
  return [
    `Simulated data (${simulation}): ${duration(seconds)} at ${rateHz} Hz, ${formatSpan({ startGps, endGps: startGps + seconds })}`,
    `Gaussian noise, ${drift > 0 ? "drifting" : "stationary"}, in ${noises.join(", ")}`,
    `Fly-bys: ${waveformModelOf(settings.population).title}. Mergers: IMRPhenomD`,
    "",
    rows.length > 0 ? table(["Event", "Count", "Lowest SNR", "Highest SNR"], rows) : "No signals or glitches.",
    "",
    `${folder} holds ${files.length} strain ${files.length === 1 ? "file" : "files"}; truth.csv and truth.json list what is in the data.`,
  ].join("\n");
}

export function addSimulate(program: Command): void {
  program
    .command("simulate")
    .description("write simulated strain, and the list of what is in it")
    .argument("<folder>", "created if need be; no file in it is overwritten")
    .option("--seconds <n>", "the length", wholeNumber(1, MOST_SIMULATED_SECONDS), DEFAULTS.seconds)
    .option("--seed <n>", "the same seed and options give the same data", wholeNumber(0), DEFAULTS.seed)
    .option("--start <time>", "a whole GPS second, or UTC", time, DEFAULTS.startGps)
    .option("--rate <hz>", "the sample rate", wholeNumber(1024, 16_384), DEFAULTS.rateHz)
    .option("--detectors <names>", "such as H1,L1", detectorList, DEFAULTS.detectors)
    .addOption(new Option("--noise <model>", "the built-in sensitivity").choices(NOISE_MODELS).default(DEFAULTS.noise))
    .option("--curve <[detector=]file>", "your own noise curve, in Hz and strain/√Hz; may be repeated", repeated)
    .option("--gaussian", "stationary Gaussian noise alone: no drift, glitches or signals but those you ask for")
    .option("--drift <share>", `r.m.s. drift of the noise's amplitude (default: ${DEFAULTS.drift})`, numberFrom(0, 0.5))
    .option("--per-hour <kind=rate>", `how often a kind occurs: ${EVENT_KINDS.join(", ")}; may be repeated`, addRate)
    .option("--event <kind,time[,snr[,detector]]>", "place one event; may be repeated", addEvent)
    .addOption(new Option("--waveform <model>", "of the fly-bys").choices(WAVEFORM_NAMES).default(DEFAULT_WAVEFORM))
    .option("--threads <n>", "worker threads (default: one for each core, as far as memory goes)", wholeNumber(1, 256))
    .action(async (folder: string, options: Options, command: Command) => {
      const settings = await settingsOf(options);
      const { simulate } = await import("../../../api/simulation/simulate.ts");
      const truth = await withOwnProgress("Simulating", (controls) =>
        simulate(folder, settings, { ...controls, threads: options.threads }),
      );
      const { populationNotes } = await import("../../../../core/simulation/population-notes.ts");
      if (truth.events.some(({ kind }) => kind === "flyby")) populationNotes(truth.settings.population).forEach(warn);
      if (command.optsWithGlobals().json) process.stdout.write(`${JSON.stringify({ folder, ...truth })}\n`);
      else print(describe(folder, truth));
    });
}
