// Loaded into `flyby train` before it starts, to kill it just after the second step of one fold has been saved.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { dirname } from "node:path";
import threads, { type WorkerOptions } from "node:worker_threads";

const fold = Number(process.env.FLYBY_TEST_FOLD);

if (threads.isMainThread) {
  // The training thread takes none of the process's flags.
  threads.Worker = class extends threads.Worker {
    constructor(file: string | URL, options?: WorkerOptions) {
      const isTraining = String(file).endsWith("classifier-worker.js");
      super(file, isTraining ? { ...options, execArgv: ["--import", import.meta.url] } : options);
    }
  };
} else if ((threads.workerData as { plan?: unknown } | null)?.plan) {
  // An hour passes at each look at the clock, so a checkpoint is due after every step.
  let nowMs = 0;
  performance.now = () => (nowMs += 3_600_000);
  const { renameSync } = fs;
  let saved = 0;
  fs.renameSync = (from, to) => {
    renameSync(from, to);
    if (fs.readdirSync(dirname(String(to))).length === fold && ++saved === 2) process.kill(process.pid, "SIGKILL");
  };
}
syncBuiltinESMExports();
