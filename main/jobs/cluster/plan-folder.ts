import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { type Classifier, trainedSpansByFold } from "../../../core/classifier/cross-fit.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Chunk } from "../../../core/search/chunks.ts";
import { BUNDLED_MODEL_ENGINE } from "../../../core/search/engines.ts";
import type { InjectionOrder } from "../../../core/search/inject-chunk.ts";
import type { Veto } from "../../../core/search/quality.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import type { Span } from "../../../core/time/segments.ts";
import { readClassifierFile, writeClassifierFile } from "../../formats/classifier-file.ts";
import type { Part } from "../../formats/cluster/part-file.ts";
import { fromPlain, toPlain } from "../../formats/cluster/records.ts";
import { LOG_FOLDER, PART_FOLDER, SCHEDULERS, type Scheduler } from "../../formats/cluster/schedulers.ts";
import { writeWhole } from "../../formats/cluster/whole-file.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import type { Problem, StrainFile } from "../../formats/strain-files.ts";
import { VERSION } from "../../installation/version.ts";
import { hashOfClassifier, type NewModel } from "../../store/models.ts";
import type { InjectionRequest } from "../injection/inject-run.ts";
import { planSearch, type SearchPlan } from "../strain/search-plan.ts";

const FORMAT = "flyby-plan";
const PLAN_FILE = "plan.json";
/** Plans of these versions have the same form. */
const READABLE_VERSIONS = [VERSION, "0.1.0"];
const MOST_PLAN_BYTES = 500e6;

/** `chunk` is the part of the planned chunk that takes the injections; `windows` spans all that was searched of it. */
export type PlacedBatch = Pick<InjectionOrder, "round" | "count"> & { chunkIndex: number; chunk: Chunk; windows: Span };

/** The weights are in a file beside the plan. The card is JSON text. */
type PlannedModel = Pick<NewModel, "name" | "origin" | "engine"> & { card: string; checksum: string };

/** All that the results depend on. A task is a chunk of a search, or a batch of injections. */
export type ClusterWork = {
  files: StrainFile[];
  vetoes: Veto[];
  /** With a template run's bank. */
  settings: SearchSettings;
  model: PlannedModel | null;
  /** Each job cuts the chunks again from the files' headers, and must get these. */
  chunksChecksum: string;
  /** The index of the task after each job's last. */
  jobEnds: number[];
} & (
  | { kind: "search"; problems: Problem[]; isBlind: boolean }
  | { kind: "injections"; runId: number; inputKey: string; request: InjectionRequest; batches: PlacedBatch[] }
);

/** Each engine's search, or each one's injections, by the engine's name. Each job does its share of every stage. */
export type AnalysisWork = {
  kind: "analysis";
  files: StrainFile[];
  stages: Record<string, OmitEach<ClusterWork, "files">>;
  /** How many each run is to get; null for the default. */
  injections: number | null;
  /** The words of the `analyse` command that gives the same. */
  arguments: string[] | null;
};

type OmitEach<Union, Key extends string> = Union extends unknown ? Omit<Union, Key> : never;

/** `id` is the checksum of the work. With `freshSince`, an ISO time, no earlier run counts as this one. */
export type ClusterPlan<Work = ClusterWork | AnalysisWork> = {
  folder: string;
  id: string;
  scheduler: Scheduler;
  freshSince: string | null;
  work: Work;
};

/** One work of a plan. `name` tells its files from those of the others, if there are any. */
export type Stage<Work = ClusterWork> = ClusterPlan<Work> & { name?: string };

export function stagesOf({ work, ...plan }: ClusterPlan): Stage[] {
  if (work.kind !== "analysis") return [{ ...plan, work }];
  return Object.entries(work.stages).map(([name, own]) => ({ ...plan, name, work: { ...own, files: work.files } }));
}

const dotted = (...words: (string | number | undefined)[]) => words.filter((word) => word !== undefined).join(".");
const modelFileOf = ({ name }: Stage) => dotted("model", name, "safetensors");

/** Those that every job reads, by their names in the folder. */
export function filesOfPlan(plan: ClusterPlan): string[] {
  return [PLAN_FILE, ...stagesOf(plan).flatMap((stage) => (stage.work.model ? modelFileOf(stage) : []))];
}

const identitySchema = z.object({ format: z.literal(FORMAT), version: z.string().max(40) });
const planSchema = z.object({
  id: z.string(),
  scheduler: z.enum(SCHEDULERS),
  freshSince: z.iso.datetime().nullable(),
  work: z.unknown(),
});

