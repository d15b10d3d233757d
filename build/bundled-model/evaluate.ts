// Measures a model on data that the bundled one never saw:
// npm run model:evaluate -- [--model FILE] [--seed 1] [--cache FOLDER] [--save]
import { parseArgs } from "node:util";
import { probabilityOf } from "../../core/classifier/cross-fit.ts";
import { Predictor } from "../../core/classifier/predictor.ts";
import { NETWORKS } from "../../core/detector/network.ts";
import { DEFAULT_SETTINGS, MOST_SLIDES } from "../../core/search/settings.ts";
import { type Efficiency, efficiency } from "../../core/statistics/efficiency.ts";
import { readModelFile, writeModelFile } from "../../main/formats/model-file.ts";
import { BUNDLED_MODEL_PATH, type Evaluation, type TestResult } from "../../main/jobs/scoring/bundled-model.ts";
import { loadTensorFlow } from "../../main/jobs/scoring/tensorflow.ts";
import { type Cache, openCache } from "./cache.ts";
import { checkWritable, runCommand, seedOf } from "./command.ts";
import { measure, type Rank, rankChunk } from "./measure.ts";
import { networksIn, readRealNoise, readTestEvents, type Stretch } from "./real-data.ts";
import { LOUD_SNR, mergerTriggers, realTestChunk, type SimulatedNoise, simulatedTestChunk } from "./test-sets.ts";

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

function heldOutResults(rank: Rank, seed: number, cache: Cache, stretches: Stretch[]): Evaluation["heldOut"] {
  const networks = NETWORKS.flatMap((network) => {
    const chunks = stretches
      .filter((stretch) => stretch.network === network)
      .map((stretch) =>
        rankChunk(
          cache(`test-${seed}-${stretch.name}`, () =>
            realTestChunk(stretch, { ...DEFAULT_SETTINGS, slides: MOST_SLIDES }, seed),
          ),
          rank,
        ),
      );
    return chunks.length > 0 ? [{ network, ...measure(chunks) }] : [];
  });
  const total = (key: "found" | "count") => networks.reduce((sum, own) => sum + own.aboveCandidateScore[key], 0);
  return {
    stretches: stretches.map(({ name }) => name),
    leastSnr: LOUD_SNR,
    aboveCandidateScore: efficiency(total("found"), total("count")),
    networks,
  };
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

function print({ simulated, heldOut, mergers }: Evaluation): void {
  console.table(
    Object.fromEntries([
      ...simulated.map((result) => row(`simulated, ${result.noise} ${result.network}`, result)),
      ...heldOut.networks.map((result) => row(`real ${result.network}, SNR ≥ ${heldOut.leastSnr}`, result)),
    ]),
  );
  const loud = heldOut.aboveCandidateScore;
  console.log(`All held-out real noise: ${percent(loud)} of ${loud.count} injections score above 0.9.`);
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
  const network = new Predictor(model);
  const rank: Rank = (triggers) => [...network.logits(Buffer.concat(triggers.map(({ image }) => image)))];
  const evaluation: Evaluation = {
    command: `npm run model:evaluate -- --seed ${seed}`,
    simulated: simulatedResults(rank, seed, cache),
    heldOut: heldOutResults(rank, seed, cache, heldOut),
    mergers: mergerScores(rank, [...events, ...heldOut]),
  };
  print(evaluation);
  if (values.save) writeModelFile(values.model, { ...model, card: { ...model.card, evaluation } });
});
