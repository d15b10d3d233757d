import { parentPort, workerData } from "node:worker_threads";
import { shardCount } from "../../../core/classifier/backpropagation.ts";
import { train } from "../../../core/classifier/training.ts";
import { type Checkpoint, settingsOf } from "../../../core/classifier/training-plan.ts";
import { loadTensorFlow } from "../scoring/tensorflow.ts";
import { checkpointPath, readCheckpoint, removeCheckpoint, writeCheckpoint } from "./checkpoint.ts";
import { type ShardTask, serveShards, startShardThread } from "./shards.ts";
import type { TrainingMessage, TrainingTask } from "./training.ts";

const PROGRESS_INTERVAL_MS = 250;

async function runTraining(task: TrainingTask): Promise<void> {
  const { plan } = task;
  const post = (message: TrainingMessage) => parentPort!.postMessage(message);
  const isCancelled = () => Atomics.load(task.cancelled, 0) === 1;

  const backend = await loadTensorFlow(task.backend);
  const architecture = typeof plan.from === "string" ? plan.from : plan.from.architecture;
  const length = Math.min(task.threads, shardCount(architecture, settingsOf(plan).batchSize)) - 1;
  const shardThreads = await Promise.all(Array.from({ length }, () => startShardThread(import.meta.filename)));
  const path = task.checkpointFolder && checkpointPath(task.checkpointFolder, plan);
  const resumeFrom = path ? readCheckpoint(path) : undefined;
  post({ kind: "start", backend, step: resumeFrom?.step ?? 0 });

  let latest: { step: number; state: Checkpoint } | undefined;
  let reportedMs = -Infinity;
  let savedMs = performance.now();
  const result = train(plan, {
    resumeFrom,
    shardThreads,
    throwIfCancelled() {
      if (!isCancelled()) return;
      // During validation the state has moved past the last whole step, and is not fit to save.
      if (path && latest && latest.state.step === latest.step) writeCheckpoint(path, latest.state);
      throw new Error("The training was cancelled.");
    },
    onStep(progress, state) {
      latest = { step: state.step, state };
      const isDue = performance.now() - savedMs >= 1000 * task.checkpointSeconds;
      if (path && (isDue || (task.keepsCheckpoint && progress.step === progress.steps))) {
        writeCheckpoint(path, state);
        savedMs = performance.now();
      }
      if (progress.history.length === progress.epoch || performance.now() - reportedMs >= PROGRESS_INTERVAL_MS) {
        post({ kind: "progress", progress });
        reportedMs = performance.now();
      }
    },
  });
  post({ kind: "done", trained: { ...result, backend } });
  if (path && !task.keepsCheckpoint && !isCancelled()) removeCheckpoint(path);
}

const task = workerData as TrainingTask | ShardTask;
if ("plan" in task) {
  await runTraining(task);
} else {
  await loadTensorFlow("wasm");
  serveShards(task);
  parentPort!.postMessage("ready");
}
