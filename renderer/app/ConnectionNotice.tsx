import { useQuery } from "@tanstack/react-query";
import { useConnection } from "../common/api/connection.ts";
import { workspaceQuery } from "../common/api/queries.ts";
import { Notice } from "../common/controls/states.tsx";
import { plural } from "../common/format.ts";
import { failures, useUnsaved } from "../review/labelling.ts";
import styles from "./App.module.css";

function Lost({ isOtherWorkspace }: { isOtherWorkspace: boolean }) {
  const path = useQuery(workspaceQuery).data?.path;
  const unsaved = useUnsaved();
  return (
    <Notice tone="danger">
      <b>{isOtherWorkspace ? "Another workspace answers at this address." : "The connection to Flyby is lost."}</b>{" "}
      {unsaved.length > 0
        ? `${plural(unsaved.length, "change")} will be saved when it is back: keep this window open.`
        : "Labels and notes are kept, and saved when it is back."}{" "}
      If Flyby was stopped, start it again with{" "}
      <code>
        --port {location.port}
        {path && ` --workspace ${path}`}
      </code>{" "}
      and open the address that it prints in another tab.
    </Notice>
  );
}

/** Over every view, since the analyst may have moved on from what is not saved. */
export function ConnectionNotice() {
  const connection = useConnection();
  const failed = failures.useValue();
  return (
    <aside className={styles.notices} aria-label="Connection">
      {connection !== "connected" && <Lost isOtherWorkspace={connection === "other workspace"} />}
      {failed.length > 0 && (
        <Notice tone="danger" onDismiss={() => failures.set([])}>
          {failed.join("\n")}
        </Notice>
      )}
    </aside>
  );
}
