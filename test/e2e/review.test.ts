import { join } from "node:path";
import type { Browser, Page, Route } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { resultOf } from "../../main/api/result/result.ts";
import { changeLabels } from "../../main/api/review/labelling.ts";
import { candidates, requireRun } from "../../main/api/runs/runs.ts";
import { finishInjections, startInjections } from "../../main/api/sensitivity/injections.ts";
import { injectionRows } from "../../main/api/sensitivity/sensitivity.ts";
import { openSession, type Session } from "../../main/api/session.ts";
import { type BrowserHost, serveBrowser } from "../../main/hosts/browser.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";
import { addAnalysisRun, createAnalysis, endAnalysis } from "../../main/store/analyses.ts";
import { accessibilityFaults, goToView, launchBrowser, openWindow } from "../support/browser.ts";
import { searched } from "../support/injected-run.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 30_000 };

let session: Session;
let host: BrowserHost;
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
  await searched(session, folder, { engine: "template", slides: 3 }, { model: "none" });
  [host, browser] = await Promise.all([serveBrowser(session, 0), launchBrowser()]);
  ({ page, faults } = await openWindow(browser, { address: `${host.address}#/review/1`, stop: host.close }));
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.getByRole("img", { name: /^Spectrograms/ }).waitFor();
}, 300_000);
afterAll(async () => {
  await Promise.all([browser?.close(), host?.close(), session?.close()]);
});

async function press(keys: string): Promise<void> {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}
const panel = (name: string) => page.getByRole("region", { name, exact: true });
const shows = (name: string, text: RegExp) => expect.poll(() => panel(name).innerText(), PATIENCE).toMatch(text);
const timeOf = (place: number) => Number(candidates(session, 1)[place]!.gps.toFixed(3));
const opens = (place: number) => panel("Verdict").getByText(timeOf(place).toFixed(3), { exact: true }).waitFor();
const asksBeforeClosing = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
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
  await shows("Verdict", /Koi Fish\s+in L1/);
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
  await page.getByText("4 triggers: Noise replaced 1 × ").waitFor();
  await press("z");
  await hasSaved("signal merger unsure Koi_Fish - -");
  await shows("Verdict", /^Verdict\s+(Fly-by|Merger|Unsure|Koi Fish)/);
  await press("l");
  await shows("Queue", /Most like/);
  await press("Escape Escape");
});

it("moves on past labelled candidates, says which label a key replaced, and puts it back", async () => {
  await press("Home g");
  await opens(4);
  const notice = page.getByRole("status").filter({ hasText: `${timeOf(0).toFixed(2)}: Glitch replaced Fly-by.` });
  await notice.waitFor();
  await press("n");
  await hasSaved("glitch merger unsure Koi_Fish noise -");
  await notice.getByRole("button", { name: "Put it back" }).click();
  await hasSaved("signal merger unsure Koi_Fish noise -");
  await opens(0);
  await press("z Home");
  await hasSaved("signal merger unsure Koi_Fish - -");
});

it("keeps keys for a candidate that is loading, and withdraws the requests of one that is left", async () => {
  const held: Route[] = [];
  const withdrawn: string[] = [];
  page.on("requestfailed", (request) => withdrawn.push(new URL(request.url()).pathname));
  await page.route("**/subjects/**", (route) => void held.push(route));
  await page.route("**/api/followups/*", (route) =>
    route.fulfill({ status: 400, json: { error: route.request().url() } }),
  );
  await page.reload();
  await page.getByRole("option", { selected: true, name: /^1000/ }).waitFor();
  await expect.poll(() => held.some((route) => route.request().url().endsWith("/evidence")), PATIENCE).toBe(true);
  await press("j j j");
  const [first, , , fourth] = candidates(session, 1).map(({ id }) => id);
  const firstPath = `/api/review/1/subjects/${first}`;
  await expect.poll(() => withdrawn, PATIENCE).toEqual(expect.arrayContaining([firstPath, `${firstPath}/evidence`]));

  await press("r w");
  await page.keyboard.type(" sung\n");
  await press("f");
  await page.unroute("**/subjects/**");
  for (const route of held) await route.continue().catch(() => {});
  await page.getByRole("dialog").getByText(`/api/followups/${fourth}`).waitFor();
  await press("Escape");
  await shows("Truth of the simulation", /Optimal SNR/);
  await expect.poll(() => candidates(session, 1)[3]!.note, PATIENCE).toBe("gnus sung");
  await hasSaved("signal merger unsure Koi_Fish - -");
});

