import { InputError } from "../input-error.ts";
import { Random } from "../numerics/random.ts";
import { adamStep, cosineDecay } from "./adam.ts";
import { INPUT_PIXELS, initialModel, type Model } from "./architecture.ts";
import { type BatchResult, backpropagateInShards, type ShardThread } from "./backpropagation.ts";
import { type Examples, gatherShifted } from "./examples.ts";
import { addToTally, emptyTally, meansOf } from "./loss.ts";
import { Predictor } from "./predictor.ts";
import {
  type Checkpoint,
  type EpochReport,
  settingsOf,
  type TrainingPlan,
  type TrainingProgress,
} from "./training-plan.ts";

const STATISTICS_RATE = 0.1;
const VALIDATION_BATCH = 32;

export interface TrainingHooks {
  /** From an earlier run of the same plan. */
  resumeFrom?: Checkpoint;
  shardThreads?: ShardThread[];
  /** After every batch. `state` is live: save or copy it within the call. */
  onStep?(progress: TrainingProgress, state: Checkpoint): void;
  /** Called between batches. It cancels by throwing. */
  throwIfCancelled?(): void;
}

function startingState(weights: Float32Array): Checkpoint {
  const moments = { mean: new Float32Array(weights.length), square: new Float32Array(weights.length) };
  return { step: 0, weights: weights.slice(), moments, tally: emptyTally(), history: [] };
}

function blendStatistics(weights: Float32Array, statistics: BatchResult["statistics"], rate: number): void {
  for (const { start, values } of statistics) {
    for (const [i, value] of values.entries()) weights[start + i]! += rate * (value - weights[start + i]!);
  }
}

function validate(model: Model, { images, targets, weights }: Examples, hooks: TrainingHooks) {
  const predictor = new Predictor(model);
  const tally = emptyTally();
  try {
    for (let first = 0; first < targets.length; first += VALIDATION_BATCH) {
      hooks.throwIfCancelled?.();
      const logits = predictor.logits(images.subarray(first * INPUT_PIXELS, (first + VALIDATION_BATCH) * INPUT_PIXELS));
      for (const [i, logit] of logits.entries())
        addToTally(tally, logit, targets[first + i]!, weights?.[first + i] ?? 1);
    }
  } finally {
    predictor.dispose();
  }
  const { loss, accuracy } = meansOf(tally);
  return { validationLoss: loss, validationAccuracy: accuracy };
}

/** Adam with cosine decay on the weighted cross-entropy. It blocks its thread, and needs a loaded backend. */
export function train(plan: TrainingPlan, hooks: TrainingHooks = {}): { model: Model; history: EpochReport[] } {
  const { epochs, batchSize, learningRate, maxShiftColumns } = settingsOf(plan);
  const { from, training, validation, seed } = plan;
  const fromScratch = typeof from === "string";
  const initial = fromScratch ? initialModel(from, seed) : from;
  const state = hooks.resumeFrom ? structuredClone(hooks.resumeFrom) : startingState(initial.weights);
  const model = { architecture: initial.architecture, weights: state.weights };

  const count = training.targets.length;
  const weightOf = (index: number) => training.weights?.[index] ?? 1;
  // Against the whole set's mean, not the batch's own, so that a heavy example does count for more.
  const batchWeight = (batchSize * (training.weights?.reduce((sum, weight) => sum + weight, 0) ?? count)) / count;
  const stepsPerEpoch = Math.ceil(count / batchSize);
  const steps = epochs * stepsPerEpoch;
  const gradient = new Float32Array(model.weights.length);
  const threads = hooks.shardThreads ?? [];
  let order: number[] | undefined;

  while (state.step < steps) {
    hooks.throwIfCancelled?.();
    const { step } = state;
    const epoch = Math.floor(step / stepsPerEpoch) + 1;
    order ??= new Random(seed, "order", epoch).shuffle(Array.from({ length: count }, (_, index) => index));
    const first = (step % stepsPerEpoch) * batchSize;
    const chosen = order.slice(first, first + batchSize);
    const images = gatherShifted(training.images, chosen, maxShiftColumns, new Random(seed, "shift", step));
    const targets = chosen.map((index) => training.targets[index]!);
    const shares = chosen.map((index) => weightOf(index) / batchWeight);

    const { logits, statistics } = backpropagateInShards(model, { images, targets, shares }, gradient, threads);
    adamStep(model.weights, gradient, state.moments, step, learningRate * cosineDecay(step, steps));
    // A new model's running statistics are placeholders, which the first batch replaces outright.
    const rate = fromScratch ? Math.max(STATISTICS_RATE, 1 / (step + 1)) : STATISTICS_RATE;
    blendStatistics(model.weights, statistics, (rate * chosen.length) / Math.min(batchSize, count));
    for (const [i, logit] of logits.entries()) addToTally(state.tally, logit, targets[i]!, weightOf(chosen[i]!));
    state.step++;

    const epochEnds = state.step % stepsPerEpoch === 0;
    if (!logits.every(Number.isFinite) || (epochEnds && !model.weights.every(Number.isFinite))) {
      throw new InputError(`Training diverged in epoch ${epoch}. Try a learning rate below ${learningRate}.`);
    }
    const means = { epoch, ...meansOf(state.tally) };
    if (epochEnds) {
      state.history = [...state.history, { ...means, ...(validation && validate(model, validation, hooks)) }];
      state.tally = emptyTally();
      order = undefined;
    }
    hooks.onStep?.({ step: state.step, steps, ...means, history: state.history }, state);
  }
  return { model, history: state.history };
}
