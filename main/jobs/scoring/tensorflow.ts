import { createRequire } from "node:module";
import { InputError } from "../../../core/input-error.ts";
import { checkNativeInstall, GPU_NEEDS, NATIVE_PACKAGE, nativeFailureOf } from "./native-needs.ts";

// Set on import, because the native library sees only what the main thread puts in the environment.
// Whatever starts workers that load TensorFlow imports this file too, which costs nothing.
process.env.TF_CPP_MIN_LOG_LEVEL ??= "3";
process.env.TF_ENABLE_ONEDNN_OPTS ??= "0";
process.env.TF_FORCE_GPU_ALLOW_GROWTH ??= "true";

const require = createRequire(import.meta.url);

export type BackendName = "native" | "wasm";
export type BackendChoice = BackendName | "auto";

export interface Backend {
  name: BackendName;
  /** For the user to read. */
  description: string;
  /** Why the native backend was passed over, if it was tried. */
  nativeFailure?: string;
  /** Why no GPU is used, and what it would take. Absent on a GPU, and where the user chose WebAssembly. */
  advice?: string;
}

type TensorFlow = typeof import("@tensorflow/tfjs-core");

export function configuredBackend(): BackendChoice {
  const choice = process.env.FLYBY_BACKEND?.trim().toLowerCase() || "auto";
  if (choice === "auto" || choice === "native" || choice === "wasm") return choice;
  throw new InputError(`FLYBY_BACKEND is "${process.env.FLYBY_BACKEND}". Set it to auto, native or wasm.`);
}

async function startNative(tf: TensorFlow): Promise<Backend> {
  checkNativeInstall(require.resolve(`${NATIVE_PACKAGE}/package.json`));
  // The package still calls these two, which Node 23 removed.
  const util = require("node:util") as Record<string, unknown>;
  util.isNullOrUndefined ??= (value: unknown) => value === null || value === undefined;
  util.isArray ??= Array.isArray;
  require(NATIVE_PACKAGE);
  if (!(await tf.setBackend("tensorflow"))) throw new Error("it did not start");
  const { isUsingGpuDevice } = tf.backend() as { isUsingGpuDevice?: boolean };
  if (isUsingGpuDevice) return { name: "native", description: "native TensorFlow on the GPU" };
  const advice = `TensorFlow found no GPU that it can use. ${GPU_NEEDS} With TF_CPP_MIN_LOG_LEVEL=0 it names what it misses.`;
  return { name: "native", description: "native TensorFlow on the CPU", advice };
}

async function startWebAssembly(tf: TensorFlow): Promise<Backend> {
  require("@tensorflow/tfjs-backend-wasm");
  // Its loader adds handlers that rethrow every stray error, over the heads of the program's own.
  const emitter: NodeJS.EventEmitter = process;
  const before = ["uncaughtException", "unhandledRejection"].map((event) => ({ event, own: emitter.listeners(event) }));
  const started = await tf.setBackend("wasm");
  for (const { event, own } of before) {
    for (const listener of emitter.listeners(event)) {
      if (!own.includes(listener)) emitter.off(event, listener as () => void);
    }
  }
  if (!started) throw new Error("TensorFlow's WebAssembly backend did not start.");
  return { name: "wasm", description: "WebAssembly" };
}

async function start(choice: BackendChoice): Promise<Backend> {
  const tf = require("@tensorflow/tfjs-core") as TensorFlow;
  tf.enableProdMode(); // No banners.
  if (choice === "wasm") return startWebAssembly(tf);
  try {
    return await startNative(tf);
  } catch (error) {
    const nativeFailure = nativeFailureOf(error);
    if (choice === "native") throw new InputError(`${nativeFailure} Or set FLYBY_BACKEND to wasm.`);
    return { ...(await startWebAssembly(tf)), nativeFailure, advice: `${nativeFailure} ${GPU_NEEDS}` };
  }
}

let current: { choice: BackendChoice; backend: Promise<Backend> } | undefined;

/** Call before a thread scores or trains. Asking again is free; a Network must not outlive a change of backend. */
export async function loadTensorFlow(choice = configuredBackend()): Promise<Backend> {
  if (current?.choice !== choice) current = { choice, backend: start(choice) };
  return current.backend;
}
