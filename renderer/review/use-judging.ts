import { useState } from "react";
import { VERDICTS } from "../../core/classifier/label-classes.ts";
import type { Source } from "../../core/review/subject.ts";
import type { LabelChange, LabelState, QueueRow } from "../../main/api/review/types.ts";
import { plural } from "../common/format.ts";
import { useKeys } from "../common/keys.ts";
import { changeLabels, type Edit, revisit, unsavedLabels } from "./labelling.ts";
import { labelInWords, news, replacedInWords, say } from "./news.ts";
import type { QueueState } from "./queue/use-queue.ts";

type Target = Pick<QueueRow, "key" | "gps" | "candidate" | "label">;
type Options = {
  desk: string;
  /** Of a target that names no run of its own. */
  runId: number;
  source: Source;
  queue: QueueState;
  /** The open subject, which need not be in the queue. */
  subject: Target | undefined;
  selection: readonly QueueRow[];
  onSelect: (rows: QueueRow[]) => void;
  onOpen: (key: string | undefined) => void;
  onChooseClass: () => void;
};

export type Judging = ReturnType<typeof useJudging>;

const nameOf = (targets: readonly Target[]) =>
  targets.length > 1 ? plural(targets.length, "trigger") : targets[0]!.gps.toFixed(2);

/** Labels the selection, or else the open subject. */
export function useJudging(options: Options) {
  const { desk, runId, source, queue, subject, selection, onSelect, onOpen, onChooseClass } = options;
  const targets = selection.length > 0 ? selection : subject ? [subject] : [];
  const [replacement, setReplacement] = useState<{ text: string; edit: Edit }>();
  const placeOf = (target: Target) => ({ key: target.key, runId: target.candidate?.runId ?? runId });

  /** Keys come faster than the workspace answers, so a label on its way counts too. */
  function latestLabels() {
    const unsaved = unsavedLabels();
    return (row: Target) => (unsaved.has(row.key) ? unsaved.get(row.key)! : queue.labelOf(row));
  }

  function report(edit: Edit, text: string, afterword = ""): void {
    say(`${text}, not saved yet.${afterword}`);
    const waiting = news.get();
    void edit.saved.then((changed) => {
      if (news.get() !== waiting) return;
      news.set({ text: changed.length > 0 ? `${text}.${afterword || " Z undoes it."}` : "", isSaved: true });
    });
  }

  function relabel(change: Partial<LabelState>): Edit | undefined {
    if (targets.length === 0) return undefined;
    if (source === "missed") return void say("An injection takes no label.");
    if (source === "background" && change.label === "signal") return void say("A time slide cannot be a fly-by.");
    const labelOf = latestLabels();
    const name = nameOf(targets);
    const edit = changeLabels(desk, `The label of ${name}`, {
      before: targets.map((target) => ({ ...placeOf(target), label: labelOf(target) })),
      after: targets.map((target) => ({ ...placeOf(target), ...change })),
    });
    void edit.saved.then((changed) => {
      const lost = replacedInWords(changed);
      if (lost && change.label) setReplacement({ text: `${name}: ${labelInWords(change)} replaced ${lost}.`, edit });
    });
    onSelect([]);
    return edit;
  }

  /** Opens the next trigger that awaits a verdict. If there is none, it gives the words for that. */
  function moveOn(): string {
    // From a time that is not in the queue there is no next.
    if (!queue.current) return "";
    const judged = new Set(targets.map(({ key }) => key));
    const labelOf = latestLabels();
    const isOpen = (row: QueueRow) => !judged.has(row.key) && (queue.isSecondPass || labelOf(row) === null);
    // A selection was labelled, and the open trigger is still to be judged.
    if (isOpen(queue.current)) return "";
    const next = queue.nextToVet(1, isOpen);
    onOpen(next?.key);
    if (next) return "";
    if (queue.isSecondPass) return " That was the last.";
    if (queue.nextToVet(-1, isOpen)) return " Some above are left: ⇧K.";
    return queue.current.candidate?.isWorthVetting ? " All that matter are vetted." : " All are labelled.";
  }

  const judging = {
    /** The last edit that took the place of other labels. It stands until it is dismissed or undone. */
    replacement,
    dismissReplacement: () => setReplacement(undefined),
    judge(change: Partial<LabelState>) {
      const edit = relabel(change);
      if (edit) report(edit, `${nameOf(targets)}: ${labelInWords(change)}`, moveOn());
    },
    clear() {
      const edit = relabel({ label: null });
      if (edit) report(edit, `${nameOf(targets)}: no label`);
    },
    annotate(key: string, change: Pick<LabelChange, "note" | "addedNote">) {
      const name = subject?.key === key ? nameOf([subject]) : `trigger ${key}`;
      const edit = changeLabels(desk, `The note "${change.note ?? change.addedNote ?? ""}" of ${name}`, {
        before: [{ key, runId }],
        after: [{ key, runId, ...change }],
      });
      report(edit, `${name}: note`);
    },
    revisit(direction: "undo" | "redo", chosen?: Edit) {
      const edit = revisit(desk, direction, chosen);
      if (!edit) return say(`Nothing to ${direction}.`);
      say(`${edit.what} is ${direction === "undo" ? "taken back. Y redoes it" : "given again"}.`);
      void edit.saved.then(() => setReplacement((shown) => (shown?.edit === edit ? undefined : shown)));
      onOpen(edit.expected.after[0]!.key);
    },
  };

  const [undo, redo] = [() => judging.revisit("undo"), () => judging.revisit("redo")];
  useKeys({
    // A key held down must not label triggers that nobody has seen.
    ...Object.fromEntries(
      VERDICTS.map((label) => [label[0], (event: KeyboardEvent) => event.repeat || judging.judge({ label })]),
    ),
    "shift+g": onChooseClass,
    x: judging.clear,
    z: undo,
    "mod+z": undo,
    y: redo,
    "mod+y": redo,
    "mod+shift+z": redo,
  });
  return judging;
}
