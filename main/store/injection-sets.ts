import type { Population } from "../../core/simulation/population.ts";
import { type WaveformName, waveformNameOf } from "../../core/waveform/models.ts";
import { isAlive, type Owner, thisOwner } from "./owner.ts";
import type { RunStatus } from "./runs.ts";
import { inTransaction, type Workspace } from "./workspace.ts";

export type NewInjectionSet = { runId: number; identity: string; population: Population; count: number; seed: number };

/** `count` were asked for, and `doneCount` are in the workspace. */
export type InjectionSet = NewInjectionSet & {
  id: number;
  waveform: WaveformName;
  doneCount: number;
  status: RunStatus;
  error: string | null;
  createdAt: string;
};

function selectSets(db: Workspace, condition: string, value: number | string): InjectionSet[] {
  const rows = db.prepare<unknown[], Omit<InjectionSet, "population" | "waveform"> & { population: string } & Owner>(
    `SELECT id, run_id AS runId, identity, population, wanted_count AS count, seed, status, error, created_at AS createdAt,
       (SELECT COUNT(*) FROM injections WHERE set_id = injection_sets.id) AS doneCount,
       owner_host AS ownerHost, owner_pid AS ownerPid, heartbeat_ms AS heartbeatMs
     FROM injection_sets WHERE ${condition} ORDER BY id DESC`,
  );
  return rows.all(value).map(({ ownerHost, ownerPid, heartbeatMs, ...row }) => ({
    ...row,
    status: row.status === "running" && !isAlive({ ownerHost, ownerPid, heartbeatMs }) ? "interrupted" : row.status,
    population: JSON.parse(row.population),
    waveform: waveformNameOf(JSON.parse(row.population)),
  }));
}

/** Newest first. */
export function injectionSetsOfRun(db: Workspace, runId: number): InjectionSet[] {
  return selectSets(db, "run_id = ?", runId);
}

/** Of any run, newest first. */
export function injectionSetsOfIdentity(db: Workspace, identity: string): InjectionSet[] {
  return selectSets(db, "identity = ?", identity);
}

export function findInjectionSet(db: Workspace, id: number): InjectionSet | undefined {
  return selectSets(db, "id = ?", id)[0];
}

export function createInjectionSet(db: Workspace, set: NewInjectionSet): number {
  return db
    .prepare(
      `INSERT INTO injection_sets (run_id, identity, population, wanted_count, seed, status, created_at,
         owner_host, owner_pid, heartbeat_ms)
       VALUES (@runId, @identity, @population, @count, @seed, 'running', @createdAt, @ownerHost, @ownerPid, @heartbeatMs)
       RETURNING id`,
    )
    .pluck()
    .get({
      ...set,
      ...thisOwner(),
      population: JSON.stringify(set.population),
      createdAt: new Date().toISOString(),
    }) as number;
}

/** Makes this process the one that works on the set. */
export function claimInjectionSet(db: Workspace, id: number): void {
  db.prepare(
    `UPDATE injection_sets SET status = 'running', error = NULL, owner_host = @ownerHost, owner_pid = @ownerPid,
       heartbeat_ms = @heartbeatMs WHERE id = @id`,
  ).run({ id, ...thisOwner() });
}

/** False if the set was meanwhile cancelled, deleted or taken over. */
export function keepInjectionSet(db: Workspace, id: number): boolean {
  const { changes } = db
    .prepare(
      `UPDATE injection_sets SET heartbeat_ms = @heartbeatMs
       WHERE id = @id AND status = 'running' AND owner_host = @ownerHost AND owner_pid = @ownerPid`,
    )
    .run({ id, ...thisOwner() });
  return changes === 1;
}

export function stopInjectionSet(
  db: Workspace,
  id: number,
  status: "finished" | "cancelled" | "failed",
  error: string | null = null,
): void {
  db.prepare("UPDATE injection_sets SET status = ?, error = ? WHERE id = ? AND status = 'running'").run(
    status,
    error,
    id,
  );
}

export function doneBatches(db: Workspace, setId: number): Set<number> {
  return new Set(
    db.prepare<[number], number>("SELECT batch FROM injection_batches WHERE set_id = ?").pluck().all(setId),
  );
}

/** With its triggers, their images and their scores. */
export function deleteInjectionSet(db: Workspace, id: number): void {
  inTransaction(db, () => {
    db.prepare("DELETE FROM triggers WHERE id IN (SELECT trigger_id FROM injections WHERE set_id = ?)").run(id);
    db.prepare("DELETE FROM injection_sets WHERE id = ?").run(id);
  });
}
