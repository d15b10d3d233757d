import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import {
  type ByDetector,
  detectorsOf,
  mapDetectors,
  NETWORKS,
  type Network,
  networkOf,
} from "../../core/detector/network.ts";
import { InputError } from "../../core/input-error.ts";
import { type Chunk, planChunks } from "../../core/search/chunks.ts";
import type { Strain } from "../../core/signal/strain.ts";
import { utcToGps } from "../../core/time/gps.ts";
import { clip, type Span } from "../../core/time/segments.ts";
import { readStrain } from "../../main/formats/read-strain.ts";
import { describeFiles, problemLines } from "../../main/formats/strain-files.ts";
import { installedPath } from "../../main/installation/paths.ts";

/** At most one chunk of real data, and the merger that it holds. */
export type Stretch = {
  name: string;
  paths: string[];
  span: Span;
  network: Network;
  strains: ByDetector<Strain>;
  mergerGps: number;
};
/** What `searchChunk`, `signalTimes` and `recoverSignals` take. */
export type RealChunk = { chunk: Chunk; strains: ByDetector<Strain>; vetoes: ByDetector<Span[]> };
export type Use = "training" | "validation" | "heldOut";

const DATA_FOLDER = join(process.env.FLYBY_SHARED ?? installedPath("../shared"), "data");
/** A light merger's inspiral is seen for seconds, and a stretch's name gives its time only to one. */
const MERGER_SECONDS = { before: 3, after: 2 };

/** Never trained on, and used for no choice. */
const TEST_EVENTS = [
  {
    name: "GW150914",
    mergerGps: 1126259462.4,
    paths: ["H-H1", "L-L1"].map((site) => `other-forms/${site}_GWOSC_4KHZ_R1-1126259447-32.hdf5`),
  },
  { name: "GW170814", mergerGps: 1186741861.5, paths: ["GW170814"] },
  { name: "GW170817", mergerGps: 1187008882.4, paths: ["GW170817"] },
];

async function readStretch(name: string, mergerGps: number, paths: string[]): Promise<Stretch> {
  const { files, problems } = await describeFiles(paths);
  if (problems.length > 0) throw new InputError(problemLines(problems).join("\n"));
  const network = networkOf(files.map((file) => file.detector) as Parameters<typeof networkOf>[0]);
  if (!network) throw new InputError(`${name} has fewer than two detectors.`);
  const span = files.reduce<Span>((shared, file) => clip(shared, file), { startGps: 0, endGps: Infinity });
  const strains: Record<string, Strain> = {};
  for (const file of files) strains[file.detector] = (await readStrain([file], span)).strain;
  return { name, paths, span, network, strains, mergerGps };
}

/** In name order every third stretch is held out, and every fourth of the rest is for validation. */
export function useOf(index: number): Use {
  if (index % 3 === 2) return "heldOut";
  return (index - Math.floor(index / 3)) % 4 === 3 ? "validation" : "training";
}

export async function readRealNoise(...uses: Use[]): Promise<Stretch[]> {
  const folder = join(DATA_FOLDER, "real-noise");
  const names = (existsSync(folder) ? readdirSync(folder) : []).filter((name) => /^GW\d{6}_\d{6}$/.test(name));
  if (names.length === 0) throw new InputError(`${folder} holds no real noise. Set FLYBY_SHARED to the shared folder.`);
  const stretches: Stretch[] = [];
  for (const name of names.sort().filter((_, index) => uses.includes(useOf(index)))) {
    const utc = name.replace(/GW(..)(..)(..)_(..)(..)(..)/, "20$1-$2-$3T$4:$5:$6Z");
    stretches.push(await readStretch(name, utcToGps(utc), [join(folder, name)]));
  }
  return stretches;
}

export async function readTestEvents(): Promise<Stretch[]> {
  const events: Stretch[] = [];
  for (const { name, mergerGps, paths } of TEST_EVENTS) {
    const whole = paths.map((path) => join(DATA_FOLDER, "strain", path));
    events.push(await readStretch(name, mergerGps, whole));
  }
  return events;
}

export function mergerSpan({ mergerGps }: Stretch): Span {
  return { startGps: mergerGps - MERGER_SECONDS.before, endGps: mergerGps + MERGER_SECONDS.after };
}

/** The stretch as one chunk, of its whole network or of a pair in it. The merger is cut out by `vetoes`. */
export function realChunk(stretch: Stretch, network = stretch.network): RealChunk {
  const { span, strains } = stretch;
  const chunk = planChunks({ ...span, network }, span)[0]!;
  return { chunk, strains, vetoes: mapDetectors(detectorsOf(network), () => [mergerSpan(stretch)]) };
}

/** The stretch's whole network, and each pair in it. */
export function networksIn({ strains }: Stretch): Network[] {
  return NETWORKS.filter((network) => detectorsOf(network).every((detector) => strains[detector]));
}
