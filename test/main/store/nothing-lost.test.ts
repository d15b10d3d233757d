import { copyFileSync, readdirSync, renameSync, statSync, watch } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import type { Run, RunSummary, Trigger } from "../../../main/api/types.ts";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { listRuns } from "../../../main/store/runs.ts";
import { openWorkspace, type Workspace } from "../../../main/store/workspace.ts";
import { type Conditions, flybyJson, spawnFlyby } from "../../support/flyby-process.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { contentsOf } from "./contents.ts";

const START_GPS = 1_187_000_000;
const CHUNKS = 8;
const SLOW = { timeout: 600_000 };

const scratch = useScratchFolders();
const strain = scratch();
const newPath = () => join(scratch(), "w.flyby");
const undisturbed = newPath();

const searchArgs = (path: string) => ["search", strain, "--slides", "3", "--threads", "1", "--workspace", path];
const search = (path: string, conditions?: Conditions) => spawnFlyby(searchArgs(path), conditions);

function reading<T>(path: string, read: (db: Workspace) => T): T {
  const db = openWorkspace(path);
  try {
    expect(db.pragma("integrity_check", { simple: true })).toBe("ok");
    return read(db);
  } finally {
    db.close();
  }
}

async function expectSameEnd(path: string): Promise<void> {
  await flybyJson(...searchArgs(path));
  expect(reading(path, contentsOf)).toEqual(reading(undisturbed, contentsOf));
}

/** The window's process, and a caller of its API. */
async function serve(path: string) {
  const { child, ended } = spawnFlyby(["serve", "--workspace", path]);
  const kill = () => {
    child.kill("SIGKILL");
    return ended;
  };
  onTestFinished(async () => void (await kill()));
  const { origin, searchParams } = new URL(
    await new Promise<string>((resolve) => child.stdout!.once("data", (line) => resolve(String(line)))),
  );
  const headers = { Authorization: `Bearer ${searchParams.get("token")}`, "Content-Type": "application/json" };
  async function call<T>(route: string, method = "GET", body?: object): Promise<T> {
    const response = await fetch(`${origin}/api${route}`, { method, headers, body: JSON.stringify(body) });
    expect(response.status).toBe(200);
    return (await response.json()) as T;
  }
  return { call, kill };
}

beforeAll(async () => {
  const events = Array.from(
    { length: CHUNKS },
    (_, i) => ({ kind: "flyby", gps: START_GPS + 40 + 80 * i, snr: 25 }) as const,
  );
  await simulate(strain, {
    startGps: START_GPS,
    seconds: 640,
    rateHz: 1024,
    detectors: ["H1", "L1"],
    perHour: {},
    events,
  });
  const run = await flybyJson<Run>(...searchArgs(undisturbed));
  expect(run.progress.totalChunks).toBe(CHUNKS);
  expect(run.triggers.length).toBeGreaterThan(CHUNKS / 2);
}, SLOW.timeout);

it("goes on to the same result after kills at every kind of write", SLOW, async () => {
  const path = newPath();
  const moments: [string, number][] = [
    ["CREATE TABLE sources", 1],
    ["INSERT INTO networks", 1],
    ["INSERT INTO sources", 2],
    ["INSERT INTO runs", 1],
    ["SET done_chunks", 1],
    ["SET status = 'running'", 1],
    ["INSERT INTO chunks", 2],
    ["INSERT INTO triggers", 1],
    ["INTO images", 2],
    ["INTO evidence", 3],
    ["INTO scores", 4],
    ["SET done_chunks", 3],
  ];
  const progress: number[] = [];
  for (const [atSql, nth] of moments) {
    const { signal, stderr } = await search(path, { mishap: { kind: "kill", atSql, nth } }).ended;
    expect(signal, `${atSql} ${stderr}`).toBe("SIGKILL");
    // Every other time, it is the next search that meets the log which the kill left.
    if (nth % 2 === 0) continue;
    for (const run of reading(path, listRuns)) {
      expect(run.status).toBe("interrupted");
      progress.push(run.doneChunks);
    }
  }
  expect(new Set(progress).size).toBeGreaterThan(2);
  await expectSameEnd(path);
});

