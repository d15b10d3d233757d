import { basename } from "node:path";
import { type Detector, isDetector } from "../../core/detector/network.ts";
import { InputError } from "../../core/input-error.ts";
import type { Veto } from "../../core/search/quality.ts";
import { hull, overlaps, type Span, subtract } from "../../core/time/segments.ts";
import { loadSegmentLists, type SegmentList } from "./tables/segment-list.ts";

const ALL_TIME = { startGps: 0, endGps: 4e9 };

export type ListMeaning = "good" | "vetoed";

/** A segment list that is ready for use. A null detector stands for all; `known` is the time that it speaks of. */
export type TimeList = {
  name: string;
  detector: Detector | null;
  flag: string | null;
  meaning: ListMeaning;
  spans: Span[];
  known: Span | null;
};

/** The file's lists, but for those of detectors that are not searched. `meaningOf` has the last word on each. */
export function timeListsOf(
  path: string,
  lists: readonly SegmentList[],
  meaningOf: (list: SegmentList) => ListMeaning,
): TimeList[] {
  return lists.flatMap((list) =>
    list.detector === null || isDetector(list.detector)
      ? { ...list, name: basename(path), detector: list.detector, meaning: meaningOf(list) }
      : [],
  );
}

type Warn = (message: string) => void;

const DOUBTS = {
  good: "is taken as the only time to search, as was asked, though it is named or marked as time to veto.",
  vetoed: "is taken as time to veto, as was asked, though it is named or marked as good time.",
};

/** What the user said of a list wins. `warn` is told where the file or its name suggests the opposite. */
export function timeListsAsSaid(
  path: string,
  lists: readonly SegmentList[],
  meaning: ListMeaning,
  warn?: Warn,
): TimeList[] {
  if (lists.some((list) => list.meaning && list.meaning !== meaning)) warn?.(`${path} ${DOUBTS[meaning]}`);
  const own = timeListsOf(path, lists, () => meaning);
  if (own.length === 0) throw new InputError(`${path}: it has no list of H1, L1 or V1.`);
  return own;
}

/**
 * A list of good time vetoes the rest, so two of one period (DATA and CAT1) must both pass. Two of different periods
 * (O2 and O3) would leave nothing that way, so each leaves the other's period alone.
 */
export function vetoesOfLists(lists: readonly TimeList[]): Veto[] {
  const periodOf = (list: TimeList) => list.known ?? hull(list.spans);
  return lists.map(({ name, detector, meaning, spans, known }, i) => {
    if (meaning === "vetoed") return { name, detector, spans };
    const otherPeriods = lists
      .filter((other) => other.meaning === "good" && other.detector === detector && spans.length > 0)
      .map(periodOf)
      .filter((period) => !overlaps(period, periodOf(lists[i]!)));
    return { name, detector, spans: subtract([known ?? ALL_TIME], [...spans, ...otherPeriods]) };
  });
}

/** What lists of time to leave out, and lists of the only time to search, together keep out of a search. */
export async function loadVetoes(paths: Record<ListMeaning, readonly string[]>, warn?: Warn): Promise<Veto[]> {
  const lists: TimeList[] = [];
  for (const meaning of ["vetoed", "good"] as const) {
    for (const path of paths[meaning])
      lists.push(...timeListsAsSaid(path, await loadSegmentLists(path), meaning, warn));
  }
  return vetoesOfLists(lists);
}
