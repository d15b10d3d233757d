import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { IMAGE_REACH_SECONDS, scorersOf, type TrainedSpan } from "../../../core/classifier/cross-fit.ts";
import { joinTrainedSpans, liesWithin, planFolds } from "../../../core/classifier/folds.ts";
import type { Verdict } from "../../../core/classifier/label-classes.ts";
import { performanceOf } from "../../../core/classifier/performance.ts";
import { chooseExamples, countRoles, type TrainingTrigger } from "../../../core/classifier/training-set.ts";
import { Random } from "../../../core/numerics/random.ts";
import { planChunks } from "../../../core/search/chunks.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { intersect, type Span, totalSeconds, widen } from "../../../core/time/segments.ts";

const START_GPS = 1_187_000_000;

function chunksOf(seconds: number, startGps = START_GPS): Span[] {
  const segment = { network: "H1L1" as const, startGps, endGps: startGps + seconds };
  return planChunks(segment, segment).map(({ windows }) => spanOfWindows(windows));
}

function trainedOn(chunks: Span[], inherited: TrainedSpan[][] = [[], []], simulation: string | null = null) {
  return planFolds({ chunks, others: [], simulation }, inherited).map((spans, fold) => ({
    trainedSpans: joinTrainedSpans(
      inherited[fold]!,
      spans.map((span) => ({ ...span, simulation })),
    ),
  }));
}

it("takes a longer simulation of the same seed for data that a fold has seen", () => {
  const [learned, longer, other] = [{ seconds: 60 }, { seconds: 120 }, { seconds: 60, seed: 11 }].map(
    (given) =>
      new Simulation({ startGps: START_GPS, rateHz: 1024, detectors: ["H1"], perHour: {}, drift: 0, ...given }),
  ) as [Simulation, Simulation, Simulation];
  expect(longer.id).not.toBe(learned.id);
  expect(longer.strain("H1", START_GPS, 1)).toEqual(learned.strain("H1", START_GPS, 1));
  const folds = [{ trainedSpans: [{ ...learned.span, simulation: learned.id }] }];
  const isIndependent = (simulation: string | null) => scorersOf(folds, simulation, learned.span).isIndependent;
  expect([longer.id, other.id, null].map(isIndependent)).toEqual([false, true, true]);
});

