import { CANDIDATE_SCORE } from "../../../core/classifier/cross-fit.ts";
import type { Network } from "../../../core/detector/network.ts";
import type { BackgroundNote } from "../../../core/ranking/background-notes.ts";
import { CANDIDATE_LOGIT, type CandidateCount } from "../../../core/ranking/candidate-count.ts";
import { withoutEvents } from "../../../core/ranking/confident-events.ts";
import { Ranker } from "../../../core/ranking/ranker.ts";
import { backgroundCurve } from "../../../core/statistics/background-curve.ts";
import { countSlideTriggersAbove } from "../../store/slides.ts";
import { triggersOfRun, zeroLagStatistics } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import { mergersAmong } from "../review/mergers.ts";
import { knownNames } from "../review/triggers.ts";
import { backgroundNotesOf, type Ranking, rankedTriggers, rankingOf, rankTrigger } from "../runs/ranking.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { NetworkSignificance, RankedBy, Trigger } from "../types.ts";
import { type ConfidentEvent, confidentEvents, type Loss, lossFinder } from "./confident-events.ts";

export type NamedTrigger = Trigger & {
  known: string | null /** By its label, a catalogue, or the merger test if it has had that. */;
  isMerger: boolean;
};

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

export type RunSignificance = { networks: NetworkResults[]; confident: ConfidentEvent[]; notes: BackgroundNote[] };
export type SignificanceChoice = { by?: RankedBy; withoutConfident?: boolean };

function ofNetworks({ by, ranker, networks }: Ranking, triggers: readonly Trigger[]): NetworkSignificance[] {
  return [...networks].map(([network, background]) => {
    const own = triggers.filter((trigger) => trigger.network === network).sort((a, b) => b.rank - a.rank);
    const rates = ranker.ratesOf(network)!;
    return {
      network,
      rankedBy: by,
      isIndependent: background.isIndependent,
      searchedSeconds: background.searchedSeconds,
      backgroundSeconds: background.seconds,
      backgroundTriggers: background.ranks.length,
      deepBackgroundSeconds: rates.at(Infinity)?.source === "deep" ? background.deep!.seconds : null,
      agreement: rates.agreement,
      lowestFarPerDay: rates.at(Infinity)?.perDay ?? null,
      curve: backgroundCurve(
        [background.ranks, rates.deepRanks],
        (rank) => rates.at(rank),
        background.searchedSeconds,
        own[0]?.rank,
      ),
      observed: own.map(({ id, rank }, i) => ({ triggerId: id, rank, count: i + 1 })),
    };
  });
}

export function significance(session: Session, runId: number, by?: RankedBy): NetworkSignificance[] {
  const run = requireRun(session, runId);
  return ofNetworks(rankingOf(session.db(), run, by), rankedTriggers(session.db(), run, by));
}

function rankingWithout(
  db: Workspace,
  whole: Ranking,
  events: readonly ConfidentEvent[],
  losses: Map<Network, Loss>,
): Ranking {
  if ([...losses.values()].every(({ seconds }) => seconds === 0)) return whole;
  const eventsGps = events.map(({ gps }) => gps);
  const backgrounds = [...whole.networks].map(([network, background]) => {
    const { seconds, triggers } = losses.get(network)!;
    const ranks = triggers.map(({ statistic, rank }) => (whole.by === "model" ? rank : statistic));
    return [network, seconds === 0 ? background : withoutEvents(background, { seconds, ranks }, eventsGps)] as const;
  });
  const ranker = new Ranker(new Map(backgrounds), zeroLagStatistics(db, whole.run.id));
  return { ...whole, ranker, networks: ranker.networks };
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
    const ranking = rankingWithout(db, whole, confident, losses);
    const triggers = triggersOfRun(db, run.id, "zeroLag")
      .map((trigger) => rankTrigger(ranking, trigger))
      .sort((a, b) => b.rank - a.rank || a.gps - b.gps);
    const mergers = mergersAmong(db, run, triggers);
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
        triggers: own.map((trigger) => ({
          ...trigger,
          known: known.get(trigger.id) ?? null,
          isMerger: mergers.has(trigger.id),
        })),
        candidates: run.modelId === null ? null : countCandidates(),
        areScoresIndependent: rankingOf(db, run).networks.get(network)!.isIndependent,
        removed: { seconds: Number(loss.seconds.toFixed(3)), triggers: loss.triggers.length },
      };
    });
    return { networks, confident, notes: backgroundNotesOf(db, ranking) };
  })();
}
