import { InputError } from "../../../core/input-error.ts";
import type { Veto } from "../../../core/search/quality.ts";
import { type Span, totalSeconds } from "../../../core/time/segments.ts";
import { loadSegmentLists } from "../../formats/tables/segment-list.ts";
import { type ListMeaning, timeListsAsSaid, timeListsOf, vetoesOfLists } from "../../formats/vetoes.ts";
import { type ListedTime, listedTime } from "../../jobs/strain/listed-time.ts";
import {
  deleteList,
  keepLists,
  type ListUse,
  type StoredList,
  setListUse,
  storedLists,
} from "../../store/segment-lists.ts";
import { dataPaths, filesWithin } from "../machine/folders.ts";
import { NotFound } from "../not-found.ts";
import type { Session } from "../session.ts";

export type ListInfo = Omit<StoredList, "spans" | "known"> & { segments: number; seconds: number };

/** The spans are for drawing: `isCoarse` if some were joined to keep them few. Seconds are exact. */
export type ListsOverview = ListedTime & { lists: ListInfo[]; isCoarse: boolean };

const MOST_DRAWN_SPANS = 3000;

/** Joins sorted spans across their shortest gaps, until few enough are left. */
function coarsened(spans: Span[]): Span[] {
  if (spans.length <= MOST_DRAWN_SPANS) return spans;
  const gaps = Float64Array.from(spans.slice(1), (span, i) => span.startGps - spans[i]!.endGps).sort();
  const longestClosed = gaps[gaps.length - MOST_DRAWN_SPANS]!;
  const joined: Span[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (last && span.startGps - last.endGps <= longestClosed) last.endGps = span.endGps;
    else joined.push({ ...span });
  }
  return joined;
}

export function listsOverview(session: Session): ListsOverview {
  const lists = storedLists(session.db());
  const { detectors, networks } = listedTime(lists.filter((list) => list.isApplied));
  const lanes = [...detectors.flatMap(({ good, vetoed }) => [good, vetoed]), ...networks.map(({ spans }) => spans)];
  return {
    lists: lists.map(({ spans, known: _, ...list }) => ({
      ...list,
      segments: spans.length,
      seconds: totalSeconds(spans),
    })),
    detectors: detectors.map((lane) => ({ ...lane, good: coarsened(lane.good), vetoed: coarsened(lane.vetoed) })),
    networks: networks.map((lane) => ({ ...lane, spans: coarsened(lane.spans) })),
    isCoarse: lanes.some((spans) => spans.length > MOST_DRAWN_SPANS),
  };
}

/** What a run of the workspace's own data leaves out. */
export function appliedVetoes(session: Session): Veto[] {
  return vetoesOfLists(storedLists(session.db()).filter((list) => list.isApplied));
}

/**
 * All the files' lists, or none. With `isSaid` the meaning is the user's word for every list, and `warnings` name those
 * that suggest otherwise. Without, it is only presumed of those that do not say what they hold.
 */
export async function addLists(
  session: Session,
  paths: readonly string[],
  meaning: ListMeaning,
  isSaid = false,
): Promise<ListsOverview & { warnings: string[] }> {
  const found = dataPaths(session, dataPaths(session, paths).flatMap(filesWithin));
  if (found.length === 0) throw new InputError(`${paths.join(", ")}: there is no list in this folder.`);
  const warnings: string[] = [];
  const files = [];
  for (const path of found) {
    const read = await loadSegmentLists(path);
    const lists = isSaid
      ? timeListsAsSaid(path, read, meaning, (warning) => warnings.push(warning))
      : timeListsOf(path, read, (list) => list.meaning ?? meaning);
    if (lists.length === 0) throw new InputError(`${path}: it has no list of H1, L1 or V1.`);
    files.push({ path, lists });
  }
  keepLists(session.db(), files);
  return { ...listsOverview(session), warnings };
}

export function changeList(session: Session, id: number, use: ListUse): ListsOverview {
  if (!setListUse(session.db(), id, use)) throw new NotFound(`${session.path} holds no list ${id}.`);
  return listsOverview(session);
}

export function removeList(session: Session, id: number): ListsOverview {
  deleteList(session.db(), id);
  return listsOverview(session);
}
