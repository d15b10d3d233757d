import { InputError } from "../input-error.ts";
import type { AdamMoments } from "./adam.ts";
import { ARCHITECTURE_NAMES, type ArchitectureName, checkWeightCount, type Model } from "./architecture.ts";
import { checkExamples, type Examples } from "./examples.ts";
import type { Tally } from "./loss.ts";

export const TRAINING_DEFAULTS = { epochs: 10, batchSize: 32, learningRate: 0.001, maxShiftColumns: 0 };

/** All that decides the trained weights, on one backend. */
export interface TrainingPlan extends Partial<typeof TRAINING_DEFAULTS> {
  /** A model to fine-tune, or an architecture to train from scratch. */
  from: Model | ArchitectureName;
  training: Examples;
  validation?: Examples;
  seed: number;
}

/** Weighted means. The training figures are gathered while the weights change; the validation's after the epoch. */
export interface EpochReport {
  /** From 1. */
  epoch: number;
  loss: number;
  accuracy: number;
  validationLoss?: number;
  validationAccuracy?: number;
}

export interface TrainingProgress {
  /** Batches done, of `steps` in all epochs. */
  step: number;
  steps: number;
  /** The epoch under way, and its means so far. */
  epoch: number;
  loss: number;
  accuracy: number;
  /** Every finished epoch, also those from before a resumption. */
  history: EpochReport[];
}

/** Enough to carry on: the order of examples and their shifts follow from the seed and the step. */
export interface Checkpoint {
  step: number;
  weights: Float32Array;
  moments: AdamMoments;
  tally: Tally;
  history: EpochReport[];
}

/** Checks the plan, and fills in the defaults. */
export function settingsOf(plan: TrainingPlan): typeof TRAINING_DEFAULTS {
  const architecture = typeof plan.from === "string" ? plan.from : plan.from.architecture;
  if (!ARCHITECTURE_NAMES.includes(architecture)) {
    throw new InputError(`There is no architecture "${architecture}". Choose one of ${ARCHITECTURE_NAMES.join(", ")}.`);
  }
  if (typeof plan.from !== "string") checkWeightCount(plan.from);
  checkExamples(plan.training, "training");
  if (plan.validation) checkExamples(plan.validation, "validation");
  const whole = (key: keyof typeof TRAINING_DEFAULTS, label: string, low: number, high: number) => {
    const value = plan[key] ?? TRAINING_DEFAULTS[key];
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw new InputError(`The ${label} must be a whole number from ${low} to ${high}, not ${value}.`);
  };
  const { learningRate = TRAINING_DEFAULTS.learningRate } = plan;
  if (!(learningRate > 0 && learningRate <= 1)) {
    throw new InputError(`The learning rate must be above 0 and at most 1, not ${learningRate}.`);
  }
  return {
    epochs: whole("epochs", "number of epochs", 1, 1000),
    batchSize: whole("batchSize", "batch size", 1, architecture === "resnet50" ? 64 : 1024),
    maxShiftColumns: whole("maxShiftColumns", "time shift in columns", 0, 10),
    learningRate,
  };
}
