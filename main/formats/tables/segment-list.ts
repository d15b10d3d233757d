import { basename } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { coalesce, type Span } from "../../../core/time/segments.ts";
import { detectorsIn, detectorsOfName } from "../file-name.ts";
import { readSegmentTables } from "../hdf5/segment-tables.ts";
import { checkLimit, MAX_XML_FLAGS } from "../limits.ts";
import { detectorOf, gpsOf, isNumber, isTime, numberOf, quoted, readingsOf } from "./cells.ts";
import { parseLigoLw } from "./ligo-lw.ts";
import { parseRecords, parseTable, type Row, type TableLayout } from "./table.ts";
import { isHdf5, isJson, parseFile, parseJson, within, withinAsync } from "./text-file.ts";

/** Each field but `spans` is null where neither the file nor its name says. */
export type SegmentList = {
  /** Sorted and joined. */
  spans: Span[];
  detector: string | null;
  flag: string | null;
  /** Whether the spans are the time to keep or the time to leave out. */
  meaning: "good" | "vetoed" | null;
  /** The time that the list speaks of. Outside it, a list of good time vetoes nothing. */
  known: Span | null;
};

type Column = "start" | "end" | "duration" | "detector" | "startNanoseconds" | "endNanoseconds";

const LAYOUT: TableLayout<Column> = {
  headings: {
    start: [
      "start",
      "gpsstart",
      "startgps",
      "starttime",
      "tstart",
      "begin",
      "from",
      "startutc",
      "utcstart",
      "t0",
      /^(?!.*ns$).*(start|begin)/,
    ],
    end: [
      "end",
      "stop",
      "gpsend",
      "endgps",
      "gpsstop",
      "endtime",
      "stoptime",
      "tend",
      "to",
      "endutc",
      "utcend",
      /^(?!.*ns$)(gps|utc|seg|segment|t|time)?(end|stop|finish)/,
    ],
    duration: ["duration", "length", "dur", "seconds", "dt", /^(seg|segment)?(dur|len)(ation|gth)?(s|secs?|seconds)?$/],
    detector: ["detector", "ifo", "ifos", "detectors", "det", "instrument"],
    startNanoseconds: ["starttimens"],
    endNanoseconds: ["endtimens"],
  },
  times: ["start", "end"],
  required: ["start", ["end", "duration"]],
  withoutHeader(cells) {
    const [first = "", ...rest] = cells;
    if (/^\s*([HLVKG]1)+\s*$/i.test(first) && rest.length === 2 && rest.every(isTime))
      return ["detector", "start", "end"];
    if (!cells.every(isTime)) return undefined;
    const isSmall = (cell: string) =>
      /^\s*\d{1,7}([.,]\d+)?\s*$/.test(cell) || /^\s*[\d.]+e(-|\+?0?[0-6]\s*$)/i.test(cell);
    if (cells.length === 2) return ["start", isSmall(cells[1]!) && !isSmall(first) ? "duration" : "end"];
    if (cells.length === 3) {
      return isSmall(first)
        ? [undefined, "start", isSmall(cells[2]!) ? "duration" : "end"]
        : ["start", "end", "duration"];
    }
    return cells.length === 4 && isNumber(first) ? [undefined, "start", "end", "duration"] : undefined;
  },
};

/** No segment lasts ten years; such a "duration" is an end. */
const LONGEST_SECONDS = 3e8;

