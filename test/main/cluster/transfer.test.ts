import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { startClusterJob } from "../../../main/api/cluster/job.ts";
import type { PlanSummary } from "../../../main/api/cluster/write-plan.ts";
import { readPlan, searchOfPlan, stagesOf } from "../../../main/jobs/cluster/plan-folder.ts";
import { readingCopiesIn } from "../../../main/jobs/cluster/transfer.ts";
import { flybyJson } from "../../support/command-line.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { adOfJob, runTransferred } from "./htcondor.ts";
import { AWKWARD, threeChunks } from "./support.ts";

const scratch = useScratchFolders();

it.runIf(process.platform === "linux")("writes the same part from only what HTCondor would transfer", async () => {
  const [home, sandbox] = [scratch(), scratch()];
  const strain = await threeChunks(home);
  const options = ["--slides", "10", "--pair-threshold", "0.26", "--scheduler", "htcondor", "--jobs", "3"];
  const { folder, notes } = flybyJson<PlanSummary>(home, "plan", strain, ...options, "--out", `a, ${AWKWARD}`);
  expect(notes).toContainEqual(expect.stringContaining("no accounting group"));
  expect(readFileSync(join(folder, "search.sub"), "utf8")).toMatch(/^request_disk = \d{3}MB$/m);
  const { path } = await startClusterJob(folder, { job: 1, threads: 1 }).result;
  const inPlace = readFileSync(path);
  writeFileSync(path, "");

  // The strain is moved away, so that only the copies can be read.
  expect(runTransferred(adOfJob(folder, 1), sandbox, () => renameSync(strain, join(home, "away")))).toMatchObject({
    status: 0,
  });
  expect(readFileSync(path).equals(inPlace)).toBe(true);

  const task = searchOfPlan(stagesOf(readPlan(sandbox))[0]!).tasks[1]!;
  const copy = readingCopiesIn(sandbox)(task).files.H1![0]!;
  expect(basename(copy.path)).toBe(basename(task.files.H1![0]!.path));
  writeFileSync(copy.path, readFileSync(copy.path).reverse());
  expect(() => readingCopiesIn(sandbox)(task)).toThrow("has changed since it was planned");
});