it("shows a lost connection, asks before closing, and saves what was typed once Flyby is back", async () => {
  changeLabels(session.db(), requireRun(session, 1), [{ key: String(candidates(session, 1)[5]!.id), note: "earlier" }]);
  await press("w");
  await page.keyboard.type("!");
  expect(await asksBeforeClosing()).toBe(true);
  await press("Enter");
  await expect.poll(asksBeforeClosing, PATIENCE).toBe(false);

  await host.close();
  await press("j j w");
  await page.keyboard.type("sums\n");
  await press("g");
  await page
    .getByRole("alert")
    .filter({ hasText: /connection to Flyby is lost.*2 changes/ })
    .waitFor();
  await page.getByText(`${timeOf(5).toFixed(2)}: Glitch, not saved yet.`).waitFor();
  expect(await asksBeforeClosing()).toBe(true);
  await hasSaved("signal merger unsure Koi_Fish - -");

  // It has a new token now, which the window gets when the printed address is opened beside it.
  async function restart(on: Session) {
    host = await serveBrowser(on, Number(new URL(host.address).port));
    await page.request.get(host.address);
  }
  await restart(openSession(join(scratch(), "other.flyby")));
  await page
    .getByRole("alert")
    .filter({ hasText: /Another workspace answers.*2 changes/ })
    .waitFor();
  await host.close();
  await restart(session);
  await hasSaved("signal merger unsure Koi_Fish - glitch");
  expect(candidates(session, 1)[5]!.note).toBe("earlier\nsums");
  await page.getByRole("alert").waitFor({ state: "detached" });
  await press("z Home");
  await hasSaved("signal merger unsure Koi_Fish - -");
});