function spanOf(row: Row<Column>): Span {
  const timeOf = (cell = "", nanoseconds = "") => gpsOf(cell) + (nanoseconds.trim() ? numberOf(nanoseconds) / 1e9 : 0);
  const startGps = timeOf(row.start, row.startNanoseconds);
  const durations = row.duration?.trim() ? readingsOf(row.duration) : [];
  if (!row.end?.trim() && durations.length > 0) {
    // A point is a decimal one, unless the start shows that it marks thousands.
    const isDoubtful = durations.length > 1 && (row.duration!.includes(",") || /\..*\./.test(row.start!));
    if (isDoubtful) throw new InputError(`the duration ${quoted(row.duration!)} may be ${durations.join(" or ")} s.`);
    const seconds = durations[0]!;
    if (seconds < 0 || seconds > LONGEST_SECONDS) throw new InputError(`${seconds} is not a duration in seconds.`);
    return { startGps, endGps: startGps + seconds };
  }
  const endGps = timeOf(row.end, row.endNanoseconds);
  if (endGps < startGps) throw new InputError(`the segment ends (${endGps}) before it starts (${startGps}).`);
  if (durations.length > 0 && durations.every((seconds) => Math.abs(seconds - (endGps - startGps)) > 1)) {
    throw new InputError(`its duration is ${durations[0]} s, but its ends are ${endGps - startGps} s apart.`);
  }
  return { startGps, endGps };
}

/**
 * What a name suggests; null if it suggests nothing, or both. GWOSC's flags list the time that passes, and the
 * collaboration's VETO and DCH flags mostly the time that fails.
 */
function meaningOf(name: string): SegmentList["meaning"] {
  const words = `_${name.toUpperCase().replace(/[^A-Z0-9]+/g, "_")}_`;
  const isGood = /[A-Z]\d_(DATA|(CBC|BURST|CW|STOCH)_CAT\d)_|_NO_[A-Z]+_HW_INJ_|SCIENCE|ANALYSIS_READY/.test(words);
  if (/VETO/.test(words)) return /_(NO|NOT|AFTER|MINUS|WITH)_|UNVETO|SCIENCE/.test(words) ? null : "vetoed";
  if (/_(DCH|GAPS?|BAD|MISSING|GLITCH(ES|Y)?|GATES?|NOT|NON|LOSS|EXCLUDED?)_/.test(words)) {
    return isGood || !/_DCH_/.test(words) || /_(NO|NOT|CLEAN)_/.test(words) ? null : "vetoed";
  }
  return isGood ? "good" : null;
}

type Said = { detectors?: string[]; flag?: string; isGood?: boolean };

/** One list for each detector that the file or else its name gives; one for all if neither does. */
function listsOf(spans: Span[], fileName: string, { detectors = [], flag, isGood }: Said = {}): SegmentList[] {
  const named = detectors.length > 0 ? detectors : detectorsOfName(fileName);
  return (named.length > 0 ? named : [null]).map((detector) => {
    const suggested = meaningOf(`${detector}_${flag}`) ?? meaningOf(basename(fileName));
    const meaning = isGood === undefined ? suggested : isGood ? "good" : "vetoed";
    return { spans: coalesce(spans), detector, flag: flag ?? null, meaning, known: null };
  });
}

/** From a flag's full name, such as H1:DMT-OVERFLOW:1, or from a list's. */
function saidByName(name: string): Said {
  const [, detectors, flag] = /^((?:[A-Z]\d)+)[:_]([^:]+)/.exec(name) ?? [];
  return flag ? { detectors: detectors!.match(/../g)!, flag } : { detectors: detectorsIn(name) };
}

function byDetector(rows: readonly (Span & { detectors: string[] })[], fileName: string): SegmentList[] {
  if (rows.length === 0) return listsOf([], fileName);
  const each = rows.flatMap(({ detectors, ...span }) =>
    (detectors.length > 0 ? detectors : [""]).map((detector) => ({ ...span, detector })),
  );
  return [...Map.groupBy(each, (row) => row.detector)].flatMap(([detector, spans]) =>
    listsOf(spans, fileName, { detectors: detector ? [detector] : [] }),
  );
}

function rowOf(row: Row<Column>): Span & { detectors: string[] } {
  const cell = /^\s*all\s*$/i.test(row.detector ?? "") ? "" : (row.detector ?? "");
  const named = detectorsIn(cell);
  return { ...spanOf(row), detectors: named.length > 0 ? named : [detectorOf(cell) ?? []].flat() };
}

