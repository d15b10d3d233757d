import { probabilityOf, scorersOf } from "../../../core/classifier/cross-fit.ts";
import type { Network } from "../../../core/detector/network.ts";
import { type BackgroundNote, backgroundNotes } from "../../../core/ranking/background-notes.ts";
import type { NetworkBackground } from "../../../core/ranking/network-rates.ts";
import { bestFirst, Ranker } from "../../../core/ranking/ranker.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { columnGps, windowGps } from "../../../core/signal/grid.ts";
import { sigmaOf } from "../../../core/statistics/normal.ts";
import { gpsToUtc } from "../../../core/time/gps.ts";
import { chunksOfRun, searchedSpans } from "../../store/chunks.ts";
import { deepTotals, findDeepBackground } from "../../store/deep-backgrounds.ts";
import { trainedSpansOf } from "../../store/models.ts";
import { networkTotals, type StoredRun } from "../../store/runs.ts";
import { slideRanks } from "../../store/slide-ranks.ts";
import { type StoredTrigger, triggersOfRun, zeroLagStatistics } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { RankedBy, Trigger } from "../types.ts";

/** What a run's triggers are measured against. `networks` are the ranker's. */
export type Ranking = { run: StoredRun; by: RankedBy; ranker: Ranker; networks: Ranker["networks"] };

const MOST_KEPT_RANKINGS = 4;
/** A background can hold millions of ranks, and changes only with its model, its settings or its chunks. */
const keptBackgrounds = new WeakMap<Workspace, Map<string, Ranker>>();

/** The networks with a chunk that each of the model's networks has seen. */
export function dependentNetworks(db: Workspace, run: StoredRun, modelId: number): Set<Network> {
  const [trained, spans] = [trainedSpansOf(db, modelId), searchedSpans(db, run.id)];
  const isSeen = (chunkIndex: number) => !scorersOf(trained, run.simulation, spans.get(chunkIndex)!).isIndependent;
  return new Set(chunksOfRun(db, run.id).flatMap(({ chunkIndex, network }) => (isSeen(chunkIndex) ? network : [])));
}

function readRanker(db: Workspace, run: StoredRun, modelId: number | null): Ranker {
  const dependent = modelId === null ? new Set() : dependentNetworks(db, run, modelId);
  const chunks = chunksOfRun(db, run.id);
  const networks = networkTotals(db, run.id).map(({ network, backgroundSeconds: seconds, searchedSeconds }) => {
    // The deep background is of the statistic: its pairs have no images for a model to score.
    const deep = modelId === null ? findDeepBackground(db, run.id, network) : undefined;
    const slides = slideRanks(db, run.id, network, modelId, deep !== undefined);
    const own = [
      ...Map.groupBy(
        chunks.filter((chunk) => chunk.network === network),
        ({ chunkIndex }) => chunkIndex,
      ),
    ];
    const places = new Map(own.map(([chunkIndex], place) => [chunkIndex, place]));
    const background: NetworkBackground = {
      ...{ ...slides, seconds, searchedSeconds, deep },
      isIndependent: !dependent.has(network),
      chunkIndexes: slides.chunkIndexes.map((chunkIndex) => places.get(chunkIndex)!),
      chunkStartsGps: own.map(([, [first]]) => windowGps(first!.windows.first)),
    };
    return [network, background] as const;
  });
  return new Ranker(new Map(networks), networks.some(([, { deep }]) => deep) ? zeroLagStatistics(db, run.id) : []);
}

/** By the run's model if it has one, unless the statistic is asked for. */
export function rankingOf(db: Workspace, run: StoredRun, wanted: RankedBy = "model"): Ranking {
  const modelId = wanted === "model" ? run.modelId : null;
  const kept = keptBackgrounds.get(db) ?? new Map<string, Ranker>();
  keptBackgrounds.set(db, kept);
  const key = JSON.stringify([run.id, run.doneChunks, modelId, run.isBlind, run.settings, deepTotals(db, run.id)]);
  if (!kept.has(key)) {
    if (kept.size >= MOST_KEPT_RANKINGS) kept.delete(kept.keys().next().value!);
    // One read transaction: the ranks and their live time must be of the same chunks while another process adds more.
    kept.set(key, db.transaction(readRanker)(db, run, modelId));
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
    farRangePerDay: far?.rangePerDay ?? null,
    farSource: far?.source ?? null,
    removedEvents: far?.removedEvents ?? 0,
    wholeFarPerDay: far?.wholePerDay ?? null,
    farIsIndependent: ranker.networks.get(network)?.isIndependent ?? true,
    pValue: far?.pValue ?? null,
    sigma: far && sigmaOf(far.pValue),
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

export function backgroundNotesOf(db: Workspace, { run, by, ranker }: Ranking): BackgroundNote[] {
  const isKept = deepTotals(db, run.id).seconds !== null;
  const notes = backgroundNotes(ranker, {
    engine: run.settings.engine,
    isFinished: run.status === "finished",
    isSetAside: isKept && by === "model",
  });
  const warnings = isKept ? (engineOf(run.settings.engine).finish?.warnings?.(run.settings) ?? []) : [];
  return [...warnings.map((text) => ({ isWarning: true, text })), ...notes];
}
