// Strain that was filtered, rescaled, padded or copied before it came, as Data and a search meet it.
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { type Strain, sliceStrain } from "../../../core/signal/strain.ts";
import { addData, removeData } from "../../../main/api/data/data.ts";
import { inspect } from "../../../main/api/data/inspect.ts";
import { runInFull } from "../../../main/api/runs/runs.ts";
import { finishSearch, startSearch } from "../../../main/api/runs/search.ts";
import { openSession } from "../../../main/api/session.ts";
import { describeFiles } from "../../../main/formats/strain-files.ts";
import { search } from "../../../main/jobs/search/search-task.ts";
import { checkSamples } from "../../../main/jobs/strain/check-samples.ts";
import { runFindings } from "../../../main/jobs/strain/run-findings.ts";
import { planSearch } from "../../../main/jobs/strain/search-plan.ts";
import { surveyFiles } from "../../../main/jobs/strain/survey.ts";
import { sourcesOfRun } from "../../../main/store/sources.ts";
import { START_GPS } from "../../support/pulses.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";
import {
  bandPass,
  detectorNoise,
  filtered,
  highPass,
  PULSE_SECONDS,
  RATE_HZ,
  scaled,
  writeStrain,
} from "../../support/treated-strain.ts";

const scratch = useScratchFolders();
const settings = { ...DEFAULT_SETTINGS, engine: "correlation", slides: 0 } as const;
const RAW = { H1: detectorNoise("H1", { pulse: 1.5e-21 }), L1: detectorNoise("L1", { pulse: 1.5e-21 }) };
const span = (from: number, to: number) => ({ startGps: START_GPS + from, endGps: START_GPS + to });

async function written(
  treat: (raw: Strain, detector: "H1" | "L1") => Strain | Strain[],
  folder = scratch(),
  tag?: string,
) {
  for (const detector of ["H1", "L1"] as const) {
    for (const strain of [treat(RAW[detector], detector)].flat()) await writeStrain(folder, detector, strain, tag);
  }
  return folder;
}

/** A search in this thread. `seconds` are those of its triggers that stand clear of the noise. */
async function searched(folder: string, isSurveyed = true) {
  const { files } = await describeFiles([folder]);
  const plan = planSearch(isSurveyed ? await surveyFiles(files) : files, settings);
  const outputs = await Promise.all(plan.tasks.map((task) => search({ task, settings })));
  const triggers = outputs.flatMap(({ searches }) => searches.flatMap(({ zeroLag }) => zeroLag));
  const seconds = triggers.filter(({ statistic }) => statistic > 0.45).map(({ gps }) => Math.round(gps - START_GPS));
  return { plan, seconds, skipped: outputs.flatMap(({ skipped }) => skipped) };
}

function openWorkspace() {
  const session = openSession(join(scratch(), "w.flyby"));
  onTestFinished(session.close);
  return session;
}

describe("filtered strain", () => {
  it.each([
    ["high-passed", highPass(30), /below (3\d|4[0-4]) Hz in H-H1_STRAIN/],
    ["band-passed", bandPass(50, 250), /below [56]\d Hz and above (19|2[0-3])\d Hz/],
    ["made from 30 Hz up", (hz: number) => Number(hz >= 30), /below 3[0-2] Hz/],
  ])("that was %s is searched in its band, and says so", async (_, gain, words) => {
    const folder = await written((raw) => filtered(raw, gain));
    expect((await searched(folder)).seconds).toEqual([PULSE_SECONDS]);
    const { findings, whyNoDistances } = await inspect([folder]);
    expect(findings).toMatchObject([
      { kind: "filtered", message: expect.stringMatching(words) },
      { detectors: ["L1"] },
    ]);
    expect(whyNoDistances).toBeNull();
  });

  it("is passed over for the raw strain beside it, even if it is longer", async () => {
    const folder = await written((raw) => sliceStrain(raw, span(0, 24)));
    await written((raw) => filtered(raw, bandPass(50, 250)), folder, "COPY");
    const { plan } = await searched(folder);
    expect(plan.tasks.map(({ files }) => files.H1![0]!.path)).toEqual([expect.stringContaining("H1_STRAIN")]);
    expect(plan.notes.join()).toMatch(/differ in band or scale, so they are not joined/);
  });
});

