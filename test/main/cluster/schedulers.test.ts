// Against the real schedulers, so only when asked for:
//   FLYBY_TEST_SLURM=1 FLYBY_TEST_HTCONDOR=1 npm test -- test/main/cluster/schedulers.test.ts
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import type { Result } from "../../../core/analysis/result.ts";
import type { PlanSummary } from "../../../main/api/cluster/write-plan.ts";
import { flyby, flybyJson } from "../../support/command-line.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { adOfJob, dryRun, runTransferred } from "./htcondor.ts";
import { AWKWARD, contentsAt, threeChunks, timeless } from "./support.ts";

const { FLYBY_TEST_SLURM, FLYBY_TEST_HTCONDOR } = process.env;
const TIMEOUT_MS = 900_000;
const SEARCH = ["--slides", "10", "--pair-threshold", "0.26"];
const newFolder = useScratchFolders();

async function planned(scheduler: string, ...args: string[]) {
  const home = newFolder();
  const strain = await threeChunks(home);
  const cluster = ["--scheduler", scheduler, "--jobs", "3", "--out", `plan ${AWKWARD} `];
  const plan = flybyJson<PlanSummary>(home, "plan", strain, ...SEARCH, ...cluster, ...args);
  const merge = () => flyby(home, "merge", plan.folder, "--workspace", "merged.flyby");
  return {
    ...plan,
    home,
    /** The command that a refused merge ends with. */
    resubmission(job: number): string {
      const { status, stderr } = merge();
      expect([status, stderr]).toEqual([1, expect.stringContaining(`Missing: job ${job}.`)]);
      return stderr.trimEnd().split("\n").at(-1)!;
    },
    expectOneMachinesResult(): void {
      expect(merge().status).toBe(0);
      flybyJson(home, "search", strain, ...SEARCH, "--workspace", "local.flyby");
      expect(contentsAt(join(home, "merged.flyby"))).toEqual(contentsAt(join(home, "local.flyby")));
      expect([home, plan.folder].filter((folder) => existsSync(join(folder, "hit")))).toEqual([]);
    },
  };
}

it("runs on Slurm, with one job killed and resubmitted", { timeout: TIMEOUT_MS }, async ({ skip }) => {
  skip(!FLYBY_TEST_SLURM, "it submits jobs: set FLYBY_TEST_SLURM=1 where sbatch works");
  const { home, folder, ...plan } = await planned("slurm", "--directive=--time=15");
  const shell = (command: string) => execFileSync("sh", ["-c", command], { cwd: home, encoding: "utf8" });
  const submit = (command: string) => /\d+/.exec(shell(command))![0];
  const waitFor = (isSo: () => boolean, interval: number) => vi.waitUntil(isSo, { timeout: TIMEOUT_MS, interval });
  const ended = (id: string) => waitFor(() => shell(`squeue --noheader --jobs=${id}`) === "", 1000);
  const parts = () => readdirSync(join(folder, "parts"));

  const id = submit(plan.submitCommand);
  await waitFor(() => parts().some((name) => name.startsWith("1.part.unfinished")), 10);
  shell(`scancel ${id}_1`);
  await ended(id);
  expect(readFileSync(join(folder, "logs/1.log"), "utf8")).toContain("CANCELLED");
  await ended(submit(plan.resubmission(1)));
  expect(parts()).toEqual(["0.part", "1.part", "2.part"]);
  plan.expectOneMachinesResult();
});

it("gives one machine's Result from an analysis on Slurm", { timeout: TIMEOUT_MS }, async ({ skip }) => {
  skip(!FLYBY_TEST_SLURM, "it submits jobs: set FLYBY_TEST_SLURM=1 where sbatch works");
  const home = newFolder();
  const data = [await threeChunks(home), "--injections", "20"];
  const cluster = ["--analyse", "--scheduler", "slurm", "--jobs", "3", "--out", "plan"];
  execFileSync("sbatch", ["--wait", flybyJson<PlanSummary>(home, "plan", ...data, ...cluster).submitFile]);
  const merged = flybyJson<Result>(home, "merge", "plan", "--workspace", "merged.flyby");
  expect(merged.limit?.perGpc3Year).toBeGreaterThan(0);
  expect(timeless(merged)).toEqual(timeless(flybyJson<Result>(home, "analyse", ...data)));
});

it("writes a submit file that condor_submit reads as meant", { timeout: TIMEOUT_MS }, async ({ skip }) => {
  skip(!FLYBY_TEST_HTCONDOR, "set FLYBY_TEST_HTCONDOR=1 where condor_submit is on the PATH");
  const { folder, submitFile, ...plan } = await planned("htcondor", "--directive", "accounting_group = burst");
  expect(plan.notes.join()).not.toContain("accounting");
  const jobs = dryRun(submitFile);
  const common = { RequestCpus: "1", AcctGroup: "burst", ShouldTransferFiles: "IF_NEEDED" };
  expect(jobs).toMatchObject(["0", "1", "2"].map((job) => ({ ...common, Args: job })));
  expect(jobs[1]!.TransferInput).toBe(adOfJob(folder, 1).TransferInput);

  const sandbox = newFolder();
  expect(runTransferred(jobs[0]!, sandbox).status).toBe(0);
  const usedKilobytes = Number.parseInt(execFileSync("du", ["-sk", sandbox], { encoding: "utf8" }), 10);
  expect(Number(jobs[0]!.RequestDisk)).toBeGreaterThan(usedKilobytes);
  // As on a node that shares the file system.
  execFileSync(jobs[2]!.Cmd, [jobs[2]!.Args], { cwd: jobs[2]!.Iwd, env: {} });
  const [program, setting] = plan.resubmission(1).trim().split(" ");
  const again = dryRun(submitFile, setting!);
  expect([program, again]).toMatchObject(["condor_submit", [{ Args: "1" }]]);
  expect(runTransferred(again[0]!, newFolder()).status).toBe(0);
  plan.expectOneMachinesResult();
});
