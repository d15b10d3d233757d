import { useQuery } from "@tanstack/react-query";
import { Play } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import type { RunSummary } from "../../main/api/types.ts";
import { runsQuery } from "../common/api/queries.ts";
import { LinkButton, Select } from "../common/controls/controls.tsx";
import { View } from "../common/controls/layout.tsx";
import { Empty, Loaded, Notice } from "../common/controls/states.tsx";
import { formatDuration, plural } from "../common/format.ts";
import { navigate } from "../common/route.ts";
import { RecordActions } from "./RecordActions.tsx";

type Props = {
  title: string;
  path: string;
  runId: string | undefined;
  actions?: ReactNode;
  /** A choice of the menu above the runs, and its part of the address. */
  first?: readonly [part: string, text: string];
  children: (run: RunSummary) => ReactNode;
};

export function RunPicker({ path, value, first }: Pick<Props, "path" | "first"> & { value: string }) {
  const runs = (useQuery(runsQuery).data ?? []).map(({ id, settings, isBlind, zeroLagTriggers }) => {
    const count = isBlind ? "blind" : plural(zeroLagTriggers, "trigger");
    return [String(id), `Run ${id} · ${settings.engine} · ${count}`] as const;
  });
  return (
    <Select
      label="Run"
      value={value}
      options={first ? [first, ...runs] : runs}
      onChange={(to) => navigate(`#/${path}/${to}`)}
    />
  );
}

/** The frame of a view of one run, at #/path/runId: the run named, else the latest, with a menu of the others. */
export function RunView({ title, path, runId, actions, first, children }: Props) {
  const query = useQuery(runsQuery);
  const runs = query.data ?? [];
  const run = runId === undefined ? runs[0] : runs.find(({ id }) => String(id) === runId);
  return (
    <View
      title={title}
      summary={
        run &&
        `${formatDuration(run.searchedSeconds)} searched · ${run.backgroundSeconds > 0 ? `${formatDuration(run.backgroundSeconds)} of` : "no"} time slides`
      }
      actions={
        run && (
          <>
            {actions}
            <RecordActions run={run} />
            <RunPicker path={path} value={String(run.id)} first={first} />
          </>
        )
      }
    >
      {run && run.status !== "finished" && (
        <Notice tone="warning">
          This run is not complete ({run.status}): these results are of {run.progress.doneChunks} of its{" "}
          {plural(run.progress.totalChunks, "chunk")}.
        </Notice>
      )}
      <Loaded query={query}>
        {() =>
          run ? (
            <Fragment key={run.id}>{children(run)}</Fragment>
          ) : (
            <Empty
              icon={Play}
              title={runId ? `There is no run ${runId}` : "Nothing has been searched yet"}
              action={
                <LinkButton look="primary" href={runId ? "#/runs" : "#/result"}>
                  {runId ? "Go to Runs" : "Go to Result"}
                </LinkButton>
              }
            >
              An analysis, or a single run, fills this view.
            </Empty>
          )
        }
      </Loaded>
    </View>
  );
}
