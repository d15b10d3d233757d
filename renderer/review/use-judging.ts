import { VERDICTS } from "../../core/classifier/label-classes.ts";
import type { Source } from "../../core/review/subject.ts";
import type { LabelState, QueueRow } from "../../main/api/review/types.ts";
import { plural } from "../common/format.ts";
import { useKeys } from "../common/keys.ts";
import { createStore } from "../common/store.ts";
import { changeLabels, revisit } from "./labelling.ts";
import type { QueueState } from "./queue/use-queue.ts";

type Target = Pick<QueueRow, "key" | "gps">;
type Options = {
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

/** What the last key did, since the view has moved on from its subject. */
export const news = createStore("");

export type Judging = ReturnType<typeof useJudging>;

const nameOf = (targets: readonly Target[]) =>
  targets.length > 1 ? plural(targets.length, "trigger") : targets[0]!.gps.toFixed(2);

/** Labels the selection, or else the open subject. */
export function useJudging({ runId, source, queue, subject, selection, onSelect, onOpen, onChooseClass }: Options) {
  const targets = selection.length > 0 ? selection : subject ? [subject] : [];

  function relabel(change: Partial<LabelState>): boolean {
    if (targets.length === 0) return false;
    if (source === "missed" || (source === "background" && change.label === "signal")) {
      news.set(source === "missed" ? "An injection takes no label." : "A time slide cannot be a signal.");
      return false;
    }
    changeLabels(
      runId,
      `The label of ${nameOf(targets)}`,
      targets.map(({ key }) => ({ key, ...change })),
    );
    news.set(
      `${nameOf(targets)}: ${change.label ?? "no label"}${change.detector ? ` in ${change.detector}` : ""}. Z undoes it.`,
    );
    onSelect([]);
    return true;
  }

  const judging = {
    judge(change: Partial<LabelState>) {
      // From a time that is not in the queue there is no next.
      if (!relabel(change) || !queue.current) return;
      const judged = new Set(targets.map(({ key }) => key));
      if (!judged.has(queue.current.key)) return;
      const next = queue.step(1, ({ key }) => !judged.has(key));
      if (next) onOpen(next.key);
      else news.set(`${news.get()} That was the end of the queue.`);
    },
    clear: () => void relabel({ label: null }),
    annotate(note: string | null) {
      if (subject)
        changeLabels(runId, `The note "${note ?? ""}" of ${nameOf([subject])}`, [{ key: subject.key, note }]);
    },
    revisit(direction: "undo" | "redo") {
      const edit = revisit(runId, direction);
      news.set(
        edit ? `${edit.what} is ${direction === "undo" ? "undone. Y redoes it" : "back"}.` : `Nothing to ${direction}.`,
      );
      onOpen(edit?.key);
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
