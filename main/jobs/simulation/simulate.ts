import { mkdir, mkdtemp, readdir, rename, rm, statfs, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { DETECTORS } from "../../../core/detector/network.ts";
import { InputError, messageOf } from "../../../core/input-error.ts";
import { type SimulationSettings, simulationId, simulationSettings } from "../../../core/simulation/settings.ts";
import { EVENT_REACH_SECONDS, type SimulatedEvent } from "../../../core/simulation/simulation.ts";
import { gpsToUtc } from "../../../core/time/gps.ts";
import { contains, widen } from "../../../core/time/segments.ts";
import { type WaveformName, waveformNameOf } from "../../../core/waveform/models.ts";
import { gwoscFileName } from "../../formats/gwosc-hdf5-writer.ts";
import { defaultThreads } from "../pool/pool.ts";
import { writeHere, writeOnThreads } from "./write-strain.ts";

export const TRUTH_FILE = "truth.json";
const TRUTH_TABLE = "truth.csv";
const FILE_SECONDS = 4096;
const SOURCE_COLUMNS = ["m1", "m2", "distanceMpc", "e0", "xi0", "ra", "dec", "psi", "redshift"];
/** Fewer are written sooner than a thread starts. */
const LEAST_SAMPLES_FOR_THREADS = 2e6;

/** The content of truth.json. `files` are names within the folder; `waveform` is the fly-bys' model. */
export type Truth = {
  simulation: string;
  waveform: WaveformName;
  settings: SimulationSettings;
  files: string[];
  events: SimulatedEvent[];
};

export type SimulateOptions = {
  /** The share done, from 0 to 1. */
  onProgress?: (share: number) => void;
  signal?: AbortSignal;
  /** The files are the same for any number. */
  threads?: number;
};

function truthTable({ events, waveform }: Truth): string {
  const header = ["kind", "gps", "utc", "detectors", "networkSnr", ...DETECTORS.map((name) => `snr${name}`)];
  const rows = events.map(({ kind, gps, snrs, networkSnr, parameters }) => {
    const values: Record<string, unknown> = "source" in parameters ? { ...parameters.source, ...parameters.place } : {};
    return [
      ...[kind, gps.toFixed(4), gpsToUtc(gps), Object.keys(snrs).join(""), networkSnr.toFixed(2)],
      ...DETECTORS.map((detector) => snrs[detector]?.toFixed(2)),
      ...SOURCE_COLUMNS.map((column) => (values[column] as number | undefined)?.toPrecision(6)),
      { flyby: waveform, chirp: "IMRPhenomD" }[kind as string],
    ];
  });
  return [[...header, ...SOURCE_COLUMNS, "waveform"], ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/** Checks that the folder can take the files, and gives a hidden folder within it to write them in. */
async function prepare(folder: string, names: readonly string[], bytes: number): Promise<string> {
  const refuse = (error: unknown): never => {
    throw new InputError(`Cannot write to the folder ${folder}: ${messageOf(error)}`);
  };
  await mkdir(folder, { recursive: true }).catch(refuse);
  const taken = (await readdir(folder).catch(refuse)).find((name) => names.includes(name));
  if (taken) throw new InputError(`${folder} already holds ${taken}. Choose another folder, or empty this one.`);
  const { bavail, bsize } = await statfs(folder).catch(refuse);
  if (bytes > bavail * bsize) {
    const [needed, free] = [bytes, bavail * bsize].map((size) => (size / 1e9).toFixed(1));
    throw new InputError(`The simulation needs ${needed} GB, but ${folder} has ${free} GB free.`);
  }
  return mkdtemp(join(folder, ".simulating-")).catch(refuse);
}

/** Writes simulated strain and the list of what is in it. If it fails or is cancelled, it leaves no file behind. */
export async function simulate(
  folder: string,
  given: Partial<SimulationSettings>,
  { onProgress, signal, threads = defaultThreads() }: SimulateOptions = {},
): Promise<Truth> {
  const settings = simulationSettings(given);
  const { detectors, rateHz } = settings;
  const plan = Array.from({ length: Math.ceil(settings.seconds / FILE_SECONDS) }, (_, i) => {
    const startGps = settings.startGps + i * FILE_SECONDS;
    const seconds = Math.min(FILE_SECONDS, settings.seconds - i * FILE_SECONDS);
    return detectors.map((detector) => ({ detector, startGps, seconds, rateHz }));
  }).flat();
  const strainNames = plan.map(gwoscFileName);
  const names = [...strainNames, TRUTH_TABLE, TRUTH_FILE];
  const allSeconds = settings.seconds * detectors.length;
  const staging = await prepare(folder, names, 8 * rateHz * allSeconds);
  try {
    const doneSeconds = new Int32Array(new SharedArrayBuffer(4));
    const report = () => onProgress?.(Atomics.load(doneSeconds, 0) / allSeconds);
    const filesWith = (events: SimulatedEvent[]) =>
      plan.map((file, i) => {
        const reach = widen({ startGps: file.startGps, endGps: file.startGps + file.seconds }, EVENT_REACH_SECONDS);
        const own = events.filter(({ gps }) => contains(reach, gps));
        return { ...file, path: join(staging, strainNames[i]!), settings, events: own, doneSeconds };
      });
    const work = { settings, filesWith, report, signal };
    const isParallel = threads > 1 && rateHz * allSeconds >= LEAST_SAMPLES_FOR_THREADS;
    const events = await (isParallel ? writeOnThreads(work, Math.min(threads, plan.length)) : writeHere(work));
    const truth: Truth = {
      simulation: simulationId(settings),
      waveform: waveformNameOf(settings.population),
      settings,
      files: strainNames,
      events,
    };
    await writeFile(join(staging, TRUTH_TABLE), truthTable(truth));
    await writeFile(join(staging, TRUTH_FILE), `${JSON.stringify(truth, null, 2)}\n`);
    for (const name of names) await rename(join(staging, name), join(folder, name));
    onProgress?.(1);
    return truth;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
