import { useQuery } from "@tanstack/react-query";
import { Eraser, Redo2, Undo2 } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { VERDICTS, verdictOf } from "../../../core/classifier/label-classes.ts";
import type { SubjectDetails } from "../../../main/api/review/types.ts";
import type { RunSummary, Trigger } from "../../../main/api/types.ts";
import { significanceQuery } from "../../common/api/queries.ts";
import { LabelBadge } from "../../common/controls/badges.tsx";
import { Button } from "../../common/controls/controls.tsx";
import { Muted, Panel } from "../../common/controls/layout.tsx";
import { TruthPanel } from "../../common/controls/TruthPanel.tsx";
import { FarChart } from "../../common/plots/FarChart.tsx";
import { unsavedCount, useEdits } from "../labelling.ts";
import type { Judging } from "../use-judging.ts";
import { useSettled } from "../use-settled.ts";
import { checksOfStrain, type Shown } from "../use-subject.ts";
import { Checks } from "./Checks.tsx";
import { History } from "./History.tsx";
import { Note } from "./Note.tsx";
import { SubjectHeading } from "./SubjectHeading.tsx";
import { TriggerFigures } from "./TriggerFigures.tsx";
import styles from "./VerdictPanel.module.css";

function PlaceOnCurve({ run, trigger }: { run: RunSummary; trigger: Trigger }) {
  const marked = useSettled(trigger);
  const significance = useQuery(significanceQuery(run)).data?.find(({ network }) => network === marked.network);
  if (!significance?.curve.length) return null;
  return (
    <div className={styles.curve}>
      <FarChart significance={significance} marked={marked} />
    </div>
  );
}

type Props = {
  run: RunSummary;
  subjectKey: string;
  /** While `isStale` it is the last subject's. */
  dossier: SubjectDetails;
  isStale: boolean;
  shown: Shown | undefined;
  judging: Judging;
  onChooseClass: () => void;
  /** What else can be done with a trigger. */
  children: ReactNode;
};

export function VerdictPanel({ run, subjectKey, dossier, isStale, shown, judging, onChooseClass, children }: Props) {
  const { source, trigger, history } = dossier;
  const { label = null, detector = null, note = null } = (isStale ? undefined : history[0]) ?? {};
  const isSaving = unsavedCount.useValue() > 0;
  const { done, undone } = useEdits(run.id);
  const findings = useRef<HTMLDivElement>(null);
  useEffect(() => void findings.current?.scrollTo(0, 0), [subjectKey]);
  const state = label ? <LabelBadge label={label} /> : <Muted>Not labelled</Muted>;
  return (
    <Panel
      title="Verdict"
      actions={
        source !== "missed" && (
          <span role="status">
            {isSaving ? <Muted>Saving…</Muted> : !isStale && state}
            {!isSaving && detector && <Muted> in {detector}</Muted>}
          </span>
        )
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, by keyboard too */}
      <div ref={findings} className={styles.findings} aria-busy={isStale} tabIndex={0}>
        <SubjectHeading dossier={dossier} />
        {trigger && <TriggerFigures trigger={trigger} isSlid={source !== "candidates"} />}
        <Checks checks={[...dossier.checks, ...(shown ? checksOfStrain(shown) : [])]} />
        {trigger && source === "candidates" && run.simulation !== null && <TruthPanel triggerId={trigger.id} />}
        {trigger && <PlaceOnCurve run={run} trigger={trigger} />}
        <History history={history} />
      </div>
      {source !== "missed" && (
        <div className={styles.verdict}>
          <div className={styles.labels}>
            {VERDICTS.map((verdict) => (
              <Button
                key={verdict}
                aria-keyshortcuts={verdict[0]}
                aria-pressed={label !== null && verdictOf(label) === verdict}
                disabled={verdict === "signal" && source === "background"}
                onClick={() => judging.judge({ label: verdict })}
              >
                {verdict}
                <kbd aria-hidden>{verdict[0]}</kbd>
              </Button>
            ))}
            <Button aria-keyshortcuts="Shift+G" title="A glitch's class and detector" onClick={onChooseClass}>
              class<kbd aria-hidden>⇧g</kbd>
            </Button>
          </div>
          <Note key={subjectKey} saved={note ?? ""} isSaving={isSaving} onSave={judging.annotate} />
          <div className={styles.tools}>
            <Button
              look="quiet"
              icon={Undo2}
              aria-label="Undo"
              disabled={done.length === 0}
              onClick={() => judging.revisit("undo")}
            />
            <Button
              look="quiet"
              icon={Redo2}
              aria-label="Redo"
              disabled={undone.length === 0}
              onClick={() => judging.revisit("redo")}
            />
            <Button look="quiet" icon={Eraser} aria-label="Clear the label" onClick={judging.clear} />
            {children}
          </div>
        </div>
      )}
    </Panel>
  );
}
