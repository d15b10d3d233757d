import { bestFirst } from "../../../core/ranking/ranker.ts";
import { knownTitle } from "../../../core/review/known-events.ts";
import { type Source, subjectKey } from "../../../core/review/subject.ts";
import { queuedTriggers } from "../../store/queue.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { missedInjections } from "../runs/found-injections.ts";
import { rankingOf } from "../runs/ranking.ts";
import { knownInRun } from "./catalogs.ts";
import { ownTimes } from "./subjects.ts";
import type { Queue, QueueRow } from "./types.ts";

/** Of each network's background, which can hold millions. */
export const MOST_BACKGROUND_ROWS = 100_000;

/** Which triggers a queue holds, a network at a time. A blind run's zero lag holds none. */
export function choicesOf(db: Workspace, run: StoredRun, source: Exclude<Source, "missed">) {
  const kind = source === "candidates" ? ("zeroLag" as const) : ("background" as const);
  return [...rankingOf(db, run).networks].map(([network, background]) => {
    const last = kind === "zeroLag" ? undefined : background.ranks[background.ranks.length - MOST_BACKGROUND_ROWS];
    return {
      background,
      choice: { runId: run.id, kind, network, leastRank: last ?? -Number.MAX_VALUE },
    };
  });
}

function triggerQueue(db: Workspace, run: StoredRun, source: Exclude<Source, "missed">): Queue {
  const findKnown = knownInRun(db, run);
  const { ranker } = rankingOf(db, run);
  const rows: (QueueRow & { rank: number })[] = [];
  let backgroundTriggers = 0;
  for (const { background, choice } of choicesOf(db, run, source)) {
    const { network } = choice;
    backgroundTriggers += background.ranks.length;
    for (const { id, gps, statistic, logit, rank, label, isFlagged, ...slides } of queuedTriggers(db, choice)) {
      const far = ranker.falseAlarmRate(network, rank);
      const slideSeconds = { H1: slides.h1SlideSeconds ?? 0, V1: slides.v1SlideSeconds ?? 0 };
      const [known] = findKnown(ownTimes({ gps, network, slideSeconds }));
      rows.push({
        key: String(id),
        gps: Number(gps.toFixed(3)),
        network,
        statistic,
        rank,
        logit: logit ?? undefined,
        farPerDay: far?.perDay,
        farIsBound: far?.isBound || undefined,
        label: label ?? undefined,
        isFlagged: isFlagged ? true : undefined,
        known: known && knownTitle(known, source === "background"),
      });
    }
  }
  rows.sort(bestFirst);
  return { rows, leftOut: source === "background" ? Math.max(0, backgroundTriggers - rows.length) : 0 };
}

function missedQueue(db: Workspace, run: StoredRun): Queue {
  const { cut, missed } = missedInjections(db, run);
  const rows = missed.map(
    ({ id, injection, network, statistic, logit, far }): QueueRow => ({
      key: subjectKey({ injectionId: id }),
      gps: Number(injection.place.gps.toFixed(3)),
      network,
      statistic: statistic ?? undefined,
      logit: logit ?? undefined,
      farPerDay: far?.perDay,
      farIsBound: far?.isBound || undefined,
      snr: injection.networkSnr,
    }),
  );
  return { rows: rows.sort((a, b) => b.snr! - a.snr!), leftOut: 0, cut };
}

export function queueOf(db: Workspace, run: StoredRun, source: Source): Queue {
  return source === "missed" ? missedQueue(db, run) : triggerQueue(db, run, source);
}
