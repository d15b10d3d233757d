// Whole runs on simulated files, through the pool and the workspace.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { planChunks } from "../../../core/search/chunks.ts";
import { DEFAULT_SETTINGS, type SearchSettings } from "../../../core/search/settings.ts";
import { windowGps } from "../../../core/signal/grid.ts";
import { runInFull } from "../../../main/api/runs/runs.ts";
import { finishSearch, startSearch } from "../../../main/api/runs/search.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import type { Run } from "../../../main/api/types.ts";
import { chunksOfRun } from "../../../main/store/chunks.ts";
import { type Recipe, START_GPS, writeNetwork, writePulsed } from "../../support/pulses.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const sessions: Session[] = [];
const newFolder = useScratchFolders();
afterAll(() => Promise.all(sessions.map((session) => session.close())));

async function searched(folder: string, changes: Partial<SearchSettings> = {}, threads = 1) {
  const session = openSession(join(newFolder(), "w.flyby"));
  sessions.push(session);
  const settings = { ...DEFAULT_SETTINGS, engine: "correlation", slides: 0, ...changes } as const;
  const started = await startSearch(session, { paths: [folder], settings, model: "none", threads });
  await finishSearch(session, started);
  return { run: runInFull(session, started.runId), chunks: chunksOfRun(session.db(), started.runId) };
}

const span = (from: number, to: number) => ({ startGps: START_GPS + from, endGps: START_GPS + to });
const results = ({ triggers, background, searchedSeconds }: Run) => ({ triggers, background, searchedSeconds });
/** The pulses that were found, as "network second"; noise stays far below this D. */
const loud = ({ triggers }: Run) =>
  triggers
    .filter(({ statistic }) => statistic > 0.55)
    .sort((a, b) => a.gps - b.gps)
    .map(({ network, gps }) => `${network} ${Math.round(gps - START_GPS)}`);

describe("a run of several chunks", () => {
  const chunks = planChunks({ ...span(0, 200), network: "H1L1V1" }, span(0, 200));
  // In the last window of one chunk and the first of the next.
  const seam = windowGps(chunks[1]!.windows.first) + 0.075 - START_GPS;
  const common = { seconds: 200, pulses: [30, seam, 100] };
  const folder = newFolder();
  let whole: Awaited<ReturnType<typeof searched>>;
  beforeAll(async () => {
    whole = await searched(await writeNetwork(folder, common, { H1: {}, L1: {}, V1: {} }), { slides: 30 });
  });

  it("searches every window once, and finds an event between two chunks once", () => {
    const windows = whole.chunks.map((chunk) => chunk.windows);
    expect(windows).toHaveLength(3);
    expect(windows.slice(1).map(({ first }) => first)).toEqual(windows.slice(0, -1).map((w) => w.first + w.count));
    expect(whole.run.searchedSeconds).toBeCloseTo(0.15 * windows.reduce((sum, { count }) => sum + count, 0), 6);
    expect(whole.run.searchedSeconds).toBeGreaterThan(200 - 2 * 4);
    expect(loud(whole.run)).toEqual([30, Math.round(seam), 100].map((second) => `H1L1V1 ${second}`));
  });

  it("gives the same to the last bit on three threads", async () => {
    expect(whole.run.backgroundTriggers).toBeGreaterThan(0);
    expect(results((await searched(folder, { slides: 30 }, 3)).run)).toEqual(results(whole.run));
  });

  it("gives the same from files that meet or overlap at an event", async () => {
    const pieces = newFolder();
    const cuts = {
      H1: [
        [0, 100],
        [100, 100],
      ],
      L1: [
        [0, 30],
        [30, 1],
        [31, 169],
      ],
      V1: [
        [0, 120],
        [90, 110],
      ],
    };
    for (const [detector, files] of Object.entries(cuts))
      for (const [from, seconds] of files) await writePulsed(pieces, detector, { ...common, from, seconds });
    expect(results((await searched(pieces, { slides: 30 })).run)).toEqual(results(whole.run));
  });
});

it("keeps each network's background apart, and rates a trigger by its own", async () => {
  // V1 leaves halfway. The lone pulses meet in the slides of H1 and L1.
  const own = { H1: { pulses: [20, 60, 72] }, L1: { pulses: [20, 60, 70] }, V1: { seconds: 48, pulses: [20] } };
  const { run } = await searched(await writeNetwork(newFolder(), { seconds: 96 }, own), { slides: 100 });
  expect(loud(run)).toEqual(["H1L1V1 20", "H1L1 60"]);
  expect(Object.keys(run.background).sort()).toEqual(["H1L1", "H1L1V1"]);
  expect(run.background.H1L1!.loudestRanks[0]).toBeGreaterThan(0.55);
  for (const { network, rank, farPerDay, farIsBound, pValue } of run.triggers) {
    const { seconds, loudestRanks } = run.background[network]!;
    const louder = loudestRanks.filter((other) => other >= rank).length;
    const { searchedSeconds } = run.networks.find((part) => part.network === network)!;
    expect(seconds).toBeCloseTo(100 * searchedSeconds, 6);
    expect(farPerDay).toBeCloseTo(((louder + 1) * 86_400) / seconds, 6);
    expect(farIsBound).toBe(louder === 0);
    // A false alarm could have come in any network's time.
    expect(pValue).toBeCloseTo(1 - Math.exp((-(louder + 1) * run.searchedSeconds) / seconds), 9);
  }
});

