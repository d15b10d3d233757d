import { shownTriggers } from "./blindness.ts";
import { LABEL_REACH_SECONDS, type LabelPlace, type LabelRecord } from "./labels.ts";
import type { Workspace } from "./workspace.ts";

/** `superseded` once a later label holds at its time. */
export type PlacedLabel = LabelPlace & LabelRecord & { superseded: boolean };

const near = (gps: string) => `BETWEEN ${gps} - ${LABEL_REACH_SECONDS} AND ${gps} + ${LABEL_REACH_SECONDS}`;

/** Every label of the workspace with its history, oldest first. */
export function allLabels(db: Workspace): PlacedLabel[] {
  return db
    .prepare<[], PlacedLabel>(
      `SELECT simulation, gps, slide_seconds AS slideSeconds, class AS label, detector, note, author,
         created_at AS createdAt,
         EXISTS (SELECT 1 FROM labels AS later INDEXED BY labels_by_time
           WHERE later.simulation IS labels.simulation AND later.slide_seconds = labels.slide_seconds
             AND later.gps ${near("labels.gps")} AND later.id > labels.id) AS superseded
       FROM labels ORDER BY id`,
    )
    .all()
    .map((row) => ({ ...row, superseded: Boolean(row.superseded) }));
}

/** Gives a function that finds the times of the zero-lag triggers that a label would hold for, in runs that are open. */
export function reachFinder(db: Workspace): (place: LabelPlace) => number[] {
  const select = db
    .prepare<[LabelPlace], number>(
      `SELECT triggers.gps FROM runs CROSS JOIN ${shownTriggers("triggers_of_zero_lag")} ON run_id = runs.id
       WHERE simulation IS @simulation AND kind = 'zeroLag' AND triggers.gps ${near("@gps")}`,
    )
    .pluck();
  return (place) => (place.slideSeconds === 0 ? select.all(place) : []);
}
