import { useEffect, useEffectEvent, useRef, useState } from "react";
import { MOST_NOTE_CHARACTERS } from "../../../core/classifier/label-classes.ts";
import type { LabelChange } from "../../../main/api/review/types.ts";
import { useKeys } from "../../common/keys.ts";
import { useUnsaved } from "../labelling.ts";
import styles from "./VerdictPanel.module.css";

type NoteChange = Pick<LabelChange, "note" | "addedNote">;

type Props = {
  subjectKey: string;
  /** Undefined until the subject has been read. */
  saved: string | undefined;
  onSave: (subjectKey: string, change: NoteChange) => void;
};

function applied(text: string, { note, addedNote }: NoteChange): string {
  return [note === undefined ? text : note, addedNote].filter(Boolean).join("\n");
}

/** Give it its subject's key as its own: it saves what was typed when it is left, in any way. */
export function Note({ subjectKey, saved, onSave }: Props) {
  const field = useRef<HTMLTextAreaElement>(null);
  const waiting = useUnsaved()
    .flat()
    .filter(({ key }) => key === subjectKey);
  // What is typed before the saved note is in sight goes below that note, and never over it.
  const [draft, setDraft] = useState<{ text: string; over: string | undefined; isAddition: boolean }>();
  const unsent = useRef<NoteChange>(null);
  // The draft stands until the workspace has another note, so that one that it refused is not lost.
  if (draft && draft.over !== saved && unsent.current === null && waiting.length === 0) setDraft(undefined);
  useKeys({
    w() {
      field.current?.focus();
      field.current?.setSelectionRange(field.current.value.length, field.current.value.length);
    },
  });

  function type(text: string) {
    const isAddition = unsent.current ? draft!.isAddition : saved === undefined;
    unsent.current = isAddition ? { addedNote: text.trim() } : { note: text.trim() ? text : null };
    setDraft({ text, over: saved, isAddition });
  }
  function save() {
    const change = unsent.current;
    unsent.current = null;
    if (change) onSave(subjectKey, change);
    if (change?.addedNote !== undefined) setDraft(undefined);
  }
  const saveOnLeaving = useEffectEvent(save);
  useEffect(() => {
    const askFirst = (event: Event) => unsent.current && event.preventDefault();
    addEventListener("beforeunload", askFirst);
    return () => {
      removeEventListener("beforeunload", askFirst);
      saveOnLeaving();
    };
  }, []);

  const expected = waiting.reduce(applied, saved ?? "");
  return (
    <textarea
      ref={field}
      className={styles.note}
      aria-label="Note"
      aria-keyshortcuts="w"
      placeholder={saved === undefined && expected ? expected : "W writes a note; Enter saves it"}
      rows={2}
      maxLength={MOST_NOTE_CHARACTERS}
      value={draft?.text ?? (saved === undefined ? "" : expected)}
      onChange={({ target }) => type(target.value)}
      onBlur={save}
      onKeyDown={(event) => {
        if (event.nativeEvent.isComposing || event.shiftKey || event.key !== "Enter") return;
        event.preventDefault();
        event.currentTarget.blur();
      }}
    />
  );
}
