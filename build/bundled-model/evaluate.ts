// Measures a model on data that the bundled one never saw:
// npm run model:evaluate -- [--model FILE] [--seed 1] [--cache FOLDER] [--save]
import { parseArgs } from "node:util";
import { probabilityOf } from "../../core/classifier/cross-fit.ts";
import { Predictor } from "../../core/classifier/predictor.ts";
import { BUNDLED_MODEL_ENGINE, ENGINE_NAMES } from "../../core/search/engines.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import type { Efficiency } from "../../core/statistics/efficiency.ts";
import { DAY_SECONDS } from "../../core/statistics/false-alarm-rate.ts";
import { readModelFile, writeModelFile } from "../../main/formats/model-file.ts";
import {
  BUNDLED_MODEL_PATH,
  type Evaluation,
  type RealNoiseResult,
  type TestResult,
} from "../../main/jobs/scoring/bundled-model.ts";
import { loadTensorFlow } from "../../main/jobs/scoring/tensorflow.ts";
import { type Cache, openCache } from "./cache.ts";
import { checkWritable, runCommand, seedOf } from "./command.ts";
import { measure, type Rank, rankChunk } from "./measure.ts";
import { networksIn, readRealNoise, readTestEvents, type Stretch } from "./real-data.ts";
import { REAL_NOISE_TEST, testInRealNoise } from "./real-noise-test.ts";
import { mergerTriggers, type SimulatedNoise, simulatedTestChunk } from "./test-sets.ts";

const SIMULATED_TESTS: (SimulatedNoise & { chunks: number; slides: number })[] = [
  { network: "H1L1V1", hasGlitches: false, chunks: 80, slides: 250 },
  { network: "H1L1V1", hasGlitches: true, chunks: 33, slides: 100 },
  { network: "H1L1", hasGlitches: false, chunks: 6, slides: 400 },
  { network: "H1V1", hasGlitches: false, chunks: 3, slides: 50 },
  { network: "L1V1", hasGlitches: false, chunks: 3, slides: 50 },
];

function simulatedResults(rank: Rank, seed: number, cache: Cache): Evaluation["simulated"] {
  return SIMULATED_TESTS.map((test) => {
    const { network, hasGlitches, slides } = test;
    const noise = hasGlitches ? "glitchy" : "Gaussian";
    console.error(`Searching ${noise} ${network} noise…`);
    const chunks = Array.from({ length: test.chunks }, (_, index) =>
      rankChunk(
        cache(`test-${seed}-${noise}-${network}-${slides}-${index}`, () =>
          simulatedTestChunk(test, { ...DEFAULT_SETTINGS, slides }, seed, index),
        ),
        rank,
      ),
    );
    return { noise, network, ...measure(chunks) };
  });
}

/** The model, and beside it each engine's own statistic. */
async function realNoiseResults(
  stretches: Stretch[],
  modelPath: string,
  seed: number,
): Promise<Evaluation["realNoise"]> {
  const results: RealNoiseResult[] = [];
  for (const engine of ENGINE_NAMES) {
    console.error(`Searching the held-out real noise with the ${engine} engine…`);
    const order = { stretches, engine, seed, modelPath: engine === BUNDLED_MODEL_ENGINE ? modelPath : undefined };
    results.push(...(await testInRealNoise(order)));
  }
  const { farPerDay, loudSnr } = REAL_NOISE_TEST;
  return { stretches: stretches.map(({ name }) => name), farPerDay, loudSnr, results };
}

function mergerScores(rank: Rank, stretches: Stretch[]): Evaluation["mergers"] {
  return stretches.flatMap((stretch) =>
    networksIn(stretch).map((network) => {
      const logits = rank(mergerTriggers(stretch, network));
      return { name: stretch.name, network, score: logits.length > 0 ? probabilityOf(Math.max(...logits)) : null };
    }),
  );
}

function percent({ share, low, high }: Efficiency): string {
  return share === null ? "–" : `${(100 * share).toFixed(1)} ± ${(50 * (high - low)).toFixed(1)}%`;
}

function row(name: string, result: TestResult) {
  const perDay = (count: number) => Number((count / result.backgroundDays).toPrecision(3));
  const cells = {
    "days of slides": Number(result.backgroundDays.toFixed(2)),
    "triggers a day": perDay(result.backgroundTriggers),
    "above 0.9 a day": perDay(result.backgroundAboveCandidateScore),
    injections: result.triggered.count,
    triggered: percent(result.triggered),
    "above 0.9": percent(result.aboveCandidateScore),
    "at 0.49 a day": result.atFalseAlarmRate ? percent(result.atFalseAlarmRate) : "too few slides",
  };
  return [name, cells] as const;
}

function print({ simulated, realNoise, mergers }: Evaluation): void {
  console.table(
    Object.fromEntries(simulated.map((result) => row(`simulated, ${result.noise} ${result.network}`, result))),
  );
  console.log(`Held-out real noise, at ${realNoise.farPerDay} false alarms a day:`);
  console.table(
    realNoise.results.map(({ rank, network, backgroundSeconds, all, loud }) => ({
      ...{ rank, network, "days of slides": Number((backgroundSeconds / DAY_SECONDS).toFixed(2)) },
      ...{ injections: all.count, found: percent(all) },
      ...{ [`above SNR ${realNoise.loudSnr}`]: loud.count, "of them found": percent(loud) },
    })),
  );
  for (const { name, network, score } of mergers)
    console.log(`${name} ${network}: ${score?.toPrecision(2) ?? "no trigger"}`);
}

await runCommand(async () => {
  const { values } = parseArgs({
    options: {
      model: { type: "string", default: BUNDLED_MODEL_PATH },
      seed: { type: "string", default: "1" },
      cache: { type: "string" },
      save: { type: "boolean", default: false },
    },
  });
  const [seed, model, cache] = [seedOf(values.seed), readModelFile(values.model), openCache(values.cache)];
  if (values.save) checkWritable(values.model);
  const [heldOut, events] = [await readRealNoise("heldOut"), await readTestEvents()];
  await loadTensorFlow();
  const predictor = new Predictor(model);
  const rank: Rank = (triggers) => [...predictor.logits(Buffer.concat(triggers.map(({ image }) => image)))];
  const evaluation: Evaluation = {
    command: `npm run model:evaluate -- --seed ${seed}`,
    simulated: simulatedResults(rank, seed, cache),
    realNoise: await realNoiseResults(heldOut, values.model, seed),
    mergers: mergerScores(rank, [...events, ...heldOut]),
  };
  print(evaluation);
  if (values.save) writeModelFile(values.model, { ...model, card: { ...model.card, evaluation } });
});