describe("quality masks", () => {
  const folder = newFolder();
  const own: Record<string, Recipe> = {
    H1: {
      failures: [
        [38, 42, "BURST_CAT1"],
        [0, 128, "NO_CW_HW_INJ"],
      ],
    },
    L1: {
      failures: [
        [19, 21, "CBC_CAT2"],
        [78, 82, "NO_BURST_HW_INJ"],
      ],
    },
    V1: { failures: [[104, 128, "DATA"]], fills: [[104, 128, Number.NaN]] },
  };
  beforeAll(() => writeNetwork(folder, { seconds: 128, pulses: [20, 40, 60, 80, 116] }, own).then(() => {}));

  it("take out CAT1 failures, missing data and transient injections, and only flag CAT2", async () => {
    const { run } = await searched(folder);
    expect(loud(run)).toEqual(["H1L1V1 20", "H1L1V1 60", "H1L1 116"]);
    const flagged = run.triggers.filter(({ flags }) => flags.length > 0);
    expect(flagged).toMatchObject([{ gps: expect.closeTo(START_GPS + 20, 1), flags: ["L1:CBC_CAT2"] }]);
    expect(run.skipped).toEqual(
      expect.arrayContaining([
        { ...span(38, 42), reason: expect.stringMatching(/^H1: fails BURST_CAT1 in H-H1/) },
        { ...span(78, 82), reason: expect.stringMatching(/^L1: BURST hardware injection in L-L1/) },
      ]),
    );
  });

  it("veto CAT2, and keep injections, on request", async () => {
    const { run } = await searched(folder, { vetoCategory: 2, keepHardwareInjections: true });
    expect(loud(run)).toEqual(["H1L1V1 60", "H1L1V1 80", "H1L1 116"]);
  });
});

it("goes round NaN that no mask warns of, as if the masks had known, and round a damaged block", async () => {
  const common = { seconds: 200, pulses: [40, 85, 150] };
  const hidden: Record<string, Recipe> = { H1: {}, L1: {}, V1: { fills: [[70, 100, Number.NaN]] } };
  const masked: Record<string, Recipe> = { H1: {}, L1: {}, V1: { failures: [[70, 100, "DATA"]] } };
  const folder = await writeNetwork(newFolder(), common, hidden);
  const { run } = await searched(folder);
  const known = await searched(await writeNetwork(newFolder(), common, masked));
  expect(loud(run)).toEqual(["H1L1V1 40", "H1L1 85", "H1L1V1 150"]);
  expect(run.searchedSeconds).toBeCloseTo(known.run.searchedSeconds, 6);
  expect(run.skipped).toEqual([{ ...span(70, 100), reason: expect.stringMatching(/^V1: NaN .* V-V1_TEST/) }]);

  const path = await writePulsed(folder, "H1", common);
  const bytes = readFileSync(path);
  const at = Math.round(0.9 * bytes.length);
  writeFileSync(path, bytes.fill(0x55, at, at + 100));
  const damaged = (await searched(folder)).run;
  expect(loud(damaged)).toEqual(loud(run));
  expect(damaged.skipped.map(({ reason }) => reason)).toContainEqual(
    expect.stringMatching(/^H1: unreadable .*H-H1_TEST/),
  );
});

it.each([
  [1024, 1024, 430],
  [16_384, 1024, 430],
  [8192, 4096, 800],
])("searches %i Hz beside %i Hz, and records the band", async (first, second, leastHighHz) => {
  const own = { H1: { rateHz: first }, L1: { rateHz: second } };
  const { run } = await searched(await writeNetwork(newFolder(), { seconds: 16, pulses: [8], pulseSnr: 60 }, own));
  expect(loud(run)).toEqual(["H1L1 8"]);
  expect(run.triggers[0]!.correlations!.H1!.lagSeconds).toBe(0);
  expect(run.networks[0]!.bandHz[1]).toBeGreaterThanOrEqual(leastHighHz);
  expect(run.networks[0]!.bandHz[1]).toBeLessThan(second / 2);
});
