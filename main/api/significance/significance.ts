import { CANDIDATE_SCORE } from "../../../core/classifier/cross-fit.ts";
import { CANDIDATE_LOGIT, type CandidateCount } from "../../../core/ranking/candidate-count.ts";
import { withoutRanks } from "../../../core/ranking/confident-events.ts";
import { type NetworkBackground, Ranker } from "../../../core/ranking/ranker.ts";
import { backgroundCurve } from "../../../core/statistics/background-curve.ts";
import { countSlideTriggersAbove } from "../../store/slides.ts";
import { triggersOfRun } from "../../store/triggers.ts";
import { knownNames } from "../review/triggers.ts";
import { type Ranking, rankedTriggers, rankingOf, rankTrigger } from "../runs/ranking.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { NetworkSignificance, RankedBy, Trigger } from "../types.ts";
import { type ConfidentEvent, confidentEvents, type Loss, lossFinder } from "./confident-events.ts";

export type NamedTrigger = Trigger & { known: string | null };

export type NetworkResults = NetworkSignificance & {
  /** By falling rank, with their rates against this very background. */
  triggers: NamedTrigger[];
  /** Null without a model. */
  candidates: CandidateCount | null;
  /** Whether the scores are of a model that never learned from this data, whatever the ranking. */
  areScoresIndependent: boolean;
  /** What was taken out of the background with the confident events. */
  removed: { seconds: number; triggers: number };
};

export type RunSignificance = { networks: NetworkResults[]; confident: ConfidentEvent[] };
export type SignificanceChoice = { by?: RankedBy; withoutConfident?: boolean };

function ofNetworks({ by, networks }: Ranking, triggers: readonly Trigger[]): NetworkSignificance[] {
  return [...networks].map(([network, background]) => {
    const own = triggers.filter((trigger) => trigger.network === network).sort((a, b) => b.rank - a.rank);
    return {
      network,
      rankedBy: by,
      isIndependent: background.isIndependent,
      searchedSeconds: background.searchedSeconds,
      backgroundSeconds: background.seconds,
      backgroundTriggers: background.ranks.length,
      curve: backgroundCurve(background, background.searchedSeconds, own[0]?.rank),
      observed: own.map(({ id, rank }, i) => ({ triggerId: id, rank, count: i + 1 })),
    };
  });
}

export function significance(session: Session, runId: number, by?: RankedBy): NetworkSignificance[] {
  const run = requireRun(session, runId);
  return ofNetworks(rankingOf(session.db(), run, by), rankedTriggers(session.db(), run, by));
}

function afterLoss({ by }: Ranking, background: NetworkBackground, loss: Loss): NetworkBackground {
  if (loss.seconds === 0) return background;
  const ranks = loss.triggers.map(({ statistic, rank }) => (by === "model" ? rank : statistic));
  const seconds = Number((background.seconds - loss.seconds).toFixed(3));
  return { ...background, ranks: withoutRanks(background.ranks, ranks), seconds };
}

/** All that Significance shows. Confident events can leave the background; the zero lag always stays whole. */
export function runSignificance(
  session: Session,
  runId: number,
  { by, withoutConfident }: SignificanceChoice = {},
): RunSignificance {
  const db = session.db();
  // One read transaction: a run that is going on must give triggers and live time of the same chunks.
  return db.transaction(() => {
    const run = requireRun(session, runId);
    const confident = confidentEvents(db, run);
    const whole = rankingOf(db, run, by);
    const findLoss = lossFinder(db, run, withoutConfident ? confident : []);
    const losses = new Map([...whole.networks.keys()].map((network) => [network, findLoss(network)]));
    const backgrounds = [...whole.networks].map(
      ([network, background]) => [network, afterLoss(whole, background, losses.get(network)!)] as const,
    );
    const ranker = new Ranker(new Map(backgrounds));
    const ranking = { ...whole, ranker, networks: ranker.networks };
    const triggers = triggersOfRun(db, run.id, "zeroLag")
      .map((trigger) => rankTrigger(ranking, trigger))
      .sort((a, b) => b.rank - a.rank || a.gps - b.gps);
    const known = knownNames(session, run.id, triggers);

    const networks = ofNetworks(ranking, triggers).map((shown): NetworkResults => {
      const { network, searchedSeconds, backgroundSeconds } = shown;
      const own = triggers.filter((trigger) => trigger.network === network);
      const loss = losses.get(network)!;
      const countCandidates = (): CandidateCount => {
        const lost = loss.triggers.filter(({ logit }) => logit! > CANDIDATE_LOGIT).length;
        const inBackground = countSlideTriggersAbove(db, run.id, network, CANDIDATE_LOGIT) - lost;
        return {
          observed: run.isBlind ? null : own.filter(({ score }) => score! > CANDIDATE_SCORE).length,
          inBackground,
          expected: backgroundSeconds > 0 ? ((inBackground + 1) * searchedSeconds) / backgroundSeconds : null,
        };
      };
      return {
        ...shown,
        triggers: own.map((trigger) => ({ ...trigger, known: known.get(trigger.id) ?? null })),
        candidates: run.modelId === null ? null : countCandidates(),
        areScoresIndependent: rankingOf(db, run).networks.get(network)!.isIndependent,
        removed: { seconds: Number(loss.seconds.toFixed(3)), triggers: loss.triggers.length },
      };
    });
    return { networks, confident };
  })();
}
