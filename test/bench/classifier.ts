// Speed and memory of each architecture on both backends, on simulated images.
//   npm run script -- test/bench/classifier.ts [--backend wasm|native] [--architecture overlay|compact|resnet50] [--steps N]
import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";
import { ARCHITECTURE_NAMES, type ArchitectureName, INPUT_PIXELS } from "../../core/classifier/architecture.ts";
import { messageOf } from "../../core/input-error.ts";
import { trainOnWorker } from "../../main/jobs/classifier/training.ts";
import { type BackendName, loadTensorFlow } from "../../main/jobs/scoring/tensorflow.ts";
import { syntheticExamples } from "../core/classifier/synthetic.ts";

const BATCH = 32;
const STEPS = {
  overlay: { wasm: 60, native: 60 },
  compact: { wasm: 50, native: 50 },
  resnet50: { wasm: 2, native: 3 },
};

function stopwatch(): (images: number) => string {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  return (images) => {
    const { user, system } = process.cpuUsage(startCpu);
    const rate = (seconds: number) => Number((images / seconds).toPrecision(3));
    return `${rate((performance.now() - startMs) / 1e3)} images/s (${rate((user + system) / 1e6)} per CPU second)`;
  };
}

async function measure(architecture: ArchitectureName, backend: BackendName, steps: number): Promise<void> {
  const startMs = performance.now();
  const { description } = await loadTensorFlow(backend);
  const { Predictor } = await import("../../core/classifier/predictor.ts");
  const { train } = await import("../../core/classifier/training.ts");
  console.log(`${architecture}, ${description}: loads in ${Math.round(performance.now() - startMs)} ms`);

  const training = syntheticExamples(BATCH * steps, 1);
  const losses: number[] = [];
  let rate = stopwatch();
  const { model } = train(
    { from: architecture, training, epochs: 1, seed: 1 },
    { onStep: ({ step, loss }) => losses.push(step * loss - losses.reduce((sum, earlier) => sum + earlier, 0)) },
  );
  console.log(`  trains ${rate(BATCH * steps)}`);
  const shown = losses.filter((_, step) => step % Math.ceil(steps / 12) === 0);
  console.log(`  loss on new batches, over ${steps} steps: ${shown.map((loss) => loss.toPrecision(2)).join(" ")}`);

  const predictor = new Predictor(model);
  const images = training.images.subarray(0, BATCH * INPUT_PIXELS);
  predictor.logits(images);
  const calls = architecture !== "resnet50" ? 100 : 1;
  rate = stopwatch();
  for (let call = 0; call < calls; call++) predictor.logits(images);
  console.log(`  scores ${rate(BATCH * calls)}`);
  console.log(`  peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`);

  if (architecture === "resnet50" || backend !== "wasm") return;
  const onStart = () => {
    rate = stopwatch();
  };
  await trainOnWorker({ from: architecture, training, epochs: 2, seed: 1 }, { backend, threads: 2, onStart });
  console.log(`  trains on two threads ${rate(2 * BATCH * steps)}`);
}

const text = { type: "string" } as const;
const { values } = parseArgs({ options: { backend: text, architecture: text, steps: text }, strict: false });
const cases = ARCHITECTURE_NAMES.flatMap((architecture) =>
  (["wasm", "native"] as const).map((backend) => ({ architecture, backend })),
).filter(
  ({ architecture, backend }) =>
    architecture === (values.architecture ?? architecture) && backend === (values.backend ?? backend),
);

for (const { architecture, backend } of cases) {
  const steps = Number(values.steps ?? STEPS[architecture][backend]);
  if (cases.length === 1) {
    await measure(architecture, backend, steps).catch((error) =>
      console.log(`${architecture}, ${backend}: ${messageOf(error)}`),
    );
  } else {
    // A process for each, so that the peak memory is its own.
    const flags = ["--architecture", architecture, "--backend", backend, "--steps", String(steps)];
    spawnSync(process.execPath, [import.meta.filename, ...flags], { stdio: "inherit" });
  }
}
