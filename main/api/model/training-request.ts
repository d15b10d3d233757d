import type { ArchitectureName } from "../../../core/classifier/architecture.ts";
import { FINE_TUNING, FROM_SCRATCH, type RetrainingSettings } from "../../../core/classifier/retraining-settings.ts";
import { InputError } from "../../../core/input-error.ts";
import { activeModelId } from "../../store/activations.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { TrainingRequest } from "../../store/training.ts";
import { labelledTimes } from "../../store/training-triggers.ts";
import { countTriggers } from "../../store/triggers.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { type ModelName, requireModel } from "./models.ts";
import { learnsOwnRank } from "./relearning.ts";

/**
 * By default it fine-tunes the active model on the latest run, and activates the result. A run that has a learned
 * rank of its own relearns that instead, unless the order says something that only a model has.
 */
export type TrainingOrder = Partial<RetrainingSettings> &
  Partial<Pick<TrainingRequest, "runId" | "name" | "activate" | "fresh">> & {
    from?: ModelName | "scratch";
    threads?: number;
  };

const ONLY_OF_A_MODEL = [
  "from",
  "architecture",
  "epochs",
  "learningRate",
  "labelWeight",
  "mostExamples",
  "name",
] as const;

function parentOf(session: Session, run: StoredRun, from: TrainingOrder["from"], wanted?: ArchitectureName) {
  if (from === "scratch") return undefined;
  const parent = requireModel(session, from ?? activeModelId(session.db(), run.settings.engine) ?? "bundled");
  if (wanted === undefined || wanted === parent.architecture) return parent;
  // Scripts say "compact" for the small model that ships with Flyby, and mean to fine-tune it.
  if (wanted === "compact" && parent.architecture === "overlay") return parent;
  if (from === undefined) return undefined;
  throw new InputError(
    `Model ${parent.id} has the ${parent.architecture} architecture. ${wanted} must start from scratch.`,
  );
}

export function requestOf(session: Session, order: TrainingOrder): TrainingRequest {
  const run = requireRun(session, order.runId);
  if (run.status !== "finished")
    throw new InputError(`Run ${run.id} is not finished (${run.status}). Finish it, then train on it.`);
  const db = session.db();
  if (countTriggers(db, run.id).background === 0 && labelledTimes(db, run.simulation).length === 0) {
    throw new InputError(
      `Run ${run.id} has no slide trigger and no label to learn noise from. Search more data, or with more slides.`,
    );
  }
  const learns = learnsOwnRank(run) && ONLY_OF_A_MODEL.every((key) => order[key] === undefined) ? "rank" : "model";
  const parent = learns === "model" ? parentOf(session, run, order.from, order.architecture) : undefined;
  const defaults = parent || learns === "rank" ? FINE_TUNING : FROM_SCRATCH;
  const given = Object.entries(defaults).map(([key, value]) => [key, order[key as keyof RetrainingSettings] ?? value]);
  const settings = { ...Object.fromEntries(given), ...(parent && { architecture: parent.architecture }) };
  const { name, activate = true, fresh = false } = order;
  return { runId: run.id, learns, parentId: parent?.id ?? null, settings, name, activate, fresh };
}
