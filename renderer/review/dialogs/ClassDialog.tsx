import { type KeyboardEvent, useEffect, useId, useState } from "react";
import { verdictOf } from "../../../core/classifier/label-classes.ts";
import { DETECTORS, type Detector, type Network } from "../../../core/detector/network.ts";
import type { LabelState } from "../../../main/api/review/types.ts";
import { Segmented } from "../../common/controls/controls.tsx";
import { Dialog, Muted } from "../../common/controls/layout.tsx";
import { searchClasses } from "./class-search.ts";
import styles from "./dialogs.module.css";

type Props = { networks: readonly Network[]; onChoose: (change: Partial<LabelState>) => void; onClose: () => void };

/** `networks` are those of the triggers to be labelled. */
export function ClassDialog({ networks, onChoose, onClose }: Props) {
  const id = useId();
  const [text, setText] = useState("");
  const [active, setActive] = useState(0);
  const [ticked, setTicked] = useState<Detector | "">("");
  const detectors = DETECTORS.filter((detector) => networks.every((network) => network.includes(detector)));
  const { detector = ticked, classes } = searchClasses(text, detectors);
  useEffect(() => void document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" }), [id, active]);

  function choose(label: string | undefined) {
    if (!label) return;
    onChoose({ label, detector: (verdictOf(label) === "glitch" && detector) || null });
    onClose();
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step && event.key !== "Enter") return;
    event.preventDefault();
    if (step) setActive(Math.max(0, Math.min(classes.length - 1, active + step)));
    else choose(classes[active]);
  }

  return (
    <Dialog
      title="Kind of glitch"
      isAside
      width={284}
      description="Type part of a Gravity Spy class, and a detector if you wish: “l1 bl”, then Enter."
      onClose={onClose}
    >
      <input
        role="combobox"
        aria-label="Class and detector"
        aria-expanded={classes.length > 0}
        aria-controls={id}
        aria-autocomplete="list"
        aria-activedescendant={classes[active] && `${id}-${active}`}
        autoComplete="off"
        spellCheck={false}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setActive(0);
        }}
        onKeyDown={onKeyDown}
      />
      <Segmented
        label="Detector"
        value={detector}
        options={[["", "Not said"], ...detectors.map((name) => [name, name] as const)]}
        onChange={setTicked}
      />
      <div className={styles.classes}>
        {classes.length === 0 && <Muted>No class has that name.</Muted>}
        <div
          id={id}
          role="listbox"
          aria-label="Classes"
          tabIndex={0}
          hidden={classes.length === 0}
          onKeyDown={onKeyDown}
        >
          {classes.map((name, i) => (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the field holds the focus, and its keys move here
            <div key={name} id={`${id}-${i}`} role="option" aria-selected={i === active} onClick={() => choose(name)}>
              {name === "glitch" ? "Glitch of no class" : name.replaceAll("_", " ")}
            </div>
          ))}
        </div>
      </div>
    </Dialog>
  );
}
