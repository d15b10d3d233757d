import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { antennaResponse } from "../../core/detector/antenna.ts";
import { METHOD_VERSION } from "../../core/inference/followup.ts";
import type { CandidateFollowup } from "../../main/api/followup/followup.ts";
import type { Run } from "../../main/api/types.ts";
import { openWorkspace } from "../../main/store/workspace.ts";
import { accessibilityFaults, goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { flyby, flybyJson } from "../support/command-line.ts";
import { useScratchFolders } from "../support/scratch.ts";
import { describeShared, sharedPath } from "../support/shared.ts";

const folder = useScratchFolders()();
const PATIENCE = { timeout: 600_000 };

describeShared("following up GW150914", () => {
  let id: string;
  let followup: CandidateFollowup;
  beforeAll(() => {
    const [shared, strain] = [sharedPath("data/strain/GW150914"), join(folder, "strain")];
    mkdirSync(strain);
    for (const name of readdirSync(shared)) copyFileSync(join(shared, name), join(strain, name));
    id = String(flybyJson<Run>(folder, "search", "strain", "--slides", "0", "--model", "none").triggers[0]!.id);
    rmSync(strain, { recursive: true });
    followup = flybyJson(folder, "followup", id, "--waveform", "eob", "--samples", "samples.csv");
  }, PATIENCE.timeout);

  it("finds it coherent but a merger, from the workspace alone", () => {
    expect(followup).toMatchObject({ kind: "merger", waveform: "eob", hasPosterior: true });
    expect(followup.lnBayesMerger).toBeLessThan(-100);
    // GWTC-1 gives it about 72 M☉ in all, as observed.
    expect(Math.abs(followup.merger!.m1 + followup.merger!.m2 - 72)).toBeLessThan(8);
    expect(followup.lnBayesNoise).toBeGreaterThan(20);
    expect(followup.lnBayesGlitch).toBeGreaterThan(5);
    // A merger's own template finds an SNR of 24.
    expect(followup.networkSnr).toBeGreaterThan(10);
    expect(followup.networkSnr).toBeLessThan(24);
    expect(followup.effectiveSamples).toBeGreaterThan(200);
    expect(followup.warnings).toEqual([expect.stringMatching(/fits badly/)]);
  });

  it("places it on the ring where L1 hears it 7 ms before H1", () => {
    const [header, ...rows] = readFileSync(join(folder, "samples.csv"), "utf8").trim().split("\r\n");
    expect(header).toMatch(/^gps,ra,dec,psi,distanceMpc,/);
    expect(rows).toHaveLength(2000);
    const delays = rows.map((row) => {
      const [gps, ra, dec, psi] = row.split(",").map(Number) as [number, number, number, number];
      const delay = (detector: "H1" | "L1") => antennaResponse(detector, { gps, ra, dec, psi }).delaySeconds;
      return delay("H1") - delay("L1");
    });
    expect(Math.abs(delays.sort((a, b) => a - b)[1000]! - 0.007)).toBeLessThan(0.001);
  });

  it("prints the kept result, and refuses what it cannot do", () => {
    expect(flyby(folder, "followup", id, "--waveform", "eob").stdout).toMatch(
      new RegExp(`against noise +${followup.lnBayesNoise.toFixed(2)}`),
    );
    expect(flyby(folder, "followup", "99")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no candidate 99/),
    });
    expect(flyby(folder, "followup", id, "--samples", "workspace.flyby").status).toBe(2);
    expect(flyby(folder, "followup", id, "--waveform", "nr").status).toBe(2);
  });

  /** A copy of the workspace whose only follow-up is a 1.5PN one, made of the kept one by `edit`. */
  function workspaceWith(name: string, methodVersion: number, edit: string): string[] {
    copyFileSync(join(folder, "workspace.flyby"), join(folder, name));
    const db = openWorkspace(join(folder, name));
    db.exec(`UPDATE followups SET waveform = 'pn', method_version = ${methodVersion}, result = ${edit}`);
    db.close();
    return ["--workspace", name];
  }

  it("gives no interval where sampling failed", () => {
    const workspace = workspaceWith("failed.flyby", METHOD_VERSION, "json_set(result, '$.effectiveSamples', 2)");
    const failed = flybyJson<CandidateFollowup>(folder, "followup", id, ...workspace);
    expect(failed).toMatchObject({
      hasPosterior: false,
      marginals: { totalMass: { low: null, median: null, high: null } },
    });
    const { stdout, stderr } = flyby(folder, "followup", id, ...workspace);
    expect(stdout).not.toContain("90%");
    expect(stderr).toContain("sampling failed");
  });

  it("exports a result of the first version, and makes it again on request with its seed", PATIENCE, () => {
    const later = ["waveform", "lnBayesMerger", "lnBayesMergerError", "merger", "mergerTest"].map(
      (name) => `'$.${name}'`,
    );
    const workspace = workspaceWith("old.flyby", 1, `json_set(json_remove(result, ${later}), '$.seed', 7)`);
    expect(flyby(folder, "export", "old.json", ...workspace).status).toBe(0);
    expect(JSON.parse(readFileSync(join(folder, "old.json"), "utf8")).triggers[0].followup).toMatchObject({
      ...{ waveform: "pn", lnBayesMerger: null, lnBayesNoise: followup.lnBayesNoise },
    });
    expect(flybyJson(folder, "followup", id, ...workspace)).toMatchObject({
      waveform: "pn",
      seed: 7,
      lnBayesMerger: expect.any(Number),
    });
  });

  it("opens with one key in Review", PATIENCE, async () => {
    const server = await startFlyby("serve", "--workspace", join(folder, "workspace.flyby"));
    onTestFinished(server.stop);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, faults } = await openWindow(browser, server);
    page.setDefaultTimeout(PATIENCE.timeout / 4);
    await goToView(page, "Review");
    await page.getByRole("img", { name: /^Spectrograms/ }).waitFor();
    await page.keyboard.press("f");
    const panel = page.getByRole("dialog", { name: /^Follow-up/ });
    await panel.getByRole("img", { name: /^Distance/ }).waitFor();
    expect(await panel.getByRole("img").count()).toBe(7);
    expect(await panel.innerText()).toContain(`${followup.lnBayesNoise.toFixed(2)} ±`);
    expect(await accessibilityFaults(page)).toEqual([]);

    const download = page.waitForEvent("download");
    await panel.getByRole("button", { name: "Samples as CSV" }).click();
    expect(readFileSync(await (await download).path(), "utf8")).toBe(readFileSync(join(folder, "samples.csv"), "utf8"));
    await page.keyboard.press("Escape");
    await panel.waitFor({ state: "detached" });
    await page.keyboard.press("f");
    await panel.getByText("Pairs", { exact: true }).click();
    await panel.getByRole("img", { name: /^Posterior samples of speed/ }).waitFor();
    expect(faults).toEqual([]);
  });
});
