import { describe, expect, it } from "vitest";
import { type PairedSample, retrainingVerdict } from "../../../core/classifier/retraining-verdict.ts";
import { worthLabelling } from "../../../core/classifier/worth-labelling.ts";
import { Random } from "../../../core/numerics/random.ts";
import { DAY_SECONDS } from "../../../core/statistics/false-alarm-rate.ts";

/** Ten days of slides in 20 chunks. Both rankings see one unit Gaussian with their own errors; signals lie 3 higher. */
function sample(seed: number, newAdvantage: number): PairedSample {
  const random = new Random(seed);
  const ranked = (mean: number, advantage: number) => {
    const shared = mean + random.normal();
    return [shared + 0.4 * random.normal(), shared + advantage + 0.4 * random.normal()] as const;
  };
  const chunks = Array.from({ length: 20 }, () => {
    const background = Array.from({ length: 50 }, () => ranked(0, 0));
    return {
      backgroundSeconds: DAY_SECONDS / 2,
      background: [background.map(([old]) => old), background.map(([, now]) => now)] as const,
      injections: Array.from({ length: 25 }, () => ranked(3, newAdvantage)),
    };
  });
  return { farPerDay: 1, chunks };
}

describe("the verdict on a retraining", () => {
  it("judges each ranking against its own background, with ties and misses lost", () => {
    // In ten days, 0.2 a day allows one slide trigger at or above an injection.
    const chunk = {
      backgroundSeconds: 10 * DAY_SECONDS,
      background: [
        [5, 4, 1],
        [50, 20, 10],
      ] as [number[], number[]],
      injections: [
        [4.5, 21],
        [4, 30],
        [3, 25],
        [6, 20],
        [-Infinity, -Infinity],
      ] as [number, number][],
    };
    expect(retrainingVerdict([{ farPerDay: 0.2, chunks: [chunk] }])).toMatchObject({
      ...{ injections: 5, foundBefore: 2, found: 3, gained: 2, lost: 1 },
      ...{ difference: 0.2, error: Math.sqrt(3) / 5, outcome: "unclear" },
    });
    expect(retrainingVerdict([{ farPerDay: 0.2, chunks: [{ ...chunk, injections: [] }] }])).toBeNull();
  });

  it("tells better from worse", () => {
    expect([1, -1].map((advantage) => retrainingVerdict([sample(1, advantage)])!.outcome)).toEqual(["better", "worse"]);
  });

  it("states an error that covers the scatter between equally good rankings", () => {
    const verdicts = Array.from({ length: 80 }, (_, seed) => retrainingVerdict([sample(seed, 0)])!);
    const pull = Math.sqrt(verdicts.reduce((sum, { difference, error }) => sum + (difference / error) ** 2, 0) / 80);
    expect(pull).toBeGreaterThan(0.6);
    expect(pull).toBeLessThan(1.2);
    expect(verdicts.filter(({ outcome }) => outcome !== "unclear").length).toBeLessThanOrEqual(6);
  });
});

it("asks first for labels on what makes the loudest background, then on the highest ranks", () => {
  const trigger = (id: number, kind: "zeroLag" | "background", L1: number, H1: number, rank: number) =>
    ({ id, runId: 1, chunkIndex: 0, network: "H1L1", kind, times: { L1, H1 }, rank, label: null }) as const;
  const label = { verdict: "glitch", detector: null, author: "test" } as const;
  const triggers = [
    ...[trigger(1, "zeroLag", 10, 10, 1), trigger(2, "zeroLag", 20, 20, 9), trigger(3, "zeroLag", 30, 30, 3)],
    { ...trigger(4, "zeroLag", 40, 40, 20), label },
    ...[trigger(5, "background", 50, 10.1, 5), trigger(6, "background", 40, 9.9, 4)],
  ];
  expect(worthLabelling(triggers, 5).map(({ id, copies }) => [id, copies])).toEqual([
    [1, 2],
    [2, 0],
    [3, 0],
  ]);
});
