// The one place that hides a blind run's zero lag. Whatever shows triggers reads them through `shownTriggers`.

import { InputError } from "../../core/input-error.ts";

/** Stands for the table `triggers` in a FROM clause. `index` pins the index that is read. */
export function shownTriggers(index?: string): string {
  return `(SELECT * FROM triggers ${index ? `INDEXED BY ${index}` : ""}
    WHERE kind <> 'zeroLag' OR NOT (SELECT is_blind FROM runs WHERE runs.id = run_id)) AS triggers`;
}

type Run = { id: number; isBlind: boolean };

/** For what would show the zero lag without reading a trigger: its strain, or its windows. */
export function refuseIfBlind({ id, isBlind }: Run): void {
  if (isBlind) throw new InputError(`Run ${id} is blind. Open it first.`);
}

/** Another run's labels of the same zero lag would tell what a blind one holds. */
export function isLabelShown({ isBlind }: Run, { slideSeconds }: { slideSeconds: number }): boolean {
  return !isBlind || slideSeconds !== 0;
}
