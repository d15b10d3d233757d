import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { frameFile } from "../main/formats/frame-writer.ts";
import { accessibilityFaults, goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { startGwoscServer } from "../support/gwosc-server.ts";
import { useScratchFolders } from "../support/scratch.ts";
import { describeShared, sharedPath } from "../support/shared.ts";
import { detectorNoise, filtered, highPass, writeStrain } from "../support/treated-strain.ts";

const scratch = useScratchFolders();
const GW170814 = sharedPath("data/strain/GW170814");
const PATIENCE = { timeout: 60_000 };

const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).click();

async function addPath(page: Page, opener: string, path: string, meaning?: string): Promise<void> {
  await press(page, opener);
  await page.getByRole("textbox", { name: "Path" }).fill(path);
  if (meaning) await page.getByRole("dialog").getByText(meaning, { exact: true }).click();
  await press(page, "Add this path");
}

describeShared("the Data view", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open() {
    const flyby = await startFlyby("serve", "--workspace", join(scratch(), "w.flyby"));
    onTestFinished(flyby.stop);
    const { page, faults } = await openWindow(browser, flyby);
    page.setDefaultTimeout(PATIENCE.timeout);
    onTestFinished(() => page.context().close());
    return { page, faults };
  }

  it("shows O2's 15.25 days, fetches an event through a cancel, and vetoes it in a run", {
    timeout: 300_000,
  }, async () => {
    const names = readdirSync(GW170814).sort();
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(GW170814, name))]));
    const event = { name: "GW170814", version: 3, gps: 1186741861.5, run: "O2", files: names };
    const server = await startGwoscServer({ files, events: [event] });
    onTestFinished(server.close);
    vi.stubEnv("FLYBY_GWOSC_URL", server.url);
    const { page, faults } = await open();

    await addPath(page, "Add segment lists…", sharedPath("data/segments"));
    await page.getByText("15.25 days of H1L1V1 by the lists").waitFor();
    await page.getByRole("img", { name: /^Timelines of H1, L1, V1, H1L1V1/ }).waitFor();

    await press(page, "Fetch from GWOSC…");
    await page.getByRole("textbox", { name: "Event" }).fill("GW170814");
    await page.keyboard.press("Enter");
    await page.getByText("3 files, 3.11 MB").waitFor();
    expect(server.requests.filter(({ method, path }) => method === "GET" && path.startsWith("/files"))).toEqual([]);
    expect(await accessibilityFaults(page)).toEqual([]);
    server.intercept = (request, response) => {
      if (request.method !== "GET" || !request.url!.endsWith(names[1]!)) return false;
      const whole = files[names[1]!]!;
      response.writeHead(200, { "content-length": whole.length }).write(whole.subarray(0, 500_000));
      return true;
    };
    await press(page, "Download 3.11 MB");
    await page.getByText("1.53 MB of 3.11 MB").waitFor();
    await press(page, "Cancel");
    await page.getByText("stopped at 1.53 MB").waitFor();
    server.intercept = undefined;
    await press(page, "Resume");
    await page.getByText("3 files · 32 s coincident").waitFor();
    expect(server.requests.map(({ range }) => range)).toContain("bytes=500000-");

    const veto = join(scratch(), "loud.txt");
    writeFileSync(veto, "1186741860 1186741863\n");
    await addPath(page, "Add segment lists…", veto, "vetoed time");
    await page.getByRole("dialog").waitFor({ state: "hidden" });
    await page.getByRole("img", { name: "Noise spectra" }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);
    await goToView(page, "Runs");
    await page.getByRole("textbox", { name: "Time slides" }).fill("0");
    await press(page, "Start search");
    await page.getByText("loud.txt vetoes 3 s of the data in every detector.").waitFor();
    await page.getByRole("cell", { name: "finished" }).waitFor();
    const triggers = await page.evaluate(
      async () => (await fetch("/api/runs/1/triggers")).json() as Promise<{ gps: number }[]>,
    );
    expect(triggers.filter(({ gps }) => Math.abs(gps - event.gps) < 1)).toEqual([]);
    expect(faults).toEqual([]);
  });

  it("asks for what a file does not say: channel, detector, start and rate; shows findings and dates", {
    timeout: 300_000,
  }, async () => {
    const folder = scratch();
    const values = Array.from({ length: 1024 }, (_, i) => Math.sin(i));
    const channels = ["L1:AUX-A", "L1:AUX-B"].map((name) => ({ name, rateHz: 1024, values }));
    for (const i of [0, 1]) writeFileSync(join(folder, `${i}.gwf`), frameFile([{ startGps: 1e9 + i, channels }]));
    const bare = join(scratch(), "bare.txt");
    writeFileSync(bare, values.join("\n"));
    const { page, faults } = await open();

    await addPath(page, "Add strain…", folder);
    await page.getByRole("checkbox", { name: "L1:AUX-B" }).check();
    expect(await accessibilityFaults(page)).toEqual([]);
    await press(page, "Add");
    await page.getByText("2 files ·").waitFor();

    await addPath(page, "Add strain…", bare);
    await page.getByRole("combobox", { name: "Detector" }).selectOption("V1");
    await page.getByRole("textbox", { name: "Time of the first sample" }).fill("yesterday");
    await page.getByRole("textbox", { name: "Sample rate (Hz)" }).fill("1024");
    await page.keyboard.press("Enter");
    await page.getByRole("alert").filter({ hasText: '"yesterday" is not a time' }).waitFor();
    await page.getByRole("textbox", { name: "Time of the first sample" }).fill("2017-08-14 10:30:43");
    await page.keyboard.press("Enter");
    await page.getByRole("row", { name: /V1 bare\.txt 1186741861 1 s 1024/ }).waitFor();
    await expect.poll(() => page.getByText("could not be used").count(), PATIENCE).toBe(0);

    await addPath(page, "Add strain…", await writeStrain(scratch(), "H1", filtered(detectorNoise("H1"), highPass(30))));
    await page.getByText(/H1 has been filtered.*missing below \d\d Hz/).waitFor();
    await page.getByRole("img", { name: "Spectra that show the findings" }).waitFor();
    const saving = page.waitForEvent("download");
    await page
      .getByRole("region", { name: "Timeline" })
      .getByRole("button", { name: "Save plot as SVG" })
      .press("Enter");
    expect(readFileSync(await (await saving).path(), "utf8")).toMatch(/>20\d\d-01-01</);
    expect(faults).toEqual([]);
  });
});
