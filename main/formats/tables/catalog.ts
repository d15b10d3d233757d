import { findLabelClass } from "../../../core/classifier/label-classes.ts";
import { InputError } from "../../../core/input-error.ts";
import { detectorOf, gpsOf, isTime, numberOf } from "./cells.ts";
import { parseRecords, parseTable, type Row, type TableLayout } from "./table.ts";
import { isJson, parseFile, parseJson } from "./text-file.ts";

export type CatalogEntry = {
  kind: "event" | "glitch";
  gps: number;
  /** An event's name, or a glitch's Gravity Spy class. */
  name: string;
  detector: string | null;
  /** GWOSC's release, such as "GWTC-3-confident" or "GWTC-3-marginal". */
  catalog: string | null;
  snr: number | null;
  /** An event's p_astro, or Gravity Spy's confidence. */
  confidence: number | null;
};

const HEADINGS = {
  gps: ["gps", "gpstime", "eventtime", "peakgps", "peaktime", "time", "utc"],
  nanoseconds: ["peaktimens"],
  name: ["mllabel", "label", "commonname", "name", "event", "eventname", "class"],
  detector: ["ifo", "detector"],
  catalog: ["catalog", "catalogshortname"],
  version: ["version"],
  snr: ["snr", "networkmatchedfiltersnr"],
  confidence: ["mlconfidence", "confidence", "pastro"],
};
type Column = keyof typeof HEADINGS;

const LAYOUT: TableLayout<Column> = {
  headings: HEADINGS,
  times: ["gps"],
  required: ["gps", "name"],
  withoutHeader(cells) {
    if (cells.length === 4 && isTime(cells[0]!) && findLabelClass(cells[3]!)) return ["gps", "snr", "detector", "name"];
    if (cells.length !== 2 || isTime(cells[0]!) === isTime(cells[1]!)) return undefined;
    if (!cells.some((cell) => /\d{9}|\d-\d\d-\d/.test(cell))) return undefined;
    return isTime(cells[0]!) ? ["gps", "name"] : ["name", "gps"];
  },
};

const optionalNumber = (cell = "") =>
  /^\s*(|-+|nan|n\/?a|null|none|inf(inity)?|#N\/A)\s*$/i.test(cell) ? null : numberOf(cell);

function entryOf(row: Row<Column>): CatalogEntry {
  const name = row.name!.trim();
  if (!name) throw new InputError("it has no name or class.");
  const gps = gpsOf(row.gps!);
  const detector = detectorOf(row.detector) ?? null;
  const glitchClass = findLabelClass(name);
  return {
    kind: glitchClass || detector ? "glitch" : "event",
    gps: Number.isInteger(gps) ? gps + (optionalNumber(row.nanoseconds) ?? 0) / 1e9 : gps,
    name: glitchClass ?? name,
    detector,
    catalog: row.catalog?.trim() || null,
    snr: optionalNumber(row.snr),
    confidence: optionalNumber(row.confidence),
  };
}

/** GWOSC's two APIs hold their events under these keys. */
function recordsOf(json: unknown): unknown {
  const { events, results, next } = json as Record<string, unknown>;
  if (next) throw new InputError("it is one page of a longer reply. Join the results of all the pages.");
  return events ? Object.values(events) : (results ?? json);
}

/** GWOSC's event table or a Gravity Spy table, in order of time. Of an event's versions the latest is kept. */
export function parseCatalog(text: string): CatalogEntry[] {
  const convert = (row: Row<Column>) => ({ entry: entryOf(row), version: optionalNumber(row.version) });
  const rows = isJson(text)
    ? parseRecords(recordsOf(parseJson(text)), LAYOUT, convert)
    : parseTable(text, LAYOUT, convert);
  rows.sort((a, b) => (a.version ?? 0) - (b.version ?? 0));
  const latest = new Map(rows.map(({ entry, version }, i) => [version === null ? i : entry.name, entry]));
  if (latest.size === 0) throw new InputError("it lists no events or glitches.");
  return [...latest.values()].sort((a, b) => a.gps - b.gps);
}

export function readCatalog(path: string): CatalogEntry[] {
  return parseFile(path, parseCatalog);
}