const checksumOf = (plain: unknown) => createHash("sha256").update(JSON.stringify(plain)).digest("hex");

export const idOfWork = (work: ClusterPlan["work"]) => checksumOf([VERSION, toPlain(work)]);

export const checksumOfChunks = ({ tasks }: SearchPlan) => checksumOf(tasks.map(({ chunk }) => chunk));

function checksumOfModel(classifier: Classifier): string {
  const spans = trainedSpansByFold(classifier).map((trainedSpans) =>
    trainedSpans.map(({ startGps, endGps, simulation }) => [startGps, endGps, simulation]),
  );
  return checksumOf([hashOfClassifier(classifier), spans]);
}

export function plannedModel(model: NewModel): PlannedModel {
  const { name, origin, engine = BUNDLED_MODEL_ENGINE, card } = model;
  return { name, origin, engine, card: JSON.stringify(card), checksum: checksumOfModel(model) };
}

export function holdsPlan(folder: string): boolean {
  return existsSync(join(folder, PLAN_FILE));
}

function readJson(path: string): unknown {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MOST_PLAN_BYTES ? JSON.parse(readFileSync(path, "utf8")) : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw new InputError(`${path}: ${fileErrorCause(error)}`);
  }
}

export function readPlan(givenFolder: string): ClusterPlan {
  const folder = resolve(givenFolder);
  if (!holdsPlan(folder)) throw new InputError(`${folder} holds no ${PLAN_FILE}. Give the folder that "plan" wrote.`);
  const path = join(folder, PLAN_FILE);
  const json = readJson(path);
  const version = identitySchema.safeParse(json).data?.version;
  if (version === undefined) throw new InputError(`${path}: it is damaged, or not a plan of Flyby's.`);
  if (!READABLE_VERSIONS.includes(version))
    throw new InputError(`${path}: Flyby ${version} planned it, and this is ${VERSION}. Use that one, or plan again.`);
  const plan = planSchema.safeParse(json).data;
  if (!plan || checksumOf([version, plan.work]) !== plan.id)
    throw new InputError(`${path}: it has been edited or damaged. Plan again, in another folder.`);
  return { ...plan, folder, work: fromPlain(plan.work) as ClusterPlan["work"] };
}

/** `models` are the stages'. The scripts come after this, so that a plan that is cut short cannot be submitted. */
export async function writePlan(plan: ClusterPlan, models: readonly (Classifier | null)[]): Promise<void> {
  const { folder, work, ...facts } = plan;
  try {
    for (const name of [PART_FOLDER, LOG_FOLDER]) mkdirSync(join(folder, name), { recursive: true });
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === "ENOTDIR";
    throw new InputError(`${folder}: ${isFile ? "this is a file, not a folder." : fileErrorCause(error)}`);
  }
  const json = { format: FORMAT, version: VERSION, ...facts, work: toPlain(work) };
  await writeWhole(join(folder, PLAN_FILE), `${JSON.stringify(json)}\n`);
  for (const [index, stage] of stagesOf(plan).entries()) {
    const model = models[index];
    if (model) writeClassifierFile(join(folder, modelFileOf(stage)), { ...model, card: {} });
  }
}

export function modelOfPlan(stage: Stage): NewModel | undefined {
  const { folder, work } = stage;
  if (!work.model) return undefined;
  const path = join(folder, modelFileOf(stage));
  const { checksum, card, ...facts } = work.model;
  const classifier = readClassifierFile(path);
  if (checksumOfModel(classifier) !== checksum)
    throw new InputError(`${path}: this is not the model that was planned. The same "plan" command restores it.`);
  return { ...classifier, ...facts, parentId: null, card: JSON.parse(card) };
}

/** It reads no strain. */
export function searchOfPlan({ folder, work }: Stage): SearchPlan {
  const search = planSearch(work.files, work.settings, {}, work.vetoes);
  if (checksumOfChunks(search) === work.chunksChecksum) return search;
  throw new InputError(`${folder} was planned by another version of Flyby, which cuts other chunks. Plan again.`);
}

/** By job. `first` is the index of its first task. */
export function partsOf({ folder, id, name, work: { jobEnds } }: Stage): (Part & { first: number })[] {
  return jobEnds.map((end, job) => {
    const first = jobEnds[job - 1] ?? 0;
    const path = join(folder, PART_FOLDER, dotted(job, name, "part"));
    return { path, planId: dotted(id, name), job, first, count: end - first };
  });
}
