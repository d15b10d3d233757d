import type { ByDetector, Detector, Network } from "../../core/detector/network.ts";
import { rankOf } from "../../core/ranking/ranker.ts";
import type { EngineName } from "../../core/search/engines.ts";
import type { Alignment, EngineTrigger } from "../../core/search/trigger.ts";
import { shownTriggers } from "./blindness.ts";
import { LABEL_OF_TRIGGER } from "./labels.ts";
import { matchWriter } from "./matches.ts";
import { RANK, SCORE_OF_RUN } from "./scores.ts";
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
  /** Null until that model has scored it. */
  rank: number | null;
  label: string | null;
  labelDetector: Detector | null;
  note: string | null;
};

function selectTriggers(db: Workspace, condition: string, ...values: (number | string)[]): StoredTrigger[] {
  type Texts = "correlations" | "flags";
  return db
    .prepare<unknown[], Omit<StoredTrigger, Texts> & Record<Texts, string>>(
      `SELECT triggers.id, run_id AS runId, chunk_index AS chunkIndex, network, kind, shift, triggers.gps, statistic,
         correlations, flags, logit, ${RANK} AS rank, labels.class AS label, labels.detector AS labelDetector, labels.note
       FROM ${shownTriggers()} JOIN runs ON runs.id = run_id LEFT JOIN labels ON labels.id = (${LABEL_OF_TRIGGER})
         ${SCORE_OF_RUN}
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

/** Where a trigger's image is made again. For workers: it reads a blind zero lag too, which must still be scored. */
export function imagePlaceOf(
  db: Workspace,
  id: number,
): Pick<StoredTrigger, "network" | "gps" | "correlations"> | undefined {
  const row = db
    .prepare<[number], { network: Network; gps: number; correlations: string }>(
      "SELECT network, gps, correlations FROM triggers WHERE id = ?",
    )
    .get(id);
  return row && { ...row, correlations: JSON.parse(row.correlations) };
}

/** Gives a function that changes a trigger's statistic, and with it its rank under each model. */
export function statisticWriter(db: Workspace, engine: EngineName): (id: number, statistic: number) => void {
  const update = db.prepare("UPDATE triggers SET statistic = ? WHERE id = ?");
  const scores = db
    .prepare<[number], [number, number]>("SELECT model_id, logit FROM scores WHERE trigger_id = ?")
    .raw();
  const updateRank = db.prepare("UPDATE scores SET rank = ? WHERE trigger_id = ? AND model_id = ?");
  return (id, statistic) => {
    update.run(statistic, id);
    for (const [modelId, logit] of scores.all(id)) updateRank.run(rankOf(engine, statistic, logit), id, modelId);
  };
}

export function deleteTriggersUpTo(db: Workspace, runId: number, statistic: number): void {
  db.prepare("DELETE FROM triggers WHERE run_id = ? AND statistic <= ?").run(runId, statistic);
}

export function countTriggers(db: Workspace, runId: number): { zeroLag: number; background: number } {
  const count = db.prepare(`SELECT COUNT(*) FROM ${shownTriggers()} WHERE run_id = ? AND kind = ?`).pluck();
  return { zeroLag: count.get(runId, "zeroLag") as number, background: count.get(runId, "background") as number };
}

/** No more of the zero lag than hierarchical removal needs. */
export function zeroLagStatistics(db: Workspace, runId: number): { network: Network; rank: number; gps: number }[] {
  return db
    .prepare<[number], { network: Network; rank: number; gps: number }>(
      `SELECT network, statistic AS rank, gps FROM ${shownTriggers()} WHERE run_id = ? AND kind = 'zeroLag'`,
    )
    .all(runId);
}
