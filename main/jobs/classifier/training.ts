import { Worker } from "node:worker_threads";
import type { Model } from "../../../core/classifier/architecture.ts";
import {
  type EpochReport,
  settingsOf,
  type TrainingPlan,
  type TrainingProgress,
} from "../../../core/classifier/training-plan.ts";
import { InputError, isInputError } from "../../../core/input-error.ts";
import { installedPath } from "../../installation/paths.ts";
import { defaultThreads } from "../pool/pool.ts";
import { type Backend, type BackendChoice, configuredBackend } from "../scoring/tensorflow.ts";

const CHECKPOINT_SECONDS = 30;

export interface TrainingOptions {
  signal?: AbortSignal;
  backend?: BackendChoice;
  /** At most this many, on WebAssembly. The result is the same for any number. */
  threads?: number;
  /** With it, a killed or cancelled training of the same plan carries on. The checkpoint goes on success. */
  checkpointFolder?: string;
  checkpointSeconds?: number;
  /** Leaves a last checkpoint on success too, from which the same plan gives its model at once. */
  keepsCheckpoint?: boolean;
  /** `step` is above 0 when the training resumes. */
  onStart?(start: { backend: Backend; step: number }): void;
  /** A few times a second, and at the end of each epoch. */
  onProgress?(progress: TrainingProgress): void;
}

export interface TrainedModel {
  model: Model;
  history: EpochReport[];
  backend: Backend;
}

export interface TrainingTask {
  plan: TrainingPlan;
  backend: BackendChoice;
  threads: number;
  checkpointFolder: string | undefined;
  checkpointSeconds: number;
  keepsCheckpoint: boolean;
  /** Shared memory, set to 1 to cancel: the busy worker would never read a message. */
  cancelled: Int32Array;
}

export type TrainingMessage =
  | { kind: "start"; backend: Backend; step: number }
  | { kind: "progress"; progress: TrainingProgress }
  | { kind: "done"; trained: TrainedModel };

/**
 * Trains on a thread of its own, and settles once that has ended. Cancelling rejects with the signal's reason.
 * The images are copied to the thread, unless they lie in a SharedArrayBuffer.
 */
export async function trainOnWorker(plan: TrainingPlan, options: TrainingOptions = {}): Promise<TrainedModel> {
  const { signal, checkpointFolder, checkpointSeconds = CHECKPOINT_SECONDS, backend = configuredBackend() } = options;
  signal?.throwIfAborted();
  settingsOf(plan);
  const threads = Math.max(1, options.threads ?? defaultThreads());
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  const checkpoints = { checkpointFolder, checkpointSeconds, keepsCheckpoint: options.keepsCheckpoint ?? false };
  const workerData: TrainingTask = { plan, backend, threads, ...checkpoints, cancelled };
  const worker = new Worker(installedPath("dist/main/classifier-worker.js"), { workerData, execArgv: [] });
  const cancel = () => Atomics.store(cancelled, 0, 1);
  signal?.addEventListener("abort", cancel);

  let trained: TrainedModel | undefined;
  let failure: unknown;
  const fail = (error: unknown) => {
    failure ??= isInputError(error) ? new InputError(error.message) : error;
    cancel();
  };
  worker.on("error", fail);
  worker.on("message", (message: TrainingMessage) => {
    try {
      if (message.kind === "start") options.onStart?.({ backend: message.backend, step: message.step });
      else if (message.kind === "progress") options.onProgress?.(message.progress);
      else trained = message.trained;
    } catch (error) {
      fail(error);
    }
  });
  await new Promise((resolve) => worker.once("exit", resolve));
  signal?.removeEventListener("abort", cancel);
  signal?.throwIfAborted();
  if (failure || !trained) throw failure ?? new Error("The training thread ended with no model.");
  return trained;
}
