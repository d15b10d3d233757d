import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { PAPER_POPULATION, type Population } from "../../../core/simulation/population.ts";
import { missedInjections } from "../../../main/api/runs/found-injections.ts";
import { rankedTriggers, rankingOf } from "../../../main/api/runs/ranking.ts";
import { requireRun, runSummary } from "../../../main/api/runs/runs.ts";
import { finishInjections, repeatInjections, startInjections } from "../../../main/api/sensitivity/injections.ts";
import { injectionRows, runEfficiencies, sensitivity } from "../../../main/api/sensitivity/sensitivity.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import { installedPath } from "../../../main/installation/paths.ts";
import { planInjections } from "../../../main/jobs/injection/inject-run.ts";
import { Pool } from "../../../main/jobs/pool/pool.ts";
import { createInjectionSet, findInjectionSet } from "../../../main/store/injection-sets.ts";
import { addInjectionBatch, injectionsOfSet } from "../../../main/store/injections.ts";
import { inTransaction } from "../../../main/store/workspace.ts";
import { quietStrain, searched } from "../../support/injected-run.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 600_000 };
/** Heavy and fast, so that few draws are thrown away. */
const population: Population = { ...PAPER_POPULATION, mass: [20, 50], vMax: [0.25, 0.35] };
const request = { population, count: 32, seed: 5 };
const COMMAND = ["inject", "--count", "32", "--seed", "5", "--mass", "20,50", "--speed", "0.25,0.35", "--threads", "1"];
const FAR_PER_DAY = 200;

let strain: string;
/** Both hold run 1. Only the second has injections: set 1. */
let [barePath, injectedPath] = ["", ""];
let undisturbed: Session;

/** A session of its own has no background in its cache. */
function copyOf(path: string): Session {
  const copy = join(scratch(), "w.flyby");
  copyFileSync(path, copy);
  const session = openSession(copy);
  onTestFinished(session.close);
  return session;
}

beforeAll(async () => {
  const folder = scratch();
  strain = await quietStrain(folder, 300);
  [barePath, injectedPath] = [join(folder, "bare.flyby"), join(folder, "injected.flyby")];
  const bare = openSession(barePath);
  await searched(bare, strain);
  await bare.close();
  copyFileSync(barePath, injectedPath);
  const injected = openSession(injectedPath);
  await finishInjections(injected, startInjections(injected, { ...request, threads: 2 }));
  await injected.close();
  undisturbed = openSession(injectedPath);
}, PATIENCE.timeout);
afterAll(() => undisturbed.close());

it("finds loud injections, and keeps them out of the zero lag and the background", () => {
  const loud = injectionRows(undisturbed, 1, { cut: "trigger" }).filter(({ networkSnr }) => networkSnr > 14);
  expect(loud.length).toBeGreaterThan(5);
  expect(loud.filter(({ outcome }) => outcome !== "found")).toEqual([]);

  const resultsOf = (session: Session) => {
    const run = requireRun(session, 1);
    return {
      summary: runSummary(session, 1),
      zeroLag: rankedTriggers(session.db(), run),
      backgrounds: (["model", "statistic"] as const).map((by) => rankingOf(session.db(), run, by).networks),
    };
  };
  const before = resultsOf(copyOf(barePath));
  expect(before.summary.backgroundTriggers).toBeGreaterThan(5);
  expect(resultsOf(copyOf(injectedPath))).toEqual(before);
});

