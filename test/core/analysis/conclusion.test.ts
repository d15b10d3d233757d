import { describe, expect, it } from "vitest";
import { conclude, type EventFacts } from "../../../core/analysis/conclusion.ts";
import { joinTriggers, type RatedTrigger } from "../../../core/analysis/events.ts";
import { Mixture } from "../../../core/analysis/mixture.ts";
import { Random } from "../../../core/numerics/random.ts";
import { campaign, makeRankers } from "./campaigns.ts";

const DAY = 86_400;
const trigger = (id: number, engine: RatedTrigger["engine"], gps: number, farPerDay: number): RatedTrigger => ({
  ...{ id, engine, gps, farPerDay },
  ...{ runId: 1, network: "H1L1", rank: -farPerDay, farIsBound: false },
});

it("makes one event of two engines' triggers within 0.15 s, at the smaller rate after trials", () => {
  const events = joinTriggers([
    trigger(1, "template", 10.95, 9),
    trigger(2, "correlation", 11.05, 0.5),
    trigger(3, "correlation", 20.2, 5),
    trigger(4, "template", 20, 9),
  ]);
  expect(events.map((event) => event.map(({ id }) => id))).toEqual([[2, 1], [4], [3]]);
  const { events: judged } = conclude(events, () => ({ isKnownMerger: false, label: null, factors: null }), [], DAY);
  expect(judged.map(({ farPerDay }) => farPerDay)).toEqual([5, 10, 50]);
});

it("passes over mergers, and lets labels of glitch change the vetted p alone", () => {
  const events = joinTriggers([1e-9, 1e-8, 9e-5, 0.45].map((far, i) => trigger(i, "template", 10 * i, far)));
  const flyBy = { lnBayesMerger: 3, lnBayesGlitch: 3 };
  const facts: EventFacts[] = [
    { isKnownMerger: true, label: null, factors: flyBy },
    { isKnownMerger: false, label: null, factors: { ...flyBy, lnBayesMerger: -2.5 } },
    { isKnownMerger: false, label: "Blip", factors: flyBy },
    { isKnownMerger: false, label: "unsure", factors: flyBy },
  ];
  const {
    best,
    bestVetted,
    verdict,
    events: judged,
    outranksBest,
  } = conclude(events, ([{ id }]) => facts[id]!, [], DAY);
  expect(judged.map(({ kind }) => kind)).toEqual(["merger", "merger", "fly-by", "undecided"]);
  expect([verdict, best!.sigma]).toEqual(["evidence", expect.closeTo(3.719, 3)]);
  expect(bestVetted!.pValue).toBeCloseTo(1 - Math.exp(-0.5), 12);
  const found = (farPerDay: number, factors = flyBy) =>
    outranksBest({ weight: 1, trigger: { ...trigger(9, "template", 0, farPerDay), factors } });
  expect([found(1e-5), found(1e-3), found(1e-5, facts[1]!.factors!)]).toEqual([true, false, false]);
});

it("gives the mixture's closed forms", () => {
  // One event: the prior leaves half a signal to expect. Three sure signals: their mean count is gamma-distributed, of shape 3.5.
  expect(new Mixture([4], 3).pAstro(4)).toBeCloseTo(2 / (2 + 3), 5);
  const sure = new Mixture([1e9, 1e9, 1e9, 0, 0], 2);
  expect([0.05, 0.95].map((share) => sure.signalCount(share))).toEqual([
    expect.closeTo(1.0837, 2),
    expect.closeTo(7.034, 1),
  ]);
});

describe("over made-up campaigns", () => {
  const rankers = makeRankers(new Random("backgrounds"));

  it("gives noise a uniform p", () => {
    const random = new Random("noise");
    const count = 1000;
    const ps = Array.from({ length: count }, () => campaign(random, rankers, 0, 0).best!.pValue);
    for (const level of [0.01, 0.05, 0.2, 0.5, 0.9]) {
      const below = ps.filter((p) => p <= level).length;
      expect(Math.abs(below - level * count), `p ≤ ${level}`).toBeLessThan(
        3.5 * Math.sqrt(count * level * (1 - level)) + 0.05 * level * count,
      );
    }
  });

  it("gives a p_astro that is right on average, and a limit that holds the true rate", () => {
    const random = new Random("signals");
    // Rates from the prior, 1/√rate: only then is a posterior calibrated.
    const campaigns = Array.from({ length: 250 }, () => 40 * random.uniform() ** 2).map((truth) => ({
      truth,
      ...campaign(random, rankers, truth),
    }));
    const events = campaigns.flatMap((own) => own.events);
    for (const [low, high] of [
      [0.05, 0.3],
      [0.3, 0.7],
      [0.7, 0.95],
      [0.95, 1],
    ] as const) {
      const own = events.filter(({ pAstro }) => pAstro > low && pAstro <= high);
      const [said, real] = [
        own.reduce((sum, { pAstro }) => sum + pAstro, 0),
        own.filter(({ event }) => event[0].isSignal).length,
      ];
      expect(Math.abs(said - real) / own.length, `p_astro above ${low}`).toBeLessThan(0.07);
    }
    expect(campaigns.filter(({ truth, limit }) => limit >= truth).length / campaigns.length).toBeGreaterThanOrEqual(
      0.9,
    );
    const inside = campaigns.flatMap(({ rate, truth }) => (rate ? rate.low <= truth && truth <= rate.high : []));
    expect(inside.length).toBeGreaterThan(50);
    expect(inside.filter(Boolean).length / inside.length).toBeGreaterThan(0.8);
  });
});
