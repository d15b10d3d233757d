import { dirname } from "node:path";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { storedLists } from "../../store/segment-lists.ts";
import { sourcesOfRun } from "../../store/sources.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";

/** More files than this are named by their folders. */
const MOST_NAMED_FILES = 40;

/** What `analyse` would be given to search a run's data again, for an analysis that no command asked for. */
export function argumentsOf(session: Session, runId: number): string[] {
  const { startGps, endGps, vetoCategory, keepHardwareInjections } = requireRun(session, runId).settings;
  const paths = [...new Set(sourcesOfRun(session.db(), runId).map(({ path }) => path))];
  const lists = new Map(
    storedLists(session.db()).flatMap(({ path, meaning, isApplied }) => (isApplied ? [[path, meaning]] : [])),
  );
  return [
    ...(paths.length > MOST_NAMED_FILES ? new Set(paths.map(dirname)) : paths),
    ...(startGps === null ? [] : ["--start", String(startGps)]),
    ...(endGps === null ? [] : ["--end", String(endGps)]),
    ...(vetoCategory === DEFAULT_SETTINGS.vetoCategory ? [] : ["--veto-category", String(vetoCategory)]),
    ...(keepHardwareInjections ? ["--keep-hardware-injections"] : []),
    ...[...lists].flatMap(([path, meaning]) => [meaning === "vetoed" ? "--veto" : "--segments", path]),
  ];
}
