import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { lagCurves } from "../../../core/review/lag-curves.ts";
import { strainChecks } from "../../../core/review/strain-checks.ts";
import type { Source } from "../../../core/review/subject.ts";
import { WHITENED_RATE_HZ } from "../../../core/signal/whitened.ts";
import { PAPER_POPULATION } from "../../../core/simulation/population.ts";
import { createApi } from "../../../main/api/app.ts";
import { importCatalog } from "../../../main/api/review/catalogs.ts";
import { detailsOf, keyAtTime } from "../../../main/api/review/details.ts";
import { subjectEvidence } from "../../../main/api/review/evidence.ts";
import { changeLabels } from "../../../main/api/review/labelling.ts";
import { likeness } from "../../../main/api/review/model-views.ts";
import { queueOf } from "../../../main/api/review/queue.ts";
import type { LabelChange } from "../../../main/api/review/types.ts";
import { candidates, openRun, requireRun } from "../../../main/api/runs/runs.ts";
import { finishInjections, startInjections } from "../../../main/api/sensitivity/injections.ts";
import { injectionRows } from "../../../main/api/sensitivity/sensitivity.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { injectionsOfRun } from "../../../main/store/injections.ts";
import { searched } from "../../support/injected-run.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, referenceTable, sharedPath } from "../../support/shared.ts";

const scratch = useScratchFolders();
const GW170814 = sharedPath("data/strain/GW170814");

