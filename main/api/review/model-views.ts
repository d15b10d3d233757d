import { InputError } from "../../../core/input-error.ts";
import { encodeFloats } from "../../../core/numerics/float-codec.ts";
import { imageInputMaker } from "../../jobs/classifier/score-run.ts";
import { scorerMaker } from "../../jobs/scoring/scorer.ts";
import { searchedSpans } from "../../store/chunks.ts";
import { classifierOf, hashOfClassifier } from "../../store/models.ts";
import { queuedChunks } from "../../store/queue.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { StoredTrigger } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import { chosenModel } from "../runs/model-choice.ts";
import type { Session } from "../session.ts";
import { choicesOf } from "./queue.ts";
import { requireSubject } from "./subjects.ts";
import type { ModelInput, Similarity } from "./types.ts";
import { onWorker } from "./worker.ts";

/** About a second's work, after which the window hears how far it is, and can stop. */
const EMBEDDING_BATCH = 512;

function requireImaged(db: Workspace, run: StoredRun, key: string): StoredTrigger {
  const { trigger } = requireSubject(db, run, key);
  if (!trigger) throw new InputError("Nothing triggered here, so the classifier was given no image.");
  return trigger;
}

async function imagesOf(db: Workspace, run: StoredRun, triggers: readonly StoredTrigger[]): Promise<Uint8Array[]> {
  const inputFor = imageInputMaker(db, run);
  const images = new Map<StoredTrigger, Uint8Array>();
  for (const [chunkIndex, own] of Map.groupBy(triggers, (trigger) => trigger.chunkIndex)) {
    const ids = own.map(({ id }) => id);
    const input = inputFor(chunkIndex, ids);
    const made = input.remake ? await onWorker((pool) => pool.run("completeImages", input)) : input.images;
    for (const [i, trigger] of own.entries()) images.set(trigger, made[i]!);
  }
  return triggers.map((trigger) => images.get(trigger)!);
}

const toBase64 = (image: Uint8Array) => Buffer.from(image).toString("base64");

/** The classifier's images in base64, by key. A subject that did not trigger has none. */
export async function thumbnails(db: Workspace, run: StoredRun, keys: readonly string[]) {
  const found = keys.flatMap((key) => {
    const { trigger } = requireSubject(db, run, key);
    return trigger ? { key, trigger } : [];
  });
  const triggers = found.map(({ trigger }) => trigger);
  const images = await imagesOf(db, run, triggers);
  return Object.fromEntries(found.map(({ key }, i) => [key, toBase64(images[i]!)]));
}

export async function modelInput(db: Workspace, run: StoredRun, key: string): Promise<ModelInput> {
  const trigger = requireImaged(db, run, key);
  const image = (await imagesOf(db, run, [trigger]))[0]!;
  if (run.modelId === null) return { pixels: toBase64(image), saliency: null };
  const classifier = classifierOf(db, run.modelId);
  const windows = searchedSpans(db, run.id).get(trigger.chunkIndex)!;
  const scorer = scorerMaker(classifier, hashOfClassifier(classifier), run.simulation)(windows);
  const saliency = await onWorker((pool) => pool.run("explainImage", { scorer, windows, image }));
  return { pixels: toBase64(image), saliency: encodeFloats(saliency) };
}

/** By trigger id, for the run and model last asked about. */
const keptEmbeddings = new WeakMap<Workspace, { of: string; byId: Map<number, Float32Array> }>();

/** The trigger's own queue, by distance from it in the embedding of the run's model, or else of the active one. */
export async function likeness(session: Session, run: StoredRun, key: string): Promise<Similarity> {
  const db = session.db();
  const trigger = requireImaged(db, run, key);
  if (trigger.kind === "injection") throw new InputError("Only candidates and background triggers can be compared.");
  const { classifier } = (await chosenModel(session, run.modelId ?? undefined))!;
  const hash = hashOfClassifier(classifier);
  const of = `${run.id} ${hash}`;
  if (keptEmbeddings.get(db)?.of !== of) keptEmbeddings.set(db, { of, byId: new Map() });
  const { byId } = keptEmbeddings.get(db)!;

  const choices = choicesOf(db, run, trigger.kind === "zeroLag" ? "candidates" : "background");
  const queued = choices.flatMap(({ choice }) => queuedChunks(db, choice));
  const all = [trigger, ...queued.filter(({ id }) => id !== trigger.id)];
  const missing = all.filter(({ id }) => !byId.has(id));
  if (missing.length > 0) {
    const inputFor = imageInputMaker(db, run);
    const groups = [...Map.groupBy(missing.slice(0, EMBEDDING_BATCH), ({ chunkIndex }) => chunkIndex)].map(
      ([chunkIndex, own]) => ({ chunkIndex, ids: own.map(({ id }) => id) }),
    );
    const chunks = groups.map(({ chunkIndex, ids }) => inputFor(chunkIndex, ids));
    const scorer = scorerMaker(classifier, hash, run.simulation)(run);
    const windows = { startGps: run.startGps, endGps: run.endGps };
    const embeddings = await onWorker((pool) => pool.run("embedImages", { scorer, windows, chunks }));
    const ids = groups.flatMap((group) => group.ids);
    const size = embeddings.length / ids.length;
    for (const [i, id] of ids.entries()) byId.set(id, embeddings.subarray(i * size, (i + 1) * size));
  }
  const left = Math.max(0, missing.length - EMBEDDING_BATCH);
  if (left > 0) return { done: all.length - left, total: all.length, keys: null };
  const own = byId.get(trigger.id)!;
  const keys = all
    .map(({ id }) => ({ id, squares: byId.get(id)!.reduce((sum, value, i) => sum + (value - own[i]!) ** 2, 0) }))
    .sort((a, b) => a.squares - b.squares)
    .map(({ id }) => String(id));
  return { done: all.length, total: all.length, keys };
}
