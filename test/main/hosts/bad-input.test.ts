import { existsSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { createApi } from "../../../main/api/app.ts";
import { openSession } from "../../../main/api/session.ts";
import type { DataOverview, Run } from "../../../main/api/types.ts";
import { flyby } from "../../support/command-line.ts";
import { type Recipe, START_GPS, writePulsed } from "../../support/pulses.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const newFolder = useScratchFolders();
const FLAGS = "--engine correlation --model none --slides 0 --threads 1 --json".split(" ");
const home = newFolder();
let [l1, h1] = ["", ""];

async function spoiled(detector: string, recipe: Recipe, spoil?: (path: string) => void): Promise<string> {
  const path = await writePulsed(newFolder(), detector, recipe);
  spoil?.(path);
  return path;
}

const notHdf5 = (path: string) => writeFileSync(path, "<html>404 Not Found</html>");
const cutOff = (path: string) => truncateSync(path, statSync(path).size >> 1);

beforeAll(async () => {
  l1 = await writePulsed(home, "L1", { pulses: [12] });
  h1 = await writePulsed(home, "H1", { pulses: [12] });
  expect(flyby(home, "search", l1, h1, ...FLAGS).status).toBe(0);
});

const CASES: [string, () => Promise<string>, RegExp][] = [
  ["not HDF5", () => spoiled("H1", {}, notHdf5), /it is a web page/],
  ["empty", () => spoiled("H1", {}, (path) => truncateSync(path, 0)), /empty/],
  ["cut off", () => spoiled("H1", {}, cutOff), /cut off/],
  ["one detector only", () => spoiled("L1", { from: 32 }), /one detector only/],
  ["no shared time", () => spoiled("H1", { from: 100 }), /share no time/],
  ["too short", () => spoiled("H1", { seconds: 15 }), /too short/],
  ["NaN", () => spoiled("H1", { fills: [[0, 32, Number.NaN]] }), /NaN/],
  ["zeros", () => spoiled("H1", { fills: [[0, 32, 0]] }), /flat/],
];

it.each(CASES)("names the file and the cause, and leaves the workspace as it was: %s", async (_, write, cause) => {
  const path = await write();
  const before = readFileSync(join(home, "workspace.flyby"));
  const { status, stdout, stderr } = flyby(home, "search", l1, path, ...FLAGS);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain(basename(path));
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at |HDF5-DIAG/m);
  expect(readFileSync(join(home, "workspace.flyby")).equals(before)).toBe(true);
});

it.each(CASES)("tells the window the same: %s", async (_, write, cause) => {
  const path = await write();
  const session = openSession(join(newFolder(), "w.flyby"));
  const post = async (route: string, body: object) =>
    createApi(session).request(`/api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
  try {
    const { problems, obstacle } = (await (await post("data", { paths: [l1, path] })).json()) as DataOverview;
    // Faults in the samples show only once they are read.
    const refusal = obstacle ?? (await (await post("runs", { model: "none", threads: 1 })).text());
    const shown = JSON.stringify([problems, refusal]);
    expect(shown).toContain(basename(path));
    expect(shown).toMatch(cause);
  } finally {
    await session.close();
  }
});

it("makes no workspace when there is nothing to search", async () => {
  const folder = newFolder();
  expect(flyby(folder, "search", l1, await spoiled("H1", { fills: [[0, 32, Number.NaN]] }), ...FLAGS).status).toBe(1);
  expect(existsSync(join(folder, "workspace.flyby"))).toBe(false);
});

it("still searches whatever is good", async () => {
  const bad = await spoiled("V1", {}, cutOff);
  const { status, stdout, stderr } = flyby(newFolder(), "search", l1, h1, bad, ...FLAGS);
  expect(status).toBe(0);
  expect(stderr).toContain(basename(bad));
  const run: Run = JSON.parse(stdout);
  expect(run.problems).toEqual([{ path: bad, message: expect.stringMatching(/cut off/) }]);
  expect(run.triggers[0]).toMatchObject({ network: "H1L1", gps: expect.closeTo(START_GPS + 12, 1) });
});
