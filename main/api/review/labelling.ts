import { userInfo } from "node:os";
import {
  findLabelClass,
  GRAVITY_SPY_CLASSES,
  MOST_NOTE_CHARACTERS,
  VERDICTS,
  verdictOf,
} from "../../../core/classifier/label-classes.ts";
import { InputError } from "../../../core/input-error.ts";
import { storedLabel } from "../../../core/review/label-titles.ts";
import { addLabel, labelHistory } from "../../store/labels.ts";
import type { StoredRun } from "../../store/runs.ts";
import { inTransaction, type Workspace } from "../../store/workspace.ts";
import { type FoundSubject, labelPlace, requireSubject } from "./subjects.ts";
import type { LabelChange, LabelChanged, LabelState } from "./types.ts";

export function analystName(): string {
  try {
    return process.env.FLYBY_ANALYST || userInfo().username;
  } catch {
    return "unknown"; // Some containers run under a user that has no name.
  }
}

function requireClass(text: string): string {
  const label = findLabelClass(storedLabel(text));
  if (label) return label;
  throw new InputError(
    `"${text}" is no class. Use ${VERDICTS.join(", ")}, or one of Gravity Spy's: ${GRAVITY_SPY_CLASSES.join(", ")}.`,
  );
}

function changedNote(before: string | null, { note, addedNote }: LabelChange): string | null {
  const base = note === undefined ? before : note || null;
  if (!addedNote) return base;
  // A request whose answer was lost is sent again.
  if (base?.split("\n").slice(-addedNote.split("\n").length).join("\n") === addedNote) return base;
  return base ? `${base}\n${addedNote}` : addedNote;
}

function changed(before: LabelState, change: LabelChange, { source, network }: FoundSubject): LabelState {
  const label = change.label === undefined ? before.label : change.label === null ? null : requireClass(change.label);
  const keptDetector = label === before.label ? before.detector : null;
  const detector = change.detector === undefined ? keptDetector : change.detector;
  if (source === "missed") throw new InputError("An injection is known to be a signal, and takes no label.");
  if (source === "background" && label === "signal")
    throw new InputError("A time slide cannot be a signal: its detectors' data are of different times.");
  if (detector && (!label || verdictOf(label) !== "glitch")) throw new InputError("Only a glitch takes a detector.");
  if (change.detector && !network.includes(change.detector))
    throw new InputError(`${change.detector} is not in this trigger's network, ${network}.`);
  const note = changedNote(before.note, change);
  if (note !== before.note && (note?.length ?? 0) > MOST_NOTE_CHARACTERS)
    throw new InputError(`A note holds at most ${MOST_NOTE_CHARACTERS} characters.`);
  return { label, detector, note };
}

/** All of the changes or none. To undo them, send each one's `before`: the history only grows. */
export function changeLabels(db: Workspace, run: StoredRun, changes: readonly LabelChange[]): LabelChanged[] {
  const author = analystName();
  return inTransaction(db, () =>
    changes.map((change) => {
      const subject = requireSubject(db, run, change.key);
      const place = labelPlace(run, subject);
      const [last] = labelHistory(db, place);
      const before = { label: last?.label ?? null, detector: last?.detector ?? null, note: last?.note ?? null };
      const after = changed(before, change, subject);
      // A colleague who agrees with a label is worth a line of its history; the same analyst again is not.
      const isNew = JSON.stringify(after) !== JSON.stringify(before) || (after.label && last?.author !== author);
      if (isNew) addLabel(db, { ...place, ...after, author });
      return { key: change.key, before, after };
    }),
  );
}
