import { spawnSync } from "node:child_process";
import { readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { checkpointPath } from "../../../main/jobs/classifier/checkpoint.ts";
import { type TrainedModel, trainOnWorker } from "../../../main/jobs/classifier/training.ts";
import { syntheticExamples } from "../../core/classifier/synthetic.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();
const settings = { from: "compact", seed: 1, epochs: 4, batchSize: 8, maxShiftColumns: 2 } as const;
const plan = { ...settings, training: syntheticExamples(32, 1) };
const epochsReported = new Set<number>();
let whole: TrainedModel;

beforeAll(async () => {
  whole = await trainOnWorker(plan, {
    backend: "wasm",
    onProgress: ({ history }) => epochsReported.add(history.length),
  });
});

async function cancelEarly(checkpointFolder: string): Promise<void> {
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  const training = trainOnWorker(plan, { backend: "wasm", checkpointFolder, signal: controller.signal, onProgress });
  await expect(training).rejects.toMatchObject({ name: "AbortError" });
}

/** Gives the step at which it began. */
async function expectToFinishAlike(checkpointFolder: string): Promise<number> {
  let firstStep = Number.NaN;
  const onStart = ({ step }: { step: number }) => {
    firstStep = step;
  };
  expect(await trainOnWorker(plan, { backend: "wasm", checkpointFolder, onStart })).toEqual(whole);
  expect(readdirSync(checkpointFolder)).toEqual([]);
  return firstStep;
}

describe("training on a worker", () => {
  it("reports every epoch, and its backend", () => {
    expect([...epochsReported].filter(Boolean)).toEqual([1, 2, 3, 4]);
    expect(whole.backend.name).toBe("wasm");
  });

  it("gives the same bits on one thread and on two", async () => {
    const sharded = { ...plan, training: syntheticExamples(60, 1), batchSize: 40, epochs: 1 };
    const alone = await trainOnWorker(sharded, { backend: "wasm", threads: 1 });
    expect(await trainOnWorker(sharded, { backend: "wasm", threads: 2 })).toEqual(alone);
  });

  it("carries on after a cancellation", async () => {
    const folder = scratch();
    await cancelEarly(folder);
    expect(await expectToFinishAlike(folder)).toBeGreaterThan(0);
  });

  it("carries on after its process is killed", async () => {
    const folder = scratch();
    const program = `
      const { trainOnWorker } = await import("${import.meta.resolve("../../../main/jobs/classifier/training.ts")}");
      const { syntheticExamples } = await import("${import.meta.resolve("../../core/classifier/synthetic.ts")}");
      await trainOnWorker({ ...${JSON.stringify(settings)}, training: syntheticExamples(32, 1) }, {
        backend: "wasm", checkpointFolder: process.argv[1], checkpointSeconds: 0,
        onProgress: ({ step }) => step > 3 && process.kill(process.pid, "SIGKILL"),
      });`;
    expect(spawnSync(process.execPath, ["--input-type=module", "-e", program, folder]).signal).toBe("SIGKILL");
    expect(await expectToFinishAlike(folder)).toBeGreaterThan(3);
  });

  it("starts afresh when the checkpoint is damaged", async () => {
    const folder = scratch();
    await cancelEarly(folder);
    truncateSync(join(folder, readdirSync(folder)[0]!), 1000);
    expect(await expectToFinishAlike(folder)).toBe(0);
  });

  it("keeps the checkpoints of different plans apart", () => {
    const relabelled = { ...plan.training, targets: plan.training.targets.toReversed() };
    const plans = [plan, { ...plan, seed: 2 }, { ...plan, epochs: 7 }, { ...plan, training: relabelled }];
    expect(new Set(plans.map((each) => checkpointPath("folder", each))).size).toBe(4);
  });

  it("passes on the worker's errors", async () => {
    const from = { ...whole.model, weights: whole.model.weights.map(() => 1e30) };
    await expect(trainOnWorker({ ...plan, from }, { backend: "wasm" })).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringContaining("diverged"),
    });
  });
});