it("goes on after kills to the undisturbed result", PATIENCE, async () => {
  const session = copyOf(barePath);
  const done = () => findInjectionSet(session.db(), 1)?.doneCount ?? -1;
  const start = () => {
    const args = [installedPath("dist/main/cli.js"), "--workspace", session.path, ...COMMAND];
    const child = spawn(process.execPath, args, { stdio: "ignore" });
    return { child, exited: once(child, "exit") };
  };
  const isWriting = () => {
    try {
      session.db().exec("BEGIN IMMEDIATE; ROLLBACK");
      return false;
    } catch {
      return true;
    }
  };
  session.db().pragma("busy_timeout = 0");
  const moments: ((before: number) => boolean)[] = [
    () => isWriting() || done() >= 0,
    () => done() >= 0,
    (before) => done() > before,
    (before) => done() > before && isWriting(),
    () => done() === request.count,
  ];
  const partial = new Set<number>();
  for (const hasCome of moments) {
    const before = done();
    const { child, exited } = start();
    while (child.exitCode === null && !hasCome(before)) await sleep(5);
    child.kill("SIGKILL");
    await exited;
    expect(session.db().pragma("integrity_check", { simple: true })).toBe("ok");
    if (done() < 0 || done() === request.count) continue;
    partial.add(done());
    expect(findInjectionSet(session.db(), 1)!.status).toBe("interrupted");
    expect(runEfficiencies(session, 1, FAR_PER_DAY)).toEqual([]);
  }
  expect(partial.size).toBeGreaterThan(1);
  expect(await start().exited).toEqual([0, null]);
  expect(injectionsOfSet(session.db(), 1)).toEqual(injectionsOfSet(undisturbed.db(), 1));
  expect(runSummary(session, 1)).toEqual(runSummary(undisturbed, 1));
  expect(runEfficiencies(session, 1, FAR_PER_DAY)).toEqual(runEfficiencies(undisturbed, 1, FAR_PER_DAY));
});

it("merges batches from files, in any order and more than once", PATIENCE, async () => {
  const session = copyOf(barePath);
  const db = session.db();
  const { batches, identity } = planInjections(db, requireRun(session, 1), request);
  const setId = createInjectionSet(db, { ...request, runId: 1, identity });
  const [folder, pool] = [scratch(), new Pool(1)];
  onTestFinished(() => pool.close());
  for (const { batch, input } of batches.toReversed())
    writeFileSync(join(folder, `${batch}`), serialize(await pool.run("inject", input)));
  for (const { batch, chunkIndex, input } of [...batches.toReversed(), batches[0]!]) {
    const place = { runId: 1, setId, batch, chunkIndex, network: input.task.chunk.network, modelId: null };
    inTransaction(db, () =>
      addInjectionBatch(db, place, deserialize(readFileSync(join(folder, `${batch}`))), () => []),
    );
  }
  // The same command then has only to score them.
  await finishInjections(session, startInjections(session, { ...request, threads: 1 }));
  const [merged, expected] = [session, undisturbed].map((one) =>
    injectionsOfSet(one.db(), 1).map(({ id, triggerId, ...rest }) => rest),
  );
  expect(merged).toEqual(expected);
});

it("does not count an unscored injection as missed", () => {
  const session = copyOf(injectedPath);
  const all = injectionsOfSet(session.db(), 1);
  const lost = all.find(({ triggerId }) => triggerId !== null)!;
  session.db().prepare("DELETE FROM scores WHERE trigger_id = ?").run(lost.triggerId);
  const waiting = all.filter(({ batch }) => batch === lost.batch).map(({ id }) => id);
  for (const cut of [FAR_PER_DAY, "score"] as const) {
    const { measure, triggered, notes } = sensitivity(session, 1, { cut });
    const others = injectionRows(undisturbed, 1, { cut }).filter(({ id }) => !waiting.includes(id));
    const found = others.filter(({ outcome }) => outcome === "found").length;
    expect(measure.overall).toMatchObject({ count: others.length, found });
    expect(triggered.overall.count).toBe(request.count);
    expect(notes.join()).toContain(`${waiting.length} injections wait for the model's scores`);
  }
  expect(injectionRows(session, 1).find(({ id }) => id === lost.id)!.outcome).toBe("undecided");
  expect(sensitivity(session, 1, { by: "statistic" }).measure.overall.count).toBe(request.count);
  expect(runEfficiencies(session, 1, FAR_PER_DAY)).toEqual([]);
});

