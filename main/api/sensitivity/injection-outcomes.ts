import { CANDIDATE_SCORE, probabilityOf } from "../../../core/classifier/cross-fit.ts";
import type { Network } from "../../../core/detector/network.ts";
import type { Cut } from "../../../core/ranking/cuts.ts";
import type { FalseAlarmRate } from "../../../core/statistics/false-alarm-rate.ts";
import type { InjectionSet } from "../../store/injection-sets.ts";
import { injectionsOfSet, type StoredInjection } from "../../store/injections.ts";
import { type Ranking, rankingOf } from "../runs/ranking.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { RankedBy } from "../types.ts";

/** `rank` and `far` are null if it did not trigger. */
export type RankedInjection = StoredInjection & { rank: number | null; far: FalseAlarmRate | null };

/** `scored` leaves out whole batches: to drop only the triggers without a score would leave their misses behind. */
export type RankedSet = { set: InjectionSet; ranking: Ranking; all: RankedInjection[]; scored: RankedInjection[] };

export function rankSet(session: Session, set: InjectionSet, by?: RankedBy): RankedSet {
  const db = session.db();
  // One read transaction: the logits and the background must be of the same model.
  const { ranking, stored } = db.transaction(() => ({
    ranking: rankingOf(db, requireRun(session, set.runId), by),
    stored: injectionsOfSet(db, set.id),
  }))();
  const all = stored.map((injection) => {
    const rank = ranking.by === "model" ? injection.rank : injection.statistic;
    const far = rank === null ? null : ranking.ranker.falseAlarmRate(injection.network, rank);
    return { ...injection, rank, far };
  });
  const unscored = new Set(all.filter((one) => one.triggerId !== null && one.rank === null).map(({ batch }) => batch));
  return { set, ranking, all, scored: all.filter(({ batch }) => !unscored.has(batch)) };
}

/** What an injection louder than all of the network's background would get; Infinity without slides. */
export function lowestFarOf({ ranker }: Ranking, network: Network): number {
  return ranker.falseAlarmRate(network, Infinity)?.perDay ?? Infinity;
}

export function lowestFar(ranking: Ranking): number | null {
  const lowest = Math.min(...[...ranking.networks.keys()].map((network) => lowestFarOf(ranking, network)));
  return lowest < Infinity ? lowest : null;
}

/** The injections that a cut can judge, and the networks and live time that they stand for. */
export type Judged = {
  networks: Network[];
  liveSeconds: number;
  injections: RankedInjection[];
  isFound(injection: RankedInjection): boolean;
};

export function judge({ ranking, all, scored }: RankedSet, cut: Cut): Judged {
  const networks = [...ranking.networks.keys()].filter((network) =>
    typeof cut === "number" ? lowestFarOf(ranking, network) <= cut : cut === "trigger" || ranking.by === "model",
  );
  return {
    networks,
    liveSeconds: networks.reduce((sum, network) => sum + ranking.networks.get(network)!.searchedSeconds, 0),
    injections: (cut === "trigger" ? all : scored).filter(({ network }) => networks.includes(network)),
    isFound({ triggerId, logit, far }) {
      if (cut === "trigger") return triggerId !== null;
      if (cut === "score") return logit !== null && probabilityOf(logit) > CANDIDATE_SCORE;
      return far !== null && far.perDay <= cut;
    },
  };
}
