import type { ByDetector, Network } from "../../core/detector/network.ts";
import type { MergerTest } from "../../core/inference/merger-test.ts";
import type { Recovery, WindowResult } from "../../core/search/trigger.ts";
import type { Injection } from "../../core/simulation/injection.ts";
import type { FlagsAt } from "./chunks.ts";
import { mergerTestWriter } from "./merger-tests.ts";
import { RANK, SCORE_OF_RUN, scoreWriter } from "./scores.ts";
import { triggerWriter } from "./triggers.ts";
import type { Workspace } from "./workspace.ts";

/** In the slide of `shift`, where each detector's data was taken `slideSeconds` later than the reference's. */
type Placed = { injection: Injection; shift: number; slideSeconds: ByDetector<number> };

/** `logit` is that of its trigger, if a model scored it. */
export type InjectionResult = Placed & Recovery & { logit?: number; mergerTest?: MergerTest | null };

export type BatchPlace = {
  runId: number;
  setId: number;
  batch: number;
  chunkIndex: number;
  network: Network;
  /** The model that gave the logits. */
  modelId: number | null;
};

/** Call it in a transaction. A batch that is already there is left as it is. Its triggers always keep their images. */
export function addInjectionBatch(
  db: Workspace,
  place: BatchPlace,
  results: readonly InjectionResult[],
  flagsAt: FlagsAt,
): void {
  const { runId, setId, batch, chunkIndex, network, modelId } = place;
  if (db.prepare("INSERT OR IGNORE INTO injection_batches VALUES (?, ?)").run(setId, batch).changes === 0) return;
  const [write, writeTest] = [triggerWriter(db), mergerTestWriter(db)];
  const writeScore = modelId === null ? undefined : scoreWriter(db, modelId);
  const insert = db.prepare(
    `INSERT INTO injections (set_id, batch, chunk_index, network, shift, slide_seconds, parameters, loudest, trigger_id)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  );
  for (const { injection, shift, slideSeconds, loudest, trigger, logit, mergerTest } of results) {
    const triggerId =
      trigger &&
      write({ runId, chunkIndex, network, kind: "injection", shift, flags: flagsAt(network, trigger) }, trigger);
    if (triggerId !== null && logit !== undefined) writeScore?.(triggerId, logit);
    if (triggerId !== null && mergerTest !== undefined) writeTest(triggerId, mergerTest);
    const texts = [slideSeconds, injection, loudest].map((value) => JSON.stringify(value ?? null));
    insert.run(setId, batch, chunkIndex, network, shift, ...texts, triggerId);
  }
}

export type StoredInjection = Placed & {
  id: number;
  setId: number;
  runId: number;
  batch: number;
  chunkIndex: number;
  network: Network;
  loudest: WindowResult | null;
  /** Null if it did not trigger; then so are the statistic and the logit. */
  triggerId: number | null;
  statistic: number | null;
  /** Under the model that ranks its run; also null until that has scored it. */
  logit: number | null;
  /** By that model, or else its statistic. */
  rank: number | null;
};

function selectInjections(db: Workspace, condition: string, value: number): StoredInjection[] {
  type Texts = "injection" | "slideSeconds" | "loudest";
  return db
    .prepare<[number], Omit<StoredInjection, Texts> & Record<Texts, string>>(
      `SELECT injections.id, set_id AS setId, runs.id AS runId, batch, injections.chunk_index AS chunkIndex,
         injections.network, injections.shift, slide_seconds AS slideSeconds, parameters AS injection, loudest,
         injections.trigger_id AS triggerId, statistic, logit, ${RANK} AS rank
       FROM injections JOIN injection_sets ON injection_sets.id = set_id JOIN runs ON runs.id = injection_sets.run_id
         LEFT JOIN triggers ON triggers.id = injections.trigger_id
         ${SCORE_OF_RUN}
       WHERE ${condition} ORDER BY set_id, batch, injections.id`,
    )
    .all(value)
    .map((row) => ({
      ...row,
      injection: JSON.parse(row.injection),
      slideSeconds: JSON.parse(row.slideSeconds),
      loudest: JSON.parse(row.loudest),
    }));
}

/** In an order that sets of one identity share. */
export function injectionsOfSet(db: Workspace, setId: number): StoredInjection[] {
  return selectInjections(db, "set_id = ?", setId);
}

/** Of all of its sets. */
export function injectionsOfRun(db: Workspace, runId: number): StoredInjection[] {
  return selectInjections(db, "injection_sets.run_id = ?", runId);
}

export function findInjection(db: Workspace, id: number): StoredInjection | undefined {
  return selectInjections(db, "injections.id = ?", id)[0];
}