function fromXml(text: string, fileName: string): SegmentList[] {
  const table = parseLigoLw(text);
  const rows = table("segment");
  if (!rows)
    throw new InputError("it has no segment table. A veto definer names flags, but holds none of their times.");
  const byFlag = Map.groupBy(rows, (row) => row.segment_def_id);
  const definers = table("segment_definer") ?? [];
  const ids = new Set([...definers.map((row) => row.segment_def_id), ...byFlag.keys()]);
  checkLimit(ids.size, MAX_XML_FLAGS, "its count of flags");
  return [...ids].flatMap((id) => {
    const definer = definers.find((row) => row.segment_def_id === id);
    const spans = (byFlag.get(id) ?? []).map((row, i) =>
      within(`segment ${i + 1}`, () =>
        spanOf({
          start: row.start_time,
          end: row.end_time,
          startNanoseconds: row.start_time_ns,
          endNanoseconds: row.end_time_ns,
        }),
      ),
    );
    return listsOf(spans, fileName, { detectors: definer?.ifos?.match(/[A-Z]\d/g) ?? [], flag: definer?.name });
  });
}

/** GWOSC's timeline of a flag: the time that passes, within a period. */
function fromTimeline(json: Record<string, unknown>, fileName: string): SegmentList[] {
  if (json.next) throw new InputError("it is one page of a longer reply. Join the results of all the pages.");
  const rows = parseRecords(json.segments ?? json.results ?? json, LAYOUT, rowOf);
  const said = saidByName(typeof json.id === "string" ? json.id : "");
  const { start, end } = json;
  // Without its period, a list of good time would veto all other time.
  const bound = (value: unknown) => (typeof value === "number" ? value : gpsOf(String(value)));
  const isBounded = [start, end].every((value) => value !== undefined && typeof value !== "object");
  const known = isBounded ? within("its period", () => ({ startGps: bound(start), endGps: bound(end) })) : null;
  const lists = said.flag ? listsOf(rows, fileName, { ...said, isGood: true }) : byDetector(rows, fileName);
  return lists.map((list) => ({ ...list, known }));
}

/** A flag as gwpy and the segment database write it. */
function fromFlag(json: Record<string, unknown>, fileName: string): SegmentList[] {
  const isBad = (json.metadata as Record<string, unknown> | undefined)?.active_indicates_ifo_badness;
  return listsOf(parseRecords(json.active, LAYOUT, spanOf), fileName, {
    ...saidByName([json.ifo, json.name].filter(Boolean).join(":")),
    // gwpy marks a flag as good unless it is told otherwise.
    isGood: isBad === true ? false : undefined,
  });
}

function fromJson(text: string, fileName: string): SegmentList[] {
  const json = parseJson(text) as Record<string, unknown>;
  if ("active" in json) return fromFlag(json, fileName);
  const entries = Array.isArray(json) ? [] : Object.entries(json);
  const isByName =
    entries.length > 0 && entries.every(([name, list]) => detectorsIn(name).length > 0 && Array.isArray(list));
  if (!isByName) return fromTimeline(json, fileName);
  return entries.flatMap(([name, list]) =>
    within(name, () => listsOf(parseRecords(list, LAYOUT, spanOf), fileName, saidByName(name))),
  );
}

/** One list for each detector and flag that the text holds. */
export function parseSegmentLists(text: string, fileName: string): SegmentList[] {
  if (/^\s*</.test(text)) return fromXml(text, fileName);
  return isJson(text) ? fromJson(text, fileName) : byDetector(parseTable(text, LAYOUT, rowOf), fileName);
}

/** From HDF5 too, whose library takes a moment to load. */
export async function loadSegmentLists(path: string): Promise<SegmentList[]> {
  if (!isHdf5(path)) return readSegmentLists(path);
  const tables = await withinAsync(path, readSegmentTables(path));
  return tables.flatMap(({ name, isGood, rows }) =>
    within(`${path}: ${name}`, () =>
      listsOf(parseRecords(rows, LAYOUT, spanOf), path, { ...saidByName(name), isGood }),
    ),
  );
}

export function readSegmentLists(path: string): SegmentList[] {
  return parseFile(path, (text) => parseSegmentLists(text, path));
}
