import {
  type PairedSample,
  type RetrainingVerdict,
  retrainingVerdict,
} from "../../../core/classifier/retraining-verdict.ts";
import { defaultCut } from "../../../core/ranking/cuts.ts";
import { rankOf } from "../../../core/ranking/ranker.ts";
import { DAY_SECONDS } from "../../../core/statistics/false-alarm-rate.ts";
import type { StoredChunk } from "../../store/chunks.ts";
import { injectionSetsOfRun } from "../../store/injection-sets.ts";
import { injectionsOfSet, type StoredInjection } from "../../store/injections.ts";
import type { StoredRun } from "../../store/runs.ts";
import { logitsOfRun } from "../../store/scores.ts";
import { slideRanks } from "../../store/slide-ranks.ts";
import type { Workspace } from "../../store/workspace.ts";

/** A run's slide triggers and injections as one ranking has them, by network and chunk. Injections are by their ids. */
export type RunRanks = Map<string, { background: number[]; injections: Map<number, number> }>;

const keyOf = ({ network, chunkIndex }: { network: string; chunkIndex: number }) => `${network}/${chunkIndex}`;

export function finishedInjections(db: Workspace, runId: number): StoredInjection[] {
  return injectionSetsOfRun(db, runId).flatMap(({ id, status }) =>
    status === "finished" ? injectionsOfSet(db, id) : [],
  );
}

/** The paper's rate, or the nearest usual one that this much time of slides reaches. */
export function comparedFar(backgroundSeconds: number): number | null {
  const cut = defaultCut(backgroundSeconds > 0 ? DAY_SECONDS / backgroundSeconds : null);
  return typeof cut === "number" ? cut : null;
}

/** Under a model that has scored the run, or else by the statistic. */
export function ranksOfRun(
  db: Workspace,
  run: StoredRun,
  chunks: readonly StoredChunk[],
  modelId: number | null,
): RunRanks {
  const ranks: RunRanks = new Map(chunks.map((chunk) => [keyOf(chunk), { background: [], injections: new Map() }]));
  for (const network of new Set(chunks.map((chunk) => chunk.network))) {
    const slides = slideRanks(db, run.id, network, modelId);
    for (const [i, chunkIndex] of slides.chunkIndexes.entries())
      ranks.get(keyOf({ network, chunkIndex }))?.background.push(slides.ranks[i]!);
  }
  const logits = modelId === null ? undefined : logitsOfRun(db, run.id, modelId);
  for (const injection of finishedInjections(db, run.id)) {
    const { id, triggerId, statistic } = injection;
    const rank =
      triggerId === null ? -Infinity : rankOf(run.settings.engine, statistic!, logits?.get(triggerId) ?? null);
    ranks.get(keyOf(injection))?.injections.set(id, rank);
  }
  return ranks;
}

/** Null without slides or without injections. */
export function verdictOn(chunks: readonly StoredChunk[], before: RunRanks, after: RunRanks): RetrainingVerdict | null {
  const samples = [...Map.groupBy(chunks, ({ network }) => network).values()].flatMap((own): PairedSample[] => {
    const paired = [...Map.groupBy(own, keyOf)].map(([key, parts]) => {
      const [old, now] = [before.get(key)!, after.get(key)!];
      return {
        backgroundSeconds: parts.reduce((sum, part) => sum + part.backgroundSeconds, 0),
        background: [old.background, now.background] as const,
        injections: [...old.injections].map(([id, rank]) => [rank, now.injections.get(id) ?? -Infinity] as const),
      };
    });
    const farPerDay = comparedFar(paired.reduce((sum, chunk) => sum + chunk.backgroundSeconds, 0));
    return farPerDay === null ? [] : [{ farPerDay, chunks: paired }];
  });
  return retrainingVerdict(samples);
}
