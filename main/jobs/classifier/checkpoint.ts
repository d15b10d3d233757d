import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { type Checkpoint, settingsOf, type TrainingPlan } from "../../../core/classifier/training-plan.ts";
import { InputError } from "../../../core/input-error.ts";
import { fileErrorCause } from "../../formats/file-error.ts";

const DIGEST_BYTES = 32;

function digestOf(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}

/** Named for everything in the plan, so that no other training can take it up. */
export function checkpointPath(folder: string, plan: TrainingPlan): string {
  const { from, training, validation, seed } = plan;
  const [architecture, weights] = typeof from === "string" ? [from] : [from.architecture, from.weights];
  const hash = createHash("sha256").update(JSON.stringify([architecture, seed, settingsOf(plan)]));
  const arrays = [training, validation].flatMap((set) => [set?.images, set?.targets, set?.weights]);
  for (const array of [weights, ...arrays]) hash.update(`/${array?.byteLength}/`).update(array ?? "");
  return join(folder, `training-${hash.digest("hex").slice(0, 32)}.checkpoint`);
}

/** By renaming, so that a kill in the middle leaves the one before. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint): void {
  const bytes = serialize(checkpoint);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.part`, Buffer.concat([digestOf(bytes), bytes]));
    renameSync(`${path}.part`, path);
  } catch (error) {
    throw new InputError(`${dirname(path)}: the training's checkpoint cannot be saved: ${fileErrorCause(error)}`);
  }
}

/** Nothing if it is absent, damaged or from a newer Node: training from the start gives the same model. */
export function readCheckpoint(path: string): Checkpoint | undefined {
  if (!existsSync(path)) return undefined;
  const file = readFileSync(path);
  const bytes = file.subarray(DIGEST_BYTES);
  if (!digestOf(bytes).equals(file.subarray(0, DIGEST_BYTES))) return undefined;
  try {
    return deserialize(bytes) as Checkpoint;
  } catch {
    return undefined;
  }
}

export function removeCheckpoint(path: string): void {
  for (const file of [path, `${path}.part`]) rmSync(file, { force: true });
}
