import type { Network } from "../../../core/detector/network.ts";
import { EVENT_REACH_SECONDS, lostToEvents, spanOfEvent } from "../../../core/ranking/confident-events.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { contains, overlaps, widen } from "../../../core/time/segments.ts";
import { planSearch } from "../../jobs/strain/search-plan.ts";
import { isLabelShown } from "../../store/blindness.ts";
import { chunksOfRun } from "../../store/chunks.ts";
import { allLabels } from "../../store/label-records.ts";
import type { StoredRun } from "../../store/runs.ts";
import { type SlideTrigger, slideTriggersIn } from "../../store/slides.ts";
import { sourcesOfRun } from "../../store/sources.ts";
import { vetoesOfRun } from "../../store/vetoes.ts";
import type { Workspace } from "../../store/workspace.ts";
import { catalogueMergersIn } from "../review/catalogs.ts";

export type ConfidentEvent = { gps: number; name: string };
export type Loss = { seconds: number; triggers: SlideTrigger[] };

function labelled(db: Workspace, run: StoredRun): ConfidentEvent[] {
  return allLabels(db)
    .filter((label) => isLabelShown(run, label))
    .filter(({ simulation, slideSeconds, superseded }) => simulation === run.simulation && !slideSeconds && !superseded)
    .flatMap(({ gps, label }) => (label === "merger" || label === "signal" ? { gps, name: `labelled ${label}` } : []));
}

/** In the time that the run searched: the catalogues' confident events, and what is labelled a merger or a signal. */
export function confidentEvents(db: Workspace, run: StoredRun): ConfidentEvent[] {
  const searched = chunksOfRun(db, run.id).map(({ windows }) => spanOfWindows(windows));
  const events: ConfidentEvent[] = [];
  for (const { gps, name } of [...catalogueMergersIn(db, run), ...labelled(db, run)]) {
    const isNew = events.every((event) => Math.abs(event.gps - gps) > EVENT_REACH_SECONDS / 2);
    if (isNew && searched.some((span) => overlaps(span, spanOfEvent({ gps })))) events.push({ gps, name });
  }
  return events.sort((a, b) => a.gps - b.gps);
}

/** Gives a function for what a network's slides lose without the events: their triggers, and their live time. */
export function lossFinder(
  db: Workspace,
  run: StoredRun,
  events: readonly ConfidentEvent[],
): (network: Network) => Loss {
  if (events.length === 0) return () => ({ seconds: 0, triggers: [] });
  const spans = events.map(spanOfEvent);
  const { vetoed } = planSearch(sourcesOfRun(db, run.id), run.settings, {}, vetoesOfRun(db, run.id));
  const touched = chunksOfRun(db, run.id).filter(({ windows }) =>
    spans.some((span) => overlaps(span, spanOfWindows(windows))),
  );
  return (network) => {
    const chunks = touched.filter((chunk) => chunk.network === network);
    const indexes = chunks.map(({ chunkIndex }) => chunkIndex);
    const byChunk = Map.groupBy(slideTriggersIn(db, run.id, network, indexes), ({ chunkIndex }) => chunkIndex);
    const losses = chunks.map(({ chunkIndex, windows, slides, ...data }) => {
      // A chunk with bad samples is searched in parts, which lie seconds apart.
      const part = widen(spanOfWindows(windows), EVENT_REACH_SECONDS / 2);
      const own = (byChunk.get(chunkIndex) ?? []).filter(({ gps }) => contains(part, gps));
      return lostToEvents({ network, data, windows }, slides, vetoed, spans, own);
    });
    return {
      seconds: losses.reduce((sum, { seconds }) => sum + seconds, 0),
      triggers: losses.flatMap(({ triggers }) => triggers),
    };
  };
}
