// Whole processes, measured from outside (wall time) and by their own last words (CPU time and peak memory).
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { EngineName } from "../../core/search/engines.ts";
import type { SearchSettings } from "../../core/search/settings.ts";

export type Cost = {
  wallSeconds: number;
  cpuSeconds: number;
  peakBytes: number /** Of Node's main thread, which alone writes. */;
  mainSeconds?: number;
};

type Searched = {
  /** The peer's own timing of its search, without start-up and reading. */
  seconds?: number;
  searchedSeconds: number;
  backgroundSeconds?: number;
  backgroundTriggers?: number;
  triggers: unknown[];
  settings?: SearchSettings;
};

export type Measurement = Cost & Searched;

const ROOT = join(import.meta.dirname, "../..");
export const PEER = join(process.env.FLYBY_SHARED ?? join(ROOT, "../shared"), "peer/trigger.py");

const NODE_REPORT = `
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const { user, system } = process.threadCpuUsage();
  writeSync(3, JSON.stringify({ mainSeconds: (user + system) / 1e6, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakBytes: 1024 * maxRSS }));
});`;

const PYTHON_REPORT = `
import json, os, resource, runpy, sys
sys.argv.pop(0)
runpy.run_path(sys.argv[0], run_name="__main__")
used = resource.getrusage(resource.RUSAGE_SELF)
peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
os.write(3, json.dumps({"cpuSeconds": used.ru_utime + used.ru_stime, "peakBytes": peak}).encode())`;

function allowedCores(): number[] {
  if (process.platform !== "linux" || spawnSync("taskset", ["--version"]).status !== 0) return [];
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1] ?? "";
  return list.split(",").flatMap((range) => {
    const [low = 0, high = low] = range.split("-").map(Number);
    return Array.from({ length: high - low + 1 }, (_, i) => low + i);
  });
}

/** Empty where a process cannot be held to its cores. Node's main thread and collector then run beside the worker. */
export const CORES = allowedCores();

function measure<T>(cores: number, command: string[]): Cost & { answer: T } {
  const [program = "", ...args] = CORES.length ? ["taskset", "-c", CORES.slice(0, cores).join(), ...command] : command;
  // These would hold the peer's BLAS to kernels slower than the processor's own.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const startMs = performance.now();
  const { status, output, error } = spawnSync(program, args, {
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    maxBuffer: 2 ** 28,
  });
  const wallSeconds = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`${command[0]} failed: ${error?.message ?? output[2]}`);
  return { answer: JSON.parse(output[1]!), ...JSON.parse(output[3]!), wallSeconds };
}

/** Any command of Flyby's; `answer` is its JSON. */
export function measureCommand<T>(cores: number, ...args: string[]): Cost & { answer: T } {
  return measureCheckout(ROOT, cores, ...args);
}

/** The same, of another built checkout. */
export function measureCheckout<T>(root: string, cores: number, ...args: string[]): Cost & { answer: T } {
  const report = `data:text/javascript,${encodeURIComponent(NODE_REPORT)}`;
  return measure(cores, [process.execPath, "--import", report, join(root, "build/flyby.mjs"), ...args, "--json"]);
}

/** `flyby search` into a new workspace. */
export function measureFlyby(
  files: readonly string[],
  slides: number,
  threads: number,
  engine: EngineName = "correlation",
): Measurement {
  const folder = mkdtempSync(join(tmpdir(), "flyby-bench-"));
  try {
    const { answer, ...cost } = measureCommand<Searched>(
      threads,
      ...["search", ...files, "--workspace", join(folder, "bench.flyby"), "--engine", engine, "--model", "none"],
      ...["--slides", String(slides), "--threads", String(threads)],
    );
    return { ...answer, ...cost };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function measurePython(python: string, script: string, ...args: string[]): Measurement {
  const { answer, ...cost } = measure<Searched>(1, [python, "-c", PYTHON_REPORT, script, ...args]);
  return { ...answer, ...cost };
}

export function measurePeer(python: string, engine: string, files: readonly string[], slides: number): Measurement {
  return measurePython(python, PEER, "--engine", engine, "--slides", String(slides), ...files);
}

export function canImport(python: string, modules: string): boolean {
  return spawnSync(python, ["-c", `import ${modules}`]).status === 0;
}
