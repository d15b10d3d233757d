import type { Workspace } from "../../../main/store/workspace.ts";

const OF_THE_MOMENT = /^(created_at|elapsed_seconds|owner_\w+|heartbeat_ms)$/;

/** Filled when a candidate is first listed, from what the other tables hold. */
const ON_DEMAND = "merger_tests";

/** Every row that the work itself writes, but for the columns that tell when and by which process. */
export function contentsOf(db: Workspace): Record<string, Record<string, unknown>[]> {
  const tables = db
    .prepare<[string], string>("SELECT name FROM sqlite_schema WHERE type = 'table' AND name != ?")
    .pluck()
    .all(ON_DEMAND);
  const lasting = (row: object) =>
    Object.fromEntries(
      Object.entries(row)
        .filter(([column]) => !OF_THE_MOMENT.test(column))
        .map(([column, value]) => [column, Buffer.isBuffer(value) ? value.toString("base64") : value]),
    );
  return Object.fromEntries(
    tables.map((table) => [table, db.prepare<[], object>(`SELECT * FROM "${table}"`).all().map(lasting)]),
  );
}
