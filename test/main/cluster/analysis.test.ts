import { spawnSync } from "node:child_process";
import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { Result } from "../../../core/analysis/result.ts";
import { startClusterJob } from "../../../main/api/cluster/job.ts";
import type { PlanSummary } from "../../../main/api/cluster/write-plan.ts";
import { flyby, flybyJson } from "../../support/command-line.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { AWKWARD, contentsAt, FLYBY_GPS, threeChunks, timeless } from "./support.ts";

const home = useScratchFolders()();

// Blind, which spares the follow-ups: they read only the rows that are compared here.
it.skipIf(process.platform === "win32")("merges an analysis, in two rounds, to one machine's rows", async () => {
  const strain = await threeChunks(home);
  const data = [strain, "--end", String(FLYBY_GPS + 10), "--injections", "2", "--blind"];
  const plan = (out: string, jobs: string) =>
    flybyJson<PlanSummary>(home, "plan", ...data, "--analyse", "--scheduler", "htcondor", "--jobs", jobs, "--out", out);

  const searches = plan(`searches ${AWKWARD}`, "8");
  expect(searches).toMatchObject({ kind: "analysis", taskKind: "search", tasks: 4, jobs: 2 });
  expect(searches.notes.at(-1)).toBe("There is work for only 2 of the 8 jobs.");
  for (const job of ["0", "1"]) expect(spawnSync(join(searches.folder, "job.sh"), [job], { cwd: home }).status).toBe(0);
  const lastPart = join(searches.folder, "parts/1.correlation.part");
  renameSync(lastPart, join(home, "part"));
  expect(flyby(home, "merge", searches.folder).stderr).toMatch(/3 of 4 parts are whole.\nMissing: job 1\./);
  expect(existsSync(join(home, "workspace.flyby"))).toBe(false);
  renameSync(join(home, "part"), lastPart);
  expect(flybyJson(home, "merge", searches.folder, "--searches-only")).toEqual({ runIds: [1, 2] });

  const injections = plan("injections", "1");
  expect(injections).toMatchObject({ kind: "analysis", taskKind: "injections" });
  await startClusterJob(injections.folder, { job: 0, threads: 1 }).result;
  renameSync(strain, join(home, "away"));
  const merged = flybyJson<Result>(home, "merge", injections.folder);
  renameSync(join(home, "away"), strain);

  const local = flybyJson<Result>(home, "analyse", ...data, "--threads", "1", "--workspace", "local.flyby");
  expect(merged).toMatchObject({ isBlind: true, candidates: [] });
  expect(timeless(merged)).toEqual(timeless(local));
  const contents = contentsAt(join(home, "workspace.flyby"));
  expect(new Set(contents.triggers!.map(({ kind }) => kind))).toContain("zeroLag");
  expect(contents.injections).toHaveLength(4);
  expect(contents).toEqual(contentsAt(join(home, "local.flyby")));
});
