import { verdictOf } from "../../core/classifier/label-classes.ts";
import type { TrainingTrigger } from "../../core/classifier/training-set.ts";
import {
  type ByDetector,
  type Detector,
  detectorsOf,
  mapDetectors,
  type Network,
} from "../../core/detector/network.ts";
import { shownTriggers } from "./blindness.ts";
import { LABEL_OF_TRIGGER } from "./labels.ts";
import type { Workspace } from "./workspace.ts";

export type StoredTrainingTrigger = TrainingTrigger & { network: Network; statistic: number };

type Row = Omit<StoredTrainingTrigger, "times" | "label"> & {
  gps: number;
  correlations: string;
  class: string | null;
  detector: Detector | null;
  author: string;
};

/**
 * The triggers of some chunks of a run with their labels, in an order that does not depend on how they came.
 * It leaves out a blind run's zero lag, and the injections of unfinished sets.
 */
export function trainingTriggers(
  db: Workspace,
  runId: number,
  chunkIndexes: readonly number[],
): StoredTrainingTrigger[] {
  return db
    .prepare<[number, string], Row>(
      `SELECT triggers.id, run_id AS runId, chunk_index AS chunkIndex, network, kind, triggers.gps, statistic, correlations,
         labels.class, labels.detector, labels.author
       FROM ${shownTriggers()} JOIN runs ON runs.id = run_id LEFT JOIN labels ON labels.id = (${LABEL_OF_TRIGGER})
       WHERE run_id = ? AND chunk_index IN (SELECT value FROM json_each(?)) AND CASE kind
         WHEN 'injection' THEN EXISTS (SELECT 1 FROM injections JOIN injection_sets AS sets ON sets.id = set_id
           WHERE trigger_id = triggers.id AND sets.status = 'finished')
         ELSE TRUE END
       ORDER BY chunk_index, kind, shift, triggers.gps, triggers.id`,
    )
    .all(runId, JSON.stringify(chunkIndexes))
    .map(({ gps, correlations, class: labelClass, detector, author, ...trigger }) => {
      const slides: ByDetector<{ slideSeconds: number }> = JSON.parse(correlations);
      return {
        ...trigger,
        times: mapDetectors(detectorsOf(trigger.network), (name) => gps + (slides[name]?.slideSeconds ?? 0)),
        label: labelClass === null ? null : { verdict: verdictOf(labelClass), detector, author },
      };
    });
}

/** Every time in that data that has ever had a label. */
export function labelledTimes(db: Workspace, simulation: string | null): number[] {
  const times = db.prepare<[string | null], number>("SELECT DISTINCT gps FROM labels WHERE simulation IS ?");
  return times.pluck().all(simulation);
}
