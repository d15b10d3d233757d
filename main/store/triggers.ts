import type { ByDetector, Detector, Network } from "../../core/detector/network.ts";
import type { Alignment, EngineTrigger } from "../../core/search/correlation/scan.ts";
import { LABEL_OF_TRIGGER } from "./labels.ts";
import { matchWriter } from "./matches.ts";
import type { Workspace } from "./workspace.ts";

export type TriggerKind = "zeroLag" | "background" | "injection";
export type TriggerPlace = {
  runId: number;
  chunkIndex: number;
  network: Network;
  kind: TriggerKind;
  shift: number;
  flags: string[];
};

/** Gives a function that adds a trigger, with its image if it has one, and returns its id. */
export function triggerWriter(
  db: Workspace,
): (place: TriggerPlace, trigger: EngineTrigger & { image?: Uint8Array }) => number {
  const insert = db.prepare(
    `INSERT INTO triggers (run_id, chunk_index, network, kind, shift, gps, statistic, correlations, flags)
     VALUES (@runId, @chunkIndex, @network, @kind, @shift, @gps, @statistic, @correlations, @flags)`,
  );
  const insertImage = db.prepare("INSERT INTO images VALUES (?, ?)");
  const writeMatch = matchWriter(db);
  return (place, { gps, statistic, correlations, image, match }) => {
    const texts = { correlations: JSON.stringify(correlations), flags: JSON.stringify(place.flags) };
    const id = Number(insert.run({ ...place, gps, statistic, ...texts }).lastInsertRowid);
    if (image) insertImage.run(id, image);
    if (match) writeMatch(id, match);
    return id;
  };
}

export type StoredTrigger = {
  id: number;
  runId: number;
  chunkIndex: number;
  network: Network;
  kind: TriggerKind;
  shift: number;
  gps: number;
  statistic: number;
  correlations: ByDetector<Alignment>;
  flags: string[];
  /** Under the model that ranks its run. */
  logit: number | null;
  label: string | null;
  labelDetector: Detector | null;
  note: string | null;
};

function selectTriggers(db: Workspace, condition: string, ...values: (number | string)[]): StoredTrigger[] {
  type Texts = "correlations" | "flags";
  return db
    .prepare<unknown[], Omit<StoredTrigger, Texts> & Record<Texts, string>>(
      `SELECT triggers.id, run_id AS runId, chunk_index AS chunkIndex, network, kind, shift, triggers.gps, statistic,
         correlations, flags, logit, labels.class AS label, labels.detector AS labelDetector, labels.note
       FROM triggers JOIN runs ON runs.id = run_id LEFT JOIN labels ON labels.id = (${LABEL_OF_TRIGGER})
         LEFT JOIN scores ON scores.trigger_id = triggers.id AND scores.model_id = runs.model_id
       WHERE ${condition}`,
    )
    .all(...values)
    .map((row) => ({ ...row, correlations: JSON.parse(row.correlations), flags: JSON.parse(row.flags) }));
}

export function triggersOfRun(db: Workspace, runId: number, kind: TriggerKind): StoredTrigger[] {
  return selectTriggers(db, "run_id = ? AND kind = ?", runId, kind);
}

export function findTrigger(db: Workspace, id: number): StoredTrigger | undefined {
  return selectTriggers(db, "triggers.id = ?", id)[0];
}

export function countTriggers(db: Workspace, runId: number): { zeroLag: number; background: number } {
  const count = db.prepare("SELECT COUNT(*) FROM triggers WHERE run_id = ? AND kind = ?").pluck();
  return { zeroLag: count.get(runId, "zeroLag") as number, background: count.get(runId, "background") as number };
}

/** In rising order. */
export function backgroundStatistics(db: Workspace, runId: number, network: Network): Float64Array {
  const statistics = db.prepare<[number, string], number>(
    "SELECT statistic FROM triggers WHERE run_id = ? AND network = ? AND kind = 'background' ORDER BY statistic",
  );
  return Float64Array.from(statistics.pluck().all(runId, network));
}
