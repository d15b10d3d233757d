import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { verdictOf } from "../../core/classifier/label-classes.ts";
import { labelTitle } from "../../core/review/label-titles.ts";
import { practiceExample } from "../../main/api/review/examples.ts";
import { openSession, type Session } from "../../main/api/session.ts";
import { type BrowserHost, serveBrowser } from "../../main/hosts/browser.ts";
import { allLabels } from "../../main/store/label-records.ts";
import { accessibilityFaults, launchBrowser, openWindow } from "../support/browser.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();

let session: Session;
let host: BrowserHost;
let browser: Browser;
let page: Page;
let faults: string[];

beforeAll(async () => {
  session = openSession(join(scratch(), "w.flyby"));
  [host, browser] = await Promise.all([serveBrowser(session, 0), launchBrowser()]);
  ({ page, faults } = await openWindow(browser, { address: host.address, stop: host.close }));
  page.setDefaultTimeout(60_000);
});
afterAll(async () => {
  await Promise.all([browser?.close(), host?.close(), session?.close()]);
});

it("says on its first screen what Flyby does, and what to do next", async () => {
  const introduction = page.getByRole("complementary", { name: "Getting started" });
  expect(await introduction.innerText()).toContain("black holes that pass each other");
  expect(await introduction.locator('[aria-current="step"]').innerText()).toMatch(/strain of two or three detectors/);
});

it("opens the field guide with one key, and draws each page from a simulation", async () => {
  await page.keyboard.press("/");
  const guide = page.getByRole("dialog", { name: "Field guide" });
  await guide.getByText(/^Simulated\. SNR \d+ in L1, \d+ in H1, \d+ in V1/).waitFor();
  await guide.getByRole("img", { name: "Spectrograms of L1, H1, V1 over 0.5 s" }).waitFor();
  await guide.getByRole("tab", { name: "Scattered Light" }).click();
  await guide.getByRole("img", { name: "Spectrograms of L1, H1, V1 over 4 s" }).waitFor();
  expect(await guide.innerText()).toMatch(/Arches.*Simulated\. SNR \d+ in L1\./s);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.keyboard.press("/");
  await guide.waitFor({ state: "detached" });
});

it("reveals the truth after each practice verdict, keeps the score, and labels nothing", async () => {
  const writes: string[] = [];
  page.on("request", (request) => request.method() !== "GET" && writes.push(request.url()));
  const asked = page.waitForRequest("**/api/practice/*");
  await page.getByRole("link", { name: "Practise" }).click();
  const seed = Number((await asked).url().split("/").at(-1));
  for (const [index, isRight] of [true, false].entries()) {
    const { label } = await practiceExample(seed + index);
    const candidate = page.getByRole("region", { name: `Candidate ${index + 1}` });
    await candidate.getByText("r(L1, H1)").waitFor();
    expect(await candidate.getByRole("status").innerText()).toMatch(/^What is it/);
    await page.keyboard.press(isRight ? verdictOf(label)[0]! : label === "noise" ? "g" : "n");
    await candidate.getByText(`${isRight ? "Right" : "Wrong"}: ${labelTitle(label)}`).waitFor();
    await page.keyboard.press("Enter");
  }
  await page.reload();
  expect(await page.getByRole("region", { name: "Your answers" }).innerText()).toMatch(/^Your answers\s+1 of 2 right/);
  expect([...writes, ...allLabels(session.db()), ...faults]).toEqual([]);
});
