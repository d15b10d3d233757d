import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { openSession } from "../../main/api/session.ts";
import { accessibilityFaults, goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { quietStrain, searched } from "../support/injected-run.ts";
import { useScratchFolders } from "../support/scratch.ts";

const scratch = useScratchFolders();

it("injects a volume, opens an injection, and compares two runs", { timeout: 900_000 }, async () => {
  const folder = scratch();
  const session = openSession(join(folder, "w.flyby"));
  const strain = await quietStrain(folder, 64);
  await searched(session, strain, { h1Weight: 0.9 }, { model: "none" });
  await searched(session, strain);
  await session.close();
  const flyby = await startFlyby("serve", "--workspace", session.path);
  onTestFinished(flyby.stop);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page, faults } = await openWindow(browser, flyby);
  page.setDefaultTimeout(180_000);
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const show = (tab: string) => page.getByRole("radiogroup", { name: "Show" }).getByText(tab).click();

  await page.waitForURL(/#\/\w/);
  await goToView(page, "Sensitivity");
  await press("Inject…");
  await page.getByRole("combobox", { name: "Distances" }).selectOption({ index: 1 });
  await page.getByRole("textbox", { name: "Injections" }).fill("12");
  await page.getByRole("textbox", { name: "Top speed (c), lowest" }).fill("3");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").filter({ hasText: "between 0 and 1" }).waitFor();
  await page.getByRole("textbox", { name: "Top speed (c), lowest" }).fill("0.3");
  await page.keyboard.press("Enter");
  await page.getByRole("row", { name: /^Run 2, correlation by model 1 12 / }).waitFor();
  await page.getByRole("row", { name: /^Run 2, correlation by D 12 / }).waitFor();

  await show("Volume and rate");
  await page.getByRole("img", { name: "Sensitive distance against false-alarm rate" }).waitFor();
  await page.getByRole("row", { name: /^0\.6–100 M☉ 12 \d+ .* < \d/ }).waitFor();
  await page.getByText(/The EOB model leaves out .* has no spins/).waitFor();
  await show("Map");
  await page.getByRole("img", { name: "Distance heard over total mass and periastron distance" }).waitFor();
  await page.getByRole("img", { name: "The limit over total mass and periastron distance" }).waitFor();
  await show("H1 weight");
  await page.getByText("Too few loud injections in three detectors").waitFor();

  await show("Found and missed");
  await page.getByRole("img", { name: /Classifier's logit against/ }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.getByRole("table", { name: "Injections" }).getByRole("link").first().press("Enter");
  await page.getByRole("dialog").getByRole("img").first().waitFor();
  await page.keyboard.press("Escape");

  await press("Compare…");
  await press("Inject and compare");
  await page.getByRole("row", { name: /^Run 1, correlation by D 12 / }).waitFor();
  await page.getByRole("row", { name: /^Run 2, correlation by model 1 12 / }).waitFor();

  await press("Delete this set");
  await press("Delete");
  await page.getByText("Nothing has been injected into this run").waitFor();
  expect(faults).toEqual([]);
});
