import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { candidates } from "../../main/api/runs/runs.ts";
import { openSession, type Session } from "../../main/api/session.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";
import { accessibilityFaults, type Flyby, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { searched } from "../support/injected-run.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 60_000 };

let session: Session;
let flyby: Flyby;
let browser: Browser;
let page: Page;
let faults: string[];

beforeAll(async () => {
  const folder = join(scratch(), "strain");
  const events = [6, 10, 14, 18, 22, 26].map((at) => ({ kind: "flyby" as const, gps: 1e9 + at, snr: 25 }));
  await simulate(folder, { startGps: 1e9, seconds: 40, rateHz: 1024, perHour: {}, events });
  session = openSession(join(scratch(), "w.flyby"));
  await searched(session, folder, { threshold: 0.3, slides: 30 });
  await searched(session, folder, { threshold: 0.2 }, { blind: true, model: "none" });
  [flyby, browser] = await Promise.all([startFlyby("serve", "--workspace", session.path), launchBrowser()]);
  ({ page, faults } = await openWindow(browser, flyby));
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.getByRole("img", { name: /^Spectrograms/ }).waitFor();
}, 300_000);
afterAll(async () => {
  await Promise.all([browser?.close(), flyby?.stop(), session?.close()]);
});

async function press(keys: string): Promise<void> {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}
const panel = (name: string) => page.getByRole("region", { name, exact: true });
const shows = (name: string, text: RegExp) => expect.poll(() => panel(name).innerText(), PATIENCE).toMatch(text);
/** The labels of the best six, as the workspace has them. */
const hasSaved = (labels: string) =>
  expect
    .poll(
      () =>
        candidates(session, 1)
          .slice(0, 6)
          .map(({ label }) => label ?? "-")
          .join(" "),
      PATIENCE,
    )
    .toBe(labels);

it("labels, undoes and redoes as fast as keys come", async () => {
  await press("s g n z z m u z y");
  await hasSaved("signal merger unsure - - -");
  await press("j w");
  await page.keyboard.type("gnus");
  await press("Enter Shift+G");
  await page.keyboard.type("l1 koi");
  expect(await accessibilityFaults(page)).toEqual([]);
  await press("Enter k");
  await hasSaved("signal merger unsure Koi_Fish - -");
  await shows("Verdict", /Koi_Fish\s+in L1/);
  expect(
    candidates(session, 1)
      .map(({ note }) => note)
      .slice(2, 5),
  ).toEqual([null, "gnus", null]);
  await press("v");
  await shows("Queue", new RegExp(`^Queue\\s+1 of ${candidates(session, 1).length - 4}\\b`));
  await press("Shift+V");
});

it("labels a selection of the contact sheet, and takes it back in one step", async () => {
  await press("c Space Space Shift+ArrowRight");
  await shows("Contact sheet", /4 selected/);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press("n");
  await hasSaved("noise noise noise noise - -");
  await press("z");
  await hasSaved("signal merger unsure Koi_Fish - -");
  await shows("Verdict", /^Verdict\s+signal/);
  await press("l");
  await shows("Queue", /Most like/);
  await press("Escape Escape");
});

it("reads, zooms and explains the evidence, and reveals the truth", async () => {
  await shows("Evidence", /Loudest: GPS 10000000/);
  await press("2 + + Shift+ArrowUp h r");
  await page.getByRole("img", { name: /^Spectrograms of L1, H1, V1 over 0.25 s/ }).waitFor();
  await shows("Evidence", /Cursor: .* Hz · energy L1 [\d.]+, H1/);
  await shows("Verdict", /Hardware injection.*Fly-by/s);
  await press("d");
  await page.getByRole("img", { name: /^Correlation against lag/ }).waitFor();
  await press("d d");
  await page.getByRole("img", { name: "What decided in H1" }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await press("d h ?");
  await page.getByRole("dialog", { name: "Keys" }).waitFor();
  await press("n Escape");
  await hasSaved("signal merger unsure Koi_Fish - -");
});

it("jumps to a time with no trigger, and refuses one with no data", async () => {
  await press("t");
  await page.keyboard.type("1000000099\n");
  await page.getByRole("alert").filter({ hasText: "no data of two detectors" }).waitFor();
  await page.getByRole("dialog").getByRole("textbox").fill("1000000031.5");
  await press("Enter");
  await shows("Verdict", /1000000031\.500.*Nothing triggered/s);
  await shows("Evidence", /Loudest: GPS 1000000031\./);
});

it("shows a blind run's background, and its candidates only once it is opened", async () => {
  await page.getByRole("combobox", { name: "Run" }).selectOption({ label: "Run 2 · blind" });
  await page.getByRole("button", { name: "Review the background" }).click();
  await shows("Verdict", /Time slide/);
  await press("Shift+A");
  await page.getByRole("button", { name: "Open the zero lag…" }).click();
  await page.getByRole("button", { name: "Open for good" }).click();
  await shows("Queue", /\b4 of \d+ labelled/);
  expect(faults).toEqual([]);
});