it("fits the colours to a loud candidate, keeps the save buttons off the plot, and explains a term", async () => {
  await opens(0);
  await shows("Evidence", /Loud: colours to \d+, not 25/);
  await press("e");
  await page.getByText(/^Loud: colours/).waitFor({ state: "detached" });
  await press("Shift+E");
  const plot = (await page.getByRole("img", { name: /^Spectrograms/ }).boundingBox())!;
  const button = (await panel("Evidence").getByRole("button", { name: "Save plot as PNG" }).first().boundingBox())!;
  expect(button.x).toBeGreaterThanOrEqual(plot.x + plot.width);
  await panel("Verdict").getByText("FAR", { exact: true }).first().hover();
  expect(await page.getByRole("tooltip").textContent()).toMatch(/false-alarm rate.*noise alone/);
  await page.mouse.move(0, 0);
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

it("lists as missed the injections that Sensitivity counts as missed, and names the rate", async () => {
  const population = { ...PAPER_POPULATION, networkSnr: [4, 12] as [number, number] };
  const started = startInjections(session, { runId: 1, population, count: 4, seed: 1, threads: 1 });
  await finishInjections(session, started);
  const missed = injectionRows(session, started.setId).filter(({ outcome }) => outcome !== "found");
  await press("Shift+A");
  await shows("Queue", new RegExp(`^Queue\\s+1 of ${missed.length}\\b.*Not found at \\d+ false alarms a day`, "s"));
  await shows("Verdict", /Simulated injection/);
});

it("draws a template run's candidate with its template, its rivals and the reasons for its rank", async () => {
  const runs = page.getByRole("combobox", { name: "Run" });
  await runs.selectOption({ label: `Run 3 · template · ${candidates(session, 3).length} triggers` });
  await shows("Verdict", /Λ.*Kind\s+[a-z].*Template\s+\d+, about \d+ Hz.*SNR L1 H1 V1/s);
  await shows("Verdict", /Why it ranks here\. Λ has/);
  const terms = (
    await panel("Verdict")
      .getByText(/for the SNRs/)
      .innerText()
  ).match(/[+−][\d.]+/g)!;
  const sum = terms.reduce((total, term) => total + Number(term.replace("−", "-")), 0);
  expect(Math.abs(sum - candidates(session, 3)[0]!.statistic)).toBeLessThan(0.25);
  // H1 and L1 are turned by nearly a right angle, so they see a wave with opposite signs.
  expect(await page.getByRole("checkbox", { name: "Invert H1" }).isChecked()).toBe(true);
  await press("d");
  await page.getByRole("img", { name: /^The template and its rivals/ }).waitFor();
  const together = async (name: RegExp) =>
    Number(await panel("Evidence").getByRole("row", { name }).getByRole("cell").last().innerText());
  const found = /SNR L1 H1 V1\s+(.*)/.exec(await panel("Verdict").innerText())![1]!.split(" · ");
  expect((await together(/^Fly-by template/)) / Math.hypot(...found.map(Number))).toBeCloseTo(1, 1);
  expect(await together(/^Merger of/)).toBeGreaterThan(10);
  expect(await together(/^Unrelated glitches/)).toBeGreaterThan(10);
  expect(await accessibilityFaults(page)).toEqual([]);
  await press("Shift+D");
});

it("vets Result's list as one queue, and a verdict counts at once in Result and Significance", async () => {
  const db = session.db();
  const id = createAnalysis(db, { firstRunId: 1, injectionCount: 0, isFresh: false, arguments: [] });
  for (const runId of [1, 3]) addAnalysisRun(db, id, runId);
  endAnalysis(db, id);
  changeLabels(
    db,
    requireRun(session, 1),
    candidates(session, 1).map(({ id }) => ({ key: String(id), label: null })),
  );
  const listed = (await resultOf(session)).candidates;
  expect(listed.length).toBeLessThan(candidates(session, 1).length + candidates(session, 3).length);
  const rowOfBest = page.getByRole("row", { name: listed[0]!.gps.toFixed(2).slice(0, -1) });
  await page.reload();
  await goToView(page, "Significance");
  await rowOfBest.waitFor();
  await goToView(page, "Result");
  await rowOfBest.waitFor();

  await goToView(page, "Review");
  await shows("Queue", new RegExp(`^Queue\\s+1 of ${listed.length}\\b.*worth vetting`, "s"));
  await shows("Verdict", /FAR.*σ.*p_astro.*Kind.*Found by\s+both engines/s);
  await press("g m");
  await page.getByRole("option", { name: /Merger merger · / }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  for (const view of ["Result", "Significance"]) {
    await goToView(page, view);
    expect(await rowOfBest.innerText()).toContain("Glitch");
  }
  await goToView(page, "Review");
});

it("shows work from any view, stops it, and says when it ends or fails", async () => {
  const bar = page.getByRole("complementary", { name: "Work in progress" });
  const start = () => {
    const end = Promise.withResolvers<void>();
    session.jobs.start("inject", 1, ({ signal, report }) => {
      report({ done: 1, total: 4, secondsLeft: 30 });
      signal.onabort = end.reject;
      return end.promise;
    });
    return end;
  };
  start();
  await bar.getByText("25% · 30 s left").waitFor();
  await goToView(page, "Runs");
  await bar.getByRole("button", { name: "Stop" }).click();
  await bar.getByText("Injection set on run 1 was stopped.").waitFor();
  start().resolve();
  start().reject(new Error("The disk is full."));
  await bar.getByText("Injection set on run 1 is done.").waitFor();
  await bar.getByText("Injection set on run 1 failed: The disk is full.").waitFor();
  await goToView(page, "Review");
});

it("shows a blind run's background, and its candidates only once it is opened", async () => {
  await page.getByRole("combobox", { name: "Run" }).selectOption({ label: "Run 2 · correlation · blind" });
  await page.getByRole("button", { name: "Review the background" }).click();
  await shows("Verdict", /Time slide/);
  await press("Shift+A");
  await page.getByRole("button", { name: "Open the zero lag…" }).click();
  await page.getByRole("button", { name: "Open for good" }).click();
  await shows("Queue", /\b2 of \d+ labelled/);
  expect(faults).toEqual([]);
});
