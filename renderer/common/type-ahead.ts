import { useEffect, useEffectEvent, useState } from "react";
import { TYPING } from "./keys.ts";

const isKept = ({ key, ctrlKey, metaKey, altKey }: KeyboardEvent) =>
  !(ctrlKey || metaKey || altKey) && (key.length === 1 || /^(Arrow.*|Page.*|Home|End|Enter|Backspace)$/.test(key));

const replayed = new WeakSet<Event>();

function replay({ key, shiftKey }: KeyboardEvent): void {
  const target = document.activeElement ?? document.body;
  const event = new KeyboardEvent("keydown", { key, shiftKey, bubbles: true, cancelable: true });
  replayed.add(event);
  // An event made by a script types nothing by itself.
  if (!target.dispatchEvent(event) || !target.matches(TYPING)) return;
  if (key.length === 1) document.execCommand("insertText", false, key);
  else if (key === "Backspace") document.execCommand("delete");
}

/**
 * While `isLoading`, keeps a key that `mustWait` and all that follow it, and then presses them in order, as a terminal
 * does with what is typed ahead. Escape drops them.
 */
export function useTypeAhead(isLoading: boolean, mustWait: (event: KeyboardEvent) => boolean): void {
  const [kept, setKept] = useState<KeyboardEvent[]>([]);
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (replayed.has(event)) return;
    const isForView = !document.querySelector('[role="dialog"]') && !document.activeElement?.matches(TYPING);
    if (kept.length === 0 && !(isLoading && isForView && mustWait(event))) return;
    if (event.key === "Escape" && isLoading) setKept([]);
    else if (!isKept(event) && event.key !== "Escape") return;
    else if (!event.repeat) setKept((keys) => [...keys, event]);
    event.preventDefault();
    event.stopPropagation();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    addEventListener("keydown", listener, { capture: true });
    return () => removeEventListener("keydown", listener, { capture: true });
  }, []);

  const [next] = kept;
  useEffect(() => {
    if (isLoading || !next) return;
    // One key a turn, so that each meets what the one before has drawn.
    const timer = setTimeout(() => {
      replay(next);
      setKept((keys) => keys.slice(1));
    });
    return () => clearTimeout(timer);
  }, [isLoading, next]);
}
