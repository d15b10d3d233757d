import { farWithTrials, rarestFirst } from "../../../core/analysis/events.ts";
import type { ByDetector } from "../../../core/detector/network.ts";
import { rankInWords } from "../../../core/review/rank-reason.ts";
import { type EngineName, engineOf } from "../../../core/search/engines.ts";
import type { TemplateMatch } from "../../../core/search/template/rank.ts";
import { FOUND_WITHIN_SECONDS } from "../../../core/search/trigger.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import type { FalseAlarmRate } from "../../../core/statistics/false-alarm-rate.ts";
import { widen } from "../../../core/time/segments.ts";
import { chunksOfRun } from "../../store/chunks.ts";
import { matchOf } from "../../store/matches.ts";
import { zeroLagIn } from "../../store/queue.ts";
import { listRuns, type StoredRun } from "../../store/runs.ts";
import { findTrigger, type StoredTrigger } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import { NotFound } from "../not-found.ts";
import { rankingOf, rankTrigger } from "../runs/ranking.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { Trigger } from "../types.ts";

export type TemplateFigures = {
  /** Counted from 1, in order of frequency. */
  template: number;
  meanHz: number;
  snrs: ByDetector<number>;
  /** Of each detector that has a peak of its own. */
  reducedChiSquares: ByDetector<number>;
};

/** The other engine's run of the same time. `trigger` is null if it found nothing there, which is still a trial. */
export type OtherEngine = {
  runId: number;
  engine: EngineName;
  trigger: Trigger | null;
  /** It is independent if both of its rates are. */
  jointFar: (FalseAlarmRate & { isIndependent: boolean }) | null;
};

export type EngineFigures = {
  template: TemplateFigures | null;
  other: OtherEngine | null /** Why it ranks where it does, if its engine can say. */;
  rankReason: string | null;
};

/** Undefined for a trigger that no template found. */
export function matchedTemplate(db: Workspace, { settings }: StoredRun, triggerId: number) {
  const match = matchOf(db, triggerId) as TemplateMatch | undefined;
  const template = match && settings.bank?.templates[match.template];
  return template && { match, template, bank: settings.bank! };
}

function templateFigures(db: Workspace, run: StoredRun, triggerId: number): TemplateFigures | null {
  const matched = matchedTemplate(db, run, triggerId);
  if (!matched) return null;
  const { match, template } = matched;
  const chiSquares = Object.entries(match.rings).map(([detector, ring]) => [detector, ring.reducedChiSquare]);
  return {
    template: match.template + 1,
    meanHz: template.meanHz,
    snrs: match.snrs,
    reducedChiSquares: Object.fromEntries(chiSquares),
  };
}

function rankReason(db: Workspace, { settings }: StoredRun, { id, statistic, rank }: StoredTrigger): string | null {
  const engine = engineOf(settings.engine);
  const match = matchOf(db, id);
  const parts = match && engine.explain?.(match, settings);
  return parts ? rankInWords(engine.statisticName, parts, (rank ?? statistic) - statistic) : null;
}

/** The rarer of the two, charged for the trials as an analysis charges it. */
function jointFar(triggers: readonly (Trigger | null)[]): FalseAlarmRate | null {
  const rated = triggers.flatMap((one) => (one?.farPerDay == null ? [] : { ...one, farPerDay: one.farPerDay }));
  const [best] = rated.filter((one) => farWithTrials(one) < Infinity).sort(rarestFirst);
  return best ? { perDay: farWithTrials(best), isBound: best.farIsBound } : null;
}

function otherEngine(db: Workspace, run: StoredRun, own: StoredTrigger): OtherEngine | null {
  const hasSearched = ({ id }: StoredRun) =>
    chunksOfRun(db, id)
      .map(({ windows }) => spanOfWindows(windows))
      .some(({ startGps, endGps }) => startGps <= own.gps && own.gps < endGps);
  const other = listRuns(db).find(
    (candidate) =>
      candidate.settings.engine !== run.settings.engine &&
      candidate.simulation === run.simulation &&
      candidate.status === "finished" &&
      !candidate.isBlind &&
      hasSearched(candidate),
  );
  if (!other) return null;
  const [nearest] = zeroLagIn(db, other.id, widen({ startGps: own.gps, endGps: own.gps }, FOUND_WITHIN_SECONDS)).sort(
    (a, b) => Math.abs(a.gps - own.gps) - Math.abs(b.gps - own.gps),
  );
  const trigger = nearest ? rankTrigger(rankingOf(db, other), findTrigger(db, nearest.id)!) : null;
  const both = [rankTrigger(rankingOf(db, run), own), trigger];
  const far = jointFar(both);
  const isIndependent = both.every((one) => one?.farIsIndependent ?? true);
  return { runId: other.id, engine: other.settings.engine, trigger, jointFar: far && { ...far, isIndependent } };
}

/** What the template search measured of a trigger, and what the other engine made of the same time. */
export function engineFigures(session: Session, triggerId: number): EngineFigures {
  const db = session.db();
  const trigger = findTrigger(db, triggerId);
  const run = trigger && requireRun(session, trigger.runId);
  if (!run) throw new NotFound(`${session.path} shows no trigger ${triggerId}.`);
  return {
    template: templateFigures(db, run, triggerId),
    rankReason: rankReason(db, run, trigger),
    other: trigger.kind === "zeroLag" ? otherEngine(db, run, trigger) : null,
  };
}
