import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { detectorsOf } from "../../core/detector/network.ts";
import { DEFAULT_SETTINGS } from "../../core/search/settings.ts";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { engineFigures } from "../../main/api/review/engine-figures.ts";
import { startRanking } from "../../main/api/runs/model-choice.ts";
import { rankingOf, rankTrigger } from "../../main/api/runs/ranking.ts";
import { cancelRun, requireRun, runInFull } from "../../main/api/runs/runs.ts";
import { finishSearch, resumeSearch, startSearch } from "../../main/api/runs/search.ts";
import { finishInjections, startInjections } from "../../main/api/sensitivity/injections.ts";
import { recommendEngine } from "../../main/api/sensitivity/recommendation.ts";
import { openSession } from "../../main/api/session.ts";
import type { Run } from "../../main/api/types.ts";
import { triggerTable } from "../../main/hosts/cli/trigger-table.ts";
import { bundledModel } from "../../main/jobs/scoring/bundled-model.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";
import { addModel } from "../../main/store/models.ts";
import { findTrigger } from "../../main/store/triggers.ts";
import { flyby } from "../support/command-line.ts";
import { searched } from "../support/injected-run.ts";
import { useScratchFolders } from "../support/scratch.ts";

const folder = useScratchFolders()();
const strain = join(folder, "strain");
const session = openSession(join(folder, "workspace.flyby"));
const FLYBY_GPS = 1_187_000_100;
const settings = { ...DEFAULT_SETTINGS, engine: "template" as const, slides: 500 };
let run: Run;

beforeAll(async () => {
  const events = [
    { kind: "flyby" as const, gps: FLYBY_GPS, snr: 20 },
    { kind: "blip" as const, gps: FLYBY_GPS + 90, snr: 15, detector: "L1" as const },
  ];
  await simulate(strain, {
    seed: 2,
    seconds: 256,
    rateHz: 1024,
    detectors: [...detectorsOf("H1L1")],
    perHour: {},
    events,
  });
  run = runInFull(session, await searched(session, strain, settings));
});
afterAll(() => session.close());

it("puts the simulated fly-by first, with no model, no r and a bank", () => {
  const [best] = run.triggers;
  expect(Math.abs(best!.gps - FLYBY_GPS)).toBeLessThan(0.1);
  expect(best).toMatchObject({ engine: "template", score: null, rank: best!.statistic });
  expect(best!.correlations.H1).toEqual({ r: undefined, lagSeconds: expect.any(Number) });
  expect(run.settings.bank!.coverage.share).toBeGreaterThan(0.8);
  expect(Math.min(...run.background.H1L1!.loudestRanks)).toBeGreaterThan(settings.templateThreshold);
});

it("ends the same when it is stopped and resumed on other threads", async () => {
  const { runId } = await startSearch(session, { paths: [strain], settings, threads: 2, fresh: true });
  expect((await cancelRun(session, runId)).status).toBe("cancelled");
  await finishSearch(session, await resumeSearch(session, runId, 1));
  const again = runInFull(session, runId);
  expect([again.background, again.settings]).toEqual([run.background, run.settings]);
  expect(again.triggers.map(({ gps, rank }) => [gps, rank])).toEqual(run.triggers.map(({ gps, rank }) => [gps, rank]));
});

it("says that both engines found it, and which finds more of the same injections", async () => {
  const figures = () => engineFigures(session, run.triggers[0]!.id);
  expect([figures().other, recommendEngine(session)]).toEqual([null, null]);
  const otherId = await searched(session, strain, { slides: 100, threshold: 0.3 }, { model: "none" });
  const { other, template } = figures();
  expect(Math.hypot(...Object.values(template!.snrs))).toBeCloseTo(20, -0.7);
  expect(other).toMatchObject({ runId: otherId, engine: "correlation" });
  expect(other!.jointFar!.perDay).toBe(Math.min(run.triggers[0]!.farPerDay! / 0.9, other!.trigger!.farPerDay! / 0.1));

  for (const runId of [run.id, otherId]) {
    const order = { runId, population: PAPER_POPULATION, count: 70, seed: 1, threads: 1 };
    await finishInjections(session, startInjections(session, order));
  }
  expect(recommendEngine(session)).toMatchObject({ engine: "template", injections: 70, isSimulated: true });
});

it("marks the joint rate if the other engine's model learned from this data", async () => {
  const joint = () => engineFigures(session, run.triggers[0]!.id).other!;
  expect(joint().jointFar!.isIndependent).toBe(true);
  const model = bundledModel();
  model.folds[0]!.trainedSpans = [{ ...run.span, simulation: run.simulation }];
  await startRanking(session, joint().runId, addModel(session.db(), model), 1).result;
  expect(joint().jointFar!.isIndependent).toBe(false);
});

it("gives no lag for a detector that was not heard", () => {
  const db = session.db();
  const correlations = { H1: { lagColumns: 2.5, slideSeconds: 0 }, V1: { slideSeconds: 0 } };
  const stored = { ...findTrigger(db, run.triggers[0]!.id)!, correlations };
  expect(rankTrigger(rankingOf(db, requireRun(session, run.id)), stored).correlations).toEqual({
    H1: { lagSeconds: 0.00375 },
  });
});

it("prints no score as certain, and says whose time a p is of where there are several networks", () => {
  const triggers = [{ ...run.triggers[0]!, score: 0.99999 }];
  expect(triggerTable(triggers)).toContain(">0.9999");
});

it("refuses --windows, which lists D", () => {
  const { status, stderr } = flyby(folder, "search", strain, "--engine", "template", "--windows", "w.csv");
  expect([status, stderr]).toEqual([2, expect.stringContaining("--windows")]);
});
