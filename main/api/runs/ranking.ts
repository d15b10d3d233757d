import { probabilityOf, scorersOf } from "../../../core/classifier/cross-fit.ts";
import type { Network } from "../../../core/detector/network.ts";
import { bestFirst, Ranker } from "../../../core/ranking/ranker.ts";
import { columnGps } from "../../../core/signal/grid.ts";
import { gpsToUtc } from "../../../core/time/gps.ts";
import { chunksOfRun, searchedSpans } from "../../store/chunks.ts";
import { trainedSpansOf } from "../../store/models.ts";
import { networkTotals, type StoredRun } from "../../store/runs.ts";
import { backgroundRanks } from "../../store/scores.ts";
import { backgroundStatistics, type StoredTrigger, triggersOfRun } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { RankedBy, Trigger } from "../types.ts";

/** What a run's triggers are measured against. `networks` are the ranker's. */
export type Ranking = { run: StoredRun; by: RankedBy; ranker: Ranker; networks: Ranker["networks"] };

const MOST_KEPT_RANKINGS = 4;
/** A background can hold millions of ranks, and changes only with its model or when a chunk is added. */
const keptBackgrounds = new WeakMap<Workspace, Map<string, Ranker>>();

/** The networks with a chunk that each of the model's networks has seen. */
export function dependentNetworks(db: Workspace, run: StoredRun, modelId: number): Set<Network> {
  const [trained, spans] = [trainedSpansOf(db, modelId), searchedSpans(db, run.id)];
  const isSeen = (chunkIndex: number) => !scorersOf(trained, run.simulation, spans.get(chunkIndex)!).isIndependent;
  return new Set(chunksOfRun(db, run.id).flatMap(({ chunkIndex, network }) => (isSeen(chunkIndex) ? network : [])));
}

function readBackgrounds(db: Workspace, run: StoredRun, modelId: number | null): Ranking["networks"] {
  const dependent = modelId === null ? new Set() : dependentNetworks(db, run, modelId);
  return new Map(
    networkTotals(db, run.id).map(({ network, backgroundSeconds, searchedSeconds }) => {
      const ranks =
        modelId === null ? backgroundStatistics(db, run.id, network) : backgroundRanks(db, run.id, network, modelId);
      return [network, { ranks, seconds: backgroundSeconds, searchedSeconds, isIndependent: !dependent.has(network) }];
    }),
  );
}

/** By the run's model if it has one, unless the statistic is asked for. */
export function rankingOf(db: Workspace, run: StoredRun, wanted: RankedBy = "model"): Ranking {
  const modelId = wanted === "model" ? run.modelId : null;
  const kept = keptBackgrounds.get(db) ?? new Map<string, Ranker>();
  keptBackgrounds.set(db, kept);
  const key = [run.id, run.doneChunks, modelId].join();
  if (!kept.has(key)) {
    if (kept.size >= MOST_KEPT_RANKINGS) kept.delete(kept.keys().next().value!);
    // One read transaction: the ranks and their live time must be of the same chunks while another process adds more.
    kept.set(key, new Ranker(db.transaction(readBackgrounds)(db, run, modelId)));
  }
  const ranker = kept.get(key)!;
  return { run, by: modelId === null ? "statistic" : "model", ranker, networks: ranker.networks };
}

/** An injection that the model has yet to score has the rank NaN, and no false-alarm rate. */
export function rankTrigger({ run, by, ranker }: Ranking, trigger: StoredTrigger): Trigger {
  const { id, runId, network, statistic, logit, flags, label, note } = trigger;
  const rank = by === "model" ? (trigger.rank ?? Number.NaN) : statistic;
  const far = Number.isNaN(rank) ? null : ranker.rate(network, rank);
  // To the millisecond, which is finer than a column: every list, plot and export then shows the same time.
  const gps = Number(trigger.gps.toFixed(3));
  return {
    id,
    runId,
    gps,
    utc: gpsToUtc(gps),
    network,
    engine: run.settings.engine,
    statistic,
    rank,
    correlations: Object.fromEntries(
      Object.entries(trigger.correlations).flatMap(([detector, { r, lagColumns }]) =>
        lagColumns === undefined ? [] : [[detector, { r, lagSeconds: columnGps(lagColumns) }]],
      ),
    ),
    score: logit === null ? null : probabilityOf(logit),
    farPerDay: far?.perDay ?? null,
    farIsBound: far?.isBound ?? false,
    farIsIndependent: ranker.networks.get(network)?.isIndependent ?? true,
    pValue: far?.pValue ?? null,
    flags,
    label,
    note,
  };
}

/** The zero lag, best first: by false-alarm rate, then by rank. A blind run shows none. */
export function rankedTriggers(db: Workspace, run: StoredRun, by?: RankedBy): Trigger[] {
  const ranking = rankingOf(db, run, by);
  return triggersOfRun(db, run.id, "zeroLag")
    .map((trigger) => rankTrigger(ranking, trigger))
    .sort(bestFirst);
}
