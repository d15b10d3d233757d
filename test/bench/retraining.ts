// Does labelling a glitch rid other data of it? All data is simulated, and every label is the simulation's truth.
//   npm run script -- test/bench/retraining.ts [--seed 2] [--labels 50] [--only-train] [--keep FOLDER]
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { CANDIDATE_SCORE } from "../../core/classifier/cross-fit.ts";
import { logitOf } from "../../core/classifier/loss.ts";
import { FINE_TUNING } from "../../core/classifier/retraining-settings.ts";
import { describeCut } from "../../core/ranking/cuts.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { compareModels, startScoring } from "../../main/api/model/comparison.ts";
import { bundledModelId, modelInfo } from "../../main/api/model/models.ts";
import { startTraining } from "../../main/api/model/training.ts";
import { candidates, requireRun } from "../../main/api/runs/runs.ts";
import { finishSearch, startSearch } from "../../main/api/runs/search.ts";
import { finishInjections, startInjections } from "../../main/api/sensitivity/injections.ts";
import { openSession } from "../../main/api/session.ts";
import { describeModel } from "../../main/hosts/cli/model-text.ts";
import { table } from "../../main/hosts/cli/output.ts";
import { addLabel, LABEL_REACH_SECONDS } from "../../main/store/labels.ts";
import { logitsOfRun } from "../../main/store/scores.ts";
import { type GlitchyData, writeGlitchyData } from "./shared-glitches.ts";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "2" },
    labels: { type: "string", default: "50" },
    "only-train": { type: "boolean" },
    keep: { type: "string" },
  },
});
const [seed, labelCount] = [Number(values.seed), Number(values.labels)];
const SECONDS = 1800;
/** A few more than are labelled, since not all trigger. */
const TRAINING_GLITCHES = Math.ceil(1.3 * labelCount);
const TEST = { glitches: 120, injections: 1500 };

const folder = values.keep ?? mkdtempSync(join(tmpdir(), "flyby-retraining-"));
mkdirSync(folder, { recursive: true });
const session = openSession(join(folder, "workspace.flyby"));

async function timed<T>(title: string, work: Promise<T>): Promise<T> {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  const result = await work;
  const { user, system } = process.cpuUsage(startCpu);
  const wall = (performance.now() - startMs) / 1e3;
  console.log(`${title}: ${((user + system) / 1e6).toFixed(1)} s of CPU, ${wall.toFixed(1)} s by the clock`);
  return result;
}

/** Gives the run, and those of its zero-lag triggers that are the glitches. */
async function search({ paths, times }: GlitchyData) {
  const started = await startSearch(session, { paths, settings: DEFAULT_SETTINGS, model: "none" });
  await finishSearch(session, started);
  const glitches = candidates(session, started.runId).filter((trigger) =>
    times.some((gps) => Math.abs(gps - trigger.gps) < LABEL_REACH_SECONDS),
  );
  return { run: requireRun(session, started.runId), glitches: glitches.sort((a, b) => a.gps - b.gps) };
}

function inject(runId: number, count: number, ownSeed: number): Promise<void> {
  const order = { runId, count, seed: ownSeed, population: PAPER_POPULATION };
  return finishInjections(session, startInjections(session, order));
}

async function measure(pair: [newId: number, oldId: number]): Promise<void> {
  const { run, glitches } = await search(await writeGlitchyData(folder, 2 * seed + 1, SECONDS, TEST.glitches));
  await inject(run.id, TEST.injections, 2 * seed + 1);
  await startScoring(session, run.id, pair).result;
  const { counts, farPerDay, model, against } = compareModels(session, run.id, pair).networks[0]!;
  const percent = (found: number) => `${((100 * found) / counts.injections).toFixed(1)}%`;
  const columns = [against, model].map(({ accepted, atFalseAlarmRate }, side) => {
    const logits = logitsOfRun(session.db(), run.id, pair[1 - side]!);
    const above = accepted.find(({ score }) => score === CANDIDATE_SCORE)!;
    const falseAlarms = glitches.filter(({ id }) => logits.get(id)! > logitOf(CANDIDATE_SCORE)).length;
    return [falseAlarms, above.background, percent(above.injections), percent(atFalseAlarmRate!.found)].map(String);
  });
  const rows = [
    `Glitches above ${CANDIDATE_SCORE}, of ${glitches.length} that trigger`,
    `Slide triggers above ${CANDIDATE_SCORE}, of ${counts.background}`,
    `Injections above ${CANDIDATE_SCORE}, of ${counts.injections}`,
    `Injections found at ${describeCut(farPerDay!)}`,
  ].map((title, row) => [title, ...columns.map((column) => column[row]!)]);
  console.log(table(["On other data", "Bundled", "Retrained"], rows));
}

try {
  const { run, glitches } = await search(await writeGlitchyData(folder, 2 * seed, SECONDS, TRAINING_GLITCHES));
  if (glitches.length < labelCount) throw new Error(`Only ${glitches.length} glitches triggered.`);
  const truth = { simulation: run.simulation, label: "glitch", note: null, author: "the simulation's truth" };
  for (const { gps } of glitches.slice(0, labelCount)) addLabel(session.db(), { ...truth, gps });

  await timed(`Making ${FINE_TUNING.injections} injections`, inject(run.id, FINE_TUNING.injections, 2 * seed));
  const training = startTraining(session, { runId: run.id, from: "bundled" });
  const modelId = (await timed(`Fine-tuning on ${labelCount} labels, and rescoring`, training.result)).modelId!;
  console.log(describeModel(modelInfo(session, modelId)));
  if (!values["only-train"]) await measure([modelId, bundledModelId(session)]);
} finally {
  await session.close();
  if (!values.keep) rmSync(folder, { recursive: true, force: true });
}
