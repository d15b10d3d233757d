// The cost of a whole analysis; see docs/performance.md.
//   npm run bench -- analyse [--days 1] [--detectors H1,L1,V1] [--rate 4096] [--keep FOLDER]
//   npm run bench -- analyse --data FOLDER [--beside CHECKOUT] [--repeats 1]
import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { availableParallelism, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Result } from "../../core/analysis/result.ts";
import { launchBrowser, openWindow, startFlyby } from "../support/browser.ts";
import { type Cost, measureCheckout, measureCommand } from "./search-process.ts";

const text = { type: "string" } as const;
const { values: flags } = parseArgs({
  options: {
    ...{ data: text, beside: text, keep: text },
    days: { ...text, default: "1" },
    detectors: { ...text, default: "H1,L1,V1" },
    rate: { ...text, default: "4096" },
    repeats: { ...text, default: "1" },
  },
});
const repeats = Number(flags.repeats);
if (!Number.isInteger(repeats) || repeats < 1) throw new RangeError("--repeats takes a whole number, 1 or more.");
const cores = availableParallelism();
const folder = flags.keep ?? mkdtempSync(join(tmpdir(), "flyby-analyse-"));
const [strain, workspace] = [flags.data ?? join(folder, "strain"), join(folder, "analysis.flyby")];

function row<T extends Cost>(name: string, cost: T): T {
  const { wallSeconds, cpuSeconds, mainSeconds = 0, peakBytes } = cost;
  const seconds = [wallSeconds, cpuSeconds, mainSeconds].map((value) => value.toFixed(1));
  console.log(`| ${[name, ...seconds, Math.round(peakBytes / 1e6)].join(" | ")} |`);
  return cost;
}

/** From a fresh start of Flyby each, so that nothing is cached. */
async function timeViews(): Promise<void> {
  const browser = await launchBrowser();
  for (const [route, plot] of [
    ["result", /^Count against/],
    ["review/result", /^Spectrograms/],
  ] as const) {
    const flyby = await startFlyby("serve", "--workspace", workspace);
    const startedMs = performance.now();
    const { page } = await openWindow(browser, { ...flyby, address: `${flyby.address}#/${route}` });
    await page.getByRole("img", { name: plot }).waitFor({ timeout: 120_000 });
    console.log(`#/${route} opens in ${((performance.now() - startedMs) / 1000).toFixed(1)} s.`);
    await flyby.stop();
  }
  await browser.close();
}

function withoutWorkspace(path: string): string {
  for (const suffix of ["", "-wal", "-shm"]) rmSync(path + suffix, { force: true });
  return path;
}

function analyse(): Cost & { answer: Result } {
  const args = [strain, "--injections", "1000", "--workspace", withoutWorkspace(workspace)];
  return row("Analyse", measureCommand<Result>(cores, "analyse", ...args));
}

/** The wall times of both searches and a volume set in each, by a checkout that has no analysis. */
function partsIn(checkout: string): number[] {
  const parts = ["correlation", "template"].flatMap((engine) => [
    ["search", strain, "--engine", engine],
    ["inject", "--population", "volume", "--count", "1000"],
  ]);
  const own = withoutWorkspace(join(folder, "parts.flyby"));
  return parts.map(
    (args) => row(`Beside: ${args[0]}`, measureCheckout(checkout, cores, ...args, "--workspace", own)).wallSeconds,
  );
}

console.log(`${cores} cores; load ${loadavg()[0]?.toFixed(1)} at the start.\n`);
console.log("| Stage | Wall, s | CPU, s | Main thread, s | Peak memory, MB |\n| --- | --: | --: | --: | --: |");
try {
  mkdirSync(folder, { recursive: true });
  if (!existsSync(strain)) {
    const data = [
      "--seconds",
      String(Math.round(86_400 * Number(flags.days))),
      "--detectors",
      flags.detectors,
      "--rate",
      flags.rate,
    ];
    row(
      "Simulate",
      measureCommand(cores, "simulate", strain, ...data, "--per-hour", "flyby=0", "--per-hour", "chirp=0.02"),
    );
  }
  // In rounds, so that a slow spell of the machine falls on both alike. The quickest run of each command counts.
  const rounds = Array.from({ length: repeats }, () => ({
    ...analyse(),
    parts: flags.beside ? partsIn(flags.beside) : [],
  }));
  const { answer, parts } = rounds[0]!;
  if (flags.beside) {
    const ours = Math.min(...rounds.map(({ wallSeconds }) => wallSeconds));
    const theirs = parts.reduce((sum, _, part) => sum + Math.min(...rounds.map((round) => round.parts[part]!)), 0);
    console.log(`\nThe analysis takes ${(ours / theirs).toFixed(2)} of the parts' time.`);
  }
  console.log(`\n${answer.sentence}\nThe workspace takes ${Math.round(statSync(workspace).size / 1e6)} MB.`);
  await timeViews();
} finally {
  if (!flags.keep) rmSync(folder, { recursive: true });
}
