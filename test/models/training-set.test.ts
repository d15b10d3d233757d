import { describe, expect, it } from "vitest";
import { openCache } from "../../build/bundled-model/cache.ts";
import { drawRound } from "../../build/bundled-model/sampling.ts";
import { type Example, exampleSource, simulatedExamples } from "../../build/bundled-model/training-set.ts";
import { INPUT_PIXELS } from "../../core/classifier/architecture.ts";
import { Random } from "../../core/numerics/random.ts";

describe("the bundled model's training set", () => {
  it("follows from its seed", () => {
    const make = () => simulatedExamples(exampleSource(1, "training", openCache(undefined)), 0);
    const [first, second] = [make(), make()];
    const pixels = (examples: Example[]) => Buffer.concat(examples.map(({ image }) => image));
    expect(new Set(first.map(({ kind }) => kind))).toEqual(new Set(["noise", "flyby", "glitch", "coincidence"]));
    expect(pixels(first).equals(pixels(second))).toBe(true);
  });

  it("draws what the model gets wrong more often, and weighs it down by as much", () => {
    const image = new Uint8Array(INPUT_PIXELS);
    const examples = (["flyby", "noise"] as const).map(
      (kind) => ({ kind, image, network: "H1L1", isReal: false, snr: 0 }) as const,
    );
    const totals = (logits: number[] | undefined) => {
      const { targets, weights } = drawRound(examples, logits, 4400, new Random(1));
      const sum = (target: number) =>
        weights!.reduce((all, weight, i) => all + (targets[i] === target ? weight : 0), 0);
      return { flybys: targets.filter((target) => target === 1).length, odds: sum(1) / sum(0) };
    };
    const [even, missingFlybys] = [totals(undefined), totals([-20, -20])];
    expect(even.flybys).toBe(1000);
    expect(missingFlybys.flybys).toBeGreaterThan(3800);
    expect(missingFlybys.odds).toBeCloseTo(even.odds, 2);
  });
});
