import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { INPUT_PIXELS, initialModel, parametersOf } from "../../../core/classifier/architecture.ts";
import { backpropagate } from "../../../core/classifier/backpropagation.ts";
import { Predictor, scoreImages } from "../../../core/classifier/predictor.ts";
import { trainOnWorker } from "../../../main/jobs/classifier/training.ts";
import { type BackendName, loadTensorFlow } from "../../../main/jobs/scoring/tensorflow.ts";
import { relativeDistance, syntheticExamples } from "../../core/classifier/synthetic.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const { nativeFailure } = await loadTensorFlow("auto");

function loadInNewProcess(setting: string, more = {}, then = "") {
  const program = `const { loadTensorFlow } = await import("${import.meta.resolve("../../../main/jobs/scoring/tensorflow.ts")}");
    const { name, advice } = await loadTensorFlow(); ${then}
    process.stderr.write(name + " " + process.listenerCount("unhandledRejection"));`;
  const env = { ...process.env, ...more, FLYBY_BACKEND: setting, TF_CPP_MIN_LOG_LEVEL: undefined };
  return spawnSync(process.execPath, ["--input-type=module", "-e", program], { env, encoding: "utf8" });
}

describe("choosing a backend", () => {
  it("prefers the native one, prints nothing, and leaves the handling of errors alone", () => {
    expect(loadInNewProcess("")).toMatchObject({ stdout: "", stderr: nativeFailure ? "wasm 0" : "native 0" });
  });

  it("obeys FLYBY_BACKEND, and refuses a value that it does not know", () => {
    expect(loadInNewProcess("wasm")).toMatchObject({ stdout: "", stderr: "wasm 0" });
    expect(loadInNewProcess("native").stderr).toMatch(nativeFailure ? /does not load.*Install it/ : /^native/);
    expect(loadInNewProcess("cuda").stderr).toMatch(/Set it to auto, native or wasm/);
  });
});

describe.runIf(nativeFailure?.includes("not installed"))("a stand-in for the native package", () => {
  const scratch = useScratchFolders();
  const ON_THE_CPU = `const tf = require(${JSON.stringify(join(import.meta.dirname, "../../../node_modules/@tensorflow/tfjs-core"))});
    tf.registerBackend("tensorflow", () => Object.assign(new tf.KernelBackend(), { isUsingGpuDevice: false }));`;

  it.for([
    ["whose install script was blocked", null, /never downloaded.*install script allowed/],
    ["that the loader refuses", 'throw new Error("libtensorflow.so.2: no such file")', /libtensorflow\.so\.2.*rebuild/],
    ["that finds no GPU", ON_THE_CPU, /found no GPU/],
  ] as const)("%s: says why, and what a GPU needs", ([, code, cause]) => {
    const modules = scratch();
    const folder = join(modules, "@tensorflow/tfjs-node-gpu");
    mkdirSync(join(folder, "lib/napi-v8"), { recursive: true });
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(join(folder, "index.js"), code ?? "process.exit(1)");
    if (code) writeFileSync(join(folder, "lib/napi-v8/tfjs_binding.node"), "");
    const { stdout } = loadInNewProcess("", { NODE_PATH: modules }, "console.log(advice);");
    expect(stdout).toMatch(cause);
    expect(stdout).toContain("CUDA 11.2 and cuDNN 8.1");
  });
});

describe("the native backend", () => {
  // A rectifier that rounds to the other side of zero changes a gradient, and ResNet-50 has millions of them.
  it.for([
    { architecture: "compact", tolerance: 1e-3 },
    { architecture: "resnet50", tolerance: 2e-2 },
  ] as const)("agrees with WebAssembly on $architecture", async ({ architecture, tolerance }, { skip }) => {
    if (nativeFailure) skip(nativeFailure);
    const model = initialModel(architecture, 1);
    const { images } = syntheticExamples(3, 1);
    const resultsOn = async (backend: BackendName) => {
      expect((await loadTensorFlow(backend)).name).toBe(backend);
      const gradient = new Float32Array(model.weights.length);
      const { logits } = backpropagate(model, { images, targets: [0, 1, 0], shares: [0.2, 0.5, 0.3] }, gradient);
      const network = new Predictor(model);
      const scores = network.logits(images);
      const saliency = network.saliency(images.subarray(0, INPUT_PIXELS));
      network.dispose();
      return { gradient, logits, scores, saliency };
    };
    const native = await resultsOn("native");
    const wasm = await resultsOn("wasm");
    expect(relativeDistance(wasm.scores, native.scores)).toBeLessThan(1e-4);
    expect(relativeDistance(wasm.logits, native.logits)).toBeLessThan(1e-4);
    expect(relativeDistance(wasm.saliency, native.saliency)).toBeLessThan(tolerance);
    expect(relativeDistance(wasm.gradient, native.gradient)).toBeLessThan(tolerance);
    for (const { name, start, end } of parametersOf(architecture).filter(({ name }) => name.endsWith(".filter"))) {
      const distance = relativeDistance(wasm.gradient.subarray(start, end), native.gradient.subarray(start, end));
      expect(distance, name).toBeLessThan(tolerance);
    }
  });

  it("trains on a worker, twice alike, and scores an image alike in any batch", async ({ skip }) => {
    if (nativeFailure) skip(nativeFailure);
    const plan = { from: "compact", training: syntheticExamples(40, 1), seed: 1, epochs: 2 } as const;
    const { model, backend } = await trainOnWorker(plan, { backend: "native" });
    expect(backend.name).toBe("native");
    expect((await trainOnWorker(plan, { backend: "native" })).model).toEqual(model);
    await loadTensorFlow("native");
    const { images } = plan.training;
    expect(scoreImages(model, images.subarray(7 * INPUT_PIXELS))).toEqual(scoreImages(model, images).slice(7));
  });
});
