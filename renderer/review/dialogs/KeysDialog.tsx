import { Fragment } from "react";
import { Dialog } from "../../common/controls/layout.tsx";
import styles from "./dialogs.module.css";

const GROUPS: Record<string, [keys: string, action: string][]> = {
  Label: [
    ["S M G N U", "Fly-by, merger, glitch, noise, unsure"],
    ["⇧G", "A glitch's class and detector"],
    ["X", "Clear the label"],
    ["W", "Write a note"],
    ["Z Y", "Undo, redo"],
    ["H", "Show every check"],
    ["F", "Follow up"],
    ["R", "Reveal a simulation's truth"],
    ["/", "The field guide"],
  ],
  Queue: [
    ["J K ↓ ↑", "Next, previous"],
    ["⇧J ⇧K", "Next, previous unlabelled"],
    ["PgDn PgUp", "Ten on, ten back"],
    ["Home End", "First, last"],
    ["O", "Order"],
    ["V", "Filter"],
    ["A", "Result, candidates, background, missed"],
    ["T", "Jump to a time or an event"],
  ],
  Evidence: [
    ["1 2 3 4", "Span of 0.5, 1, 2, 4 s"],
    ["+ −", "Zoom (or the wheel)"],
    [", .", "Earlier, later (or drag)"],
    ["⇧← ⇧→ ⇧↑ ⇧↓", "Move the cursor"],
    ["Q E", "Q, colour range"],
    ["B I", "Band-pass, invert H1"],
    ["D", "Strain, template, lags, spectrum, classifier"],
    ["P ⇧P", "Listen, listen 400 Hz higher"],
  ],
  "Contact sheet": [
    ["C", "Open or close it"],
    ["L", "More like this one"],
    ["Space", "Select, and move on"],
    ["⇧← ⇧→ ⇧↑ ⇧↓", "Extend the selection"],
    ["Ctrl+A", "Select the page"],
    ["PgDn PgUp", "Turn the page"],
    ["Enter", "Open the trigger"],
    ["Esc", "Drop the selection, then the likeness"],
  ],
};

export function KeysDialog({ onClose }: { onClose: () => void }) {
  return (
    <Dialog
      title="Keys"
      description="A label moves on to the next unlabelled trigger. With Shift, a key that steps through choices steps back. Esc leaves a field or a menu."
      width={860}
      onClose={onClose}
    >
      <div className={styles.keys}>
        {Object.entries(GROUPS).map(([title, rows]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {rows.map(([keys, action]) => (
                <Fragment key={keys}>
                  <dt>
                    {keys.split(" ").map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{action}</dd>
                </Fragment>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
