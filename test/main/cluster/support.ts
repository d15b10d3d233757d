import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { simulate } from "../../../main/jobs/simulation/simulate.ts";
import { openWorkspace } from "../../../main/store/workspace.ts";
import { contentsOf } from "../store/contents.ts";

/** Every character that a shell, Slurm or HTCondor would like to act on. */
export const AWKWARD = `Zoë's "O2" $(touch hit) \`touch hit\` $HOME 100%a #1`;
export const FLYBY_GPS = 1_187_000_100;

/** Three chunks of simulated H1 and L1 with a fly-by in them. Gives the folder. */
export async function threeChunks(parent: string): Promise<string> {
  const folder = join(parent, `strain ${AWKWARD}`);
  const events = [{ kind: "flyby" as const, gps: FLYBY_GPS, snr: 20 }];
  await simulate(folder, { seed: 2, seconds: 200, rateHz: 1024, detectors: ["H1", "L1"], perHour: {}, events });
  return folder;
}

/** Every row of a workspace file, but for when and by which process it was written. */
export function contentsAt(path: string) {
  const db = openWorkspace(path);
  try {
    const contents = contentsOf(db);
    // Its rows come in the order in which the tables were first written.
    contents.sqlite_sequence?.sort((a, b) => String(a.name).localeCompare(String(b.name)));
    return contents;
  } finally {
    db.close();
  }
}

/** A value without the fields that say when it was made, or in which workspace. */
export function timeless<T>(value: T): T {
  const isOfTheMoment = (key: string) => ["createdAt", "elapsedSeconds", "workspace"].includes(key);
  return JSON.parse(JSON.stringify(value, (key, own) => (isOfTheMoment(key) ? undefined : own)));
}

/** Runs a job's script as Slurm would. */
export function runSlurmScript(folder: string, job: number, cwd: string) {
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: String(job) };
  return spawnSync("sh", [join(folder, "search.sbatch")], { cwd, env, encoding: "utf8" });
}
