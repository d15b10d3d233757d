import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { exportFile, exportText } from "../../../main/api/record/export.ts";
import { importLabels } from "../../../main/api/record/import-labels.ts";
import { labelRows, type RunRecord } from "../../../main/api/record/run-record.ts";
import { labelTrigger, triggerHistory } from "../../../main/api/review/triggers.ts";
import { candidates } from "../../../main/api/runs/runs.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import type { Trigger } from "../../../main/api/types.ts";
import { addLabel } from "../../../main/store/labels.ts";
import { flyby, flybyJson } from "../../support/command-line.ts";
import { quietStrain, searched } from "../../support/injected-run.ts";
import { withoutImageBytes } from "../../support/report.ts";
import { useScratchFolders } from "../../support/scratch.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 300_000 };
const NOTE = '=1+1, "é"\n</td><script>alert(1)</script>';

let [strain, original] = ["", ""];
let [first, second, third] = [] as Trigger[];

beforeAll(async () => {
  const folder = scratch();
  [strain, original] = [await quietStrain(folder, 110), join(folder, "w.flyby")];
  const session = openSession(original);
  [first, second, third] = candidates(session, await searched(session, strain, { threshold: 0.2 }, { model: "none" }));
  await session.close();
}, PATIENCE.timeout);

function copied(): Session {
  const path = join(scratch(), "w.flyby");
  copyFileSync(original, path);
  const session = openSession(path);
  onTestFinished(session.close);
  return session;
}

function vetted(): Session {
  const session = copied();
  labelTrigger(session, first!.id, { label: "unsure" });
  labelTrigger(session, first!.id, { label: "Blip", detector: "L1", note: NOTE });
  labelTrigger(session, second!.id, { note: "a note alone" });
  labelTrigger(session, third!.id, { label: "noise" });
  labelTrigger(session, third!.id, { label: null });
  return session;
}

function written(text: string): string {
  const path = join(scratch(), "labels.csv");
  writeFileSync(path, text);
  return path;
}

const exported = async (session: Session, format: "csv" | "json", labels?: boolean) =>
  written((await exportText(session, format, { labels })).text);

