import { basename, resolve } from "node:path";
import { detectorsOf, mapDetectors, type Network } from "../../../core/detector/network.ts";
import { EVENT_REACH_SECONDS, spanOfEvent } from "../../../core/ranking/confident-events.ts";
import {
  BUILT_IN_EVENTS,
  cataloguedTime,
  isConfidentRelease,
  type Known,
  knownFinder,
} from "../../../core/review/known-events.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { coalesce, overlaps, type Span, widen } from "../../../core/time/segments.ts";
import { readCatalog } from "../../formats/tables/catalog.ts";
import { addCatalog, catalogEntriesIn, catalogEvents, listCatalogs, type StoredEntry } from "../../store/catalogs.ts";
import { chunksOfRun } from "../../store/chunks.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Session } from "../session.ts";
import type { Catalog } from "./types.ts";

/** GWOSC's event table, or a table of Gravity Spy's. */
export function importCatalog(session: Session, path: string): Catalog {
  const entries = readCatalog(path);
  const id = addCatalog(session.db(), resolve(path), entries);
  return listCatalogs(session.db()).find((catalog) => catalog.id === id)!;
}

function knownOf({ kind, catalog, path, ...entry }: StoredEntry): Known {
  const status = isConfidentRelease(catalog) ? "confident" : "unconfirmed";
  return { ...entry, kind: kind === "glitch" ? kind : status, source: catalog ?? basename(path) };
}

/** Finds what is known within a span of a run's data. Nothing is, of simulated data, whatever its GPS times. */
export function knownInRun(db: Workspace, run: StoredRun, span: Span = run): ReturnType<typeof knownFinder> {
  if (run.simulation !== null) return () => [];
  const builtIn = new Set(BUILT_IN_EVENTS.map(({ name }) => name));
  const imported = catalogEntriesIn(db, widen(span, 1)).filter(({ name }) => !builtIn.has(name));
  return knownFinder([...BUILT_IN_EVENTS, ...imported.map(knownOf)]);
}

/** By name, whatever its case, accents and spacing. */
export function findEvent(db: Workspace, run: StoredRun, name: string): { gps: number } | undefined {
  if (run.simulation !== null) return undefined;
  const plain = (text: string) => text.normalize("NFD").replace(/\W/g, "").toLowerCase();
  return [...BUILT_IN_EVENTS, ...catalogEvents(db)].find((event) => plain(event.name) === plain(name));
}

export function cataloguedTimeOf(db: Workspace): Span[] {
  return cataloguedTime(catalogEvents(db).map(({ gps }) => gps));
}

type Vetted = { gps: number; network: Network; label: string | null };

/** Gives a function for whether a label or a catalogue says that a zero-lag trigger is a merger. */
export function mergerFinder(db: Workspace, run: StoredRun): (trigger: Vetted) => boolean {
  const findKnown = knownInRun(db, run);
  return ({ gps, network, label }) =>
    label === "merger" ||
    findKnown(mapDetectors(detectorsOf(network), () => gps)).some(({ kind }) => kind === "confident");
}

/** The catalogues' confident events in the time that a run searched, in order of time and each name once. */
export function catalogueMergersIn(db: Workspace, run: StoredRun): { name: string; gps: number }[] {
  if (run.simulation !== null) return [];
  const searched = coalesce(chunksOfRun(db, run.id).map(({ windows }) => spanOfWindows(windows)));
  const mergers = [...catalogEntriesIn(db, widen(run, EVENT_REACH_SECONDS)).map(knownOf), ...BUILT_IN_EVENTS];
  return [...new Map(mergers.map((known) => [known.name, known])).values()]
    .filter((known) => known.kind === "confident" && searched.some((span) => overlaps(span, spanOfEvent(known))))
    .map(({ name, gps }) => ({ name, gps }))
    .sort((a, b) => a.gps - b.gps);
}
