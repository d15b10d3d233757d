import { BookMarked, Clock, Keyboard, LayoutGrid } from "lucide-react";
import { useEffect, useState } from "react";
import { Button } from "../common/controls/controls.tsx";
import { useKeys } from "../common/keys.ts";
import type { ViewProps } from "../common/route.ts";
import { RunView } from "../record/RunView.tsx";
import styles from "./Desk.module.css";
import { Desk, type DeskDialog } from "./Desk.tsx";
import { CatalogsDialog } from "./dialogs/CatalogsDialog.tsx";
import { KeysDialog } from "./dialogs/KeysDialog.tsx";
import { news, say } from "./news.ts";
import { adjust, settings } from "./settings.ts";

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

export function ReviewView({ params: [runId, place] }: ViewProps) {
  const [dialog, setDialog] = useState<DeskDialog>();
  const close = () => setDialog(undefined);
  return (
    <>
      <RunView title="Review" path="review" runId={runId} actions={<Actions onDialog={setDialog} />}>
        {(run) => <Desk run={run} place={place} dialog={dialog} onDialog={setDialog} />}
      </RunView>
      {dialog === "keys" && <KeysDialog onClose={close} />}
      {dialog === "catalogs" && <CatalogsDialog onClose={close} />}
    </>
  );
}
