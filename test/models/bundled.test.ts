import { statSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { measure, type Rank, rankChunk } from "../../build/bundled-model/measure.ts";
import { networksIn, readRealNoise, readTestEvents, type Stretch } from "../../build/bundled-model/real-data.ts";
import { mergerTriggers, simulatedChunk, testChunk } from "../../build/bundled-model/test-sets.ts";
import { CANDIDATE_SCORE, probabilityOf, scorersOf } from "../../core/classifier/cross-fit.ts";
import { scoreImages } from "../../core/classifier/predictor.ts";
import { NETWORKS } from "../../core/detector/network.ts";
import { Random } from "../../core/numerics/random.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { BUNDLED_MODEL_PATH, bundledModel } from "../../main/jobs/scoring/bundled-model.ts";
import { loadTensorFlow } from "../../main/jobs/scoring/tensorflow.ts";
import { describeShared } from "../support/shared.ts";

const SEED = 7;
const { architecture, folds } = bundledModel();
const logits: Rank = (triggers) => [
  ...scoreImages({ architecture, weights: folds[0]!.weights }, Buffer.concat(triggers.map(({ image }) => image))),
];

beforeAll(() => loadTensorFlow());

describe("the bundled model", () => {
  it("is under 2 MB", () => {
    expect(statSync(BUNDLED_MODEL_PATH).size).toBeLessThan(2e6);
  });

  it.each(NETWORKS)("passes loud simulated fly-bys and stops slide triggers in %s", (network) => {
    const data = simulatedChunk({ network, hasGlitches: true }, SEED, 0);
    const loud = { ...PAPER_POPULATION, networkSnr: [15, 40] as [number, number] };
    const chunk = testChunk(data, { ...DEFAULT_SETTINGS, slides: 200 }, new Random(SEED, network), 1, loud);
    const result = measure([rankChunk(chunk, logits)]);
    expect(result.triggered.found).toBeGreaterThan(10);
    // O2's V1 hears little, so beside it alone a fly-by looks much like a glitch of the other detector.
    const leastShare = network.startsWith("H1L1") ? 0.8 : 0.5;
    expect(result.aboveCandidateScore.found / result.triggered.found).toBeGreaterThan(leastShare);
    expect(result.backgroundTriggers).toBeGreaterThan(10);
    expect(result.backgroundAboveCandidateScore / result.backgroundTriggers).toBeLessThan(0.1);
  });
});

describeShared("the bundled model on real data", () => {
  const isUnseen = ({ span }: Stretch) => scorersOf(folds, null, span).isIndependent;
  let events: Stretch[];
  beforeAll(async () => {
    events = await readTestEvents();
  });

  it.each(["GW150914", "GW170814", "GW170817"])("scores %s below 0.9, in each network that it triggers", (name) => {
    const event = events.find((stretch) => stretch.name === name)!;
    expect(mergerTriggers(event, event.network)).not.toEqual([]);
    const triggers = networksIn(event).flatMap((network) => mergerTriggers(event, network));
    expect(probabilityOf(Math.max(...logits(triggers)))).toBeLessThan(CANDIDATE_SCORE);
  });

  it("records the stretches that it saw, and saw neither those mergers nor every third stretch", async () => {
    const [seen, heldOut] = [await readRealNoise("training", "validation"), await readRealNoise("heldOut")];
    expect(seen.map(isUnseen)).toEqual(Array(10).fill(false));
    expect([...heldOut, ...events].map(isUnseen)).toEqual(Array(5 + 3).fill(true));
  });
});
