import { basename } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { type LabelRow, readLabels } from "../../formats/tables/labels.ts";
import { type PlacedLabel, reachFinder } from "../../store/label-records.ts";
import { addLabel, LABEL_REACH_SECONDS, type LabelRecord, type LabelState, labelHistory } from "../../store/labels.ts";
import { listRuns } from "../../store/runs.ts";
import { inTransaction } from "../../store/workspace.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";

export type LabelConflict = {
  gps: number;
  simulation: string | null;
  slideSeconds: number;
  /** What held here before. */
  here: LabelRecord;
  inFile: LabelRecord;
};

export type LabelImport = {
  /** Labels that are new here, or add a note or a detector to one that is. */
  imported: number;
  unchanged: number;
  conflicts: LabelConflict[];
  /** Whether the file's side of the conflicts was taken. */
  isOverwritten: boolean;
  /** What the analyst should know, such as labels of other data. */
  notes: string[];
};

/** `runId` names the data of a file that does not say. `overwrite` takes the file's side in conflicts. */
export type ImportOptions = { runId?: number; overwrite?: boolean };

const FIELDS = ["label", "detector", "note"] as const;

const dataName = (simulation: string | null) => (simulation === null ? "real data" : `the simulation ${simulation}`);

/** A spreadsheet changes line ends, and may trim a cell. */
const plain = (text: string | null) => text?.replace(/\r\n?/g, "\n").trim() || null;

/** Whether `whole` says all that `part` does. */
const covers = (whole: LabelState, part: LabelState) =>
  FIELDS.every((field) => plain(part[field]) === null || plain(part[field]) === plain(whole[field]));

const isSameRecord = (a: LabelRecord, b: LabelRecord) =>
  a.author === b.author && a.createdAt === b.createdAt && covers(a, b) && covers(b, a);

function recordOf({ label, detector, note, author, createdAt }: LabelRecord): LabelRecord {
  return { label, detector, note, author, createdAt };
}

function dataOfUnmarked(session: Session, path: string, runId?: number): string | null {
  if (runId !== undefined) return requireRun(session, runId).simulation;
  const kinds = new Set(listRuns(session.db()).map((run) => run.simulation));
  if (kinds.size <= 1) return [...kinds][0] ?? null;
  throw new InputError(
    `${path} has no column "simulation", and this workspace holds ${[...kinds].map(dataName).join(" and ")}. ` +
      "Name a run of the labels' data with --run.",
  );
}

/** The rows of each time in the data, in the order of the file. */
function byPlace(labels: readonly PlacedLabel[]): PlacedLabel[][] {
  const order = new Map(labels.map((label, i) => [label, i]));
  const places: PlacedLabel[][] = [];
  for (const own of Map.groupBy(labels, (row) => JSON.stringify([row.simulation, row.slideSeconds])).values()) {
    own.sort((a, b) => a.gps - b.gps);
    for (const [i, label] of own.entries()) {
      if (i === 0 || label.gps - own[i - 1]!.gps > LABEL_REACH_SECONDS) places.push([]);
      places.at(-1)!.push(label);
    }
  }
  return places.map((rows) => rows.sort((a, b) => order.get(a)! - order.get(b)!));
}

function notesOnUnmatched(session: Session, unmatched: readonly PlacedLabel[]): string[] {
  const searched = new Set(listRuns(session.db()).map((run) => run.simulation));
  return [...Map.groupBy(unmatched, ({ simulation }) => simulation)].map(([simulation, { length }]) =>
    searched.has(simulation)
      ? `No open run has a trigger within ${LABEL_REACH_SECONDS} s of ${length} of the imported labels. They wait for one.`
      : `No run here searched ${dataName(simulation)}, which ${length} of the imported labels are of. They hold for no other data.`,
  );
}

/** All of a file's labels or, if it has a fault, none. Each keeps its author, its time and its history. */
export function importLabels(session: Session, path: string, { runId, overwrite }: ImportOptions = {}): LabelImport {
  const rows = readLabels(path);
  const db = session.db();
  const assumed = rows.some((row) => row.simulation === undefined) ? dataOfUnmarked(session, path, runId) : undefined;
  const now = new Date().toISOString();
  const placed = ({ labelledAt, author, simulation, ...row }: LabelRow): PlacedLabel => ({
    ...row,
    note: row.note?.trim() ? row.note : null,
    simulation: simulation === undefined ? (assumed ?? null) : simulation,
    author: author ?? `imported from ${basename(path)}`,
    createdAt: labelledAt ?? now,
  });
  const result: LabelImport = { imported: 0, unchanged: 0, conflicts: [], isOverwritten: !!overwrite, notes: [] };
  const unmatched: PlacedLabel[] = [];
  const findReached = reachFinder(db);

  function admit(row: PlacedLabel, earlier: PlacedLabel[]): void {
    const reached = findReached(row);
    // A label up to twice the reach away can hold for the same trigger.
    const histories = [row.gps, ...reached].map((gps) => labelHistory(db, { ...row, gps }));
    const holders = histories.flatMap(([holder]) => holder ?? []);
    const isKnown = (record: LabelRecord) => histories.some((own) => own.some((other) => isSameRecord(other, record)));
    const isEmpty = FIELDS.every((field) => row[field] === null);
    if (holders.length > 0 && holders.every((holder) => covers(holder, row))) {
      if (!isEmpty) result.unchanged++;
      return;
    }
    // If this very label is in the history, what holds now was chosen over it, even if that is no label.
    const here = holders.find((holder) => !covers(row, holder)) ?? (isKnown(row) ? holders[0] : undefined);
    if (here) {
      const { gps, simulation, slideSeconds } = row;
      result.conflicts.push({ gps, simulation, slideSeconds, here, inFile: recordOf(row) });
      if (!overwrite) return;
    }
    for (const past of earlier.splice(0)) if (!isKnown(past)) addLabel(db, past);
    addLabel(db, row);
    if (here || isEmpty) return;
    result.imported++;
    if (reached.length === 0 && row.slideSeconds === 0) unmatched.push(row);
  }

  inTransaction(db, () => {
    for (const own of byPlace(rows.map(placed))) {
      const earlier = own.filter(({ superseded }) => superseded);
      for (const row of own) if (!row.superseded) admit(row, earlier);
    }
  });
  if (rows.length === 0) result.notes.push(`${basename(path)} holds no label.`);
  if (assumed !== undefined)
    result.notes.push(
      `${basename(path)} has no column "simulation": its labels are taken to be of ${dataName(assumed)}.`,
    );
  result.notes.push(...notesOnUnmatched(session, unmatched));
  return result;
}