describe("the two folds' blocks", () => {
  it("leave each chunk to one fold, which learned from nothing that the chunk's images show", () => {
    fc.assert(
      fc.property(fc.integer({ min: 100, max: 20_000 }), (seconds) => {
        const chunks = chunksOf(seconds);
        const folds = trainedOn(chunks);
        for (const chunk of chunks) {
          const { indexes, isIndependent } = scorersOf(folds, null, chunk);
          expect([indexes.length, isIndependent]).toEqual([1, true]);
          expect(intersect(folds[indexes[0]!]!.trainedSpans, [widen(chunk, IMAGE_REACH_SECONDS)])).toEqual([]);
        }
        expect(totalSeconds(folds.flatMap((own) => own.trainedSpans))).toBeGreaterThan(0.95 * (seconds - 6));
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it("keep a chunk with the fold that has seen it, when a longer run would deal it otherwise", () => {
    const chunks = chunksOf(4000);
    const parent = trainedOn(chunks.slice(1, 8)).map((fold) => fold.trainedSpans);
    const folds = trainedOn(chunks, parent);
    expect(chunks.filter((chunk) => !scorersOf(folds, null, chunk).isIndependent)).toEqual([]);
  });

  it("mark a single chunk as not independent, in that data alone", () => {
    const [chunk] = chunksOf(32);
    const folds = trainedOn([chunk!], undefined, "seed1");
    expect(["seed1", "seed2", null].map((data) => scorersOf(folds, data, chunk!).isIndependent)).toEqual([
      false,
      true,
      true,
    ]);
  });

  it("refuse an image of which any one detector reaches outside", () => {
    const block = [{ startGps: 10, endGps: 20 }];
    expect([liesWithin(block, [10.4, 19.6]), liesWithin(block, [15, 19.7])]).toEqual([true, false]);
  });
});

describe("the examples", () => {
  let lastId = 0;
  const trigger = (
    kind: TrainingTrigger["kind"],
    L1: number,
    H1: number,
    verdict?: Verdict,
    detector?: "L1",
  ): TrainingTrigger => ({
    ...{ id: ++lastId, runId: 1, chunkIndex: 0, kind, times: { L1, H1 } },
    label: verdict ? { verdict, detector: detector ?? null, author: "test" } : null,
  });
  const choose = (triggers: TrainingTrigger[]) =>
    chooseExamples(triggers, 1, { labelWeight: 5, mostExamples: 100 }, new Random(1));
  const rolesOf = (triggers: TrainingTrigger[]) => {
    const examples = choose(triggers);
    return triggers.map((own) => examples.find((example) => example.trigger === own)?.role);
  };

  it("take a glitch's copies as hard negatives, by each detector's own time", () => {
    const slides = [trigger("background", 10.1, 50), trigger("background", 70, 9.9), trigger("background", 11, 30)];
    expect(rolesOf([trigger("zeroLag", 10, 10, "glitch"), ...slides])).toEqual([
      ...["labelledNoise", "hardNegative", "hardNegative", "slide"],
    ]);
    expect(rolesOf([trigger("zeroLag", 10, 10, "glitch", "L1"), ...slides])).toEqual([
      ...["labelledNoise", "hardNegative", "slide", "slide"],
    ]);
  });

  it("leave out what is unsure or unlabelled at zero lag, and the copies of what may be a signal", () => {
    const triggers = [
      ...[trigger("zeroLag", 10, 10, "signal"), trigger("zeroLag", 20, 20, "unsure"), trigger("zeroLag", 30, 30)],
      ...[trigger("zeroLag", 40, 40, "merger"), trigger("background", 10, 60), trigger("background", 61, 20)],
    ];
    expect(rolesOf(triggers)).toEqual(["labelledSignal", undefined, undefined, "labelledNoise", undefined, undefined]);
  });

  it("weigh a label above its copies, and those above the rest, however many slides there are", () => {
    const many = (count: number, make: (i: number) => TrainingTrigger) =>
      Array.from({ length: count }, (_, i) => make(i));
    const examples = choose([
      trigger("zeroLag", 10, 10, "glitch"),
      ...many(50, (i) => trigger("background", 10, 20 + i)),
      ...many(500, () => trigger("background", 30, 40)),
      ...many(50, () => trigger("injection", 50, 60)),
    ]);
    expect(countRoles(examples)).toEqual({
      labelledSignal: 0,
      labelledNoise: 1,
      hardNegative: 8,
      slide: 100,
      injection: 50,
    });
    expect(Object.fromEntries(examples.map(({ role, weight }) => [role, weight]))).toEqual({
      labelledNoise: 5,
      hardNegative: 2,
      slide: 0.5,
      injection: 1,
    });
  });
});

it("counts a model's performance as by hand, with an injection that did not trigger as missed", () => {
  const scored = (...logits: number[]) => logits.map((logit) => ({ logit, rank: logit }));
  const injections = [...scored(5, 2.5, 0.5), null].map((trigger, i) => ({ trigger, networkSnr: [20, 11, 5, 5][i]! }));
  const sample = { background: scored(-2, -1, 1, 3), backgroundSeconds: 86_400, injections };
  const performance = performanceOf({ ...sample, labelledSignals: scored(4), labelledNoise: scored(2.3, 0) }, true, 2);
  // ln(0.9 / 0.1) = 2.197
  expect(performance.accepted.find(({ score }) => score === 0.9)).toEqual({
    ...{ score: 0.9, background: 1, injections: 2, labelledSignals: 1, labelledNoise: 1 },
    foundBySnr: [0, 0, 0, 0, 0, 1, 0, 1],
  });
  expect(performance.areaUnderRoc).toBeCloseTo((4 + 3 + 2) / 12, 12);
  expect(performance.roc).toEqual([
    [0, 0],
    [0, 1 / 3],
    [0.25, 1 / 3],
    [0.25, 2 / 3],
    [0.5, 2 / 3],
    [0.5, 1],
    [0.75, 1],
    [1, 1],
  ]);
  expect(performance.atFalseAlarmRate).toMatchObject({ count: 4, found: 2 });
});
