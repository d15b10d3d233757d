import { describe, expect, it } from "vitest";
import { DETECTORS, mapDetectors } from "../../../core/detector/network.ts";
import { spectrumOf } from "../../../core/detector/noise-curve.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { Random } from "../../../core/numerics/random.ts";
import { blocksOf, joinCoincidences } from "../../../core/search/deep-background.ts";
import { keepingChances, Reservoir } from "../../../core/search/sampling.ts";
import { defaultSettings } from "../../../core/search/settings.ts";
import { buildBank } from "../../../core/search/template/bank.ts";
import { PairingBlock } from "../../../core/search/template/pairing-block.ts";
import { stretchesOf } from "../../../core/search/template/stretch-store.ts";
import type { ChunkStretches } from "../../../core/search/template/stretches.ts";
import { PAPER_POPULATION } from "../../../core/simulation/population.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { campaignsOf, holdScene, sceneOf, searchScene } from "../../support/campaigns.ts";
import { deepBackgroundOf, learnedSettings, rankedRun } from "../../support/template-run.ts";

const spectra = mapDetectors(DETECTORS, (detector) => spectrumOf(modelCurve("O3", detector)));
const whole = buildBank(PAPER_POPULATION, spectra, 486, 4);
// Every third template keeps the test quick.
const bank = { ...whole, templates: whole.templates.filter((_, index) => index % 3 === 1) };
const asked = { ...defaultSettings("template"), bank, slides: 100, templateThreshold: 17 };
const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

describe.each([
  ["H1L1", 16, { tomte: 40, blip: 20 }],
  ["H1L1V1", 6, {}],
] as const)("the deep background of %s", (network, chunkCount, perHour) => {
  const simulation = new Simulation({ seed: 1, seconds: 96 * chunkCount, rateHz: 1024, noise: "O3", perHour });
  const scenes = Array.from({ length: chunkCount }, (_, index) => sceneOf(simulation, network, index));
  const chunks = scenes.map((scene) => searchScene(scene, asked));
  const settings = learnedSettings(asked, chunks);
  const deep = deepBackgroundOf(settings, chunks);
  const { ranker, statisticOf, background } = rankedRun(settings, chunks, deep);
  const held = scenes.map((scene) => holdScene(scene, settings));
  const campaigns = campaignsOf(network, held, settings, Math.round(2400 / chunkCount)).map((matches) =>
    matches.map(statisticOf),
  );

  it("stands for shifts of 0.1 s between different chunks, and agrees with the slides", () => {
    expect(deep.seconds / (background.searchedSeconds ** 2 / 0.1)).toBeCloseTo(1 - 1 / chunkCount, 6);
    expect(ranker.agreement(network)!.verdict).toBe("agree");
  });

  it("is drawn from a cleared block as from a new one", () => {
    const contentsOf = (block: PairingBlock, own: typeof chunks) => {
      for (const { searchedSeconds, series } of own) block.add(searchedSeconds, series as ChunkStretches[]);
      const { stretches, draws } = block.slices()[0]!;
      return [block.seconds(), draws, stretches.map(stretchesOf)];
    };
    const used = new PairingBlock(network);
    contentsOf(used, chunks.slice(2));
    used.clear();
    expect(contentsOf(used, chunks.slice(0, 2))).toEqual(contentsOf(new PairingBlock(network), chunks.slice(0, 2)));
  });

  const ranks = campaigns.flat().sort((a, b) => b - a);
  const campaignDays = (campaigns.length * background.searchedSeconds) / 86_400;

  it("gives 90% ranges that hold the rates of shifting the whole SNR series", () => {
    for (const count of [30, 100, 300]) {
      const [low, high] = ranker.rate(network, ranks[count - 1]!)!.rangePerDay;
      expect(count / campaignDays).toBeGreaterThan(low);
      expect(count / campaignDays).toBeLessThan(high);
    }
  });

  // Three detectors share the room for stretches, and six chunks of them fix a rate only to that range.
  if (network === "H1L1V1") return;

  it("counts what shifting the whole SNR series counts", () => {
    const share = (campaigns.length * background.searchedSeconds) / deep.seconds;
    for (const count of [30, 100, 300]) {
      const expected = share * sum(deep.weights.filter((_, entry) => deep.statistics[entry]! >= ranks[count - 1]!));
      // So short a run keeps only some 400 stretches of each detector.
      expect(Math.abs(Math.log(expected / count))).toBeLessThan(0.35);
    }
  });

  it("gives the loudest event of noise a uniform p, in the tail too", () => {
    const pValues = campaigns.map((ranks) => ranker.rate(network, Math.max(...ranks))!.pValue);
    for (const p of [0.003, 0.01, 0.03, 0.1]) {
      const [found, expected] = [pValues.filter((own) => own <= p).length, p * pValues.length];
      expect(Math.abs(found - expected)).toBeLessThan(3 * Math.sqrt(expected) + 0.25 * expected);
    }
  });
});

describe("thinning", () => {
  it("keeps the important for certain, and as many as were asked for", () => {
    const chances = keepingChances([1e30, 1, 2, 1, 1e15], 3);
    expect(chances).toEqual([1, 0.25, 0.5, 0.25, 1]);
  });

  it("leaves a stream's sum as it was, in a fixed room", () => {
    const [random, reservoir] = [new Random(1), new Reservoir<number>(2000)];
    const values = Array.from({ length: 50_000 }, () => random.uniform() ** -0.8);
    for (const value of values) reservoir.offer(Math.sqrt(value), random.uniform(), () => value);
    const kept = reservoir.kept();
    expect(kept).toHaveLength(2000);
    expect(sum(kept.map(({ item, chance }) => item / chance)) / sum(values)).toBeCloseTo(1, 1);
  });

  it("leaves a background's far tail whole, and its count the same", () => {
    const random = new Random(2);
    const statistics = Float64Array.from({ length: 50_000 }, () => 18 - Math.log(random.uniform()));
    const sample = { statistics, weights: new Float32Array(50_000).fill(1), gps: [statistics, statistics] };
    const thinned = joinCoincidences([sample], 5000);
    expect(thinned.statistics.length).toBeLessThan(5300);
    expect(thinned.gps[1]).toEqual(thinned.statistics);
    expect(thinned.statistics.filter((value) => value > 23)).toEqual(statistics.filter((value) => value > 23));
    expect(sum(thinned.weights) / 50_000).toBeCloseTo(1, 1);
  });
});

it("pairs within blocks of equal live time, each long enough for 5σ", () => {
  const daysOf = (days: number) =>
    blocksOf(Array(24 * days).fill({ searchedSeconds: 3600 })).map((block) => block.length / 24);
  expect([daysOf(1), daysOf(6), daysOf(15)]).toEqual([[1], [6], [5, 5, 5]]);
});
