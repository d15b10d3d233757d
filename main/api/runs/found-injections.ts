import { CANDIDATE_SCORE, probabilityOf } from "../../../core/classifier/cross-fit.ts";
import type { Network } from "../../../core/detector/network.ts";
import { type Cut, defaultCut } from "../../../core/ranking/cuts.ts";
import type { FalseAlarmRate } from "../../../core/statistics/false-alarm-rate.ts";
import { injectionsOfRun, type StoredInjection } from "../../store/injections.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { type Ranking, rankingOf } from "./ranking.ts";

// What "found" and "missed" mean, for every view and command.

/** `rank` and `far` are null if it did not trigger. */
export type RankedInjection = StoredInjection & { rank: number | null; far: FalseAlarmRate | null };

/** `scored` leaves out whole batches: to drop only the triggers without a score would leave their misses behind. */
export type RankedInjections = { ranking: Ranking; all: RankedInjection[]; scored: RankedInjection[] };

export function rankInjections(ranking: Ranking, stored: readonly StoredInjection[]): RankedInjections {
  const all = stored.map((injection) => {
    const rank = ranking.by === "model" ? injection.rank : injection.statistic;
    const far = rank === null ? null : ranking.ranker.falseAlarmRate(injection.network, rank);
    return { ...injection, rank, far };
  });
  const batchOf = ({ setId, batch }: StoredInjection) => `${setId} ${batch}`;
  const unscored = new Set(all.filter((one) => one.triggerId !== null && one.rank === null).map(batchOf));
  return { ranking, all, scored: all.filter((one) => !unscored.has(batchOf(one))) };
}

/** What an injection louder than all of the network's background would get; Infinity without slides. */
export function lowestFarOf({ ranker }: Ranking, network: Network): number {
  return ranker.falseAlarmRate(network, Infinity)?.perDay ?? Infinity;
}

export function lowestFar(ranking: Ranking): number | null {
  const lowest = Math.min(...[...ranking.networks.keys()].map((network) => lowestFarOf(ranking, network)));
  return lowest < Infinity ? lowest : null;
}

/** The injections that a cut can judge, and their live time. `networks` are those in which it can find any. */
export type Judged = {
  networks: Network[];
  liveSeconds: number;
  injections: RankedInjection[];
  isFound(injection: RankedInjection): boolean;
};

/**
 * A network whose background does not reach the rate keeps its injections, as missed: a real signal there could not
 * be given that rate either. Left out, they would let the efficiency rise as the rate falls.
 */
export function judge({ ranking, all, scored }: RankedInjections, cut: Cut): Judged {
  const networks = [...ranking.networks.keys()].filter((network) =>
    typeof cut === "number" ? lowestFarOf(ranking, network) <= cut : cut === "trigger" || ranking.by === "model",
  );
  const isReached = networks.length > 0;
  return {
    networks,
    liveSeconds: isReached ? ranking.ranker.searchedSeconds : 0,
    injections: !isReached ? [] : cut === "trigger" ? all : scored,
    isFound({ triggerId, logit, far }) {
      if (cut === "trigger") return triggerId !== null;
      if (cut === "score") return logit !== null && probabilityOf(logit) > CANDIDATE_SCORE;
      return far !== null && far.perDay <= cut;
    },
  };
}

/** Of all of a run's sets, at the cut that Sensitivity opens with and `inject` uses by default. */
export function missedInjections(db: Workspace, run: StoredRun): { cut: Cut; missed: RankedInjection[] } {
  const ranked = db.transaction(() => rankInjections(rankingOf(db, run), injectionsOfRun(db, run.id)))();
  const cut = defaultCut(lowestFar(ranked.ranking));
  const { injections, isFound } = judge(ranked, cut);
  return { cut, missed: injections.filter((one) => !isFound(one)) };
}
