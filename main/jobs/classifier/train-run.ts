import { rmSync } from "node:fs";
import type { Classifier } from "../../../core/classifier/cross-fit.ts";
import { FOLDS, joinTrainedSpans } from "../../../core/classifier/folds.ts";
import type { RetrainingSettings } from "../../../core/classifier/retraining-settings.ts";
import type { EpochReport } from "../../../core/classifier/training-plan.ts";
import { countRoles, hasBothClasses, type Role } from "../../../core/classifier/training-set.ts";
import { InputError } from "../../../core/input-error.ts";
import { addModel, classifierOf, listModels } from "../../store/models.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { TrainingRequest } from "../../store/training.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import { Pool } from "../pool/pool.ts";
import { type Fold, loadExamples, planTrainingSet, type TrainingSet } from "./train-examples.ts";
import { trainOnWorker } from "./training.ts";

/** A trigger's time moves about this much from one slide to the next. */
const MOST_SHIFT_COLUMNS = 2;
const LIVE_STEP_EPOCHS = 0.02;
const CHECKPOINT_SECONDS = { overlay: 2, compact: 2, resnet50: 60 };

export type RetrainedCard = {
  description: string;
  settings: RetrainingSettings;
  backend: string;
  /** For each fold. One that had nothing to learn from has no history, and is its parent's. */
  folds: { examples: Record<Role, number>; history: EpochReport[] }[];
  /** How many of the labels that it learned from are by each author. */
  labelsBy: Record<string, number>;
  guardedLabels: number;
  digest: string;
};

/** A fold's finished epochs, and its mean loss and accuracy as the next goes on, where `epoch` has a fraction. */
export type LiveCurve = { history: EpochReport[]; underway: EpochReport[] };

export type Retraining = JobControls & { threads?: number; onCurve(fold: number, curve: LiveCurve): void };

/** Beside the workspace, and only until a training ends: a ResNet-50's checkpoints are too large to keep in it. */
const checkpointFolderOf = (db: Workspace) => `${db.name}.training`;

export function removeCheckpoints(db: Workspace): void {
  rmSync(checkpointFolderOf(db), { recursive: true, force: true });
}

function checkTrainingSet({ folds }: TrainingSet, run: StoredRun, isFromScratch: boolean): void {
  const wanting = folds.filter(({ examples }) => !hasBothClasses(examples));
  if (wanting.length < (isFromScratch ? 1 : folds.length)) return;
  const lack = wanting.some(({ examples }) => examples.some(({ target }) => target === 0))
    ? "no injection that triggered. Inject more"
    : "no slide trigger and no label. Search more data, or with more slides";
  throw new InputError(`Run ${run.id} has too little to learn from: a fold's half of it holds ${lack}.`);
}

async function loadFold(db: Workspace, { examples, validation }: Fold, { signal, threads }: Retraining) {
  const pool = new Pool(threads);
  const close = () => void pool.close();
  signal.addEventListener("abort", close);
  try {
    return {
      training: await loadExamples(db, examples, pool),
      validation: validation.length > 0 ? await loadExamples(db, validation, pool) : undefined,
    };
  } finally {
    signal.removeEventListener("abort", close);
    await pool.close();
  }
}

function labelsByAuthor({ folds }: TrainingSet): Record<string, number> {
  const learned = folds.flatMap(({ examples }) => (hasBothClasses(examples) ? examples : []));
  const labels = [...new Set(learned.map(({ trigger }) => trigger))].flatMap(({ label }) => label ?? []);
  return Object.fromEntries([...Map.groupBy(labels, ({ author }) => author)].map(([by, own]) => [by, own.length]));
}

/**
 * Trains two folds on alternate blocks of a run, and keeps them as one model. After a kill or a cancel, the same
 * request carries on to the same weights. `isNew` is false if the workspace already had the model asked for.
 */
export async function retrain(
  db: Workspace,
  run: StoredRun,
  { parentId, settings, name, fresh }: TrainingRequest,
  controls: Retraining,
): Promise<{ modelId: number; isNew: boolean }> {
  const { signal, report, threads } = controls;
  const { architecture, epochs, learningRate } = settings;
  const parent = parentId === null ? undefined : classifierOf(db, parentId);
  const starts = FOLDS.map((fold) => parent?.folds[fold] ?? parent?.folds[0]);
  const inherited = starts.map((start) => start?.trainedSpans ?? []);
  const trainingSet = db.transaction(planTrainingSet)(db, run, inherited, settings);
  checkTrainingSet(trainingSet, run, !parent);
  const known = listModels(db).find(
    (model) =>
      model.origin === "trained" &&
      model.card.digest === trainingSet.digest &&
      (model.parentId === parentId || (model.id === parentId && !fresh)),
  );
  if (known) return { modelId: known.id, isNew: false };

  const sizes = trainingSet.folds.map(({ examples }) => (hasBothClasses(examples) ? examples.length : 0));
  const progress = (fold: number, share: number) =>
    report({ stage: "Training", done: fold * sizes[0]! + share * sizes[fold]!, total: sizes[0]! + sizes[1]! });
  const trainedFolds: Classifier["folds"] = [];
  const folds: RetrainedCard["folds"] = [];
  let backend = "";
  for (const [index, fold] of trainingSet.folds.entries()) {
    const start = starts[index];
    if (start && sizes[index] === 0) {
      trainedFolds.push(start);
      folds.push({ examples: countRoles([]), history: [] });
      continue;
    }
    signal.throwIfAborted();
    progress(index, 0);
    const plan = {
      ...(await loadFold(db, fold, controls)),
      from: start ? { architecture, weights: start.weights } : architecture,
      // From scratch both folds start alike, so that their logits come out on much the same scale.
      seed: settings.seed,
      epochs,
      learningRate,
      maxShiftColumns: MOST_SHIFT_COLUMNS,
    };
    let underway: EpochReport[] = [];
    const trained = await trainOnWorker(plan, {
      signal,
      threads,
      checkpointFolder: checkpointFolderOf(db),
      checkpointSeconds: CHECKPOINT_SECONDS[architecture],
      keepsCheckpoint: true,
      onProgress({ step, steps, loss, accuracy, history }) {
        const epoch = (epochs * step) / steps;
        if (epoch - (underway.at(-1)?.epoch ?? 0) >= LIVE_STEP_EPOCHS) underway.push({ epoch, loss, accuracy });
        underway = underway.filter((point) => point.epoch > history.length);
        controls.onCurve(index, { history, underway });
        progress(index, step / steps);
      },
    });
    controls.onCurve(index, { history: trained.history, underway: [] });
    const learned = fold.spans.map((span) => ({ ...span, simulation: run.simulation }));
    trainedFolds.push({ weights: trained.model.weights, trainedSpans: joinTrainedSpans(inherited[index]!, learned) });
    folds.push({ examples: countRoles(fold.examples), history: trained.history });
    backend = trained.backend.description;
  }

  const how = parent ? "Fine-tuned" : "Trained from scratch";
  const { guardedLabels, digest } = trainingSet;
  const description = `${how} on ${run.simulation === null ? "real data" : `simulated data (${run.simulation})`}.`;
  const card: RetrainedCard = {
    ...{ description, settings, backend, folds, guardedLabels, digest },
    labelsBy: labelsByAuthor(trainingSet),
  };
  const model = { architecture, folds: trainedFolds, card, parentId, engine: run.settings.engine };
  return {
    modelId: addModel(db, { ...model, name: name ?? `${how} on run ${run.id}`, origin: "trained" }),
    isNew: true,
  };
}