describeShared("Review, on GW170814", () => {
  let session: Session;
  let runId: number;
  let event: string;
  const at = (id = runId) => [session.db(), requireRun(session, id)] as const;
  const rows = (source: Source, id = runId) => queueOf(...at(id), source).rows;
  const label = (...changes: LabelChange[]) => changeLabels(...at(), changes);
  const check = (key: string, name: string, id = runId) =>
    detailsOf(...at(id), key).checks.find((own) => own.name === name);

  beforeAll(async () => {
    session = openSession(join(scratch(), "w.flyby"));
    runId = await searched(session, GW170814, { slides: 40 });
    event = rows("candidates").find(({ known }) => known === "GW170814")!.key;
  });
  afterAll(() => session.close());

  it("lists the candidates as the command line does", () => {
    expect(rows("candidates").map(({ key, farPerDay }) => [Number(key), farPerDay])).toEqual(
      candidates(session, runId).map(({ id, farPerDay }) => [id, farPerDay]),
    );
  });

  it("jumps by name, GPS and UTC, and to a time with no trigger", async () => {
    for (const text of ["gw170814", "1186741861.5", "2017-08-14 10:30:43"])
      expect(keyAtTime(...at(), text)).toBe(event);
    const quiet = keyAtTime(...at(), "1186741850.25");
    expect(quiet).toBe("at-1186741850.25");
    expect(Object.keys(await subjectEvidence(...at(), quiet)).sort()).toEqual(["H1", "L1", "V1"]);
    expect(check(quiet, "Segment's edge")).toMatchObject({
      outcome: "warn",
      reason: expect.stringMatching(/4\.\d s after the start/),
    });
    expect(() => keyAtTime(...at(), "GW150914")).toThrow("no data of two detectors at GPS 1126259462.4");
    expect(() => keyAtTime(...at(), "GW999")).toThrow('known as "GW999"');
  });

  it("draws the correlation that PyCBC finds, at its lag", async () => {
    const { gps, trigger } = detailsOf(...at(), event);
    const strains = await subjectEvidence(...at(), event);
    const [h1] = lagCurves(strains, gps, trigger!.correlations);
    const reference = referenceTable("triggers.csv").find((row) => row.event === "GW170814")!;
    expect(Math.abs(h1!.bestR - Number(reference.rH1))).toBeLessThan(0.03);
    const [lagSeconds] = h1!.points.find(([, r]) => r === h1!.bestR)!;
    expect(Math.abs(lagSeconds / 0.0015 - Number(reference.lagH1))).toBeLessThan(1.01);
    expect(strainChecks(strains, gps).map(({ outcome }) => outcome)).toEqual(["pass", "pass"]);
  });

  it("draws each slide's own correlations from the strain files", async () => {
    for (const { key } of rows("background").slice(0, 3)) {
      const { gps, trigger } = detailsOf(...at(), key);
      for (const { detector, bestR } of lagCurves(await subjectEvidence(...at(), key), gps, trigger!.correlations))
        expect(Math.abs(bestR - trigger!.correlations[detector]!.r!)).toBeLessThan(0.02);
    }
  });

  it("keeps who and when, and carries a label to another run of the same data only", async () => {
    vi.stubEnv("FLYBY_ANALYST", "first");
    label({ key: event, label: "koi fish", detector: "L1", note: "=1+1" });
    vi.stubEnv("FLYBY_ANALYST", "second");
    const [changed] = label({ key: event, label: "merger" });
    vi.unstubAllEnvs();
    expect(changed!.before).toEqual({ label: "Koi_Fish", detector: "L1", note: "=1+1" });

    const again = await searched(session, GW170814, { slides: 0, threshold: 0.3 }, { model: "none" });
    const { history } = detailsOf(...at(again), rows("candidates", again)[0]!.key);
    expect(history).toMatchObject([
      { author: "second", label: "merger", detector: null, note: "=1+1" },
      { author: "first", label: "Koi_Fish" },
    ]);
    expect(Math.abs(Date.parse(history[0]!.createdAt) - Date.now())).toBeLessThan(600_000);

    const folder = join(scratch(), "strain");
    const events = [{ kind: "flyby" as const, gps: 1186741861.47, snr: 30 }];
    await simulate(folder, { startGps: 1186741850, seconds: 24, rateHz: 1024, perHour: {}, events });
    const simulated = await searched(session, folder, { slides: 0 }, { model: "none" });
    const twin = rows("candidates", simulated).find(({ gps }) => Math.abs(gps - 1186741861.47) < 0.1)!;
    expect([twin.label, twin.known]).toEqual([undefined, undefined]);
  });

  it("keeps each slide's labels apart from the zero lag's, and saves all of a selection or none", () => {
    const background = rows("background");
    expect(background.some(({ known }) => /^GW170814 in (H1|L1|V1)$/.test(known ?? ""))).toBe(true);
    const before = rows("candidates");
    const all = background.map(({ key }) => ({ key, label: "noise" }));
    expect(() => label(...all, { key: background[0]!.key, label: "signal" })).toThrow("cannot be a signal");
    expect(rows("background")).toEqual(background);
    label(...all);
    expect(new Set(rows("background").map((row) => row.label))).toEqual(new Set(["noise"]));
    expect(rows("candidates")).toEqual(before);
  });

  it("finds the slides most like one, starting with itself", async () => {
    const background = rows("background").map(({ key }) => key);
    const { keys } = await likeness(session, requireRun(session, runId), background[3]!);
    expect(keys![0]).toBe(background[3]);
    expect(keys!.toSorted()).toEqual(background.toSorted());
  });

  it("imports GWOSC's and Gravity Spy's tables, and names a glitch in its own detector", () => {
    const [events, glitches] = readdirSync(sharedPath("data/catalogs"))
      .sort()
      .map((name) => importCatalog(session, sharedPath("data/catalogs", name)));
    expect([events!.glitches, glitches!.events]).toEqual([0, 0]);
    expect(Math.min(events!.events, glitches!.glitches)).toBeGreaterThan(90);
    expect(check(event, "Known event")!.reason).toBe("GW170814, a confident merger (GWTC-1), is 0.03 s later.");
    expect(check(event, "Known glitch")!.outcome).toBe("pass");
    const path = join(scratch(), "mine.csv");
    writeFileSync(path, "GPStime,snr,ifo,label\n1186741861.6,9.5,V1,Blip\n");
    importCatalog(session, path);
    expect(check(event, "Known glitch")!.reason).toBe("Blip in V1, SNR 9.5, 0.13 s later (mine.csv).");
  });

  it("adds to a note once, even if the request comes twice, and takes Fly-by for signal", () => {
    const key = "at-1186741852";
    label({ key, label: "Fly-by", note: "first" });
    const [, again] = label({ key, addedNote: "second" }, { key, addedNote: "second" });
    expect(again!.after).toEqual({ label: "signal", detector: null, note: "first\nsecond" });
    label({ key, label: null, note: null });
  });

  it("opens an injection by its own number and by its trigger's, and lists those that Sensitivity calls missed", async () => {
    const started = startInjections(session, { runId, population: PAPER_POPULATION, count: 6, seed: 1, threads: 1 });
    await finishInjections(session, started);
    const injections = injectionsOfRun(session.db(), runId);
    const found = injections.find(({ triggerId }) => triggerId !== null)!;
    expect(detailsOf(...at(), String(found.triggerId))).toEqual(detailsOf(...at(), `injection-${found.id}`));
    const missed = rows("missed").map(({ key }) => key);
    const notFound = injectionRows(session, started.setId).filter(({ outcome }) => outcome !== "found");
    expect(notFound.length).toBeGreaterThan(0);
    expect(missed.toSorted()).toEqual(notFound.map(({ id }) => `injection-${id}`).sort());
    expect(() => label({ key: missed[0]!, label: "signal" })).toThrow("takes no label");
  });

  it("shows nothing of a blind run's zero lag until it is opened", async () => {
    const blind = await searched(session, GW170814, { slides: 3, threshold: 0.15 }, { blind: true, model: "none" });
    const id = session.db().prepare("SELECT id FROM triggers WHERE run_id = ? AND kind = 'zeroLag'").pluck().get(blind);
    const api = createApi(session);
    const parts = ["", "/evidence", "/input", "/alike"];
    const paths = [id, 1e9, "at-1186741861.47"].flatMap((key) =>
      parts.map((part) => `review/${blind}/subjects/${key}${part}`),
    );
    for (const path of [...paths, `review/${blind}/jump?to=GW170814`, `triggers/${id}`, `triggers/${id}/evidence`])
      expect(await (await api.request(`/api/${path}`)).json(), path).toEqual({
        error: `Run ${blind} is blind. Open it first.`,
      });
    expect(rows("candidates", blind)).toEqual([]);

    // No moment is shown in two detectors, however small the slide.
    const { key } = rows("background", blind)[0]!;
    const { slideSeconds } = detailsOf(...at(blind), key);
    const spans = Object.entries(await subjectEvidence(...at(blind), key))
      .map(([detector, { startGps, samples }]) => {
        const start = startGps + (slideSeconds[detector as "H1"] ?? 0);
        return [start, start + (samples.length - 1) / WHITENED_RATE_HZ] as const;
      })
      .sort((a, b) => a[0] - b[0]);
    expect(spans[0]![1]).toBeLessThan(spans[1]![0]);
    expect(spans[1]![1]).toBeLessThan(spans[2]![0]);

    openRun(session, blind);
    expect(rows("candidates", blind)[0]!.known).toBe("GW170814");
  });
});
