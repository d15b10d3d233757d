import { Check as CheckIcon, CircleHelp, Info, TriangleAlert } from "lucide-react";
import { useState } from "react";
import type { Check } from "../../../core/review/checks.ts";
import { plural } from "../../common/format.ts";
import { useKeys } from "../../common/keys.ts";
import { Explained } from "../../common/terms/Term.tsx";
import styles from "./VerdictPanel.module.css";

const OUTCOMES = {
  note: { icon: Info, tone: "accent", name: "Note" },
  warn: { icon: TriangleAlert, tone: "warning", name: "Warning" },
  pass: { icon: CheckIcon, tone: "good", name: "Passed" },
  unknown: { icon: CircleHelp, tone: "muted", name: "Not made" },
};

function List({ checks }: { checks: readonly Check[] }) {
  if (checks.length === 0) return null;
  return (
    <ul>
      {checks.map(({ name, outcome, reason }) => {
        const { icon: Icon, tone, name: outcomeName } = OUTCOMES[outcome];
        return (
          <li key={name}>
            <Icon size={14} color={`var(--${tone})`} role="img" aria-label={outcomeName} />
            <span>
              <b>{name}.</b> <Explained>{reason}</Explained>
            </span>
          </li>
        );
      })}
    </ul>
  );
}

/** What needs a look stands open; the rest is one key away. */
export function Checks({ checks }: { checks: readonly Check[] }) {
  const [isOpen, setIsOpen] = useState(false);
  useKeys({ h: () => setIsOpen(!isOpen) });
  const having = (outcome: Check["outcome"]) => checks.filter((check) => check.outcome === outcome);
  const [passed, notMade] = [having("pass"), having("unknown")];
  return (
    <section className={styles.checks} aria-label="Checks">
      <List checks={[...having("note"), ...having("warn")]} />
      <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
        <summary aria-keyshortcuts="h">
          {plural(passed.length, "check")} passed{notMade.length > 0 && `, ${notMade.length} not made`}
        </summary>
        <List checks={[...passed, ...notMade]} />
      </details>
    </section>
  );
}
