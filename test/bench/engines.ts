// The share of the same injections that each engine finds at one false-alarm rate; see docs/templates.md.
//   npm run bench -- engines [--noise gaussian|glitchy|real] [--chunks N] [--seed N] [--no-correlation]
import { parseArgs } from "node:util";
import { FALSE_ALARMS_PER_DAY, foundAtRate, type Rank, rankChunk } from "../../build/bundled-model/measure.ts";
import { type NoiseChunk, withConditioned } from "../../build/bundled-model/noise-chunks.ts";
import { networksIn, readRealNoise, realChunk } from "../../build/bundled-model/real-data.ts";
import { simulatedChunk, testChunk } from "../../build/bundled-model/test-sets.ts";
import { Predictor } from "../../core/classifier/predictor.ts";
import { mapDetectors } from "../../core/detector/network.ts";
import { Random } from "../../core/numerics/random.ts";
import { DEFAULT_SETTINGS, MOST_SLIDES, type SearchSettings } from "../../core/search/settings.ts";
import { buildBank } from "../../core/search/template/bank.ts";
import { describeBank } from "../../core/search/template/bank-text.ts";
import { rankOfRun, type TemplateMatch } from "../../core/search/template/rank.ts";
import { errorOfShare } from "../../core/statistics/efficiency.ts";
import { DAY_SECONDS } from "../../core/statistics/false-alarm-rate.ts";
import { detectorsIn } from "../../core/waveform/snr.ts";
import { bundledModel } from "../../main/jobs/scoring/bundled-model.ts";
import { loadTensorFlow } from "../../main/jobs/scoring/tensorflow.ts";
import { learnedSettings } from "../support/template-run.ts";

const { values: flags } = parseArgs({
  allowNegative: true,
  options: {
    noise: { type: "string", default: "gaussian" },
    chunks: { type: "string", default: "100" },
    seed: { type: "string", default: "1" },
    correlation: { type: "boolean", default: true },
  },
});
if (!["gaussian", "glitchy", "real"].includes(flags.noise))
  throw new RangeError("--noise takes gaussian, glitchy or real.");
const seed = Number(flags.seed);

/** The held-out stretches are short, so each is injected into this many times, and judged at this rate. */
const REAL = { passes: 20, farPerDay: 10 };

type Trial = { name: string; count: number; scene(index: number): NoiseChunk; passes: number; farPerDay: number };

async function trial(): Promise<Trial> {
  if (flags.noise === "real") {
    // Backgrounds are never pooled, and this is the network that most stretches have.
    const stretches = (await readRealNoise("heldOut")).filter((stretch) => networksIn(stretch).includes("H1L1"));
    const name = `${stretches.length} held-out stretches of real O3 noise, H1L1`;
    return { name, count: stretches.length, scene: (index) => realChunk(stretches[index]!, "H1L1"), ...REAL };
  }
  const noise = { network: "H1L1V1" as const, hasGlitches: flags.noise === "glitchy" };
  return {
    name: `${flags.chunks} chunks of simulated ${flags.noise} O2 noise, H1L1V1`,
    count: Number(flags.chunks),
    scene: (index) => simulatedChunk(noise, seed, index),
    passes: 1,
    farPerDay: FALSE_ALARMS_PER_DAY,
  };
}

const { name, count, scene, passes, farPerDay } = await trial();

function searchAll(settings: Partial<SearchSettings>) {
  const whole = { ...DEFAULT_SETTINGS, slides: MOST_SLIDES, ...settings };
  return Array.from({ length: count }, (_, index) =>
    testChunk(scene(index), whole, new Random(seed, "engines", index), passes),
  );
}

function report(engine: string, chunks: ReturnType<typeof searchAll>, rank: Rank): void {
  const ranked = chunks.map((chunk) => rankChunk(chunk, rank));
  const days = ranked.reduce((sum, { backgroundSeconds }) => sum + backgroundSeconds, 0) / DAY_SECONDS;
  const found = foundAtRate(ranked, farPerDay);
  if (!found) throw new RangeError(`${days.toFixed(1)} days of slides do not reach ${farPerDay} a day.`);
  const [share, error] = [found.share!, errorOfShare(found)].map((value) => (100 * value).toFixed(1));
  const bySnr = found.bySnr.map((bin) => `${bin.from}–${bin.to}: ${bin.share?.toFixed(2)}`);
  console.log(
    `${engine}: ${share} ± ${error}% of ${found.count} (${days.toFixed(1)} days of slides)\n  ${bySnr.join(", ")}`,
  );
}

const bank = withConditioned(scene(count >> 1), ({ clean }) => {
  const detectors = detectorsIn(clean);
  const noises = mapDetectors(detectors, (detector) => clean[detector]!.noise);
  return buildBank(DEFAULT_SETTINGS.population, noises, clean[detectors[0]!]!.frame.highHz);
});
console.log(`${name}, at ${farPerDay} false alarms a day.\n${describeBank(bank)}.`);

const chunks = searchAll({ engine: "template", bank });
const rank = rankOfRun(
  learnedSettings(
    { ...DEFAULT_SETTINGS, engine: "template", bank },
    chunks.map(({ search }) => search),
  ),
);
report("Template search", chunks, (triggers) => triggers.map(({ match }) => rank.of(match as TemplateMatch)));

if (flags.correlation) {
  await loadTensorFlow();
  const { architecture, folds } = bundledModel();
  const network = new Predictor({ architecture, weights: folds[0]!.weights });
  report("Trigger and bundled classifier", searchAll({}), (triggers) => [
    ...network.logits(Buffer.concat(triggers.map(({ image }) => image))),
  ]);
}
