import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import { Images, Microscope, Undo2 } from "lucide-react";
import { useEffect, useLayoutEffect, useState } from "react";
import { SOURCES, type Source } from "../../core/review/subject.ts";
import type { QueueRow } from "../../main/api/review/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { useConnection } from "../common/api/connection.ts";
import { runsQuery } from "../common/api/queries.ts";
import { Button } from "../common/controls/controls.tsx";
import { Panel, Row, Split } from "../common/controls/layout.tsx";
import { Loaded, Notice } from "../common/controls/states.tsx";
import { useKeys } from "../common/keys.ts";
import { navigate } from "../common/route.ts";
import { useTypeAhead } from "../common/type-ahead.ts";
import { FollowupPanel } from "../followup/FollowupPanel.tsx";
import { ClassDialog } from "./dialogs/ClassDialog.tsx";
import { JumpDialog } from "./dialogs/JumpDialog.tsx";
import { SubjectEvidence } from "./evidence/SubjectEvidence.tsx";
import { NothingOpen } from "./NothingOpen.tsx";
import { say } from "./news.ts";
import type { LabelledQueue } from "./queries.ts";
import { ContactSheet } from "./queue/ContactSheet.tsx";
import { Queue } from "./queue/Queue.tsx";
import { useQueue } from "./queue/use-queue.ts";
import { adjust, settings } from "./settings.ts";
import { useJudging } from "./use-judging.ts";
import { usePreparedSubject, useSubject } from "./use-subject.ts";
import { VerdictPanel } from "./verdict/VerdictPanel.tsx";

const PAGE_ROWS = 10;

/** These act on a subject's figures or strain. Moving on and labelling need only its place in the queue. */
const needsEvidence = ({ key, shiftKey }: KeyboardEvent) =>
  /^[frpihdqb1-4+=,.-]$/i.test(key) || (shiftKey && key.startsWith("Arrow"));

/** Where the analyst was in each ranking, for the way back from another view. */
const lastKeys = new Map<string, string>();

export type DeskDialog = "class" | "jump" | "keys" | "catalogs";

type Props = {
  /** In Result's queue, that of the open candidate. */
  run: RunSummary;
  /** Result's queue, in place of the run's own. */
  result?: UseQueryResult<LabelledQueue>;
  /** The address's last part: a subject's key, or a source for the top of that queue. */
  place: string | undefined;
  dialog: DeskDialog | undefined;
  onDialog: (dialog: DeskDialog | undefined) => void;
};

