import { createHash } from "node:crypto";
import { ARCHITECTURE_NAMES, type ArchitectureName, weightCount } from "../../core/classifier/architecture.ts";
import type { Classifier, TrainedSpan } from "../../core/classifier/cross-fit.ts";
import { InputError } from "../../core/input-error.ts";
import type { EngineName } from "../../core/search/engines.ts";
import { BUNDLED_MODEL_ENGINE } from "../../core/search/engines.ts";
import { blobToFloats, inTransaction, toBlob, type Workspace } from "./workspace.ts";

export type ModelOrigin = "bundled" | "trained" | "imported";
export type NewModel = Classifier & {
  name: string;
  origin: ModelOrigin;
  parentId: number | null;
  /** The search whose triggers it learned from; by default the correlation search. */
  engine?: EngineName;
  card: Record<string, unknown>;
};
export type StoredModel = Omit<NewModel, "folds"> & {
  id: number;
  hash: string;
  createdAt: string;
  engine: EngineName;
};

export function hashOfClassifier({ architecture, folds }: Classifier): string {
  return folds
    .reduce((hash, { weights }) => hash.update(toBlob(weights)), createHash("sha256").update(architecture))
    .digest("hex");
}

/** Oldest first, without their weights. */
export function listModels(db: Workspace): StoredModel[] {
  return db
    .prepare<[], Omit<StoredModel, "card"> & { card: string }>(
      `SELECT id, hash, name, origin, parent_id AS parentId, architecture, engine, card, created_at AS createdAt
       FROM models ORDER BY id`,
    )
    .all()
    .map((row) => ({ ...row, card: JSON.parse(row.card) }));
}

export function findModelId(db: Workspace, classifier: Classifier): number | undefined {
  return db.prepare<[string], number>("SELECT id FROM models WHERE hash = ?").pluck().get(hashOfClassifier(classifier));
}

/** Gives its id, also if the workspace already has it. */
export function addModel(db: Workspace, model: NewModel): number {
  return inTransaction(db, () => {
    const known = findModelId(db, model);
    if (known !== undefined) return known;
    const row = {
      ...model,
      engine: model.engine ?? BUNDLED_MODEL_ENGINE,
      hash: hashOfClassifier(model),
      card: JSON.stringify(model.card),
      createdAt: new Date().toISOString(),
    };
    const { lastInsertRowid: id } = db
      .prepare(
        `INSERT INTO models (hash, name, origin, parent_id, architecture, engine, card, created_at)
         VALUES (@hash, @name, @origin, @parentId, @architecture, @engine, @card, @createdAt)`,
      )
      .run(row);
    const insert = db.prepare("INSERT INTO networks VALUES (?, ?, ?, ?)");
    for (const [fold, { trainedSpans, weights }] of model.folds.entries())
      insert.run(id, fold, JSON.stringify(trainedSpans), toBlob(weights));
    return Number(id);
  });
}

/** What each of a model's folds learned from. */
export function trainedSpansOf(db: Workspace, modelId: number): { trainedSpans: TrainedSpan[] }[] {
  const texts = db
    .prepare<[number], string>("SELECT trained_spans FROM networks WHERE model_id = ? ORDER BY fold")
    .pluck();
  return texts.all(modelId).map((text) => ({ trainedSpans: JSON.parse(text) }));
}

export function classifierOf(db: Workspace, modelId: number): Classifier {
  const architecture = db
    .prepare<[number], ArchitectureName>("SELECT architecture FROM models WHERE id = ?")
    .pluck()
    .get(modelId);
  if (!architecture) throw new InputError(`${db.name} holds no model ${modelId}.`);
  const blobs = db
    .prepare<[number], Buffer>("SELECT weights FROM networks WHERE model_id = ? ORDER BY fold")
    .pluck()
    .all(modelId);
  const isWhole =
    ARCHITECTURE_NAMES.includes(architecture) &&
    blobs.length > 0 &&
    blobs.every((blob) => blob.length === 4 * weightCount(architecture));
  if (!isWhole)
    throw new InputError(
      `${db.name}: model ${modelId} is damaged, or of an architecture that this Flyby does not have.`,
    );
  return {
    architecture,
    folds: trainedSpansOf(db, modelId).map((own, fold) => ({ ...own, weights: blobToFloats(blobs[fold]!) })),
  };
}