describe("samples that are not physical strain", () => {
  it("are searched, and the run keeps why they give no distances", async () => {
    const folder = await written((raw, detector) =>
      detector === "H1" ? scaled(raw, 2 ** 69) : filtered(raw, highPass(40)),
    );
    const session = openWorkspace();
    const started = await startSearch(session, { paths: [folder], settings, model: "none", threads: 1 });
    await finishSearch(session, started);
    expect(runInFull(session, started.runId).triggers[0]!.gps - START_GPS).toBeCloseTo(PULSE_SECONDS, 1);
    const { findings, whyNoDistances } = runFindings(session.db(), started.runId);
    expect(findings).toMatchObject([
      { kind: "rescaled", allowsDistances: false, spectra: { H1: { hz: expect.any(Array) } } },
      { kind: "filtered", detectors: ["L1"], band: { highHz: 800 } },
    ]);
    expect(whyNoDistances).toMatch(/H1 are rescaled, not physical strain/);

    // A run of an earlier version has no survey, and gets none from a later look at its files.
    session.db().exec("DELETE FROM run_surveys");
    await addData(session, [folder]);
    expect(sourcesOfRun(session.db(), started.runId).map(({ survey }) => survey)).toEqual([undefined, undefined]);
  });

  it("are passed over beside the strain, whatever they are called", async () => {
    const folder = await written((raw) => raw);
    await writeStrain(folder, "H1", scaled(detectorNoise("H1", { seed: 3, seconds: 48 }), 1e22), "A");
    const { findings, notes, whyNoDistances } = await inspect([folder]);
    expect([findings, whyNoDistances]).toEqual([[], null]);
    expect(notes.join()).toMatch(/H1_A-.*, which is not physical strain/);
  });
});

describe("a break that both detectors have", () => {
  const padded = (raw: Strain, end: number) => ({ ...raw, samples: raw.samples.slice().fill(0, end - 16, end) });
  const inTwo = (first: Strain, second = first) => [sliceStrain(first, span(0, 24)), sliceStrain(second, span(24, 32))];

  it.each<[string, Parameters<typeof written>[0], string, ReturnType<typeof span>]>([
    ["16 zeros", (raw) => padded(raw, 22.5 * RATE_HZ), "padded", span(22, 23)],
    ["16 zeros that end a file", (raw) => inTwo(padded(raw, 24 * RATE_HZ)), "padded", span(23, 24)],
    ["a jump between files", (raw, detector) => inTwo(raw, detectorNoise(detector, { seed: 2 })), "jump", span(23, 25)],
  ])("gives no trigger: %s", async (_, treat, kind, skipped) => {
    const folder = await written(treat);
    const now = await searched(folder);
    expect(now.seconds).toEqual([PULSE_SECONDS]);
    expect(now.skipped).toContainEqual({
      ...skipped,
      reason: expect.stringMatching(/^L1: (padding|the samples jump)/),
    });
    expect((await inspect([folder])).findings).toMatchObject([{ kind }, { kind }]);
    // A run of an earlier version goes on as it began.
    const before = await searched(folder, false);
    expect(before.plan.tasks.map(({ chunk }) => chunk)).toEqual(now.plan.tasks.map(({ chunk }) => chunk));
    expect(before.seconds.length).toBeGreaterThan(1);
  });
});

describe("one noise as two detectors", () => {
  it.each([
    ["samples", RAW.H1],
    ["noise", scaled(filtered(RAW.H1, highPass(12)), 0.8)],
  ])("is refused: the same %s", async (what, copy) => {
    const { plan } = await searched(await written((raw, detector) => (detector === "L1" ? copy : raw)));
    expect(plan.obstacle).toContain(`H1 and L1 hold the same ${what}`);
  });

  it("costs only its own time, also if it is added later, and only while both files are there", async () => {
    const session = openWorkspace();
    await addData(session, [await written((raw) => raw)]);
    const later = detectorNoise("H1", { from: 100, seconds: 16 });
    await addData(session, [await writeStrain(scratch(), "H1", later)]);
    const data = await addData(session, [await writeStrain(scratch(), "L1", later)]);
    expect(data.coincident).toMatchObject([span(0, 32)]);
    expect(data.findings).toMatchObject([{ kind: "copied", detectors: ["H1", "L1"], ...span(100, 116) }]);
    const left = removeData(session, data.files.at(-1)!.id);
    expect([left.findings, left.timelines[0]!.good]).toEqual([[], [span(0, 32), span(100, 116)]]);
  });
});

it("judges files of a few seconds together", async () => {
  const inPieces = (raw: Strain) =>
    [0, 4, 8, 12, 16].map((from) => sliceStrain(scaled(raw, 1e21), span(from, from + 4)));
  const { findings, coincident } = await inspect([await written(inPieces)]);
  expect(findings).toMatchObject([{ kind: "rescaled", ...span(0, 20) }, { kind: "rescaled" }]);
  expect(coincident).toMatchObject([span(0, 20)]);
});

describeShared("real strain", () => {
  it("shows nothing", async () => {
    const { files } = await describeFiles([sharedPath("data/strain"), sharedPath("data/real-noise")]);
    const checked = await checkSamples(files);
    const verdicts = checked.flatMap(({ survey }) => survey!.verdict ?? []);
    expect(verdicts.length).toBeGreaterThan(55);
    expect(verdicts.filter(({ kind, band }) => kind !== "strain" || band)).toEqual([]);
    expect(checked.flatMap(({ survey, flaws }) => [...survey!.copies, ...flaws!])).toEqual([]);
  });
});