it("gives no efficiency at a rate that the slides do not reach", () => {
  expect(runEfficiencies(undisturbed, 1, FAR_PER_DAY)).toMatchObject([{ setId: 1, count: request.count }]);
  expect(runEfficiencies(undisturbed, 1, 0.49)).toEqual([]);
  expect(sensitivity(undisturbed, 1, { cut: 0.49 }).measure.overall.share).toBeNull();
});

it("has Review and Sensitivity miss the same injections", () => {
  const { cut, missed } = missedInjections(undisturbed.db(), requireRun(undisturbed, 1));
  expect(cut).toBe(sensitivity(undisturbed, 1).cut);
  const rows = injectionRows(undisturbed, 1).filter(({ outcome }) => outcome !== "found");
  expect(rows.length).toBeGreaterThan(0);
  expect(missed.map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
});

it("draws a new volume by reach, but resumes one that was begun with thinned draws", PATIENCE, async () => {
  const session = copyOf(barePath);
  const volume = { population: { ...population, distances: "volume" as const }, count: 2, seed: 1, threads: 1 };
  const { identity } = planInjections(session.db(), requireRun(session, 1), volume);
  const earlierId = createInjectionSet(session.db(), { ...volume, runId: 1, identity });
  const weightOfSet = async (seed: number) => {
    const started = startInjections(session, { ...volume, seed });
    await finishInjections(session, started);
    return [started.setId, Object.keys(injectionsOfSet(session.db(), started.setId)[0]!.injection.weight!)];
  };
  expect(await weightOfSet(1)).toEqual([earlierId, ["mpc3", "quietMasses"]]);
  expect(await weightOfSet(2)).toEqual([earlierId + 1, ["mpc3", "byReach"]]);

  const [thinned, byReach] = [earlierId, earlierId + 1].map((id) => sensitivity(session, id, { cut: "trigger" }));
  expect([thinned!.set.waveform, thinned!.volumes!.mapAtCut]).toEqual(["pn", null]);
  expect(byReach!.volumes!.mapAtCut).not.toBeNull();
  const { atLimit, rateLimit90 } = byReach!.volumes!.all;
  expect(rateLimit90).toBe(atLimit!.gpc3Years > 0 ? Math.LN10 / atLimit!.gpc3Years : null);
});

it("gives the other engine the same injections, and lays the two side by side", PATIENCE, async () => {
  const session = copyOf(injectedPath);
  const runId = await searched(session, strain, { engine: "template", slides: 2 }, { model: "none" });
  const twin = repeatInjections(session, 1, runId);
  await finishInjections(session, twin);
  const drawsOf = (setId: number) =>
    injectionsOfSet(session.db(), setId).map(({ injection, slideSeconds }) => ({ injection, slideSeconds }));
  expect(drawsOf(twin.setId)).toEqual(drawsOf(1));
  const { others } = sensitivity(session, 1, { cut: "trigger" });
  expect(others.map((other) => [other.runId, other.engine])).toEqual([
    [1, "correlation"],
    [runId, "template"],
  ]);
  expect(others[1]!.overall).toEqual(sensitivity(session, twin.setId, { cut: "trigger" }).triggered.overall);
  expect(others[1]!.bySnr.at(-1)).toMatchObject({ from: 16, share: 1 });

  const endGps = requireRun(session, 1).startGps + 30;
  const shorter = await searched(session, strain, { slides: 0, endGps }, { model: "none" });
  expect(() => repeatInjections(session, 1, shorter)).toThrow(/its files, times or vetoes differ/);
});

it("refuses an SNR that no draw can have, before it makes a set", () => {
  const exact = { ...request, population: { ...population, networkSnr: [10, 10] as [number, number] } };
  expect(() => startInjections(undisturbed, exact)).toThrow(/Give the SNR a range/);
  expect(findInjectionSet(undisturbed.db(), 2)).toBeUndefined();
});