describe("an export", PATIENCE, () => {
  it("gives the same triggers as CSV and as JSON, marked as simulated", async () => {
    const session = vetted();
    const record: RunRecord = JSON.parse((await exportText(session, "json")).text);
    const rows = Papa.parse<Record<string, string>>((await exportText(session, "csv")).text.trim(), {
      header: true,
    }).data;
    expect(record.triggers).toMatchObject(candidates(session));
    expect(rows.map((row) => [row.gps, row.statistic, row.far_per_day].map(Number))).toEqual(
      record.triggers.map(({ gps, statistic, farPerDay }) => [gps, statistic, farPerDay]),
    );
    expect(record.simulation).toMatch(/^seed4/);
    expect(rows[0]).toMatchObject({ simulation: record.simulation, label: "Blip", note: `'${NOTE}` });
  });

  it("is a report that needs no other file, in which a note stays text", async () => {
    const { text } = await exportText(vetted(), "html", { top: 1 });
    expect(text).toContain("&#60;script&#62;alert(1)");
    expect(withoutImageBytes(text)).not.toMatch(/<script|src=|href="(?!data:)|NaN|undefined/);
    expect(text.match(/<image preserveAspectRatio="none" /g)).toHaveLength(4);
    for (const part of ["Simulated data", first!.gps.toFixed(3), "Open Science Center", "Threshold of D"])
      expect(text).toContain(part);
  });

  it("of a blind run holds nothing of its zero lag, nor another run's labels of it", async () => {
    const session = vetted();
    await searched(session, strain, { threshold: 0.2 }, { model: "none", blind: true, fresh: true });
    await expect(exportText(session, "csv")).rejects.toThrow(/Run 2 is blind/);
    for (const format of ["json", "html"] as const) {
      const { text } = await exportText(session, format);
      for (const secret of [first!.gps.toFixed(2), String(first!.statistic), "alert(1)"])
        expect(text).not.toContain(secret);
    }
    expect(JSON.parse((await exportText(session, "json")).text)).toMatchObject({ triggers: [], zeroLagTriggers: 0 });
  });

  it("names an ending or a folder that it cannot write", async () => {
    const path = join(scratch(), "run.xlsx");
    await expect(exportFile(copied(), path)).rejects.toThrow(/run\.xlsx: .*\.csv, \.json or \.html/);
    expect(existsSync(path)).toBe(false);
    await expect(exportFile(copied(), join(scratch(), "no/run.csv"))).rejects.toThrow(/no such file or folder/);
  });
});

describe("imported labels", PATIENCE, () => {
  it.each([
    ["csv", true],
    ["json", true],
    ["json", false],
  ] as const)("keep who, when and their history through %s (labels alone: %s)", async (format, labels) => {
    const [from, to] = [vetted(), copied()];
    const { simulation } = labelRows(from.db())[0]!;
    const inSlide = { gps: first!.gps, slideSeconds: 1.05, label: "glitch", note: null, author: "b" };
    addLabel(from.db(), { ...inSlide, simulation: simulation! });
    const path = await exported(from, format, labels);
    expect(importLabels(to, path)).toMatchObject({ imported: 3, conflicts: [], notes: [] });
    expect(importLabels(to, path)).toMatchObject({ imported: 0, unchanged: 3, conflicts: [] });
    expect(labelRows(to.db())).toEqual(expect.arrayContaining(labelRows(from.db())));
    expect(labelRows(to.db())).toHaveLength(6);
    for (const { id } of [first!, second!, third!]) expect(triggerHistory(to, id)).toEqual(triggerHistory(from, id));
  });

  it("show a conflict, and overwrite only when told to", async () => {
    const [from, to] = [vetted(), copied()];
    labelTrigger(to, first!.id, { label: "signal" });
    const path = await exported(from, "csv");
    const [theirs] = triggerHistory(from, first!.id);
    const conflict = { gps: first!.gps, here: { label: "signal" }, inFile: theirs };
    expect(importLabels(to, path)).toMatchObject({ imported: 1, conflicts: [conflict] });
    expect(triggerHistory(to, first!.id)).toMatchObject([{ label: "signal" }]);
    importLabels(to, path, { overwrite: true });
    expect(triggerHistory(to, first!.id)).toMatchObject([theirs, { label: "signal" }]);
  });

  it("do not bring back a label that was taken away here", async () => {
    const session = vetted();
    const path = await exported(session, "json");
    labelTrigger(session, first!.id, { label: null, note: "" });
    expect(importLabels(session, path).conflicts).toMatchObject([{ here: { label: null } }]);
  });

  it("conflict with a label on the other side of the same trigger", async () => {
    const session = copied();
    importLabels(session, written(`gps,label\n${first!.gps - 0.1},noise\n`));
    expect(importLabels(session, written(`gps,label\n${first!.gps + 0.1},signal\n`)).conflicts).toHaveLength(1);
    expect(candidates(session)[0]!.label).toBe("noise");
  });

  it("of real data never hold for a simulation at the same time", async () => {
    const session = copied();
    const { notes } = importLabels(session, written(`gps,label,simulation\n${first!.gps},signal,\n`));
    expect(notes).toEqual([expect.stringContaining("No run here searched real data")]);
    expect(candidates(session)[0]!.label).toBeNull();
  });

  it("are all left out if one row is bad", async () => {
    const session = copied();
    const path = written(`gps,label\n${first!.gps},signal\n1.19E+09,noise\n`);
    expect(() => importLabels(session, path)).toThrow(/labels\.csv: line 3: .*rounded/);
    expect(labelRows(session.db())).toEqual([]);
  });

  it("pass through a workspace without runs by the commands, unchanged", async () => {
    const [folder, path] = [scratch(), await exported(vetted(), "csv", true)];
    expect(flybyJson(folder, "label", "--import", path)).toMatchObject({ imported: 2 });
    expect(flyby(folder, "export", "again.csv").stdout).toBe("Wrote 2 labels to again.csv.\n");
    const lines = (file: string) => readFileSync(file, "utf8").split("\r\n").sort();
    expect(lines(join(folder, "again.csv"))).toEqual(lines(path));
    expect(flyby(folder, "label", "1", "--import", path).status).toBe(2);
  });
});
