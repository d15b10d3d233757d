import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { initialModel } from "../../../core/classifier/architecture.ts";
import { FINE_TUNING } from "../../../core/classifier/retraining-settings.ts";
import { countAtLeast } from "../../../core/statistics/false-alarm-rate.ts";
import { poissonBands } from "../../../core/statistics/poisson.ts";
import { compareModels, startScoring } from "../../../main/api/model/comparison.ts";
import { exportModel, importModel, modelList, startActivation, startRollBack } from "../../../main/api/model/models.ts";
import { retrainingState, startDrop } from "../../../main/api/model/retraining-state.ts";
import { cancelTraining, currentTraining, resumeTraining, startTraining } from "../../../main/api/model/training.ts";
import { chosenModel } from "../../../main/api/runs/model-choice.ts";
import { candidates, requireRun, runSummary } from "../../../main/api/runs/runs.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import { planTrainingSet } from "../../../main/jobs/classifier/train-examples.ts";
import { bundledModel } from "../../../main/jobs/scoring/bundled-model.ts";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { addLabel } from "../../../main/store/labels.ts";
import { addModel, classifierOf } from "../../../main/store/models.ts";
import { logitsOfRun, unscoredTriggers } from "../../../main/store/scores.ts";
import { slideRanks } from "../../../main/store/slide-ranks.ts";
import { searched } from "../../support/injected-run.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { trainableRun } from "../../support/trainable-run.ts";

const scratch = useScratchFolders();
const QUICK = { injections: 0, epochs: 1, mostExamples: 16, threads: 1 };
const PATIENCE = { timeout: 600_000 };

let original: { strain: string; workspace: string };
beforeAll(async () => {
  original = await trainableRun(scratch(), 340, 24);
}, PATIENCE.timeout);

function open(): Session {
  const path = join(scratch(), "w.flyby");
  copyFileSync(original.workspace, path);
  const session = openSession(path);
  onTestFinished(session.close);
  return session;
}

function label(
  session: Session,
  triggers: { gps: number }[],
  label: string,
  simulation = requireRun(session).simulation,
) {
  for (const { gps } of triggers) addLabel(session.db(), { simulation, gps, label, note: null, author: "test" });
}

