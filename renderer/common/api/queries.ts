import { queryOptions } from "@tanstack/react-query";
import type { DataOverview, NetworkSignificance, Run, RunSummary } from "../../../main/api/types.ts";
import { answer, api, byId, queryClient } from "./client.ts";
import { rememberWorkspace } from "./connection.ts";

const POLL_MS = 500;
const GROWING_RESULTS_MS = 3000;

export const workspaceQuery = queryOptions({
  queryKey: ["workspace"],
  async queryFn() {
    const workspace = await answer(api.workspace.$get());
    rememberWorkspace(workspace.path);
    return workspace;
  },
});

export const demoQuery = queryOptions({ queryKey: ["demo"], queryFn: () => answer(api.demo.$get()) });

export const dataQuery = queryOptions({
  queryKey: ["data"],
  queryFn: (): Promise<DataOverview> => answer(api.data.$get()),
});

export const runsQuery = queryOptions({
  queryKey: ["runs"],
  async queryFn(): Promise<RunSummary[]> {
    const before = queryClient.getQueryData<RunSummary[]>(["runs"]);
    const runs = await answer(api.runs.$get());
    for (const { id, status, modelId, isBlind } of runs) {
      // A command may have done it, of which the window hears nothing else.
      const old = before?.find((run) => run.id === id);
      const hasChanged = old?.status !== status || old.modelId !== modelId || old.isBlind !== isBlind;
      if (hasChanged) void queryClient.invalidateQueries({ queryKey: ["run", id] });
    }
    return runs;
  },
  refetchInterval: ({ state }) => (state.data?.some((run) => run.status === "running") ? POLL_MS : false),
});

/** A result of a run: read again while the run goes on, and when its status or ranking changes, or it is opened. */
export function runResultQuery<T>(
  run: RunSummary,
  name: string,
  queryFn: (request: { signal: AbortSignal }) => Promise<T>,
) {
  return queryOptions({
    queryKey: ["run", run.id, name],
    queryFn,
    refetchInterval: run.status === "running" ? GROWING_RESULTS_MS : false,
  });
}

export const runQuery = (run: RunSummary) =>
  runResultQuery<Run>(run, "details", () => answer(api.runs[":id"].$get(byId(run.id))));

export const significanceQuery = (run: RunSummary) =>
  runResultQuery<NetworkSignificance[]>(run, "significance", () =>
    answer(api.runs[":id"].significance.$get({ ...byId(run.id), query: {} })),
  );
