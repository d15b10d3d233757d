import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import type { RunRecord } from "../../main/api/record/run-record.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";
import { accessibilityFaults, goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 180_000 };
const NOTE = "=1+1 <img src=x onerror=alert(1)>";

const button = (within: Page | Locator, name: string) => within.getByRole("button", { name, exact: true });
const fill = (page: Page, name: string | RegExp, text: string) => page.getByRole("textbox", { name }).fill(text);
const rowOf = (page: Page, gps: string, label = "") =>
  page.getByRole("option", { name: new RegExp(`${gps}.*${label}`) });

async function queue(page: Page): Promise<string[]> {
  const rows = page.getByRole("listbox").getByRole("option");
  await rows.first().waitFor();
  return (await rows.allInnerTexts()).slice(0, 10).map((text) => /\d{10}\.\d+/.exec(text)![0]);
}

async function saved(page: Page, trigger: Locator): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), trigger.press("Enter")]);
  const path = join(scratch(), download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

/** The place of the rightmost trigger in a chart, by the light theme's colour for them. */
function loudestPoint(chart: Locator) {
  return chart
    .locator("canvas")
    .first()
    .evaluate((canvas: HTMLCanvasElement) => {
      const [belowLegend, { width, height }] = [26, canvas];
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, width, height);
      for (let x = width - 1; x >= 0; x--) {
        for (let y = belowLegend; y < height; y++) {
          const at = 4 * (y * width + x);
          if (data[at] === 0x87 && data[at + 1] === 0x54 && data[at + 2] === 0) return { x: x - 2, y: y + 1 };
        }
      }
      throw new Error("The chart shows no trigger.");
    });
}

it("walks from a blind search through labels, a restart and retraining to an export", {
  timeout: 900_000,
}, async () => {
  const [strain, workspace] = [join(scratch(), "strain"), join(scratch(), "w.flyby")];
  await simulate(strain, { seed: 5, seconds: 120, rateHz: 1024, detectors: ["H1", "L1"], drift: 0, perHour: {} });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  async function start() {
    const flyby = await startFlyby("serve", "--workspace", workspace);
    onTestFinished(flyby.stop);
    const opened = await openWindow(browser, flyby);
    opened.page.setDefaultTimeout(PATIENCE.timeout);
    return { flyby, ...opened };
  }

  const first = await start();
  let { page } = first;
  await button(page, "Add strain…").first().click();
  await fill(page, "Path", strain);
  await button(page, "Add this path").click();
  await page.getByRole("img", { name: /^Timelines/ }).waitFor();
  await goToView(page, "Runs");
  await page.getByRole("radio", { name: "Correlation" }).check();
  await fill(page, "Time slides", "6");
  await fill(page, "Threads", "1");
  await fill(page, "Least D, a pair", "0.21");
  await page.getByRole("checkbox", { name: /^Blind/ }).check();
  await button(page, "Start search").click();
  await page.getByRole("cell", { name: "finished" }).waitFor();

  await goToView(page, "Significance");
  await page.getByText("Run 1 is blind").waitFor();
  await page.getByRole("img", { name: "False-alarm rate against Classifier's logit for H1L1" }).waitFor();
  await button(page, "Open the zero lag…").click();
  await button(page, "Open for good").click();
  await page.getByText(/^\d+ candidates? above 0\.9, against .* expected from noise$/).waitFor();
  await page.getByRole("radio", { name: "D", exact: true }).check();
  const byD = page.getByRole("img", { name: "False-alarm rate against D for H1L1" });
  await byD.waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  const svg = readFileSync(await saved(page, button(byD.locator(".."), "Save plot as SVG")), "utf8");
  for (const text of ["<svg", "D (H1L1)", "False-alarm rate (1/day)", "Simulated data"]) expect(svg).toContain(text);
  const png = readFileSync(await saved(page, button(byD.locator(".."), "Save plot as PNG")));
  expect([png.toString("latin1", 1, 4), Math.round(png.readUInt32BE(16) / 10)]).toEqual(["PNG", 300]);
  const loudest = await page.getByRole("table").getByRole("link").first().getAttribute("href");
  await byD.click({ position: await loudestPoint(byD) });
  await page.waitForURL((url) => url.hash === loudest);

  const before = await queue(page);
  const [glitch, undone] = before as [string, string];
  await rowOf(page, glitch).click();
  await page.getByRole("region", { name: "Verdict" }).getByText(glitch.slice(0, -1)).first().waitFor();
  await fill(page, "Note", NOTE);
  await page.keyboard.press("Enter");
  for (const key of ["g", "s"]) await page.keyboard.press(key);
  await rowOf(page, undone, "Fly-by").waitFor();
  await page.keyboard.press("z");
  await rowOf(page, undone, "Fly-by").waitFor({ state: "detached" });
  await page.context().close();
  await first.flyby.stop();

  const second = await start();
  ({ page } = second);
  await rowOf(page, glitch, "Glitch").waitFor();
  expect(await rowOf(page, undone).innerText()).not.toContain("Fly-by");
  await goToView(page, "Model");
  await button(page, "Options…").click();
  await fill(page, "Epochs", "2");
  await fill(page, /^Injections/, "12");
  await button(page.getByRole("dialog"), "Train").click();
  const trained = page.getByRole("link", { name: /Fine-tuned on run 1.*active/ });
  await trained.or(page.getByRole("alert")).first().waitFor();
  expect(await page.getByRole("alert").allInnerTexts()).toEqual([]);
  await goToView(page, "Review");
  await expect.poll(() => queue(page), PATIENCE).not.toEqual(before);
  const after = await queue(page);

  await button(page, "Export…").click();
  const record: RunRecord = JSON.parse(readFileSync(await saved(page, button(page, "Record (JSON)")), "utf8"));
  expect(record.modelId).toBe(2);
  for (const [i, gps] of after.entries()) expect(Math.abs(record.triggers[i]!.gps - Number(gps))).toBeLessThan(0.011);
  expect(record.labels.map(({ label }) => label)).toEqual([null, "glitch", "signal", null]);
  const csv = await saved(page, button(page, "Triggers (CSV)"));
  const report = await saved(page, button(page, "Report (HTML)"));
  expect(await accessibilityFaults(page)).toEqual([]);
  await button(page, "Close").click();

  writeFileSync(csv, readFileSync(csv, "utf8").replace(",glitch,", ",noise,"));
  await button(page, "Import labels…").click();
  await fill(page, "Path", csv);
  await button(page, "Add this path").click();
  expect(await page.getByRole("table", { name: "Conflicts" }).innerText()).toMatch(/Glitch.*=1\+1 <img.*Noise/s);
  expect(await accessibilityFaults(page)).toEqual([]);

  await page.goto(pathToFileURL(report).href);
  await page.getByRole("cell", { name: NOTE, exact: true }).waitFor();
  await page.getByRole("heading", { name: "Sensitivity" }).waitFor();
  expect(await page.title()).toBe("Flyby run 1 (simulated data)");
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  expect([...first.faults, ...second.faults]).toEqual([]);
});
