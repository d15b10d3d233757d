import { useQuery } from "@tanstack/react-query";
import { BookOpen, GraduationCap, X } from "lucide-react";
import { useState } from "react";
import { dataQuery, demoQuery, runsQuery } from "../common/api/queries.ts";
import { Button, LinkButton } from "../common/controls/controls.tsx";
import { Term } from "../common/terms/Term.tsx";
import { openGuide } from "../guide/FieldGuide.tsx";
import { useResultRunIds } from "../review/use-result-runs.ts";
import styles from "./Introduction.module.css";

const STEPS = [
  { view: "data", text: "Give it strain of two or three detectors" },
  { view: "result", text: "Press Analyse, and read the answer" },
  { view: "review", text: "Vet the best candidates, and save the report" },
];

/** What Flyby does and what to do next, on the first screens of the demo and of a workspace that had no run. */
export function Introduction({ view }: { view: string | undefined }) {
  const [isDismissed, setIsDismissed] = useState(false);
  const isDemo = useQuery(demoQuery).data?.isDemo;
  const hasNoRun = useQuery(runsQuery).data?.length === 0;
  const [beganEmpty, setBeganEmpty] = useState(false);
  if (hasNoRun && !beganEmpty) setBeganEmpty(true);
  const hasResult = Boolean(useResultRunIds()?.length);
  const hasFiles = Boolean(useQuery({ ...dataQuery, enabled: hasNoRun }).data?.files.length);
  if (isDismissed || !(isDemo || beganEmpty) || (view !== "data" && view !== "result")) return null;
  const next = hasResult ? 2 : hasFiles || !hasNoRun ? 1 : 0;
  return (
    <aside className={styles.introduction} aria-label="Getting started">
      <div>
        <p>
          <b>Flyby searches LIGO and Virgo data for black holes that pass each other.</b> It says whether there is such
          a <Term of="flyBy" /> in your data, and if not, how rare they are.
        </p>
        <ol>
          {STEPS.map(({ view: target, text }, i) => (
            <li key={target} aria-current={i === next ? "step" : undefined}>
              {i === next && target !== view ? <a href={`#/${target}`}>{text}</a> : text}
            </li>
          ))}
        </ol>
      </div>
      <Button icon={BookOpen} aria-keyshortcuts="/" onClick={() => openGuide()}>
        Field guide
      </Button>
      <LinkButton icon={GraduationCap} href="#/practice">
        Practise
      </LinkButton>
      <Button look="quiet" icon={X} aria-label="Hide the introduction" onClick={() => setIsDismissed(true)} />
    </aside>
  );
}
