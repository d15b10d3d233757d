import { useEffect, useEffectEvent } from "react";

export const TYPING = 'textarea, select, input:not([type="radio"], [type="checkbox"], [type="range"])';

const PRESSABLE = "button, a, summary, input";

export type KeyBindings = Record<string, ((event: KeyboardEvent) => void) | undefined>;

function actionFor(bindings: KeyBindings, { key, shiftKey, ctrlKey, metaKey }: KeyboardEvent) {
  const name = key.length === 1 ? key.toLowerCase() : key;
  const shifted = shiftKey ? `shift+${name}` : name;
  if (ctrlKey || metaKey) return bindings[`mod+${shifted}`];
  // Some keyboards need Shift for a digit or a sign.
  return bindings[shifted] ?? (key.length === 1 ? bindings[name] : undefined);
}

/**
 * Keys of the whole view, named as in `KeyboardEvent.key` with letters in lower case: "g", "shift+g", and with Ctrl
 * or ⌘ "mod+z", "mod+shift+z". They rest while a dialog is open or the user types, which Escape ends. A focused
 * control keeps its own arrows, Enter and Space.
 */
export function useKeys(bindings: KeyBindings): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const target = event.target instanceof HTMLElement ? event.target : document.body;
    if (event.defaultPrevented || event.altKey || document.querySelector('[role="dialog"]')) return;
    if (target.closest(TYPING)) return void (event.key === "Escape" && target.blur());
    if (event.key.length > 1 && target.closest('input:not([type="checkbox"])')) return;
    if ((event.key === "Enter" || event.key === " ") && target.closest(PRESSABLE)) return;
    const action = actionFor(bindings, event);
    if (!action) return;
    event.preventDefault();
    action(event);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKey(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
