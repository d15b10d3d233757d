import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { PAPER_EXAMPLE } from "../../core/waveform/source.ts";
import {
  accessibilityFaults,
  type Flyby,
  goToView,
  launchBrowser,
  openWindow,
  startFlyby,
} from "../support/browser.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 30_000 };
/** By a separate Python code, on the published O2 curves. */
const PAPER_SNRS = [18.26, 11.91, 4.93];

let [browser, flyby, page, faults] = [] as unknown as [Browser, Flyby, Page, string[]];
beforeAll(async () => {
  [browser, flyby] = await Promise.all([launchBrowser(), startFlyby("serve", "--workspace", join(scratch(), "w"))]);
  ({ page, faults } = await openWindow(browser, flyby));
  await page.waitForURL(/#\/\w/);
  await goToView(page, "Waveform");
});
beforeEach(() => page.getByRole("button", { name: "Paper's example" }).click());
afterAll(() => Promise.all([browser?.close(), flyby?.stop()]));

const field = (name: string) => page.getByRole("textbox", { name });
const snrs = async (model = "pn") =>
  (await page.getByRole("region", { name: "Optimal SNR" }).locator(`tbody b[data-model=${model}]`).allInnerTexts()).map(
    Number,
  );
const pictures = () =>
  page.locator("main canvas").evaluateAll((all: HTMLCanvasElement[]) => all.map((canvas) => canvas.toDataURL()));

async function enter(name: string, text: string): Promise<void> {
  await field(name).fill(text);
  await field(name).press("Enter");
}

async function expectSnrs(share: number): Promise<void> {
  const shown = await snrs();
  expect(shown).toHaveLength(3);
  for (const [i, snr] of shown.entries()) expect(snr / (share * PAPER_SNRS[i]!)).toBeCloseTo(1, 2);
}

it("starts on the paper's example, whose SNRs fall with distance", async () => {
  await expectSnrs(1);
  await enter("Distance", "40");
  await expectSnrs(0.5);
  expect(await accessibilityFaults(page)).toEqual([]);
});

it("redraws all but the sky when a key moves a mass, and follows a click on the sky", async () => {
  await page.getByRole("combobox", { name: "Map" }).selectOption("Sky");
  const before = await pictures();
  await page.getByRole("slider", { name: "Mass m₁" }).press("PageUp");
  const changed = async () => (await pictures()).map((picture, i) => picture !== before[i]);
  // The orbit, the sky, the strain, the spectrum and the spectrograms.
  await expect.poll(changed, PATIENCE).toEqual([true, false, true, true, true]);
  await page.getByRole("img", { name: /^The antenna pattern/ }).click();
  expect(Number(await field("Right ascension").inputValue())).toBeCloseTo(Math.PI, 0);
  expect(Number(await field("Declination").inputValue())).toBeLessThan(0);
});

it("takes the impact parameter in place of the speed", async () => {
  const speed = Number(await field("Top speed").inputValue());
  await enter("Impact parameter", "140");
  expect(Number(await field("Top speed").inputValue())).toBeLessThan(speed);
  await enter("Eccentricity e₀", "1.5");
  expect(await field("Impact parameter").inputValue()).toBe("140");
});

it("gives both models' SNRs and match, and says that EOB leaves out the spins", async () => {
  const status = page.locator("main").getByRole("status").filter({ hasText: "EOB has no spins" });
  expect(await status.count()).toBe(1);
  for (const spin of ["Spin χ₁", "Spin χ₂"]) await enter(spin, "0");
  expect(await status.count()).toBe(0);
  const [[eob], [pn]] = [await snrs("eob"), await snrs("pn")];
  expect(eob! / pn!).toBeGreaterThan(1.1);
  expect(await page.getByRole("row", { name: /^L1/ }).innerText()).toMatch(/\s0\.9\d\d\s/);
});

it("takes the speed at infinity, shows where capture begins, and keeps both in its address", async () => {
  for (const [name, text] of Object.entries({ "Mass m₁": "30", "Mass m₂": "25", "Speed at infinity": "0.07" }))
    await enter(name, text);
  await enter("Impact parameter", "70");
  await page.waitForURL(/speed=0.07,impact=70$/);
  await page.reload();
  await page.getByText(/Closest: 9\.25 GM/).waitFor();
  await page.getByText(/capture begins below 69\.\d/).waitFor();
  await enter("Impact parameter", "69");
  await page.getByText(/EOB: The pair is captured/).waitFor();
  expect(await snrs("eob")).toEqual([]);
});

it.each([
  ["Eccentricity e₀", "1.005", /captured/],
  ["Eccentricity e₀", "0.9", /the pair is bound/],
  ["Spin χ₁", "1.2", /Spin χ₁ must be a number from 0 to 1/],
  ["Mass m₂", "heavy", /Mass m₂ must be a number/],
])("says why %s = %s gives no fly-by, and shows no stale figure", async (name, text, message) => {
  await enter(name, text);
  expect(await page.getByRole("alert").innerText()).toMatch(message);
  expect(await snrs()).toEqual([]);
  expect(faults).toEqual([]);
});

it("keeps the source in its address, and saves it for the waveform command", async () => {
  await enter("Mass m₁", "31");
  await page.waitForURL(/#\/waveform\/m1=31/);
  await page.reload();
  expect(await field("Mass m₁").inputValue()).toBe("31");
  await page.getByRole("radiogroup", { name: "Model" }).getByText("1.5PN").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save source" }).click(),
  ]);
  expect(JSON.parse(readFileSync(await download.path(), "utf8"))).toEqual({ ...PAPER_EXAMPLE, m1: 31 });
});