it("goes on to the same result after kills from outside, while the log is being written", SLOW, async () => {
  const path = newPath();
  for (const writes of [3, 8, 20]) {
    const { child, ended } = search(path);
    let seen = 0;
    const watcher = watch(
      dirname(path),
      (_, name) => name?.endsWith("-wal") && ++seen === writes && child.kill("SIGKILL"),
    );
    const { signal, status } = await ended.finally(() => watcher.close());
    // The system may merge the notices of several writes, and a later kill then comes too late.
    expect(signal ?? status).toBeOneOf(writes === 3 ? ["SIGKILL"] : ["SIGKILL", 0]);
  }
  await expectSameEnd(path);
});

it("says so when the disk fills, a worker dies or a file vanishes, and then goes on", SLOW, async () => {
  const path = newPath();
  const from = join(strain, readdirSync(strain).find((name) => name.startsWith("L-"))!);
  const to = join(scratch(), "elsewhere");
  async function expectFailure(conditions: Conditions, message: RegExp | string): Promise<void> {
    const { status, stderr } = await search(path, conditions).ended;
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(1);
    expect(reading(path, listRuns).map((run) => run.status)).toEqual([expect.stringMatching(/failed|interrupted/)]);
  }
  await expectFailure({ mishap: { kind: "dead worker", afterTasks: 1 } }, "A worker thread died");
  await expectFailure({ mostFileBytes: 150_000 }, /w\.flyby: the disk .*full/);
  await expectFailure(
    { mishap: { kind: "move", atSql: "SET status = 'running'", nth: 1, from, to } },
    `${from}: there is no such file`,
  ).finally(() => renameSync(to, from));
  await expectSameEnd(path);
});

it("keeps every label that the window was told is saved, through a kill", SLOW, async () => {
  const path = newPath();
  copyFileSync(undisturbed, path);
  const { call, kill } = await serve(path);
  const triggers = await call<Trigger[]>("/runs/1/triggers");
  for (const { id } of triggers) await call(`/triggers/${id}/label`, "PUT", { label: "Blip", note: `note ${id}` });
  await kill();
  expect(statSync(`${path}-wal`).size).toBeGreaterThan(0);
  expect(await flybyJson("candidates", "--workspace", path)).toMatchObject(
    triggers.map(({ id }) => ({ id, label: "Blip", note: `note ${id}` })),
  );
});

it("lets commands work beside an open window, which resumes a killed search", SLOW, async () => {
  const path = newPath();
  const { call } = await serve(path);
  await search(path, { mishap: { kind: "kill", atSql: "SET done_chunks", nth: 3 } }).ended;
  expect(await call("/runs")).toMatchObject([{ status: "interrupted", progress: { doneChunks: 2 } }]);
  const [first] = await call<Trigger[]>("/runs/1/triggers");
  await call("/runs/1/resume", "POST");
  await flybyJson("label", String(first!.id), "signal", "--workspace", path);
  const status = async () => (await call<RunSummary[]>("/runs"))[0]!.status;
  await expect.poll(status, { timeout: 120_000, interval: 500 }).toBe("finished");
  expect(await call(`/triggers/${first!.id}`)).toMatchObject({ label: "signal" });
  const { triggers, chunks, scores } = reading(undisturbed, contentsOf);
  expect(reading(path, contentsOf)).toMatchObject({ triggers, chunks, scores });
});

it("searches each chunk once when the same command is run twice at once", SLOW, async () => {
  const path = newPath();
  await search(path, { mishap: { kind: "kill", atSql: "SET done_chunks", nth: 2 } }).ended;
  const outcomes = await Promise.all([search(path).ended, search(path).ended]);
  expect(outcomes.map(({ status }) => status)).toContain(0);
  for (const { status, stderr } of outcomes) if (status !== 0) expect(stderr).toMatch(/by another Flyby/);
  expect(reading(path, contentsOf)).toEqual(reading(undisturbed, contentsOf));
});
