import type { LabelChange, LabelChanged } from "../../main/api/review/types.ts";
import { answer, byId } from "../common/api/client.ts";
import { whenConnected } from "../common/api/connection.ts";
import { createStore } from "../common/store.ts";
import { showLabels } from "./label-cache.ts";
import { review } from "./queries.ts";

export type Change = LabelChange & { runId: number };
export type Changed = LabelChanged & { runId: number };

export type Edit = {
  /** Names it in messages: "The label of 1186741861.47". */
  what: string;
  /** As the window expects the two sides to be, until the workspace has answered. */
  expected: Record<"before" | "after", Change[]>;
  /** What the workspace took: less than was asked, if it refused. */
  saved: Promise<Changed[]>;
};
type Edits = { done: Edit[]; undone: Edit[] };

// Outside any view: a failure is still there for an analyst who had moved on, and undo outlasts a change of view.
export const failures = createStore<string[]>([]);
const unsaved = createStore<(readonly Change[])[]>([]);
const editsByDesk = createStore<Record<string, Edits>>({});
let lastSave: Promise<unknown> = Promise.resolve();

addEventListener("beforeunload", (event) => unsaved.get().length + failures.get().length > 0 && event.preventDefault());

/** The edits on their way to the workspace, oldest first. */
export const useUnsaved = unsaved.useValue;

/** By subject's key: the labels that are on their way. */
export function unsavedLabels(): Map<string, string | null> {
  const changes = unsaved.get().flat();
  return new Map(changes.flatMap(({ key, label }) => (label === undefined ? [] : [[key, label]])));
}

const NO_EDITS: Edits = { done: [], undone: [] };
const editsOf = (desk: string) => editsByDesk.get()[desk] ?? NO_EDITS;
const setEdits = (desk: string, edits: Edits) => editsByDesk.set({ ...editsByDesk.get(), [desk]: edits });

/** `desk` is the part of Review's address that names its run: each has its own undo. */
export const useEdits = (desk: string) => editsByDesk.useValue()[desk] ?? NO_EDITS;

/** Saves in the order asked, and waits out a lost connection. A label shows as given only once the workspace has it. */
function save(what: string, expected: readonly Change[], changes: () => Promise<Change[]>): Edit["saved"] {
  unsaved.set([...unsaved.get(), expected]);
  const saved = lastSave.then(async () => {
    const taken: Changed[] = [];
    try {
      for (const [runId, json] of Map.groupBy(await changes(), (change) => change.runId)) {
        const changed = await whenConnected(() => answer(review.labels.$post({ ...byId(runId), json })));
        showLabels(runId, changed);
        taken.push(...changed.map((one) => ({ ...one, runId })));
      }
    } catch (error) {
      failures.set([...failures.get(), `${what} was not saved. ${(error as Error).message}`]);
    }
    unsaved.set(unsaved.get().slice(1));
    return taken;
  });
  lastSave = saved;
  return saved;
}

export function changeLabels(desk: string, what: string, expected: Edit["expected"]): Edit {
  const edit = { what, expected, saved: save(what, expected.after, async () => expected.after) };
  setEdits(desk, { done: [...editsOf(desk).done, edit], undone: [] });
  void edit.saved.then((changed) => {
    const { done, undone } = editsOf(desk);
    if (changed.length === 0) setEdits(desk, { done: done.filter((other) => other !== edit), undone });
  });
  return edit;
}

/** Takes back an edit, by default the last, or does it again. Gives it at once, so that the next key acts on its subject. */
export function revisit(desk: string, direction: "undo" | "redo", chosen?: Edit): Edit | undefined {
  const [from, to, side] =
    direction === "undo" ? (["done", "undone", "before"] as const) : (["undone", "done", "after"] as const);
  const edit = editsOf(desk)[from].findLast((one) => one === (chosen ?? one));
  if (!edit) return undefined;
  const move = (source: keyof Edits, target: keyof Edits) => {
    const edits = editsOf(desk);
    if (!edits[source].includes(edit)) return;
    setEdits(desk, {
      ...edits,
      [source]: edits[source].filter((other) => other !== edit),
      [target]: [...edits[target], edit],
    });
  };
  move(from, to);
  // Only what the edit touched, so that undoing a label leaves a later note alone.
  const isOfLabel = edit.expected.after[0]!.label !== undefined;
  const changes = async () =>
    (await edit.saved).map(({ runId, key, [side]: { label, detector, note } }) =>
      isOfLabel ? { runId, key, label, detector } : { runId, key, note },
    );
  void save(`${edit.what}: its ${direction}`, edit.expected[side], changes).then(
    (changed) => changed.length > 0 || move(to, from),
  );
  return edit;
}
