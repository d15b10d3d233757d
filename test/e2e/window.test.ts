import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { accessibilityFaults, goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { useScratchFolders } from "../support/scratch.ts";
import { describeShared, sharedPath } from "../support/shared.ts";

const scratch = useScratchFolders();
const GW170814 = sharedPath("data/strain/GW170814");
const PATIENCE = { timeout: 30_000 };

const textOf = (page: Page, panel: string) => page.getByRole("region", { name: panel, exact: true }).innerText();
const savedLabel = (page: Page) =>
  page.getByRole("region", { name: "Verdict" }).getByRole("status").first().innerText();

async function addPath(page: Page, path: string): Promise<void> {
  if (!(await page.getByRole("dialog").isVisible())) await page.getByRole("button", { name: "Add strain…" }).click();
  await page.getByRole("textbox", { name: "Path" }).fill(path);
  await page.getByRole("button", { name: "Add this path" }).click();
}

/** For each third of the stack, top to bottom: the share of viridis's dark end, and where its bright half is centred. */
function paintedThirds(page: Page) {
  return page
    .getByRole("img", { name: /^Spectrograms of L1, H1, V1/ })
    .locator("canvas")
    .first()
    .evaluate((canvas: HTMLCanvasElement) =>
      [0, 1, 2].map((third) => {
        const [left, width, height] = [56, canvas.width - 128, Math.floor(canvas.height / 3)];
        const { data } = canvas.getContext("2d")!.getImageData(left, third * height, width, height);
        let [dark, bright, brightX] = [0, 0, 0];
        for (let i = 0; i < data.length; i += 4) {
          const [green, blue] = [data[i + 1]!, data[i + 2]!];
          if (blue > green + 40) dark++;
          if (green < blue + 40) continue;
          bright++;
          brightX += (i / 4) % width;
        }
        return { darkShare: dark / (width * height), brightAt: brightX / bright / width };
      }),
    );
}

describeShared("the window", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open(...args: string[]) {
    const flyby = await startFlyby(...args);
    onTestFinished(flyby.stop);
    const { page, faults } = await openWindow(browser, flyby);
    onTestFinished(() => page.context().close());
    return { flyby, page, faults };
  }

  it("opens on GW170814, labels it by key, and has the label after a restart", async () => {
    const workspace = join(scratch(), "w.flyby");
    const { flyby, page, faults } = await open("--workspace", workspace, "--engine", "correlation", GW170814);
    expect(await page.getByRole("option", { selected: true, name: /^1186/ }).innerText()).toContain("1186741861.47");
    expect(await textOf(page, "Verdict")).toContain("2017-08-14 10:30:43.4");
    const thirds = await paintedThirds(page);
    for (const { darkShare } of thirds) expect(darkShare).toBeGreaterThan(0.6);
    // The chirp is at the trigger's time in L1 and H1.
    for (const { brightAt } of thirds.slice(0, 2)) expect(Math.abs(brightAt - 0.5)).toBeLessThan(0.15);

    const note = "<img src=x onerror=alert(1)> sgn";
    await page.getByRole("textbox", { name: "Note" }).pressSequentially(note);
    await page.keyboard.press("Enter");
    await expect.poll(() => savedLabel(page), PATIENCE).toBe("Not labelled");
    await page.keyboard.press("m");
    await page.getByRole("option", { name: /1186741861\.47.*Merger/ }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    await flyby.stop();
    await page.getByRole("alert").filter({ hasText: "The connection to Flyby is lost" }).waitFor();

    const again = await open("serve", "--workspace", workspace);
    await expect.poll(() => savedLabel(again.page), PATIENCE).toBe("Merger");
    expect(await again.page.getByRole("textbox", { name: "Note" }).inputValue()).toBe(note);
    await goToView(again.page, "Significance");
    await again.page.getByRole("img", { name: /^False-alarm rate/ }).waitFor();
    expect(await again.page.getByRole("row", { name: /1186741861\.4/ }).innerText()).toContain(note);
    expect(await accessibilityFaults(again.page)).toEqual([]);
    expect([...faults, ...again.faults]).toEqual([]);
  });

  it("names bad files and their cause, and keeps the good ones", async () => {
    const folder = scratch();
    const { page, faults } = await open("serve", "--workspace", join(scratch(), "w.flyby"));
    writeFileSync(join(folder, "notes.hdf5"), "not strain");
    await addPath(page, join(folder, "notes.hdf5"));
    expect(await page.getByRole("alert").innerText()).toMatch(/notes\.hdf5.*HDF5/s);
    expect(await accessibilityFaults(page)).toEqual([]);

    const [h1, l1] = readdirSync(GW170814)
      .sort()
      .map((name) => readFileSync(join(GW170814, name)));
    writeFileSync(join(folder, "H-H1_whole.hdf5"), h1!);
    writeFileSync(join(folder, "L-L1_cut.hdf5"), l1!.subarray(0, 200_000));
    await addPath(page, folder);
    await page.getByRole("cell", { name: "H-H1_whole.hdf5", exact: true }).waitFor();
    expect(await page.getByRole("status").filter({ hasText: "could not be used" }).innerText()).toContain(
      "L-L1_cut.hdf5",
    );
    expect(await page.getByRole("alert").first().innerText()).toContain("two detectors");
    await goToView(page, "Runs");
    expect(await page.getByRole("button", { name: "Start search" }).isDisabled()).toBe(true);
    expect(faults).toEqual([]);
  });

  it("adds a folder, cancels and resumes a run, and opens its queue", { timeout: 400_000 }, async () => {
    const { page, faults } = await open("serve", "--workspace", join(scratch(), "w.flyby"));
    const [noise, folder] = [sharedPath("data/real-noise"), scratch()];
    for (const event of readdirSync(noise).sort().slice(0, 3)) {
      for (const name of readdirSync(join(noise, event))) cpSync(join(noise, event, name), join(folder, name));
    }
    await addPath(page, folder);
    await page.getByRole("img", { name: /^Timelines of H1, L1, V1/ }).waitFor();
    await page.getByRole("img", { name: "Noise spectra" }).waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    await goToView(page, "Runs");
    await page.getByRole("textbox", { name: "Time slides" }).fill("501");
    await page.getByRole("button", { name: "Start search" }).click();
    expect(await page.getByRole("alert").innerText()).toBe("Give a whole number from 0 to 500.");
    await page.getByRole("textbox", { name: "Time slides" }).fill("500");
    await page.getByRole("textbox", { name: "Threads" }).fill("1");
    await page.getByRole("button", { name: "Start search" }).click();
    await page.getByRole("button", { name: "Cancel" }).click();
    await page.getByRole("cell", { name: "cancelled" }).waitFor();
    await page.getByRole("button", { name: "Resume" }).click();
    await page.getByRole("cell", { name: "finished" }).waitFor({ timeout: 300_000 });
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.getByRole("link", { name: /^Review \d+ trigger/ }).click();
    await page.getByRole("img", { name: /^Spectrograms/ }).waitFor();
    await page.getByRole("button", { name: "Dark theme" }).click();
    await page.reload();
    await page.getByRole("button", { name: "Light theme" }).waitFor();
    expect(faults).toEqual([]);
  });
});