describe("retraining", PATIENCE, () => {
  it("leaves pure noise on its background, even after learning that some of it is signal", async () => {
    const session = open();
    const zeroLag = candidates(session);
    const mistaken = zeroLag.filter((_, i) => i % 2 === 0).slice(0, 16);
    label(session, mistaken, "signal");
    const order = { ...QUICK, epochs: 24, learningRate: 0.003, mostExamples: 64 };
    const modelId = (await startTraining(session, order).result).modelId!;

    const { searchedSeconds, backgroundSeconds } = runSummary(session, 1);
    const outsideBand = (id: number, sigmas: number) => {
      const background = slideRanks(session.db(), 1, "H1L1", id).ranks;
      const logits = logitsOfRun(session.db(), 1, id);
      const ranks = zeroLag.map((trigger) => logits.get(trigger.id)!).sort((a, b) => a - b);
      return [2, 5, 10, 20].flatMap((expected) => {
        const louder = Math.round((expected * backgroundSeconds) / searchedSeconds);
        const count = countAtLeast(ranks, background.at(-louder)!);
        const [low, high] = poissonBands(expected)[sigmas - 1]!;
        return count < low || count > high ? `${count} where ${expected} are expected` : [];
      });
    };
    expect(outsideBand(modelId, 3)).toEqual([]);
    expect(candidates(session).every((trigger) => trigger.farIsIndependent)).toBe(true);

    // There was something to leak: if each fold scores the chunks that it learned from, the counts stray.
    const { architecture, folds } = classifierOf(session.db(), modelId);
    const swapped = folds.map((own, fold) => ({ ...own, weights: folds[1 - fold]!.weights }));
    const leaky = {
      architecture,
      folds: swapped,
      name: "Leaky",
      origin: "trained",
      parentId: null,
      card: {},
    } as const;
    const leakyId = addModel(session.db(), leaky);
    await startScoring(session, 1, [leakyId], 1).result;
    expect(outsideBand(leakyId, 2)).not.toEqual([]);
  });

  it("ranks the run anew, compares on all of it, travels in a file, and rolls back", async () => {
    const session = open();
    const before = candidates(session);
    label(session, before.slice(0, 10), "Blip");
    const labelled = candidates(session);
    const outcome = await startTraining(session, QUICK).result;
    expect(outcome).toMatchObject({ modelId: 2, isNew: true, replacedModelId: 1 });
    expect(unscoredTriggers(session.db(), 1, 2)).toEqual([]);
    expect(candidates(session).map(({ id }) => id)).not.toEqual(before.map(({ id }) => id));
    const [bundled, trained] = modelList(session).models;
    expect([bundled!.isActive, trained!.isActive, trained!.parentId]).toEqual([false, true, 1]);
    expect(trained!.examples!.hardNegative).toBeGreaterThan(0);
    expect((await chosenModel(session, undefined, "correlation"))?.id).toBe(2);
    expect(await chosenModel(session, undefined, "template")).toBeNull();

    // Labelled glitches and their copies stay where they were.
    const { searchedSeconds, backgroundTriggers } = runSummary(session, 1);
    expect(candidates(session)).toHaveLength(before.length);
    expect(compareModels(session, 1, [2, 1]).networks).toMatchObject([
      {
        heldOutSeconds: searchedSeconds,
        counts: { background: backgroundTriggers, injections: 24, labelledNoise: 10 },
      },
    ]);
    expect(await startTraining(session, QUICK).result).toMatchObject({ modelId: 2, isNew: false });

    const path = join(scratch(), "model.safetensors");
    exportModel(session, 2, path, false);
    expect(() => exportModel(session, 2, path, false)).toThrow("exists");
    const colleague = open();
    expect(importModel(colleague, path).model).toMatchObject({ name: trained!.name, parentId: 1, isActive: false });
    expect(classifierOf(colleague.db(), 2)).toEqual(classifierOf(session.db(), 2));

    await startRollBack(session).result;
    expect(candidates(session)).toEqual(labelled);
    expect(() => startRollBack(session)).toThrow("nothing to roll back");
  });

  it("keeps the old model when cancelled, and resumes", async () => {
    const session = open();
    const before = candidates(session);
    const job = startTraining(session, { ...QUICK, from: "scratch", epochs: 3 });
    expect(() => startTraining(session, QUICK)).toThrow("already being trained");
    await vi.waitUntil(() => job.info.done > 0, { ...PATIENCE, interval: 5 });
    await cancelTraining(session);
    expect(currentTraining(session)?.status).toBe("cancelled");
    expect([modelList(session).models.length, candidates(session)]).toEqual([1, before]);
    await resumeTraining(session).result;
    expect(modelList(session).models[1]).toMatchObject({ parentId: null, isActive: true, runIds: [1] });
    expect(currentTraining(session)).toBeNull();
  });

  it("takes the labels of other runs of the same data, and none of other data", async () => {
    const session = open();
    const whole = requireRun(session);
    const late = candidates(session).filter(({ gps }) => gps > whole.startGps + 190 && gps < whole.startGps + 240);
    const early = requireRun(session, await searched(session, original.strain, { endGps: whole.startGps + 30 }));
    const learned = () =>
      planTrainingSet(session.db(), early, [[], []], FINE_TUNING).folds.flatMap(({ examples }) =>
        examples.filter(({ role }) => role === "labelledNoise"),
      ).length;
    label(session, late, "glitch", null);
    label(session, late, "glitch", "another simulation");
    expect(learned()).toBe(0);
    label(session, late, "glitch");
    expect([learned(), late.length > 0]).toEqual([late.length, true]);
  });

  it("marks a run of one chunk as not independent, and compares nothing on it", async () => {
    const session = open();
    const settings = { endGps: requireRun(session).startGps + 40, pairThreshold: 0.21 };
    const runId = await searched(session, original.strain, settings);
    const { modelId, notes } = await startTraining(session, { ...QUICK, injections: 8 }).result;
    expect(notes.join()).toContain("not independent");
    expect(new Set(candidates(session, runId).map((trigger) => trigger.farIsIndependent))).toEqual(new Set([false]));
    expect(compareModels(session, runId, [modelId!, 1]).networks).toEqual([]);
  });

  it("relearns a template run's own rank and drops it again, or makes a model for that search alone", async () => {
    const session = open();
    const first = requireRun(session).startGps;
    const events = [20, 50, 70, 130].map((seconds) => ({ kind: "flyby" as const, gps: first + seconds, snr: 14 }));
    const strain = join(scratch(), "strain");
    await simulate(strain, { seed: 6, seconds: 170, rateHz: 1024, detectors: ["H1", "L1"], perHour: {}, events });
    const runId = await searched(session, strain, { engine: "template", slides: 200, templateThreshold: 17 });
    const statistics = () =>
      candidates(session, runId).map(({ id, statistic, farPerDay }) => [id, statistic, farPerDay]);
    const before = statistics();
    const [next] = retrainingState(session, runId).toLabel;
    expect(next!.reason).toMatch(/^makes \d+ of the \d+ loudest/);
    label(session, candidates(session, runId), "glitch");

    const outcome = await startTraining(session, { injections: 12, threads: 1 }).result;
    expect(outcome).toMatchObject({ learns: "rank", modelId: null, verdict: { injections: 12 } });
    expect(statistics()).not.toEqual(before);
    expect(retrainingState(session, runId)).toMatchObject({ learns: "rank", relearned: { verdict: {} }, toLabel: [] });
    await startDrop(session, runId, 1).result;
    expect(statistics()).toEqual(before);
    expect(() => startDrop(session, runId)).toThrow("nothing to drop");

    const { modelId } = await startTraining(session, QUICK).result;
    expect(modelList(session).models[1]).toMatchObject({ engine: "template", isActive: true, runIds: [runId] });
    expect((await chosenModel(session, undefined, "template"))?.id).toBe(modelId);
    expect((await chosenModel(session, undefined, "correlation"))?.id).toBe(1);
    await startDrop(session, runId).result;
    expect(requireRun(session, runId).modelId).toBeNull();
  });
});

it("keeps an earlier Flyby's bundled model as a workspace's default, until the newer is activated", async () => {
  const session = openSession(join(scratch(), "w.flyby"));
  onTestFinished(session.close);
  const folds = [{ weights: initialModel("compact", 1).weights, trainedSpans: [] }];
  addModel(session.db(), { ...bundledModel(), architecture: "compact", folds });
  expect(modelList(session)).toMatchObject({ models: [{ name: "Bundled", isActive: true }], lacksBundled: true });
  expect((await chosenModel(session, undefined, "correlation"))?.id).toBe(1);
  await startActivation(session, "bundled", {}).result;
  expect(modelList(session).models[1]).toMatchObject({ name: "Bundled (newer)", isActive: true });
  await startRollBack(session).result;
  expect((await chosenModel(session, undefined, "correlation"))?.id).toBe(1);
});
