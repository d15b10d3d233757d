import { useQuery } from "@tanstack/react-query";
import { Eraser, Redo2, Undo2 } from "lucide-react";
import { memo, type ReactNode, useEffect, useRef } from "react";
import type { Candidate } from "../../../core/analysis/result.ts";
import { verdictOf } from "../../../core/classifier/label-classes.ts";
import type { Source } from "../../../core/review/subject.ts";
import type { LabelState, SubjectDetails } from "../../../main/api/review/types.ts";
import type { RunSummary, Trigger } from "../../../main/api/types.ts";
import { useConnection } from "../../common/api/connection.ts";
import { runsQuery } from "../../common/api/queries.ts";
import { LabelBadge } from "../../common/controls/badges.tsx";
import { Badge, Button } from "../../common/controls/controls.tsx";
import { Muted, Panel } from "../../common/controls/layout.tsx";
import { FarChart } from "../../common/plots/FarChart.tsx";
import { useEdits, useUnsaved } from "../labelling.ts";
import { labelInWords } from "../news.ts";
import { curveQuery } from "../queries.ts";
import type { Judging } from "../use-judging.ts";
import { useSettled } from "../use-settled.ts";
import { checksOfStrain, type Shown } from "../use-subject.ts";
import { CandidateFigures, KindFigures } from "./CandidateFigures.tsx";
import { Checks } from "./Checks.tsx";
import { History } from "./History.tsx";
import { Note } from "./Note.tsx";
import { SubjectHeading } from "./SubjectHeading.tsx";
import { TriggerFigures } from "./TriggerFigures.tsx";
import { TruthPanel } from "./TruthPanel.tsx";
import { VerdictButtons } from "./VerdictButtons.tsx";
import styles from "./VerdictPanel.module.css";

function PlaceOnCurve({ run, trigger }: { run: RunSummary; trigger: Trigger }) {
  const marked = useSettled(trigger);
  const significance = useQuery(curveQuery(run)).data?.find(({ network }) => network === marked.network);
  if (!significance?.curve.length || marked.runId !== run.id) return null;
  return (
    <div className={styles.curve}>
      <FarChart significance={significance} marked={marked} />
    </div>
  );
}

type Props = {
  run: RunSummary;
  desk: string;
  source: Source;
  subjectKey: string;
  /** In Result's queue. */
  candidate: Candidate | undefined;
  /** While `isStale` it is the last subject's, if there was one. */
  details: SubjectDetails | undefined;
  isStale: boolean;
  shown: Shown | undefined;
  judging: Judging;
  onChooseClass: () => void;
  /** What else can be done with a trigger. */
  children: ReactNode;
};

const Findings = memo(
  ({ run, details, shown, candidate }: Pick<Props, "run" | "shown" | "candidate"> & { details: SubjectDetails }) => {
    const { source, trigger, history } = details;
    const figures = trigger && (
      <TriggerFigures trigger={trigger} isSlid={source !== "candidates"} isInResult={candidate !== undefined}>
        {source === "candidates" && !candidate && <KindFigures run={run} subjectKey={details.key} />}
      </TriggerFigures>
    );
    return (
      <>
        <SubjectHeading details={details} />
        {candidate ? <CandidateFigures candidate={candidate} /> : figures}
        <Checks checks={[...details.checks, ...(shown ? checksOfStrain(shown) : [])]} />
        {candidate && (
          <>
            <h3>
              Its trigger in <a href={`#/review/${run.id}/${details.key}`}>run {run.id}</a> ({run.settings.engine})
              alone
            </h3>
            {figures}
          </>
        )}
        {trigger && source === "candidates" && run.simulation !== null && <TruthPanel triggerId={trigger.id} />}
        {trigger && <PlaceOnCurve run={run} trigger={trigger} />}
        <History history={history} />
      </>
    );
  },
);

function LabelStatus({ subjectKey, saved }: { subjectKey: string; saved: Partial<LabelState> | undefined }) {
  const isConnected = useConnection() === "connected";
  const waiting = useUnsaved()
    .flat()
    .filter(({ key }) => key === subjectKey);
  if (waiting.length > 0) {
    const change = waiting.findLast(({ label }) => label !== undefined);
    if (isConnected) return <Muted>Saving…</Muted>;
    return <Badge tone="warning">{change ? `Not saved yet: ${labelInWords(change)}` : "Not saved yet"}</Badge>;
  }
  if (!saved) return null;
  if (!saved.label) return <Muted>Not labelled</Muted>;
  return (
    <>
      <LabelBadge label={saved.label} />
      {saved.detector && <Muted> in {saved.detector}</Muted>}
    </>
  );
}

export function VerdictPanel(props: Props) {
  const { run, desk, source, subjectKey, details, isStale, shown, judging, onChooseClass, children } = props;
  const saved: Partial<LabelState> | undefined = isStale ? undefined : (details?.history[0] ?? {});
  const detailsRun = useQuery(runsQuery).data?.find(({ id }) => id === details?.trigger?.runId) ?? run;
  const { done, undone } = useEdits(desk);
  const findings = useRef<HTMLDivElement>(null);
  useEffect(() => void findings.current?.scrollTo(0, 0), [subjectKey]);
  return (
    <Panel
      title="Verdict"
      actions={
        source !== "missed" && (
          <span role="status">
            <LabelStatus subjectKey={subjectKey} saved={saved} />
          </span>
        )
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, by keyboard too */}
      <div ref={findings} className={styles.findings} aria-busy={isStale} tabIndex={0}>
        {details && <Findings run={detailsRun} details={details} shown={shown} candidate={props.candidate} />}
      </div>
      {source !== "missed" && (
        <div className={styles.verdict}>
          <VerdictButtons
            chosen={saved?.label ? verdictOf(saved.label) : null}
            isDisabled={(verdict) => verdict === "signal" && source === "background"}
            onChoose={(label) => judging.judge({ label })}
          >
            <Button aria-keyshortcuts="Shift+G" title="A glitch's class and detector" onClick={onChooseClass}>
              Class<kbd aria-hidden>⇧g</kbd>
            </Button>
          </VerdictButtons>
          <Note
            key={subjectKey}
            subjectKey={subjectKey}
            saved={saved && (saved.note ?? "")}
            onSave={judging.annotate}
          />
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
