import { existsSync } from "node:fs";
import { basename, extname } from "node:path";
import { joinTrainedSpans } from "../../../core/classifier/folds.ts";
import { InputError } from "../../../core/input-error.ts";
import { BUNDLED_MODEL_ENGINE, ENGINE_NAMES, type EngineName } from "../../../core/search/engines.ts";
import { totalSeconds } from "../../../core/time/segments.ts";
import {
  ALL_REAL_DATA,
  type ClassifierFile,
  encodeClassifier,
  readClassifierFile,
  writeClassifierFile,
} from "../../formats/classifier-file.ts";
import type { Job, JobControls } from "../../jobs/pool/job-list.ts";
import { bundledModel } from "../../jobs/scoring/bundled-model.ts";
import {
  activeModelId,
  addActivation,
  firstBundledId,
  listActivations,
  removeActivation,
} from "../../store/activations.ts";
import {
  addModel,
  classifierOf,
  findModelId,
  listModels,
  type StoredModel,
  trainedSpansOf,
} from "../../store/models.ts";
import { findRun, listRuns } from "../../store/runs.ts";
import { NotFound } from "../not-found.ts";
import { rankRunWith } from "../runs/model-choice.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { readCard } from "./card.ts";
import type { ModelInfo, ModelList, RollBack } from "./types.ts";

export const MOST_NAME_CHARACTERS = 100;

export type ModelName = number | "bundled";

/** Puts the model that ships with Flyby into the workspace, if it is not there yet. */
export function bundledModelId(session: Session): number {
  const model = bundledModel();
  return findModelId(session.db(), model) ?? addModel(session.db(), model);
}

export function requireModel(session: Session, name: ModelName): StoredModel {
  const id = name === "bundled" ? bundledModelId(session) : name;
  const model = session.exists() ? listModels(session.db()).find((own) => own.id === id) : undefined;
  if (!model) throw new NotFound(`${session.path} holds no model ${id}.`);
  return model;
}

/** What scores an engine's searches until a model is activated. */
function firstModelId(session: Session, engine: EngineName): number | null {
  return engine === BUNDLED_MODEL_ENGINE ? (firstBundledId(session.db(), engine) ?? bundledModelId(session)) : null;
}

function defaultModelId(session: Session, engine: EngineName): number | null {
  return activeModelId(session.db(), engine) ?? firstModelId(session, engine);
}

export function modelInfo(session: Session, name: ModelName): ModelInfo {
  const { card, hash: _hash, ...model } = requireModel(session, name);
  const { guardedLabels: _guarded, ...facts } = readCard(card);
  const db = session.db();
  const spans = joinTrainedSpans(
    trainedSpansOf(db, model.id).flatMap((fold) => fold.trainedSpans),
    [],
  );
  const real = totalSeconds(spans.filter((span) => span.simulation === null));
  const isNewerBundled = model.origin === "bundled" && model.id !== firstBundledId(db, model.engine);
  return {
    ...model,
    ...facts,
    name: isNewerBundled ? `${model.name} (newer)` : model.name,
    isActive: defaultModelId(session, model.engine) === model.id,
    runIds: listRuns(db).flatMap((run) => (run.modelId === model.id ? run.id : [])),
    learnedSeconds: {
      real: real < totalSeconds([ALL_REAL_DATA]) ? real : null,
      simulated: totalSeconds(spans.filter((span) => span.simulation !== null)),
    },
  };
}

function lastActivation(session: Session): { id: number; undoing: RollBack } | undefined {
  const [last, ...earlier] = listActivations(session.db());
  if (!last) return undefined;
  const { id, engine, modelId } = last;
  const run = last.runId === null ? undefined : findRun(session.db(), last.runId);
  const undoing = {
    engine,
    fromModelId: modelId,
    toModelId: earlier.find((activation) => activation.engine === engine)?.modelId ?? firstModelId(session, engine),
    run: run?.modelId === modelId ? { id: run.id, modelId: last.replacedModelId } : null,
  };
  return { id, undoing };
}

