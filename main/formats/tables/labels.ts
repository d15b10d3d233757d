import { findLabelClass, MOST_NOTE_CHARACTERS, VERDICTS, verdictOf } from "../../../core/classifier/label-classes.ts";
import { DETECTORS, type Detector, isDetector } from "../../../core/detector/network.ts";
import { InputError } from "../../../core/input-error.ts";
import { gpsToUtc, utcToGps } from "../../../core/time/gps.ts";
import { detectorOf, gpsOf, isTime, numberOf, quoted } from "./cells.ts";
import { formatCsv } from "./csv.ts";
import { parseRecords, parseTable, type Row, type TableLayout } from "./table.ts";
import { isJson, parseFile, parseJson } from "./text-file.ts";

export type LabelRow = {
  gps: number;
  /** Null for a note alone, or where a label was taken away. */
  label: string | null;
  note: string | null;
  detector: Detector | null;
  author: string | null;
  /** ISO 8601, UTC. */
  labelledAt: string | null;
  /** Null for real data; undefined if the file has no such column. */
  simulation?: string | null;
  /** Of a label in a time slide; 0 at zero lag. */
  slideSeconds: number;
  /** It is history: a later label holds at its time. */
  superseded: boolean;
};

const LAYOUT: TableLayout<keyof LabelRow> = {
  headings: {
    gps: ["gps", "gpstime", "eventtime", "time", "utc"],
    label: ["label", "class", "verdict", "mllabel"],
    note: ["note", "notes", "comment", "comments"],
    detector: ["labeldetector", "detector", "ifo"],
    author: ["author", "labelledby", "labeledby", "user", "who"],
    labelledAt: ["labelledat", "labeledat", "labelled", "when"],
    simulation: ["simulation"],
    slideSeconds: ["slideseconds"],
    superseded: ["superseded"],
  },
  times: ["gps", "labelledAt"],
  required: ["gps", "label"],
  withoutHeader: (cells) =>
    isTime(cells[0]!) && findLabelClass(cells[1]!.trim()) ? ["gps", "label", "note"] : undefined,
};

function instantOf(cell = ""): string | null {
  const text = cell.trim();
  if (!text) return null;
  const isZoned = /^\d{4}-\d\d-\d\dT[\d:.]+[+-]\d\d:\d\d$/.test(text) && Number.isFinite(Date.parse(text));
  return isZoned ? new Date(text).toISOString() : gpsToUtc(utcToGps(text));
}

function classOf(cell: string): string | null {
  if (!cell.trim()) return null;
  const label = findLabelClass(cell);
  if (label) return label;
  throw new InputError(`${quoted(cell)} is not a label. Use ${VERDICTS.join(", ")} or a Gravity Spy class.`);
}

function isTrue(cell = ""): boolean {
  if (/^\s*(0([.,]0+)?|false|no|)\s*$/i.test(cell)) return false;
  if (/^\s*(1([.,]0+)?|true|yes)\s*$/i.test(cell)) return true;
  throw new InputError(`superseded is ${quoted(cell)}; expected 1, 0 or nothing.`);
}

/** Gravity Spy names a detector for No_Glitch too, but only a glitch has one. */
function glitchDetector(label: string | null, cell?: string): Detector | null {
  const detector = detectorOf(cell);
  if (!detector || !label || verdictOf(label) !== "glitch") return null;
  if (isDetector(detector)) return detector;
  throw new InputError(`${detector} is none of the detectors that Flyby searches, ${DETECTORS.join(", ")}.`);
}

/** An export lists candidates that nobody has looked at too; they give nothing. */
function labelOf(row: Row<keyof LabelRow>): LabelRow[] {
  const gps = gpsOf(row.gps!);
  const [label, note, labelledAt] = [classOf(row.label!), row.note || null, instantOf(row.labelledAt)];
  if (!label && !note?.trim() && !labelledAt) return [];
  if ((note?.length ?? 0) > MOST_NOTE_CHARACTERS)
    throw new InputError(`a note holds at most ${MOST_NOTE_CHARACTERS} characters.`);
  const slideSeconds = row.slideSeconds?.trim() ? numberOf(row.slideSeconds) : 0;
  if (slideSeconds !== 0 && label === "signal") throw new InputError("a time slide cannot be a signal.");
  return [
    {
      gps,
      label,
      note,
      detector: glitchDetector(label, row.detector),
      author: row.author?.trim() || null,
      labelledAt,
      simulation: row.simulation === undefined ? undefined : row.simulation.trim() || null,
      slideSeconds,
      superseded: isTrue(row.superseded),
    },
  ];
}

/** From a table, or from JSON: a list, or an object with a list of `labels` or `triggers`. */
export function parseLabels(text: string): LabelRow[] {
  if (!text.trim()) throw new InputError("it is empty.");
  if (!isJson(text)) return parseTable(text, LAYOUT, labelOf).flat();
  const json = parseJson(text) as Record<string, unknown>;
  const rows = parseRecords(json.labels ?? json.triggers ?? json, LAYOUT, labelOf).flat();
  // A run says once what data all its triggers are of.
  const { simulation } = json;
  if (simulation !== null && typeof simulation !== "string") return rows;
  return rows.map((row) => (row.simulation === undefined ? { ...row, simulation } : row));
}

export function readLabels(path: string): LabelRow[] {
  return parseFile(path, parseLabels);
}

export function formatLabels(labels: readonly LabelRow[]): string {
  return formatCsv(
    ["gps", "label", "note", "detector", "author", "labelled_at", "simulation", "slide_seconds", "superseded"],
    labels.map((row) => [
      ...[row.gps, row.label, row.note, row.detector, row.author, row.labelledAt, row.simulation],
      ...[row.slideSeconds, Number(row.superseded)],
    ]),
  );
}
