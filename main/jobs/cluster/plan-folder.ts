import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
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
import { LOG_FOLDER, SCHEDULERS, type Scheduler, type Script } from "../../formats/cluster/schedulers.ts";
import { writeWhole } from "../../formats/cluster/whole-file.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import type { Problem, StrainFile } from "../../formats/strain-files.ts";
import { VERSION } from "../../installation/version.ts";
import { hashOfClassifier, type NewModel } from "../../store/models.ts";
import type { InjectionRequest } from "../injection/inject-run.ts";
import { planSearch, type SearchPlan } from "../strain/search-plan.ts";

const FORMAT = "flyby-plan";
const PLAN_FILE = "plan.json";
const MODEL_FILE = "model.safetensors";
const PART_FOLDER = "parts";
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

/** `id` is the checksum of the work. With `freshSince`, an ISO time, no earlier run counts as this one. */
export type ClusterPlan<Work = ClusterWork> = {
  folder: string;
  id: string;
  scheduler: Scheduler;
  freshSince: string | null;
  work: Work;
};

const identitySchema = z.object({ format: z.literal(FORMAT), version: z.string().max(40) });
const planSchema = z.object({
  id: z.string(),
  scheduler: z.enum(SCHEDULERS),
  freshSince: z.iso.datetime().nullable(),
  work: z.unknown(),
});

const checksumOf = (plain: unknown) => createHash("sha256").update(JSON.stringify(plain)).digest("hex");

export const idOfWork = (work: ClusterWork) => checksumOf([VERSION, toPlain(work)]);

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
  if (version !== VERSION)
    throw new InputError(`${path}: Flyby ${version} planned it, and this is ${VERSION}. Use that one, or plan again.`);
  const plan = planSchema.safeParse(json).data;
  if (!plan || checksumOf([VERSION, plan.work]) !== plan.id)
    throw new InputError(`${path}: it has been edited or damaged. Plan again, in another folder.`);
  return { ...plan, folder, work: fromPlain(plan.work) as ClusterWork };
}

/** The plan comes first and the submit file last: if this is cut short, nothing can be submitted, and it can be repeated. */
export async function writePlan({ folder, work, ...plan }: ClusterPlan, model: Classifier | null, scripts: Script[]) {
  try {
    for (const name of [PART_FOLDER, LOG_FOLDER]) mkdirSync(join(folder, name), { recursive: true });
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === "ENOTDIR";
    throw new InputError(`${folder}: ${isFile ? "this is a file, not a folder." : fileErrorCause(error)}`);
  }
  const json = { format: FORMAT, version: VERSION, ...plan, work: toPlain(work) };
  await writeWhole(join(folder, PLAN_FILE), `${JSON.stringify(json)}\n`);
  if (model) writeClassifierFile(join(folder, MODEL_FILE), { ...model, card: {} });
  for (const { name, text, isExecutable } of scripts)
    await writeWhole(join(folder, name), text, isExecutable ? 0o777 : undefined);
}

/** A file of the user's that a new plan would overwrite. */
export function fileInTheWay(folder: string, scripts: readonly Script[]): string | undefined {
  return [MODEL_FILE, ...scripts.map(({ name }) => name)].map((name) => join(folder, name)).find(existsSync);
}

export function modelOfPlan({ folder, work }: ClusterPlan): NewModel | undefined {
  if (!work.model) return undefined;
  const path = join(folder, MODEL_FILE);
  const { checksum, card, ...facts } = work.model;
  const classifier = readClassifierFile(path);
  if (checksumOfModel(classifier) !== checksum)
    throw new InputError(`${path}: this is not the model that was planned. The same "plan" command restores it.`);
  return { ...classifier, ...facts, parentId: null, card: JSON.parse(card) };
}

/** It reads no strain. */
export function searchOfPlan({ folder, work }: ClusterPlan): SearchPlan {
  const search = planSearch(work.files, work.settings, {}, work.vetoes);
  if (checksumOfChunks(search) === work.chunksChecksum) return search;
  throw new InputError(`${folder} was planned by another version of Flyby, which cuts other chunks. Plan again.`);
}

/** By job. `first` is the index of its first task. */
export function partsOf({ folder, id, work: { jobEnds } }: ClusterPlan): (Part & { first: number })[] {
  return jobEnds.map((end, job) => {
    const first = jobEnds[job - 1] ?? 0;
    return { path: join(folder, PART_FOLDER, `${job}.part`), planId: id, job, first, count: end - first };
  });
}
