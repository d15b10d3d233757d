import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { accessibilityFaults, goToView, launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { useScratchFolders } from "../support/scratch.ts";
import { trainableRun } from "../support/trainable-run.ts";

const scratch = useScratchFolders();
const PATIENCE = { timeout: 300_000, interval: 1000 };

it("trains through a cancel, reorders Review, exports, imports and rolls back", { timeout: 900_000 }, async () => {
  const { workspace } = await trainableRun(scratch(), 120, 12);
  const flyby = await startFlyby("serve", "--workspace", workspace);
  onTestFinished(flyby.stop);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page, faults } = await openWindow(browser, flyby);
  page.setDefaultTimeout(PATIENCE.timeout);
  const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
  const queue = async () => {
    const rows = page.getByRole("listbox").getByRole("option");
    await rows.first().waitFor();
    return (await rows.allInnerTexts()).slice(0, 10).map((text) => /\d{10}\.\d+/.exec(text)![0]);
  };
  async function trainFromScratch(epochs: number) {
    await press("Options…");
    await page.getByRole("combobox", { name: "Start from" }).selectOption("Scratch: overlay");
    await page.getByRole("textbox", { name: "Epochs" }).fill(String(epochs));
    await page.getByRole("textbox", { name: /^Injections/ }).fill("0");
    await press("Train");
  }
  const before = await queue();

  await goToView(page, "Model");
  await trainFromScratch(1000);
  await page.getByRole("img", { name: "Loss by epoch, so far" }).waitFor();
  await press("Cancel");
  await page.getByText("was cancelled, and the old model stands").waitFor();
  await press("Discard");

  await trainFromScratch(3);
  await page.getByRole("progressbar", { name: "Training" }).waitFor();
  await goToView(page, "Review");
  await expect.poll(queue, PATIENCE).not.toEqual(before);

  await goToView(page, "Model");
  await page.getByRole("link", { name: "2 Trained from scratch on run 1 active" }).waitFor();
  const verdict = page.getByRole("region", { name: "Verdict" });
  await verdict.getByText(/model 2 finds [\d.]+% of 12 injections and model 1 [\d.]+%: .+ ± /).waitFor();
  await page.getByRole("region", { name: "Label these next" }).getByRole("link").first().waitFor();
  const confusion = page.getByRole("table", { name: "Confusion table" });
  const atFirst = await confusion.innerText();
  await page.getByRole("slider", { name: "Threshold" }).press("Home");
  await expect.poll(() => confusion.innerText(), PATIENCE).not.toBe(atFirst);
  expect(await accessibilityFaults(page)).toEqual([]);

  const path = join(scratch(), "model.safetensors");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Export")]);
  await download.saveAs(path);
  await press("Roll back…");
  await press("Roll back");
  await page.getByRole("link", { name: "1 Bundled active" }).waitFor();
  await press("Import…");
  await page.getByRole("textbox", { name: "Path" }).fill(path);
  await press("Add this path");
  await press("Activate and rank run 1");
  await press("Drop it");
  await page.getByRole("link", { name: "1 Bundled active" }).waitFor();
  await goToView(page, "Review");
  await expect.poll(queue, PATIENCE).toEqual(before);
  expect(faults).toEqual([]);
});
