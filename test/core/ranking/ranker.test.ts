import { describe, expect, it } from "vitest";
import { Random } from "../../../core/numerics/random.ts";
import { backgroundNotes } from "../../../core/ranking/background-notes.ts";
import { BackgroundTail } from "../../../core/ranking/background-tail.ts";
import type { NetworkBackground } from "../../../core/ranking/network-rates.ts";
import { Ranker } from "../../../core/ranking/ranker.ts";
import { normalTail, sigmaOf } from "../../../core/statistics/normal.ts";
import { poissonRange90, poissonTail } from "../../../core/statistics/poisson.ts";
import { backgroundOf, CHUNK_SECONDS, type Coincidence, noiseBackground } from "../../support/backgrounds.ts";

const rankerOf = (background: NetworkBackground, zeroLag: { rank: number; gps: number }[] = []) =>
  new Ranker(
    new Map([["H1L1", background]]),
    zeroLag.map((event) => ({ ...event, network: "H1L1" })),
  );
const facts = { engine: "template", isFinished: true, isSetAside: false } as const;

it("gives SciPy's normal and Poisson tails", () => {
  expect(normalTail(5) / 2.866515718791933e-7).toBeCloseTo(1, 10);
  expect(normalTail(2) / 0.022750131948179195).toBeCloseTo(1, 10);
  expect([0.001349898031630093, 0.7].map(sigmaOf)).toEqual([expect.closeTo(3, 8), 0]);
  expect(poissonTail(5, 0.5) / 1.7211562995584e-4).toBeCloseTo(1, 8);
  expect(poissonTail(3, 4)).toBeCloseTo(0.7618966944464557, 10);
  expect(poissonRange90(10)).toEqual([expect.closeTo(5.425, 1), expect.closeTo(16.962, 1)]);
});

it("gives the variance that resampling the chunks gives", () => {
  const random = new Random("resampling");
  const chunkCount = 60;
  // A third of the triggers come from one chunk's glitch.
  const first = Array.from({ length: 900 }, (_, i) => (i % 3 === 0 ? 7 : random.integer(chunkCount)));
  const second = first.map(() => random.integer(chunkCount));
  for (const chunks of [[first], [first, second]]) {
    const counts = Array.from({ length: 2000 }, () => {
      const copies = new Array(chunkCount).fill(0);
      for (let draw = 0; draw < chunkCount; draw++) copies[random.integer(chunkCount)]++;
      return first.reduce((sum, _, i) => sum + chunks.reduce((product, own) => product * copies[own[i]!], 1), 0);
    });
    const mean = counts.reduce((a, b) => a + b) / counts.length;
    const spread = Math.sqrt(counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / counts.length);
    const { variance } = new BackgroundTail({ ranks: first.map((_, i) => i), chunks, chunkCount }).at(0);
    expect(Math.sqrt(variance) / spread).toBeCloseTo(1, 1);
  }
});

it("holds the true rate in its 90% range, though each glitch makes many triggers", () => {
  const random = new Random("coverage");
  const [chunks, perChunk, copies] = [40, 0.25, 30];
  const covered = Array.from({ length: 300 }, () => {
    const slides: Coincidence[] = [];
    for (
      let time = -Math.log(random.uniform()) / perChunk;
      time < chunks;
      time += -Math.log(random.uniform()) / perChunk
    )
      for (let copy = 0; copy < copies; copy++) slides.push({ rank: 20, gps: [time * CHUNK_SECONDS, 0] });
    const background = backgroundOf(chunks, slides);
    const [low, high] = rankerOf(background).rate("H1L1", 19)!.rangePerDay;
    const truth = (chunks * perChunk * copies * 86_400) / background.seconds;
    return low <= truth && truth <= high;
  });
  expect(covered.filter(Boolean).length / covered.length).toBeGreaterThan(0.87);
});

it("counts every network's time in a p-value", () => {
  const [long, short] = [backgroundOf(90, []), backgroundOf(10, [])];
  const { perDay, pValue } = new Ranker(
    new Map([
      ["H1L1", long],
      ["L1V1", short],
    ]),
  ).rate("L1V1", 30)!;
  expect(pValue).toBeCloseTo(1 - Math.exp((-perDay * 100 * CHUNK_SECONDS) / 86_400), 12);
});

describe("with a deep background", () => {
  const noise = () => noiseBackground(new Random("deep"), 200);

  it("quotes the slides where they count enough, and never a higher rate for a higher rank", () => {
    const { slides, deep } = noise();
    const ranker = rankerOf(backgroundOf(200, slides, deep));
    const rates = Array.from({ length: 300 }, (_, i) => ranker.rate("H1L1", 17 + i / 10)!);
    expect(ranker.agreement("H1L1")!.verdict).toBe("agree");
    expect([rates[20]!.source, rates[100]!.source]).toEqual(["slides", "deep"]);
    expect(rates.map(({ perDay }) => perDay)).toEqual(rates.map(({ perDay }) => perDay).sort((a, b) => b - a));
    expect(rates.at(-1)).toMatchObject({ isBound: true, pValue: expect.closeTo(0.1 / (200 * CHUNK_SECONDS), 8) });
    for (const { perDay, rangePerDay } of rates)
      expect(rangePerDay[0] <= perDay && perDay <= rangePerDay[1]).toBe(true);
  });

  it("takes a significant event out for those below it, but not for itself", () => {
    const { slides, deep } = noise();
    const [loud, next] = [
      { rank: 60, gps: 1000 },
      { rank: 40, gps: 9000 },
    ];
    const copies = Array.from({ length: 500 }, (_, i) => ({ rank: 45, gps: [loud.gps, 2000 + 10 * i], weight: 10 }));
    const own = [{ rank: 61, gps: [500, loud.gps], weight: 2 }];
    const ranker = rankerOf(backgroundOf(200, slides, [...deep, ...copies, ...own]), [next, loud]);
    const days = ranker.networks.get("H1L1")!.deep!.seconds / 86_400;
    expect(ranker.rate("H1L1", 60)).toMatchObject({ removedEvents: 0, perDay: expect.closeTo(3 / days, 12) });
    const second = ranker.rate("H1L1", 40)!;
    expect(second).toMatchObject({ removedEvents: 1, isBound: true });
    expect(second.wholePerDay * days).toBeCloseTo(5003, 6);
    expect(second.perDay * days).toBeCloseTo(1, 2);
    expect(backgroundNotes(ranker, facts)[0]!.text).toContain("2 significant events left");
  });

  it("removes nothing for an event of p above 0.001", () => {
    const { slides, deep } = noise();
    const ranker = rankerOf(backgroundOf(200, slides, deep), [{ rank: 24, gps: 1000 }]);
    expect(ranker.ratesOf("H1L1")!.removed).toEqual([]);
  });

  it("warns, and claims nothing, where the slides hold what it does not", () => {
    const { slides, deep } = noise();
    const shower = Array.from({ length: 8 }, (_, i) => ({ rank: 40 + i, gps: [100 + 5 * i, 103 + 5 * i] }));
    const ranker = rankerOf(backgroundOf(200, [...slides, ...shower], [...deep, ...shower]), [{ rank: 50, gps: 120 }]);
    expect(ranker.rate("H1L1", 50)).toMatchObject({ source: "slides", pValue: expect.closeTo(0.01, 3) });
    expect(backgroundNotes(ranker, facts)).toEqual([{ isWarning: true, text: expect.stringContaining("same hours") }]);
  });
});
