import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { DEMO_INJECTIONS, demoSimulation } from "../../../core/simulation/demo.ts";
import { fileErrorCause } from "../../formats/file-error.ts";
import { userDataFolder } from "../../installation/user-folder.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import { simulate } from "../../jobs/simulation/simulate.ts";
import { isDemo, markAsDemo } from "../../store/simulations.ts";
import { readMigrations } from "../../store/workspace.ts";
import { startAnalysis } from "../result/analyse.ts";
import { analysisSummaries, requireAnalysis } from "../result/analyses.ts";
import type { Session } from "../session.ts";
import { keepTruth } from "./truth.ts";

/** Waits for a job, and may show its progress meanwhile. */
export type Watcher = (title: string, job: Job) => Promise<unknown>;

/** Away from the user's own work. A Flyby whose demo or format differs makes another, and leaves this one be. */
export function demoWorkspace(): { path: string; notice?: string } {
  const hash = createHash("sha256").update(JSON.stringify([demoSimulation(), DEMO_INJECTIONS, readMigrations()]));
  const folder = join(userDataFolder(), `demo-${hash.digest("hex").slice(0, 8)}`);
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return { path: join(folder, "demo.flyby") };
  } catch (error) {
    return {
      path: join(mkdtempSync(join(tmpdir(), "flyby-demo-")), "demo.flyby"),
      notice: `${folder}: ${fileErrorCause(error)} The demo goes to a temporary folder instead, and is not kept.`,
    };
  }
}

const hasStrain = (folder: string) => existsSync(folder) && readdirSync(folder).some((name) => name.endsWith(".hdf5"));

/** The folder appears whole or not at all, even if two Flybys start together or one is killed. */
async function writeStrain(session: Session, folder: string, watch: Watcher): Promise<void> {
  const staging = mkdtempSync(`${folder}-unfinished-`);
  try {
    const job = session.jobs.start("simulate", null, ({ signal, report }) =>
      simulate(staging, demoSimulation(), { signal, onProgress: (done) => report({ done, total: 1 }) }),
    );
    await watch("Simulating", job);
    if (hasStrain(folder)) return;
    rmSync(folder, { recursive: true, force: true });
    renameSync(staging, folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Does whatever part of the demo is not yet in the session's workspace. */
export async function prepareDemo(session: Session, watch: Watcher, threads?: number): Promise<void> {
  const folder = join(dirname(session.path), "strain");
  if (!hasStrain(folder)) await writeStrain(session, folder, watch);
  // The mark comes last. Once it is there, injections that the user has deleted stay deleted.
  if (analysisSummaries(session).some(({ hasResult }) => hasResult) && isDemo(session.db())) return;
  const { analysisId, job } = await startAnalysis(session, {
    paths: [folder],
    arguments: [folder],
    injections: DEMO_INJECTIONS,
    threads,
  });
  await watch("Analysing", job);
  markAsDemo(session.db(), await keepTruth(session, requireAnalysis(session, analysisId).firstRunId));
}