/** Oldest first. */
export function modelList(session: Session): ModelList {
  firstModelId(session, BUNDLED_MODEL_ENGINE);
  return {
    models: listModels(session.db()).map(({ id }) => modelInfo(session, id)),
    rollBack: lastActivation(session)?.undoing ?? null,
    lacksBundled: findModelId(session.db(), bundledModel()) === undefined,
  };
}

type Activating = { runId?: number; threads?: number; alongside?: () => void };

/** Makes a model score its engine's new searches, and rank the run `runId`: both, and `alongside`, or nothing. */
export async function activateModel(
  session: Session,
  name: ModelName,
  controls: JobControls,
  { runId, threads, alongside }: Activating = {},
): Promise<void> {
  const { id: modelId, engine } = requireModel(session, name);
  const record = (replacedModelId: number | null) => {
    alongside?.();
    const reranks = runId !== undefined && replacedModelId !== modelId;
    if (reranks || defaultModelId(session, engine) !== modelId)
      addActivation(session.db(), { engine, modelId, runId: reranks ? runId : null, replacedModelId });
  };
  if (runId === undefined) record(null);
  else await rankRunWith(session, runId, modelId, controls, threads, record);
}

export function startActivation(session: Session, name: ModelName, order: Omit<Activating, "alongside">): Job<void> {
  const { id, engine } = requireModel(session, name);
  const run = order.runId === undefined ? undefined : requireRun(session, order.runId);
  if (run && run.settings.engine !== engine) {
    throw new InputError(
      `Model ${id} learned from the ${engine} search's triggers, and run ${run.id} is a ${run.settings.engine} search. Train a model on that run.`,
    );
  }
  return session.jobs.start("score", run?.id ?? null, (controls) => activateModel(session, id, controls, order));
}

/** Undoes the last activation, and the ranking that came with it. The model and its scores stay. */
export function startRollBack(session: Session): Job<RollBack> {
  const last = session.exists() ? lastActivation(session) : undefined;
  if (!last) throw new InputError("There is nothing to roll back: no model has been activated in this workspace.");
  const { run } = last.undoing;
  const undo = () => removeActivation(session.db(), last.id);
  return session.jobs.start("score", run?.id ?? null, async (controls) => {
    if (run) await rankRunWith(session, run.id, run.modelId ?? "none", controls, undefined, undo);
    else undo();
    return last.undoing;
  });
}

function fileOf(session: Session, name: ModelName): ClassifierFile {
  const model = requireModel(session, name);
  const parentHash = model.parentId === null ? model.card.parentHash : requireModel(session, model.parentId).hash;
  const card = { ...model.card, name: model.name, engine: model.engine, parentHash };
  return { ...classifierOf(session.db(), model.id), card };
}

export function modelBytes(session: Session, name: ModelName): Uint8Array {
  return encodeClassifier(fileOf(session, name));
}

export function exportModel(session: Session, name: ModelName, path: string, overwrite: boolean): ModelInfo {
  const file = fileOf(session, name);
  if (existsSync(path) && !overwrite) throw new InputError(`${path} exists. Name another file, or give --force.`);
  writeClassifierFile(path, file);
  return modelInfo(session, name);
}

/** It is not activated. `isNew` is false if the workspace had these weights already. */
export function importModel(session: Session, path: string): { model: ModelInfo; isNew: boolean } {
  const file = readClassifierFile(path);
  const { card } = file;
  const engine = ENGINE_NAMES.find((known) => known === (card.engine ?? BUNDLED_MODEL_ENGINE));
  if (!engine) throw new InputError(`${path} is for a search that this Flyby does not have. Update Flyby.`);
  firstModelId(session, BUNDLED_MODEL_ENGINE);
  const db = session.db();
  const isNew = findModelId(db, file) === undefined;
  const name = (typeof card.name === "string" && card.name.trim()) || basename(path, extname(path));
  const parentId = listModels(db).find(({ hash }) => hash === card.parentHash)?.id ?? null;
  const id = addModel(db, { ...file, name: name.slice(0, MOST_NAME_CHARACTERS), origin: "imported", engine, parentId });
  return { model: modelInfo(session, id), isNew };
}
