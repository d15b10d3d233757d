import { scorersOf } from "../../../core/classifier/cross-fit.ts";
import { performanceOf, type RankedSample } from "../../../core/classifier/performance.ts";
import type { Network } from "../../../core/detector/network.ts";
import { rankOf } from "../../../core/ranking/ranker.ts";
import { efficiencyBySnr } from "../../../core/statistics/efficiency.ts";
import { scoreRun } from "../../jobs/classifier/score-run.ts";
import type { Job } from "../../jobs/pool/job-list.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { chunksOfRun, type StoredChunk, searchedSpans } from "../../store/chunks.ts";
import { trainedSpansOf } from "../../store/models.ts";
import type { StoredRun } from "../../store/runs.ts";
import { logitsOfRun, unscoredTriggers } from "../../store/scores.ts";
import { trainingTriggers } from "../../store/training-triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { requireModel } from "./models.ts";
import { comparedFar, finishedInjections, ranksOfRun, verdictOn } from "./paired-ranks.ts";
import type { Comparison, NetworkComparison } from "./types.ts";
import { stateVerdict } from "./verdict-text.ts";

/** The second is null for the search's own statistic. */
type Pair = readonly [modelId: number, againstId: number | null];

const sumOf = (chunks: readonly StoredChunk[], key: "searchedSeconds" | "backgroundSeconds") =>
  Number(chunks.reduce((sum, chunk) => sum + chunk[key], 0).toFixed(3));

function compareNetwork(
  db: Workspace,
  { id: runId, settings }: StoredRun,
  network: Network,
  heldOut: readonly StoredChunk[],
  pair: Pair,
): Omit<NetworkComparison, "searchedSeconds"> {
  const indexes = new Set(heldOut.map((chunk) => chunk.chunkIndex));
  const triggers = trainingTriggers(db, runId, [...indexes]).filter((trigger) => trigger.network === network);
  const injections = finishedInjections(db, runId).filter(
    (injection) => injection.network === network && indexes.has(injection.chunkIndex),
  );
  const background = triggers.filter(({ kind }) => kind === "background");
  const signals = triggers.filter(({ label }) => label?.verdict === "signal");
  const noise = triggers.filter(({ label }) => label && label.verdict !== "signal" && label.verdict !== "unsure");
  const backgroundSeconds = sumOf(heldOut, "backgroundSeconds");
  const farPerDay = comparedFar(backgroundSeconds);

  const [model, against] = pair.map((modelId) => {
    const logits = modelId === null ? undefined : logitsOfRun(db, runId, modelId);
    const ranked = (id: number, statistic: number) => {
      const logit = logits?.get(id) ?? null;
      return { logit, rank: rankOf(settings.engine, statistic, logit) };
    };
    const ranksOf = (own: typeof triggers) => own.map(({ id, statistic }) => ranked(id, statistic));
    const sample: RankedSample = {
      background: ranksOf(background),
      backgroundSeconds,
      injections: injections.map(({ injection, triggerId, statistic }) => ({
        networkSnr: injection.networkSnr,
        trigger: triggerId === null ? null : ranked(triggerId, statistic!),
      })),
      labelledSignals: ranksOf(signals),
      labelledNoise: ranksOf(noise),
    };
    return performanceOf(sample, modelId !== null, farPerDay);
  });
  const bins = efficiencyBySnr(injections.map(({ injection }) => ({ ...injection, isFound: false })));
  return {
    network,
    heldOutSeconds: sumOf(heldOut, "searchedSeconds"),
    backgroundSeconds,
    counts: {
      background: background.length,
      injections: injections.length,
      triggered: injections.filter(({ triggerId }) => triggerId !== null).length,
      labelledSignals: signals.length,
      labelledNoise: noise.length,
    },
    snrBins: bins.map(({ from, to, count }) => ({ from, to, count })),
    farPerDay,
    model: model!,
    against: against!,
  };
}

function compare(db: Workspace, run: StoredRun, pair: Pair): Comparison {
  const ids = [...new Set(pair)].filter((id) => id !== null);
  const unscoredIds = ids.filter((id) => unscoredTriggers(db, run.id, id).length > 0);
  const [trained, spans] = [ids.map((id) => trainedSpansOf(db, id)), searchedSpans(db, run.id)];
  const isHeldOut = ({ chunkIndex }: StoredChunk) =>
    trained.every((folds) => scorersOf(folds, run.simulation, spans.get(chunkIndex)!).isIndependent);
  const chunks = unscoredIds.length > 0 ? [] : chunksOfRun(db, run.id);
  const networks = [...Map.groupBy(chunks, (chunk) => chunk.network)].flatMap(([network, own]) => {
    const heldOut = own.filter(isHeldOut);
    if (heldOut.length === 0) return [];
    return { ...compareNetwork(db, run, network, heldOut, pair), searchedSeconds: sumOf(own, "searchedSeconds") };
  });
  networks.sort((a, b) => b.heldOutSeconds - a.heldOutSeconds);
  const [modelId, againstId] = pair;
  const heldOut = chunks.filter(isHeldOut);
  const verdict = stateVerdict(
    verdictOn(heldOut, ranksOfRun(db, run, heldOut, againstId), ranksOfRun(db, run, heldOut, modelId)),
    `model ${modelId}`,
    againstId === null ? "the search's own statistic" : `model ${againstId}`,
  );
  return { runId: run.id, engine: run.settings.engine, modelId, againstId, unscoredIds, networks, verdict };
}

/** Two models on the same triggers: those of the run's chunks that are held out from both. */
export function compareModels(session: Session, runId: number, pair: Pair): Comparison {
  const run = requireRun(session, runId);
  for (const id of pair) if (id !== null) requireModel(session, id);
  return session.db().transaction(compare)(session.db(), run, pair);
}

/** Gives a run's triggers their scores under the models, and leaves its ranking as it is. */
export function startScoring(
  session: Session,
  runId: number,
  modelIds: readonly number[],
  threads?: number,
): Job<void> {
  requireRun(session, runId);
  for (const id of modelIds) requireModel(session, id);
  return session.jobs.start("score", runId, async (controls) => {
    const pool = new Pool(threads);
    try {
      for (const id of modelIds) await scoreRun(session.db(), runId, pool, controls, id);
    } finally {
      await pool.close();
    }
  });
}
