// The faults that users of other gravitational-wave tools have met, each as a whole search.
import { copyFileSync, mkdirSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { DEFAULT_SETTINGS, type SearchSettings } from "../../../core/search/settings.ts";
import { dataOverview } from "../../../main/api/data/data.ts";
import { inspect } from "../../../main/api/data/inspect.ts";
import { labelTrigger, triggerEvidence } from "../../../main/api/review/triggers.ts";
import { runInFull } from "../../../main/api/runs/runs.ts";
import { exportWindows, finishSearch, type SearchOrder, startSearch } from "../../../main/api/runs/search.ts";
import { openSession } from "../../../main/api/session.ts";
import type { Run } from "../../../main/api/types.ts";
import { formatLabels, parseLabels } from "../../../main/formats/tables/labels.ts";
import { loadVetoes } from "../../../main/formats/vetoes.ts";
import { pulsedStrain, type Recipe, START_GPS, writeNetwork, writePulsed } from "../../support/pulses.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";
import { frameFile } from "./frame-writer.ts";

const scratch = useScratchFolders();
const PAIR = { H1: {}, L1: {} };

async function searched(paths: string[], changes: Partial<SearchSettings> = {}, order: Partial<SearchOrder> = {}) {
  const session = openSession(join(scratch(), "w.flyby"));
  onTestFinished(session.close);
  const settings = { ...DEFAULT_SETTINGS, engine: "correlation", slides: 0, ...changes } as const;
  const started = await startSearch(session, { paths, settings, model: "none", threads: 1, ...order });
  await finishSearch(session, started);
  return { session, run: runInFull(session, started.runId) };
}

/** The pulses that were found; noise stays far below this D. */
const loud = ({ triggers }: Run) => triggers.filter(({ statistic }) => statistic > 0.55).sort((a, b) => a.gps - b.gps);
const secondsFound = (run: Run) => loud(run).map(({ gps }) => Math.round(gps - START_GPS));
const skip = (from: number, to: number, reason: RegExp) => ({
  startGps: START_GPS + from,
  endGps: START_GPS + to,
  reason: expect.stringMatching(reason),
});

function writeFrame(folder: string, detector: string, { startGps, rateHz, samples } = pulsedStrain(detector)): string {
  const path = join(folder, `${detector}-${rateHz}.gwf`);
  writeFileSync(path, frameFile([{ startGps, channels: [{ name: `${detector}:STRAIN`, rateHz, values: samples }] }]));
  return path;
}

describe("bad samples", () => {
  it.each<[string, Recipe, RegExp]>([
    ["NaN with DATA off", { fills: [[0, 40, Number.NaN]], failures: [[0, 40, "DATA"]] }, /H1: no data/],
    ["NaN with no mask", { fills: [[0, 40, Number.NaN]] }, /H1: NaN or infinite/],
    ["infinities with no mask", { fills: [[0, 40, Infinity]] }, /H1: NaN or infinite/],
  ])("are skipped, and the good stretch is searched: %s", async (_, H1, reason) => {
    const { run } = await searched([await writeNetwork(scratch(), { seconds: 64, pulses: [20, 50] }, { H1, L1: {} })]);
    expect(secondsFound(run)).toEqual([50]);
    expect(run.skipped).toContainEqual(skip(0, 40, reason));
    expect(Math.abs(run.searchedSeconds - (24 - 2 * 3))).toBeLessThan(0.5);
  });

  it("of a gate give no trigger, and leave the other detectors to go on as a pair", async () => {
    const gated: Recipe = { fills: [[24, 48, 0]] };
    const folder = await writeNetwork(scratch(), { seconds: 72, pulses: [10, 36] }, { ...PAIR, V1: gated });
    const { run, session } = await searched([folder], { slides: 10 });
    expect(loud(run).map(({ network }) => network)).toEqual(["H1L1V1", "H1L1"]);
    expect(run.skipped).toContainEqual(skip(24, 48, /V1: flat data/));
    const toEdge = ({ gps }: { gps: number }) => Math.min(...[24, 48].map((edge) => Math.abs(gps - START_GPS - edge)));
    expect(run.triggers.filter((trigger) => toEdge(trigger) < 2)).toEqual([]);
    const blobs = session.db().prepare<[], Buffer>("SELECT whitened FROM evidence UNION ALL SELECT asd FROM evidence");
    const values = blobs
      .pluck()
      .all()
      .map((blob) => new Float32Array(new Uint8Array(blob).buffer));
    expect(new Set(values.map((series) => series.every(Number.isFinite)))).toEqual(new Set([true]));
  });
});

it("refuses a 1 s file with the shortest length that works, which does", async () => {
  await expect(searched([await writeNetwork(scratch(), { seconds: 1 }, PAIR)])).rejects.toThrow(/at least 16 s/);
  const { run } = await searched([await writeNetwork(scratch(), { seconds: 16, pulses: [0.5, 8, 15.5] }, PAIR)]);
  // Nor are the pulses at its ends reported, or those ends counted as live.
  expect(secondsFound(run)).toEqual([8]);
  expect(run.searchedSeconds).toBeLessThanOrEqual(10);
});

it("aligns detectors at different rates and fractional starts to well under a column", async () => {
  const folder = scratch();
  const [pulse, columnSeconds] = [16.413, 0.0015];
  writeFrame(folder, "L1", pulsedStrain("L1", { rateHz: 2048, pulses: [pulse], pulseSnr: 60 }));
  // Its samples fall between L1's.
  const late = 0.3711;
  const strain = pulsedStrain("H1", { rateHz: 4096, pulses: [pulse - late], pulseSnr: 60 });
  writeFrame(folder, "H1", { ...strain, startGps: START_GPS + late });
  const { run, session } = await searched([folder]);
  const [trigger] = loud(run);
  expect(trigger!.correlations.H1!.lagSeconds).toBe(0);
  expect(Math.abs(trigger!.gps - START_GPS - pulse)).toBeLessThan(0.01);
  for (const { startGps, samples } of Object.values(triggerEvidence(session, trigger!.id).detectors)) {
    const whitened = new Float32Array(new Uint8Array(Buffer.from(samples, "base64")).buffer);
    // The phase of the 150 Hz carrier at the pulse's time tells how far off the samples' times are.
    const along = (wave: (angle: number) => number) =>
      whitened.reduce((sum, value, i) => {
        const seconds = startGps - START_GPS + i / 2048 - pulse;
        return Math.abs(seconds) < 0.03 ? sum + value * wave(2 * Math.PI * 150 * seconds) : sum;
      }, 0);
    expect(Math.abs(Math.atan2(along(Math.sin), along(Math.cos)) / (2 * Math.PI * 150))).toBeLessThan(
      columnSeconds / 15,
    );
  }
});

it("keeps a GPS time's text through an export and an import", () => {
  const labels = parseLabels("gps,label\n1126259640.413,signal");
  expect(formatLabels(parseLabels(formatLabels(labels)))).toContain("\n1126259640.413,signal");
});

it("searches the same time once, says from which file, and never splices two releases", async () => {
  const recipe = { seconds: 48, pulses: [12, 60] };
  const folder = await writeNetwork(scratch(), recipe, { H1: {}, L1: { seconds: 72 } });
  const copies = [
    await writePulsed(folder, "H1", { ...recipe, seconds: 32 }),
    writeFrame(folder, "H1", pulsedStrain("H1", { ...recipe, rateHz: 4096, seconds: 32 })),
  ];
  await writePulsed(folder, "H1", { ...recipe, from: 48, seconds: 24, rateHz: 4096 });
  const { run } = await searched([folder]);
  expect(secondsFound(run)).toEqual([12, 60]);
  expect(Math.abs(run.searchedSeconds - (72 - 4 * 3))).toBeLessThan(1);
  for (const copy of copies) expect(run.notes.join("\n")).toContain(`not from ${copy}`);
  expect(run.notes.join("\n")).toMatch(/are not joined/);
});

it("searches an untidy folder with an awkward name, and reviews it once the strain is gone", async () => {
  const folder = join(scratch(), `l'été "2017" $(echo x) 100%`);
  mkdirSync(folder);
  await writeNetwork(folder, { pulses: [16] }, PAIR);
  const strain = readdirSync(folder);
  for (const name of ["README.txt", "notes.md", "plot.png", ".DS_Store", `._${strain[0]}`])
    writeFileSync(join(folder, name), "\0not strain");
  const cut = [await writePulsed(folder, "V1"), writeFrame(folder, "V1")];
  for (const path of cut) truncateSync(path, 100_000);

  const { run, session } = await searched([folder]);
  expect(secondsFound(run)).toEqual([16]);
  expect(run.problems).toEqual(cut.map((path) => ({ path, message: expect.stringMatching(/cut off/) })));

  rmSync(folder, { recursive: true });
  const { id } = loud(run)[0]!;
  expect(Object.keys(triggerEvidence(session, id).detectors).sort()).toEqual(["H1", "L1"]);
  expect(labelTrigger(session, id, { label: "signal" }).label).toBe("signal");
  expect(dataOverview(session).files.map((file) => file.isMissing)).toEqual([true, true]);
  for (const name of strain) expect(() => exportWindows(session, run.id, join(scratch(), "w.csv"))).toThrow(name);
});

it("takes a veto out of the zero lag, the slides and both live times", async () => {
  // H1's pulse at 30 s meets L1's at 36 s in one slide alone.
  const folder = await writeNetwork(scratch(), { seconds: 64 }, { H1: { pulses: [15, 30] }, L1: { pulses: [15, 36] } });
  const list = join(scratch(), "H1-vetoes.txt");
  writeFileSync(list, [15, 30].map((second) => `${START_GPS + second - 1} ${START_GPS + second + 1}\n`).join(""));
  const { run: plain } = await searched([folder], { slides: 500 });
  const { run } = await searched([folder], { slides: 500 }, { vetoes: await loadVetoes({ vetoed: [list], good: [] }) });
  expect([secondsFound(plain), secondsFound(run)]).toEqual([[15], []]);
  expect(plain.background.H1L1!.loudestRanks[0]).toBeGreaterThan(0.55);
  expect(run.background.H1L1!.loudestRanks[0] ?? 0).toBeLessThan(0.55);
  // Each veto also takes the windows that reach into it.
  expect(plain.searchedSeconds - run.searchedSeconds).toSatisfy((lost: number) => lost >= 4 && lost < 5);
  expect(run.backgroundSeconds / plain.backgroundSeconds).toBeCloseTo(run.searchedSeconds / plain.searchedSeconds, 2);
  expect(run.skipped).toContainEqual(skip(14, 16, /H1: vetoed by H1-vetoes.txt/));
});

it("names the bad row of a table that is inspected", async () => {
  const path = join(scratch(), "segments.csv");
  writeFileSync(path, "start,end\n1186741846,1186741850\n1.19E+09,1186741870\n");
  for (const given of [path, join(path, "..")])
    expect((await inspect([given])).problems).toContainEqual({
      path,
      message: expect.stringMatching(/line 3: .*rounded/),
    });
});

describeShared("real files", () => {
  it("flag GW170817's BURST_CAT2 failure, and say so where it is vetoed", async () => {
    const paths = [sharedPath("data/strain/GW170817")];
    const atMerger = (run: Run) => run.triggers.filter(({ gps }) => Math.abs(gps - 1187008882.4) < 0.5);
    expect(atMerger((await searched(paths)).run)[0]!.flags).toContain("L1:BURST_CAT2");
    const { run } = await searched(paths, { vetoCategory: 2 });
    expect(atMerger(run)).toEqual([]);
    expect(run.skipped).toContainEqual({
      startGps: 1187008880,
      endGps: 1187008884,
      reason: expect.stringMatching(/BURST_CAT2/),
    });
  });

  it("all open; the one with no GPS time asks for it, by flag or by its name", async () => {
    const folders = ["strain", "real-noise", "asd", "segments", "catalogs"].map((name) => sharedPath("data", name));
    const all = folders.flatMap((folder) =>
      readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
        entry.isFile() ? join(entry.parentPath, entry.name) : [],
      ),
    );
    const timeless = sharedPath("data/strain/other-forms/GW190412_H1_raw.hdf5");
    const { files, tables, problems } = await inspect(folders);
    expect(problems).toMatchObject([{ path: timeless, question: { facts: ["startGps"] } }]);
    expect(new Set([...files, ...tables, ...problems].map(({ path }) => path))).toEqual(new Set(all));

    const named = join(scratch(), "H-H1_RAW-1239082246-8.hdf5");
    copyFileSync(timeless, named);
    for (const { files } of [await inspect([timeless], { startGps: 1239082246 }), await inspect([named])])
      expect(files).toMatchObject([{ detector: "H1", startGps: 1239082246, endGps: 1239082254 }]);
  });
});
