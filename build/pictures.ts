// Remakes every picture of the window in docs/images, from the demo: npm run pictures
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { launchBrowser, openWindow, startFlybyIn } from "../test/support/browser.ts";

/** A plot draws a moment after its data comes. */
const SETTLE_MS = 2000;

type Picture = { route: string; theme: "light" | "dark"; prepare(page: Page): Promise<unknown> };

const plot = (name: RegExp) => (page: Page) => page.getByRole("img", { name }).first().waitFor();

const PICTURES: Record<string, Picture> = {
  result: { route: "result", theme: "light", prepare: plot(/^Distance heard/) },
  review: { route: "review/result", theme: "dark", prepare: plot(/^Spectrograms/) },
  significance: { route: "significance/2", theme: "light", prepare: plot(/^Count against/) },
  runs: { route: "runs/2", theme: "light", prepare: (page) => page.getByRole("table", { name: "Networks" }).waitFor() },
  sensitivity: { route: "sensitivity/2", theme: "light", prepare: plot(/^Share of injections found/) },
  waveform: { route: "waveform", theme: "light", prepare: plot(/./) },
  model: {
    route: "model",
    theme: "light",
    async prepare(page) {
      const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: '{"runId":1}' };
      await page.evaluate((init) => fetch("/api/training", init), post);
      const outcome = () => page.evaluate(async () => (await fetch("/api/training/outcome")).json());
      while (!(await outcome())) await page.waitForTimeout(SETTLE_MS);
      await page.goto(page.url().replace(/#.*/, `#/model/${(await outcome()).modelId}`));
      await page.reload();
      await plot(/./)(page);
    },
  },
};

const home = mkdtempSync(join(tmpdir(), "flyby-pictures-"));
const flyby = await startFlybyIn({ cwd: home, env: { XDG_DATA_HOME: home, FLYBY_ANALYST: "analyst" } }, "--demo");
const browser = await launchBrowser();
try {
  const { page } = await openWindow(browser, flyby, { width: 1360, height: 800 });
  page.setDefaultTimeout(120_000);
  for (const [name, { route, theme, prepare }] of Object.entries(PICTURES)) {
    await page.emulateMedia({ colorScheme: theme });
    await page.goto(page.url().replace(/#.*|$/, `#/${route}`));
    await prepare(page);
    await page.waitForTimeout(SETTLE_MS);
    await page.screenshot({ path: join(import.meta.dirname, `../docs/images/${name}.png`) });
    console.log(`docs/images/${name}.png`);
  }
} finally {
  await browser.close();
  await flyby.stop();
  rmSync(home, { recursive: true, force: true });
}
