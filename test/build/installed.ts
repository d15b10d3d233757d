import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import type { Run } from "../../main/api/types.ts";
import type { ShellReport } from "./drive-shell.ts";

export const root = join(import.meta.dirname, "../..");

const START_GPS = 1187000000;
const FLYBY_GPS = START_GPS + 30;

export const node = (cwd: string, ...args: string[]) =>
  execFileSync(process.execPath, args, { cwd, encoding: "utf8", stdio: "pipe" });

export function expectScoredFlyby({ triggers }: Run): void {
  expect(triggers[0]!.gps - FLYBY_GPS).toSatisfy((seconds: number) => Math.abs(seconds) < 0.1);
  expect(triggers[0]!.score).toBeTypeOf("number");
}

/** Takes the kernels, HDF5, SQLite, the migrations, the workers and the bundled model. Leaves workspace.flyby. */
export function expectSearchToWork(folder: string, command: string): void {
  const data = `--start ${START_GPS} --seconds 64 --gaussian --event flyby,${FLYBY_GPS},40`;
  node(folder, command, "simulate", "strain", ...data.split(" "));
  expectScoredFlyby(JSON.parse(node(folder, command, ..."search strain --slides 0 --threads 1 --json".split(" "))));
}

/** In a folder that expectSearchToWork has left. */
export function expectShellToWork(folder: string, entry: string): void {
  const [workspace, other] = [join(folder, "workspace.flyby"), join(folder, "other.flyby")];
  const report: ShellReport = JSON.parse(node(folder, join(import.meta.dirname, "drive-shell.ts"), entry, workspace));
  expect(report).toMatchObject({
    page: expect.stringContaining("<title>Flyby</title>"),
    // The run was under way when the bad workspace was refused.
    badWorkspace: { said: expect.stringContaining("notes.flyby: this is not a Flyby workspace"), open: workspace },
    run: { id: 2, status: "finished" },
    abortedFollowup: expect.stringContaining("cancelled"),
    chosen: [join(folder, "strain")],
    newWorkspace: { said: "workspace.flyby already exists.", open: other, runs: [] },
    crash: { said: expect.stringContaining("engine has stopped"), open: other },
  });
  expectScoredFlyby(report.run);
}
