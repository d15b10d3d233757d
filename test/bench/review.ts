// Review in the browser, on a queue of 100,000. Usage: npm run bench -- review [ROWS] [WIDTH HEIGHT]
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { openSession } from "../../main/api/session.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";
import { launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { searched } from "../support/injected-run.ts";

const [rows = 100_000, width = 1280, height = 720] = process.argv.slice(2).map(Number);
const STEPS = 24;
/** Only the top of the queue is opened, and 100,000 copies of the strain would fill 17 GB. */
const WITH_STRAIN = 10 * STEPS;
/** Faster than anyone looks: a thousand an hour is 3.6 s each. */
const LOOK_MS = 500;

/** The triggers of a short simulation, copied to later times until there are `rows`. */
async function makeWorkspace(folder: string): Promise<string> {
  const events = [8, 14, 20, 26, 32].map((at) => ({ kind: "flyby" as const, gps: 1e9 + at, snr: 10 + at / 2 }));
  await simulate(join(folder, "strain"), { startGps: 1e9, seconds: 40, rateHz: 2048, perHour: {}, events });
  const session = openSession(join(folder, "bench.flyby"));
  await searched(session, join(folder, "strain"), { slides: 20 });
  session.db().exec(`
    CREATE TEMP TABLE copies AS
      WITH RECURSIVE counter(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < ${rows})
      SELECT 1000000 + ROW_NUMBER() OVER () AS copy, id AS original, 100 * n AS later, ABS(SIN(n + id)) AS jitter
      FROM counter CROSS JOIN triggers WHERE kind = 'zeroLag'
      LIMIT ${rows} - (SELECT COUNT(*) FROM triggers WHERE kind = 'zeroLag');
    CREATE TEMP VIEW tops AS SELECT * FROM copies WHERE copy <= 1000000 + ${WITH_STRAIN};
    INSERT INTO triggers (id, run_id, chunk_index, network, kind, shift, gps, statistic, correlations, flags)
      SELECT copy, run_id, chunk_index, network, kind, shift, gps + later, statistic * jitter, correlations, flags
      FROM copies JOIN triggers ON id = original;
    INSERT INTO scores SELECT copy, model_id, copied, copied FROM (
      SELECT copy, model_id, IIF(copy <= 1000000 + ${WITH_STRAIN}, 30 + jitter, logit - 9 * jitter) AS copied
      FROM copies JOIN scores ON trigger_id = original);
    INSERT INTO images SELECT copy, pixels FROM tops JOIN images ON trigger_id = original;
    INSERT INTO evidence SELECT copy, detector, start_gps + later, row_noise, asd_step_hz, asd, whitened
      FROM tops JOIN evidence ON trigger_id = original;`);
  await session.close();
  return session.path;
}

/** From a key press to the end of the first frame in which the text of `selector` is new and nothing is loading. */
function timeKey(page: Page, key: string, selector: string): Promise<number> {
  return page.evaluate(
    async ([key, selector]) => {
      const text = () => {
        const element = document.querySelector(selector!)!;
        return [element.textContent, ...Array.from(element.querySelectorAll("select"), ({ value }) => value)].join();
      };
      const [before, start] = [text(), performance.now()];
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
      for (;;) {
        const isDrawn = await new Promise((resolve) =>
          requestAnimationFrame(() =>
            resolve(
              text() !== before &&
                (selector!.includes("Queue") ||
                  !document.querySelector('[aria-label="Evidence"] > * > [aria-busy="true"]')),
            ),
          ),
        );
        if (isDrawn) break;
        if (performance.now() - start > 30_000) throw new Error(`Nothing came of the key ${key}.`);
      }
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now() - start;
    },
    [key, selector],
  );
}

function timeScroll(page: Page): Promise<number> {
  return page.getByRole("listbox", { name: "Triggers" }).evaluate(async (list) => {
    const start = performance.now();
    list.scrollTop += 4000;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  });
}

const folder = mkdtempSync(join(tmpdir(), "flyby-bench-"));
const flyby = await startFlyby("serve", "--workspace", await makeWorkspace(folder));
const browser = await launchBrowser();
try {
  const opened = performance.now();
  const { page } = await openWindow(browser, flyby, { width, height });
  await page.getByRole("img", { name: /^Spectrograms/ }).waitFor({ timeout: 300_000 });
  console.log(
    `${cpus().length} × ${cpus()[0]!.model}, load ${loadavg()[0]!.toFixed(1)}; Chromium ${browser.version()}, ${width} × ${height}`,
  );
  console.log(`Opening a queue of ${rows}: ${((performance.now() - opened) / 1000).toFixed(1)} s`);
  await page.getByRole("img", { name: /^False-alarm rate/ }).waitFor({ timeout: 300_000 });

  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuMs = async () =>
    1000 * (await devTools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")!.value;
  const quantile = (values: number[], share: number) =>
    values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]!.toFixed(0);

  /** The CPU time is the page's main thread's, which other programs on the machine disturb less than the clock. */
  async function report(what: string, count: number, step: () => Promise<number>, pauseMs = LOOK_MS) {
    const [clock, cpu]: [number[], number[]] = [[], []];
    for (let i = 0; i < count; i++) {
      // On a busy machine the next candidate is given as long as it would have on an idle one.
      await page.waitForTimeout(pauseMs * Math.max(1, loadavg()[0]! / cpus().length / 3));
      const before = await cpuMs();
      clock.push(await step());
      cpu.push((await cpuMs()) - before);
    }
    const both = (values: number[]) => `median ${quantile(values, 0.5)} ms, 90% ${quantile(values, 0.9)} ms`;
    console.log(`${what}: ${both(clock)}; CPU ${both(cpu)}`);
  }

  const [TIME, QUEUE] = ['[aria-label="Verdict"] strong', '[aria-label="Queue"]'];
  await report("Label, and draw the next candidate", STEPS, () => timeKey(page, "n", TIME));
  await report("Draw one that was not prepared", STEPS / 3, () => timeKey(page, "PageDown", TIME));
  await page.keyboard.press("4");
  await report("Label, and draw the next at 4 s", STEPS / 3, () => timeKey(page, "n", TIME));
  await page.keyboard.press("1");
  await report("Scroll to new rows, a frame", STEPS, () => timeScroll(page), 0);
  await report("Filter", 3, async () => timeKey(page, "v", QUEUE));
  for (let i = 0; i < 3; i++) await page.keyboard.press("Shift+V");
  await report("Sort", 5, () => timeKey(page, "o", QUEUE));
} finally {
  await browser.close();
  await flyby.stop();
  rmSync(folder, { recursive: true, force: true });
}
