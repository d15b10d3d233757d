import { detectorsOf } from "../../../core/detector/network.ts";
import { LOW_HZ } from "../../../core/signal/band.ts";
import { bandLeft } from "../../../core/signal/findings.ts";
import { runFindings } from "../../jobs/strain/run-findings.ts";
import { deepTotals } from "../../store/deep-backgrounds.ts";
import {
  deleteRun,
  findRun,
  listRuns,
  networkTotals,
  type StoredRun,
  skippedOfRun,
  stopRun,
  unblindRun,
} from "../../store/runs.ts";
import { countTriggers } from "../../store/triggers.ts";
import { NotFound } from "../not-found.ts";
import type { Session } from "../session.ts";
import type { Run, RunSummary, Trigger } from "../types.ts";
import { backgroundNotesOf, rankedTriggers, rankingOf } from "./ranking.ts";

const MOST_LOUDEST_RANKS = 1000;

/** The run with this id; without one, the latest. */
export function requireRun(session: Session, id?: number): StoredRun {
  const run = !session.exists() ? undefined : id === undefined ? listRuns(session.db())[0] : findRun(session.db(), id);
  if (run) return run;
  throw new NotFound(
    id === undefined
      ? `${session.path} holds no run yet. Search some strain first.`
      : `${session.path} holds no run ${id}.`,
  );
}

function summarise(session: Session, run: StoredRun): RunSummary {
  const { id, status, error, createdAt, settings, simulation, doneChunks, totalChunks, elapsedSeconds } = run;
  const networks = networkTotals(session.db(), id);
  const { findings } = runFindings(session.db(), id);
  const counts = countTriggers(session.db(), id);
  const total = (seconds: number[]) => Number(seconds.reduce((sum, part) => sum + part, 0).toFixed(3));
  const secondsLeft =
    status === "running" && doneChunks > 0 ? (elapsedSeconds / doneChunks) * (totalChunks - doneChunks) : null;
  return {
    id,
    status,
    error,
    createdAt,
    settings,
    simulation,
    modelId: run.modelId,
    isBlind: run.isBlind,
    span: { startGps: run.startGps, endGps: run.endGps },
    progress: { doneChunks, totalChunks, elapsedSeconds, secondsLeft },
    searchedSeconds: total(networks.map((network) => network.searchedSeconds)),
    backgroundSeconds: total(networks.map((network) => network.backgroundSeconds)),
    backgroundTriggers: counts.background,
    deepBackgroundSeconds: deepTotals(session.db(), id).seconds,
    zeroLagTriggers: counts.zeroLag,
    networks: networks.map(({ highHz, ...totals }) => ({
      ...totals,
      bandHz: bandLeft([LOW_HZ, highHz], detectorsOf(totals.network), findings),
    })),
  };
}

export function runSummary(session: Session, id: number): RunSummary {
  return summarise(session, requireRun(session, id));
}

export function runSummaries(session: Session): RunSummary[] {
  return listRuns(session.db()).map((run) => summarise(session, run));
}

export function runOmissions(session: Session, id: number): Pick<Run, "skipped" | "problems" | "notes"> {
  const { problems, notes } = requireRun(session, id);
  return { skipped: skippedOfRun(session.db(), id), problems, notes };
}

export function runInFull(session: Session, id: number): Run {
  const run = requireRun(session, id);
  const backgrounds = [...rankingOf(session.db(), run).networks].map(([network, { seconds, ranks }]) => {
    const loudestRanks = Array.from(
      { length: Math.min(MOST_LOUDEST_RANKS, ranks.length) },
      (_, i) => ranks[ranks.length - 1 - i]!,
    );
    return [network, { seconds, loudestRanks }];
  });
  return {
    ...summarise(session, run),
    background: Object.fromEntries(backgrounds),
    ...runOmissions(session, id),
    ...runFindings(session.db(), id),
    backgroundNotes: backgroundNotesOf(session.db(), rankingOf(session.db(), run)),
    triggers: rankedTriggers(session.db(), run),
  };
}

/** A run's zero-lag triggers, best first; by default the latest run's. */
export function candidates(session: Session, runId?: number): Trigger[] {
  const run = requireRun(session, runId);
  return rankedTriggers(session.db(), run);
}

/** Also stops a run of another process, which sees the mark at its next chunk. */
export async function cancelRun(session: Session, id: number): Promise<RunSummary> {
  await session.jobs.running("search", requireRun(session, id).id)?.cancel();
  stopRun(session.db(), id, "cancelled");
  return runSummary(session, id);
}

/** Shows a blind run's zero lag, for good. */
export function openRun(session: Session, id: number): RunSummary {
  unblindRun(session.db(), requireRun(session, id).id);
  return runSummary(session, id);
}

export async function removeRun(session: Session, id: number): Promise<void> {
  requireRun(session, id);
  await Promise.all(session.jobs.all().map((job) => job.info.runId === id && job.cancel()));
  deleteRun(session.db(), id);
}
