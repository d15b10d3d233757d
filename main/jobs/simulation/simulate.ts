import { mkdir, mkdtemp, readdir, rename, rm, statfs, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setImmediate as breathe } from "node:timers/promises";
import { DETECTORS } from "../../../core/detector/network.ts";
import { InputError, messageOf } from "../../../core/input-error.ts";
import type { SimulationSettings } from "../../../core/simulation/settings.ts";
import { type SimulatedEvent, Simulation } from "../../../core/simulation/simulation.ts";
import { gpsToUtc } from "../../../core/time/gps.ts";
import { gwoscFileName, writeGwoscHdf5 } from "../../formats/gwosc-hdf5-writer.ts";

export const TRUTH_FILE = "truth.json";
const TRUTH_TABLE = "truth.csv";
const FILE_SECONDS = 4096;
const SOURCE_COLUMNS = ["m1", "m2", "distanceMpc", "e0", "xi0", "ra", "dec", "psi"];

/** The content of truth.json. `files` are names within the folder. */
export type Truth = { simulation: string; settings: SimulationSettings; files: string[]; events: SimulatedEvent[] };

export type SimulateOptions = {
  /** The share done, from 0 to 1. */
  onProgress?: (share: number) => void;
  signal?: AbortSignal;
};

function truthTable(events: readonly SimulatedEvent[]): string {
  const header = ["kind", "gps", "utc", "detectors", "networkSnr", ...DETECTORS.map((name) => `snr${name}`)];
  const rows = events.map(({ kind, gps, snrs, networkSnr, parameters }) => {
    const values: Record<string, number> = "source" in parameters ? { ...parameters.source, ...parameters.place } : {};
    return [
      ...[kind, gps.toFixed(4), gpsToUtc(gps), Object.keys(snrs).join(""), networkSnr.toFixed(2)],
      ...DETECTORS.map((detector) => snrs[detector]?.toFixed(2)),
      ...SOURCE_COLUMNS.map((column) => values[column]?.toPrecision(6)),
    ];
  });
  return [[...header, ...SOURCE_COLUMNS], ...rows].map((row) => `${row.join(",")}\n`).join("");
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
  { onProgress, signal }: SimulateOptions = {},
): Promise<Truth> {
  const simulation = new Simulation(given);
  const { settings, span } = simulation;
  const { detectors, rateHz } = settings;
  const plan = Array.from({ length: Math.ceil(settings.seconds / FILE_SECONDS) }, (_, i) => {
    const startGps = span.startGps + i * FILE_SECONDS;
    const seconds = Math.min(FILE_SECONDS, span.endGps - startGps);
    return detectors.map((detector) => ({ detector, startGps, seconds, rateHz, simulation: simulation.id }));
  }).flat();
  const truth: Truth = { simulation: simulation.id, settings, files: plan.map(gwoscFileName), events: [] };
  const names = [...truth.files, TRUTH_TABLE, TRUTH_FILE];
  const allSeconds = settings.seconds * detectors.length;
  const staging = await prepare(folder, names, 8 * rateHz * allSeconds);
  try {
    let doneSeconds = 0;
    for (const file of plan) {
      await writeGwoscHdf5(join(staging, gwoscFileName(file)), {
        ...file,
        async strain(startGps, seconds) {
          await breathe();
          signal?.throwIfAborted();
          onProgress?.(doneSeconds / allSeconds);
          doneSeconds += seconds;
          if (file.detector === detectors[0])
            truth.events.push(...simulation.truth({ startGps, endGps: startGps + seconds }));
          return simulation.strain(file.detector, startGps, seconds);
        },
      });
    }
    await writeFile(join(staging, TRUTH_TABLE), truthTable(truth.events));
    await writeFile(join(staging, TRUTH_FILE), `${JSON.stringify(truth, null, 2)}\n`);
    for (const name of names) await rename(join(staging, name), join(folder, name));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  onProgress?.(1);
  return truth;
}