export function Desk({ run, result, place, dialog, onDialog }: Props) {
  const { isSheet } = settings.useValue();
  const desk = result ? "result" : String(run.id);
  const ranking = result ? `result ${result.data?.rows[0]?.key}` : `${run.id} ${run.modelId}`;
  const namedSource = SOURCES.find((source) => source === place);
  const key = namedSource ? undefined : place;
  const { detailsState, evidenceState, details, shown, lastDetails, lastShown } = useSubject(run, key);
  const [lastSource, setLastSource] = useState<Source>("candidates");
  const source = result ? "candidates" : (namedSource ?? details?.source ?? lastSource);
  const [selected, setSelected] = useState<QueueRow[]>([]);
  if (source !== lastSource) setLastSource(source);
  // No label may fall on a selection that is out of sight.
  if (selected.length > 0 && (source !== lastSource || key === undefined || !isSheet)) setSelected([]);

  const queue = useQueue(run, source, details?.key ?? key, result);
  const open = (to: string | undefined) => to && navigate(`#/review/${desk}/${to}`, { replace: true });
  const chooseClass = () => source !== "missed" && key && onDialog("class");
  const subject = queue.current ?? (details && { ...details, label: details.history[0]?.label ?? undefined });
  const judging = useJudging({
    desk,
    runId: run.id,
    source,
    queue,
    subject,
    selection: selected,
    onSelect: setSelected,
    onOpen: open,
    onChooseClass: chooseClass,
  });
  // The one that a label leads to; among labelled ones, the one below.
  const next = queue.nextToVet(1) ?? queue.step(1);
  const nextRun = useQuery(runsQuery).data?.find(({ id }) => id === next?.candidate?.runId) ?? run;
  usePreparedSubject(nextRun, (shown || evidenceState.error) && !isSheet ? next?.key : undefined);

  // With the subject in the address, it stays put when a run that is going on reorders the queue.
  const start = key === undefined ? ((place ? undefined : lastKeys.get(ranking)) ?? queue.rows[0]?.key) : undefined;
  useLayoutEffect(() => void open(start));
  useEffect(() => void (details && lastKeys.set(ranking, details.key)), [ranking, details]);

  function showAlike() {
    if (result) return say("Likeness compares within one run: A leads to its queue.");
    if (!queue.current || source === "missed") return;
    queue.setExample({ key: queue.current.key, gps: queue.current.gps, source });
    adjust({ isSheet: true });
  }
  const [followedId, setFollowedId] = useState<number>();
  const followUp = () => {
    // The key of a candidate is its trigger's number, so the button need not wait for the rest.
    const triggerId = source === "candidates" && Number(subject?.key);
    if (triggerId) setFollowedId(triggerId);
    else say("Only a candidate can be followed up.");
  };
  const move = (steps: number) => () => open(queue.step(steps)?.key);
  const toUnlabelled = (steps: number) => () => open(queue.step(steps, (row) => queue.labelOf(row) === null)?.key);
  const arrows = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, PageDown: PAGE_ROWS, PageUp: -PAGE_ROWS };
  useKeys({
    // The sheet has its own use for these, and Shift with an arrow is the evidence's cursor.
    ...(!isSheet && Object.fromEntries(Object.entries(arrows).map(([name, steps]) => [name, move(steps)]))),
    j: move(1),
    k: move(-1),
    "shift+j": toUnlabelled(1),
    "shift+k": toUnlabelled(-1),
    Home: () => open(queue.rows[0]?.key),
    End: () => open(queue.rows.at(-1)?.key),
    l: showAlike,
    f: followUp,
    Escape() {
      if (selected.length > 0) setSelected([]);
      else if (queue.likeOf) queue.setExample(undefined);
      else adjust({ isSheet: false });
    },
  });

  const isConnected = useConnection() === "connected";
  const isReading = key === undefined ? queue.query.isPending || start !== undefined : !shown;
  const isLoading = isConnected && isReading && !detailsState.error && !evidenceState.error;
  useTypeAhead(isLoading, (event) =>
    subject
      ? needsEvidence(event) && !(isSheet && event.key.length > 1)
      : /^[a-z]$/i.test(event.key) || needsEvidence(event),
  );

  const { replacement } = judging;
  const isOpen = key !== undefined && !(detailsState.error && !details);
  return (
    <>
      {replacement && (
        <Notice tone="warning" onDismiss={judging.dismissReplacement}>
          <Row>
            {replacement.text}
            <Button look="quiet" icon={Undo2} onClick={() => judging.revisit("undo", replacement.edit)}>
              Put it back
            </Button>
          </Row>
        </Notice>
      )}
      <Split columns="clamp(232px, 15vw, 280px) minmax(0, 1fr) clamp(276px, 18vw, 340px)">
        <Queue run={run} source={source} queue={queue} onOpen={open} />
        {!isOpen && !start && (
          <NothingOpen run={run} source={source} queue={queue} error={key ? detailsState.error : null} onOpen={open} />
        )}
        {isOpen &&
          (isSheet ? (
            <ContactSheet runId={run.id} queue={queue} selection={selected} onSelect={setSelected} onOpen={open} />
          ) : lastShown && (shown || !evidenceState.error) ? (
            <SubjectEvidence shown={lastShown} isStale={!shown} />
          ) : (
            <Panel title="Evidence">
              <Loaded query={evidenceState}>{() => null}</Loaded>
            </Panel>
          ))}
        {isOpen && (
          <VerdictPanel
            run={run}
            desk={desk}
            source={source}
            subjectKey={key}
            candidate={queue.current?.candidate}
            details={lastDetails}
            isStale={!details}
            shown={shown}
            judging={judging}
            onChooseClass={chooseClass}
          >
            <Button
              look="quiet"
              icon={Images}
              aria-keyshortcuts="l"
              title="More like this"
              disabled={!queue.current}
              onClick={showAlike}
            >
              Alike
            </Button>
            <Button
              look="quiet"
              icon={Microscope}
              aria-keyshortcuts="f"
              disabled={source !== "candidates" || !lastDetails?.trigger}
              onClick={followUp}
            >
              Follow up
            </Button>
          </VerdictPanel>
        )}
      </Split>
      {followedId && <FollowupPanel triggerId={followedId} onClose={() => setFollowedId(undefined)} />}
      {dialog === "jump" && <JumpDialog run={run} onClose={() => onDialog(undefined)} />}
      {dialog === "class" && (
        <ClassDialog
          networks={(selected.length > 0 ? selected : [details ?? queue.current]).flatMap((row) => row?.network ?? [])}
          onChoose={judging.judge}
          onClose={() => onDialog(undefined)}
        />
      )}
    </>
  );
}
