// Rebuilds the bundled model: npm run model:build -- [--seed 1] [--out FILE] [--cache FOLDER]
import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import type { Model } from "../../core/classifier/architecture.ts";
import { CANDIDATE_SCORE, probabilityOf } from "../../core/classifier/cross-fit.ts";
import { scoreImages } from "../../core/classifier/predictor.ts";
import { train } from "../../core/classifier/training.ts";
import type { EpochReport } from "../../core/classifier/training-plan.ts";
import { NETWORKS } from "../../core/detector/network.ts";
import { Random } from "../../core/numerics/random.ts";
import { writeModelFile } from "../../main/formats/model-file.ts";
import { BUNDLED_MODEL_PATH, type BundledCard } from "../../main/jobs/scoring/bundled-model.ts";
import { loadTensorFlow } from "../../main/jobs/scoring/tensorflow.ts";
import { type Cache, openCache } from "./cache.ts";
import { checkWritable, runCommand, seedOf } from "./command.ts";
import { readRealNoise, type Stretch } from "./real-data.ts";
import { asExamples, drawRound } from "./sampling.ts";
import {
  EXAMPLE_KINDS,
  type Example,
  type ExampleSource,
  exampleSource,
  realExamples,
  simulatedExamples,
} from "./training-set.ts";

const CHUNKS = { training: 160, validation: 16 };
/** Each round draws its examples anew, and its learning rate falls to zero. */
const ROUNDS = [
  { draws: 25_000, learningRate: 0.003 },
  { draws: 40_000, learningRate: 0.003 },
  { draws: 50_000, learningRate: 0.002 },
  { draws: 50_000, learningRate: 0.0015 },
  { draws: 50_000, learningRate: 0.001 },
  { draws: 50_000, learningRate: 0.0007 },
];
const BATCH_SIZE = 64;
const MOST_SHIFT_COLUMNS = 2;

function gather(source: ExampleSource, stretches: readonly Stretch[]): Example[] {
  console.error(`Making the ${source.use} examples…`);
  return [
    ...Array.from({ length: CHUNKS[source.use] }, (_, index) => simulatedExamples(source, index)).flat(),
    ...stretches.flatMap((stretch) => realExamples(source, stretch)),
  ];
}

function countBy<Key extends string>(
  examples: readonly Example[],
  keys: readonly Key[],
  keyOf: (example: Example) => Key,
) {
  return Object.fromEntries(keys.map((key) => [key, examples.filter((example) => keyOf(example) === key).length]));
}

function trainInRounds(seed: number, training: Example[], validation: Example[], cache: Cache) {
  const { images } = asExamples(training);
  const history: EpochReport[] = [];
  const lineage = createHash("sha256").update(images);
  let model: Model | undefined;
  for (const [index, round] of ROUNDS.entries()) {
    const from = model;
    const trained = cache(
      `round-${seed}-${lineage.update(JSON.stringify(round)).copy().digest("hex").slice(0, 16)}`,
      () => {
        const random = new Random(seed, "round", index);
        return train({
          from: from ?? "overlay",
          training: drawRound(training, from && scoreImages(from, images), round.draws, random),
          validation: asExamples(validation),
          seed: random.uint32(),
          epochs: 1,
          batchSize: BATCH_SIZE,
          learningRate: round.learningRate,
          maxShiftColumns: MOST_SHIFT_COLUMNS,
        });
      },
    );
    model = trained.model;
    history.push({ ...trained.history[0]!, epoch: index + 1 });
    console.error(`Round ${index + 1} of ${ROUNDS.length}: ${JSON.stringify(history.at(-1))}`);
  }
  return { model: model!, history };
}

await runCommand(async () => {
  const { values } = parseArgs({
    options: {
      seed: { type: "string", default: "1" },
      out: { type: "string", default: BUNDLED_MODEL_PATH },
      cache: { type: "string" },
    },
  });
  checkWritable(values.out);
  const [seed, cache] = [seedOf(values.seed), openCache(values.cache)];
  const stretches = { training: await readRealNoise("training"), validation: await readRealNoise("validation") };
  // The native backend rounds otherwise, and would give other weights.
  await loadTensorFlow("wasm");

  const training = gather(exampleSource(seed, "training", cache), stretches.training);
  const validation = gather(exampleSource(seed, "validation", cache), stretches.validation);
  const { model, history } = trainInRounds(seed, training, validation, cache);
  const logits = scoreImages(model, asExamples(validation).images);
  const passed = validation.filter((_, i) => probabilityOf(logits[i]!) > CANDIDATE_SCORE);
  const byKind = (examples: Example[]) => countBy(examples, EXAMPLE_KINDS, ({ kind }) => kind);
  const names = (own: Stretch[]) => own.map(({ name }) => name);
  const card: BundledCard = {
    description:
      "Tells fly-bys from noise, glitches and mergers, for three detectors and for each pair. Trained on simulated " +
      "signals, in simulated noise of varied O2, O3 and design curves and in minutes of real O3 noise. " +
      "Every label is a simulation's truth, or a time slide.",
    credit: "Real strain: Gravitational Wave Open Science Center (gwosc.org), CC BY 4.0.",
    command: `npm run model:build -- --seed ${seed}`,
    examples: {
      simulatedNoise: byKind(training.filter(({ isReal }) => !isReal)),
      realNoise: byKind(training.filter(({ isReal }) => isReal)),
      byNetwork: countBy(training, NETWORKS, ({ network }) => network),
    },
    stretches: { training: names(stretches.training), validation: names(stretches.validation) },
    trainedSpans: [...stretches.training, ...stretches.validation].map(({ span }) => span),
    history,
    validation: { examples: byKind(validation), aboveCandidateScore: byKind(passed) },
  };
  writeModelFile(values.out, { ...model, card });
  console.log(JSON.stringify({ examples: card.examples, validation: card.validation }, null, 2));
  console.log(`Wrote ${values.out}. To put its results on its card: npm run model:evaluate -- --save`);
});
