import { useQuery } from "@tanstack/react-query";
import { BookMarked, Clock, Keyboard, LayoutGrid } from "lucide-react";
import { type ComponentProps, useEffect, useState } from "react";
import { runsQuery } from "../common/api/queries.ts";
import { Button } from "../common/controls/controls.tsx";
import { View } from "../common/controls/layout.tsx";
import { Loaded } from "../common/controls/states.tsx";
import { formatDuration } from "../common/format.ts";
import { useKeys } from "../common/keys.ts";
import type { ViewProps } from "../common/route.ts";
import { RunPicker, RunView } from "../record/RunView.tsx";
import styles from "./Desk.module.css";
import { Desk, type DeskDialog } from "./Desk.tsx";
import { CatalogsDialog } from "./dialogs/CatalogsDialog.tsx";
import { KeysDialog } from "./dialogs/KeysDialog.tsx";
import { news, say } from "./news.ts";
import { resultQueueQuery } from "./queries.ts";
import { adjust, settings } from "./settings.ts";
import { useResultRunIds } from "./use-result-runs.ts";

function Actions({ onDialog }: { onDialog: (dialog: DeskDialog) => void }) {
  const { isSheet } = settings.useValue();
  const { text, isSaved } = news.useValue();
  const toggleSheet = () => adjust({ isSheet: !isSheet });
  useKeys({ c: toggleSheet, t: () => onDialog("jump"), "?": () => onDialog("keys") });
  useEffect(() => () => say(""), []);
  return (
    <>
      <p className={styles.news} role="status" data-saved={isSaved} title={text}>
        {text}
      </p>
      <Button icon={LayoutGrid} aria-keyshortcuts="c" aria-pressed={isSheet} onClick={toggleSheet}>
        Sheet<kbd aria-hidden>C</kbd>
      </Button>
      <Button icon={Clock} aria-keyshortcuts="t" onClick={() => onDialog("jump")}>
        Jump<kbd aria-hidden>T</kbd>
      </Button>
      <Button icon={Keyboard} aria-keyshortcuts="?" onClick={() => onDialog("keys")}>
        Keys<kbd aria-hidden>?</kbd>
      </Button>
      <Button icon={BookMarked} aria-label="Known events and glitches" onClick={() => onDialog("catalogs")} />
    </>
  );
}

const RESULT_CHOICE = ["result", "Result · both engines"] as const;

type ResultProps = Omit<ComponentProps<typeof Desk>, "run" | "result"> & { runIds: number[] };

/** Result's one list, across the runs of the latest analysis. */
function ResultReview({ runIds, ...desk }: ResultProps) {
  const result = useQuery(resultQueueQuery);
  const runId = result.data?.rows.find(({ key }) => key === desk.place)?.candidate?.runId ?? runIds.at(-1);
  const run = useQuery(runsQuery).data?.find(({ id }) => id === runId);
  return (
    <View
      title="Review"
      summary={run && `${formatDuration(run.searchedSeconds)} searched`}
      actions={
        <>
          <Actions onDialog={desk.onDialog} />
          <RunPicker path="review" value="result" first={RESULT_CHOICE} />
        </>
      }
    >
      <Loaded query={result}>{() => run && <Desk run={run} result={result} {...desk} />}</Loaded>
    </View>
  );
}

export function ReviewView({ params: [runId, place] }: ViewProps) {
  const [dialog, setDialog] = useState<DeskDialog>();
  const close = () => setDialog(undefined);
  const desk = { place, dialog, onDialog: setDialog };
  const resultRunIds = useResultRunIds();
  const latestId = useQuery(runsQuery).data?.[0]?.id;
  // Neither a key nor a glance may fall on one queue before the other takes its place.
  if (!resultRunIds) return null;
  const hasResult = resultRunIds.length > 0;
  const isOfResult = runId === undefined ? hasResult && resultRunIds.includes(latestId!) : runId === "result";
  return (
    <>
      {isOfResult ? (
        <ResultReview runIds={resultRunIds} {...desk} />
      ) : (
        <RunView
          title="Review"
          path="review"
          runId={runId}
          actions={<Actions onDialog={setDialog} />}
          first={hasResult ? RESULT_CHOICE : undefined}
        >
          {(run) => <Desk run={run} {...desk} />}
        </RunView>
      )}
      {dialog === "keys" && <KeysDialog onClose={close} />}
      {dialog === "catalogs" && <CatalogsDialog onClose={close} />}
    </>
  );
}
