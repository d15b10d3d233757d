import type { MergerTest } from "../../core/inference/merger-test.ts";
import { shownTriggers } from "./blindness.ts";
import type { Workspace } from "./workspace.ts";

/** Gives a function that keeps a trigger's test, unless the trigger is gone. Null where its strain allowed none. */
export function mergerTestWriter(db: Workspace): (triggerId: number, test: MergerTest | null) => void {
  const insert = db.prepare("INSERT OR REPLACE INTO merger_tests SELECT id, ? FROM triggers WHERE id = ?");
  return (triggerId, test) => void insert.run(JSON.stringify(test), triggerId);
}

/** By trigger id, for those of these triggers that have had the test. */
export function mergerTestsOf(db: Workspace, triggerIds: readonly number[]): Map<number, MergerTest | null> {
  const rows = db.prepare<[string], [number, string]>(
    `SELECT trigger_id, result FROM merger_tests CROSS JOIN ${shownTriggers()} ON id = trigger_id
     WHERE trigger_id IN (SELECT value FROM json_each(?))`,
  );
  return new Map(
    rows
      .raw()
      .all(JSON.stringify(triggerIds))
      .map(([id, result]) => [id, JSON.parse(result)]),
  );
}
