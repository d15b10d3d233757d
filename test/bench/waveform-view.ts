// CPU time of the window's thread for one step of a slider. Usage: npm run script -- test/bench/waveform-view.ts [PNG]
// With a path it first saves a picture of the view, as docs/images/waveform.png is made.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";

const STEPS = 20;
const folder = mkdtempSync(join(tmpdir(), "flyby-bench-"));
const flyby = await startFlyby("serve", "--workspace", join(folder, "workspace.flyby"));
const browser = await launchBrowser();
try {
  const { page } = await openWindow(browser, flyby);
  await page.waitForURL(/#\/\w/);
  await goToView(page, "Waveform");
  await page.emulateMedia({ colorScheme: "dark" });
  await page.locator('html[style*="color-scheme: dark"]').waitFor();
  if (process.argv[2]) await page.screenshot({ path: process.argv[2] });

  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuSeconds = async () =>
    (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")!.value;
  await page.getByRole("slider", { name: "Mass m₁" }).focus();
  for (const round of ["The first", "The next"]) {
    const before = await cpuSeconds();
    for (let step = 0; step < STEPS; step++) {
      await page.keyboard.press("ArrowRight");
      await page.evaluate(() => new Promise(requestAnimationFrame));
    }
    console.log(`${round} ${STEPS} steps: ${((1000 * ((await cpuSeconds()) - before)) / STEPS).toFixed(0)} ms each`);
  }
} finally {
  await browser.close();
  await flyby.stop();
  rmSync(folder, { recursive: true, force: true });
}
