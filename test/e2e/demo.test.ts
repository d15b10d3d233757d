import { readdirSync, readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import type { Result } from "../../core/analysis/result.ts";
import type { TriggerTruth } from "../../main/api/simulation/truth.ts";
import type { Trigger } from "../../main/api/types.ts";
import {
  accessibilityFaults,
  type Flyby,
  goToView,
  launchBrowser,
  openWindow,
  startFlybyIn,
} from "../support/browser.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();
const place = { cwd: scratch(), env: { XDG_DATA_HOME: scratch() } };

let [browser, flyby, page, faults] = [] as unknown as [Browser, Flyby, Page, string[]];
beforeAll(async () => {
  browser = await launchBrowser();
  flyby = await startFlybyIn(place);
  ({ page, faults } = await openWindow(browser, flyby));
}, 400_000);
afterAll(() => Promise.all([browser?.close(), flyby?.stop()]));

const get = <T>(path: string): Promise<T> => page.evaluate(async (url) => (await fetch(url)).json(), `/api/${path}`);

it("opens on Result, with a fly-by and a merger, and writes nothing where the user stands", async () => {
  await page.getByRole("heading", { name: "Result", level: 1 }).waitFor();
  await page.getByText(/^Evidence for a fly-by in/).waitFor();
  const { candidates } = await get<Result>("result");
  const truthOf = async (kind: string) => {
    const { events } = await get<TriggerTruth>(`triggers/${candidates.find((own) => own.kind === kind)!.id}/truth`);
    return events.find((event) => event.isAtTrigger)?.kind;
  };
  expect([await truthOf("fly-by"), await truthOf("merger")]).toEqual(["flyby", "chirp"]);
  await page.getByRole("img", { name: "Distance heard against total mass" }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(readdirSync(place.cwd)).toEqual([]);
});

it("shows a verdict in Result at once, and saves the report with it", async () => {
  await page.getByRole("link", { name: /^Vet the \d/ }).click();
  await page.getByRole("img", { name: /^Spectrograms/ }).waitFor();
  await page.keyboard.press("g");
  await goToView(page, "Result");
  await page.getByText("Without the candidates labelled as glitch or noise").waitFor();
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save report" }).click();
  expect(readFileSync(await (await saving).path(), "utf8")).toMatch(
    /class="answer">Evidence for a fly-by.*labelled as glitch/,
  );
});

it("reveals the fly-by behind a trigger, and shows it in the Waveform view at its SNR", async () => {
  const { triggers } = await get<{ triggers: Trigger[] }>("runs/1");
  for (const { id } of triggers) {
    const [event] = (await get<TriggerTruth>(`triggers/${id}/truth`)).events;
    if (event?.kind !== "flyby" || !event.isAtTrigger) continue;
    await page.goto(page.url().replace(/#.*/, `#/review/1/${id}`));
    await page.getByRole("button", { name: "Reveal the truth" }).click();
    await page.getByRole("link", { name: "Show its waveform" }).click();
    const shown = await page
      .getByRole("row", { name: /^All/ })
      .locator(`[data-model="${event.source?.waveform ?? "pn"}"]`)
      .innerText();
    // The demo's noise drifts by 5% r.m.s. about the view's curve.
    expect(Math.abs(Number(shown) / event.networkSnr - 1)).toBeLessThan(0.15);
    return;
  }
  expect.unreachable("No trigger is a fly-by.");
});

it("says in every view that its data is simulated, and has injections to show", async () => {
  for (const view of ["Data", "Result", "Runs", "Review", "Significance", "Model", "Waveform", "Sensitivity"]) {
    const link = page.getByRole("navigation").getByRole("link", { name: view });
    await link.click();
    await link.and(page.locator("[aria-current]")).waitFor();
    await page.getByRole("complementary", { name: "Simulated data" }).getByText("This is the demo").waitFor();
  }
  await page.getByRole("region", { name: "Efficiency against SNR" }).getByRole("img").waitFor();
  expect(faults).toEqual([]);
});

it("opens again as it was left", async () => {
  const before = await get<unknown[]>("runs");
  await flyby.stop();
  flyby = await startFlybyIn(place);
  await page.goto(flyby.address);
  expect(before).toHaveLength(2);
  expect(await get("runs")).toEqual(before);
});
