import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { JobList } from "../jobs/pool/job-list.ts";
import { explainStoreError, openWorkspace, type Workspace } from "../store/workspace.ts";

/** What only a host can do. */
export type HostAbilities = { chooseFiles?: (kind: "files" | "folder") => Promise<string[]> };

/** One workspace and the work under way on it. Every feature's functions take it first. */
export type Session = HostAbilities & {
  path: string;
  jobs: JobList;
  /** Opens the workspace at its first use, so that a command that fails before then leaves no file behind. */
  db(): Workspace;
  exists(): boolean;
  /** The error as the user should see it: the store's refusals become InputErrors. */
  explain(error: unknown): unknown;
  close(): Promise<void>;
};

export function openSession(workspacePath: string, abilities: HostAbilities = {}): Session {
  const path = resolve(workspacePath);
  const jobs = new JobList();
  let db: Workspace | undefined;
  return {
    ...abilities,
    path,
    jobs,
    db: () => (db ??= openWorkspace(path)),
    exists: () => db !== undefined || existsSync(path),
    explain: (error) => explainStoreError(path, error),
    async close() {
      await jobs.cancelAll();
      db?.close();
    },
  };
}
