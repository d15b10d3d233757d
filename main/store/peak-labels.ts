import type { Detector } from "../../core/detector/network.ts";
import type { Span } from "../../core/time/segments.ts";
import { LABEL_REACH_SECONDS } from "./labels.ts";
import type { Workspace } from "./workspace.ts";

export type CurrentLabel = { gps: number; slideSeconds: number; label: string; detector: Detector | null };

/** The labels that hold in a span of some data, whichever run or file they came from. Oldest first. */
export function currentLabels(db: Workspace, simulation: string | null, span: Span): CurrentLabel[] {
  return db
    .prepare<[Span & { simulation: string | null }], CurrentLabel>(
      `SELECT gps, slide_seconds AS slideSeconds, class AS label, detector FROM labels AS own
       WHERE simulation IS @simulation AND gps BETWEEN @startGps AND @endGps AND class IS NOT NULL AND NOT EXISTS (
         SELECT 1 FROM labels INDEXED BY labels_by_time
         WHERE simulation IS @simulation AND slide_seconds = own.slide_seconds AND id > own.id
           AND gps BETWEEN own.gps - ${LABEL_REACH_SECONDS} AND own.gps + ${LABEL_REACH_SECONDS})
       ORDER BY id`,
    )
    .all({ simulation, startGps: span.startGps, endGps: span.endGps });
}
