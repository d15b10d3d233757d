import type { Network } from "../../core/detector/network.ts";
import type { Span } from "../../core/time/segments.ts";
import { shownTriggers } from "./blindness.ts";
import { LABEL_OF_TRIGGER } from "./labels.ts";
import { RANK, SCORE_OF_RUN } from "./scores.ts";
import type { Workspace } from "./workspace.ts";

/** No more of a trigger than a queue shows, so that 100,000 are read in a moment. */
export type QueuedTrigger = {
  id: number;
  gps: number;
  statistic: number;
  logit: number | null;
  rank: number;
  label: string | null;
  isFlagged: 0 | 1;
  h1SlideSeconds: number | null;
  v1SlideSeconds: number | null;
};

type Choice = { runId: number; kind: "zeroLag" | "background"; network: Network; leastRank: number };

const RANKED = `${shownTriggers()} JOIN runs ON runs.id = run_id ${SCORE_OF_RUN}`;
const CHOSEN = `run_id = @runId AND kind = @kind AND network = @network AND ${RANK} >= @leastRank`;

export function queuedTriggers(db: Workspace, choice: Choice): QueuedTrigger[] {
  const slide = (detector: string) =>
    choice.kind === "zeroLag" ? "NULL" : `correlations ->> '$.${detector}.slideSeconds'`;
  return db
    .prepare<[Choice], QueuedTrigger>(
      `SELECT triggers.id, triggers.gps, statistic, logit, ${RANK} AS rank, labels.class AS label, flags <> '[]' AS isFlagged,
         ${slide("H1")} AS h1SlideSeconds, ${slide("V1")} AS v1SlideSeconds
       FROM ${RANKED} LEFT JOIN labels ON labels.id = (${LABEL_OF_TRIGGER}) WHERE ${CHOSEN}`,
    )
    .all(choice);
}

/** The same triggers, with only their chunks, in the order in which they were found. */
export function queuedChunks(db: Workspace, choice: Choice): { id: number; chunkIndex: number }[] {
  return db
    .prepare<[Choice], { id: number; chunkIndex: number }>(
      `SELECT triggers.id, chunk_index AS chunkIndex FROM ${RANKED} WHERE ${CHOSEN} ORDER BY triggers.id`,
    )
    .all(choice);
}

export function injectionOfTrigger(db: Workspace, triggerId: number): number | undefined {
  return db.prepare<[number], number>("SELECT id FROM injections WHERE trigger_id = ?").pluck().get(triggerId);
}

/** In order of time. */
export function zeroLagIn(db: Workspace, runId: number, span: Span): { id: number; gps: number }[] {
  return db
    .prepare<[number, number, number], { id: number; gps: number }>(
      `SELECT id, gps FROM ${shownTriggers("triggers_of_zero_lag")}
       WHERE run_id = ? AND kind = 'zeroLag' AND gps BETWEEN ? AND ? ORDER BY gps`,
    )
    .all(runId, span.startGps, span.endGps);
}

/** The data of the run's chunks that overlap the span. */
export function chunkDataIn(db: Workspace, runId: number, span: Span): (Span & { network: Network })[] {
  return db
    .prepare<[number, number, number], Span & { network: Network }>(
      "SELECT network, start_gps AS startGps, end_gps AS endGps FROM chunks WHERE run_id = ? AND end_gps > ? AND start_gps < ?",
    )
    .all(runId, span.startGps, span.endGps);
}

/** Where the run's files fail a flag within the span. */
export function failuresIn(db: Workspace, runId: number, span: Span): (Span & { detector: string; flag: string })[] {
  return db
    .prepare<[Span & { runId: number }], Span & { detector: string; flag: string }>(
      `SELECT DISTINCT detector, flag, segments.start_gps AS startGps, segments.end_gps AS endGps
       FROM run_sources JOIN sources ON sources.id = run_sources.source_id JOIN segments ON segments.source_id = sources.id
       WHERE run_id = @runId AND sources.end_gps > @startGps AND sources.start_gps < @endGps
         AND segments.end_gps > @startGps AND segments.start_gps < @endGps`,
    )
    .all({ ...span, runId });
}
