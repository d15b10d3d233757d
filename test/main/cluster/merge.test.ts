import {
  copyFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { startClusterJob } from "../../../main/api/cluster/job.ts";
import type { PlanSummary } from "../../../main/api/cluster/write-plan.ts";
import type { Run } from "../../../main/api/types.ts";
import { idOfWork, readPlan, type Stage, writePlan } from "../../../main/jobs/cluster/plan-folder.ts";
import { flyby, flybyJson } from "../../support/command-line.ts";
import { spawnFlyby } from "../../support/flyby-process.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { AWKWARD, contentsAt, FLYBY_GPS, runSlurmScript, threeChunks } from "./support.ts";

const home = useScratchFolders()();
const at = (...names: string[]) => join(home, ...names);
let strain: string;

beforeAll(async () => {
  strain = await threeChunks(home);
  writeFileSync(at("veto.txt"), `${FLYBY_GPS + 20} ${FLYBY_GPS + 23}\n`);
});

function plan(out: string, jobs: number, ...args: string[]): PlanSummary {
  return flybyJson(home, "plan", "--scheduler", "slurm", "--jobs", String(jobs), "--out", out, ...args);
}

async function runJobs({ folder, jobs }: PlanSummary): Promise<void> {
  for (let job = 0; job < jobs; job++) await startClusterJob(folder, { job, threads: 1 }).result;
}

async function killMerge(folder: string, workspace: string, atSql: string): Promise<void> {
  const mishap = { kind: "kill" as const, atSql, nth: 2 };
  const { signal } = await spawnFlyby(["merge", folder, "--workspace", at(workspace)], { mishap }).ended;
  expect(signal).toBe("SIGKILL");
}

describe.skipIf(process.platform === "win32")("a correlation search with a model and a veto", () => {
  const options = ["--slides", "10", "--pair-threshold", "0.26", "--veto", "veto.txt"];
  const out = at(`plan ${AWKWARD}`);
  const merge = (folder: string) => flyby(home, "merge", folder, "--workspace", "none.flyby");
  const copyOfPlan = (name: string) => {
    cpSync(out, at(name), { recursive: true });
    return at(name);
  };
  let local: Run;

  beforeAll(() => {
    local = flybyJson(home, "search", strain, ...options, "--workspace", "local.flyby");
    expect(plan(out, 2, strain, ...options)).toMatchObject({ tasks: 3, jobs: 2 });
    for (const job of [1, 0]) expect(runSlurmScript(out, job, home)).toMatchObject({ status: 0 });
  });

  it("takes an awkward path as text, and opens no workspace until the merge", () => {
    expect(readdirSync(join(out, "parts"))).toEqual(["0.part", "1.part"]);
    expect([existsSync(at("hit")), existsSync(at("workspace.flyby"))]).toEqual([false, false]);
  });

  it("merges to one machine's rows, after a kill too, and without the strain", async () => {
    expect(local.triggers[0]).toMatchObject({ gps: expect.closeTo(FLYBY_GPS, 0), score: expect.any(Number) });
    expect(local.backgroundTriggers).toBeGreaterThan(5);
    expect(local.skipped.some(({ reason }) => reason.includes("veto.txt"))).toBe(true);
    renameSync(strain, at("away"));
    try {
      await killMerge(out, "merged.flyby", "INSERT INTO chunks");
      expect(contentsAt(at("merged.flyby")).runs).toMatchObject([{ done_chunks: 1 }]);
      const merged: Run = flybyJson(home, "merge", out, "--workspace", "merged.flyby");
      expect([merged.triggers, merged.background]).toEqual([local.triggers, local.background]);
    } finally {
      renameSync(at("away"), strain);
    }
    expect(contentsAt(at("merged.flyby"))).toEqual(contentsAt(at("local.flyby")));
  });

  it("changes nothing when a job, the merge or the search is run again", () => {
    expect(runSlurmScript(out, 0, home).stdout).toContain("had already written");
    expect(flyby(home, "merge", out, "--workspace", "merged.flyby").stderr).toContain("Run 1 already holds");
    expect(flyby(home, "search", strain, ...options, "--workspace", "merged.flyby").stderr).toContain(
      "Run 1 has already searched",
    );
    expect(contentsAt(at("merged.flyby"))).toEqual(contentsAt(at("local.flyby")));
  });

  it("starts one more run for a plan that is --fresh, however often it is merged", () => {
    copyFileSync(at("local.flyby"), at("fresh.flyby"));
    const { folder, notes } = plan(copyOfPlan("fresh"), 2, strain, ...options, "--fresh");
    expect(notes).toEqual(expect.arrayContaining([expect.stringContaining("parts are kept")]));
    const merged = () => flybyJson<Run>(home, "merge", folder, "--workspace", "fresh.flyby").id;
    expect([merged(), merged()]).toEqual([2, 2]);
  });

  it("names missing and damaged parts, and the job that is run again mends its own", async () => {
    const folder = copyOfPlan("damaged");
    const [first, second] = [join(folder, "parts/0.part"), join(folder, "parts/1.part")];
    const whole = readFileSync(second);
    rmSync(first);
    writeFileSync(second, whole.subarray(0, -1));
    writeFileSync(`${second}.unfinished-1234`, "what a killed job leaves");
    const { status, stderr } = merge(folder);
    expect(status).toBe(1);
    expect(stderr).toContain("Missing: job 0.");
    expect(stderr).toContain(`${second}: it is cut off.`);
    expect(stderr).toContain(`sbatch --array=0-1 ${folder}/search.sbatch`);
    expect(existsSync(at("none.flyby"))).toBe(false);
    await startClusterJob(folder, { job: 1, threads: 1 }).result;
    expect(readdirSync(join(folder, "parts"))).toEqual(["1.part"]);
    expect(readFileSync(second).equals(whole)).toBe(true);
  });

  it("refuses another plan's parts, an edited plan, and a folder that holds another plan", () => {
    const other = plan("other", 2, strain, "--slides", "11").folder;
    cpSync(join(out, "parts"), join(other, "parts"), { recursive: true });
    expect(merge(other).stderr).toContain("0.part: it is of another plan.");
    const again = flyby(home, "plan", strain, "--scheduler", "slurm", "--jobs", "2", "--out", other);
    expect([again.status, again.stderr]).toEqual([1, expect.stringContaining("holds another plan")]);
    const path = join(other, "plan.json");
    writeFileSync(path, readFileSync(path, "utf8").replace('"slides":11', '"slides":12'));
    expect(merge(other)).toMatchObject({ status: 1, stderr: expect.stringContaining("edited or damaged") });
  });

  it("gives one machine's injections, after a kill too, and only to their own run", async () => {
    const injections = ["--count", "9", "--seed", "3", "--snr", "12,30"];
    const summary = plan("injections", 2, "--inject", ...injections, "--workspace", "merged.flyby");
    // Plans of Flyby 0.1.0 list the settings in another order.
    const { work, ...planned } = readPlan(summary.folder) as Stage;
    work.settings = Object.fromEntries(Object.entries(work.settings).reverse()) as typeof work.settings;
    await writePlan({ ...planned, id: idOfWork(work), work }, []);
    await runJobs(summary);
    expect(merge(summary.folder).stderr).toContain("does not hold the run");
    await killMerge(summary.folder, "merged.flyby", "INTO injection_batches");
    const { sensitivity } = flybyJson<{ sensitivity: object }>(
      home,
      "merge",
      "injections",
      "--workspace",
      "merged.flyby",
    );
    const own = flybyJson<{ injections: object[] }>(home, "inject", ...injections, "--workspace", "local.flyby");
    expect(own.injections).toHaveLength(9);
    expect(sensitivity).toMatchObject({ injections: own.injections });
    expect(flyby(home, "merge", "injections", "--workspace", "merged.flyby").stderr).toContain("Set 1 already holds");
    expect(contentsAt(at("merged.flyby"))).toEqual(contentsAt(at("local.flyby")));
  });
});

it.each([
  [[], "give the strain"],
  [["x", "--count", "5"], "--count needs --inject"],
  [["--inject", "--slides", "5"], "--slides does not go with --inject"],
  [["x", "--injections", "5"], "--injections needs --analyse"],
  [["x", "--analyze", "--slides", "5"], "--slides does not go with --analyse"],
  [["x", "--windows", "w.csv"], "--windows"],
])("refuses the usage %j", (args, cause) => {
  const { status, stderr } = flyby(home, "plan", "--scheduler", "slurm", "--jobs", "2", "--out", "no", ...args);
  expect([status, stderr, existsSync(at("no"))]).toEqual([2, expect.stringContaining(cause), false]);
});
