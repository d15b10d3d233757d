import type { Query } from "@tanstack/react-query";
import type { LabelChanged } from "../../main/api/review/types.ts";
import { queryClient } from "../common/api/client.ts";
import type { LabelledQueue } from "./queries.ts";

/** Review's own queries of a run: no label changes them, or they are mended in place. */
const MENDED_OR_UNTOUCHED = new Set<unknown>(["queue", "subject", "curve", "model input", "engines", "fits"]);

const isQueue = ({ queryKey: [, , name] }: Query) => name === "queue";

function countsLabels({ queryKey: [kind, , name] }: Query): boolean {
  return (kind === "result" || kind === "run") && !MENDED_OR_UNTOUCHED.has(name);
}

/** Brings all that the window holds in line with labels that the workspace has just taken. */
export function showLabels(runId: number, changed: readonly LabelChanged[]): void {
  // A label holds for every run of the data. What is out of sight is dropped, so that it never shows stale.
  queryClient.removeQueries({ type: "inactive", predicate: (query) => countsLabels(query) || isQueue(query) });
  void queryClient.invalidateQueries({ predicate: countsLabels });

  const labels = changed.map(({ key, after }) => [key, after.label] as const);
  queryClient.setQueriesData<LabelledQueue>(
    { predicate: isQueue },
    (queue) => queue && { ...queue, relabelled: new Map([...queue.relabelled, ...labels]) },
  );
  // A list on its way was read before this label, and a bare time's label may hold for a trigger beside it.
  const isBareTime = changed.some(({ key }) => key.startsWith("at-"));
  // Of the labels, only Merger changes a candidate's kind and p_astro.
  const isOfMerger = changed.some(({ before, after }) => before.label === "merger" || after.label === "merger");
  const isOutdated = ({ queryKey: [kind, id], state }: Query) =>
    isBareTime || state.fetchStatus !== "idle" || (kind === "result" ? isOfMerger : id !== runId);
  void queryClient.invalidateQueries({ predicate: (query) => isQueue(query) && isOutdated(query) });

  const keys = new Set<unknown>(changed.map(({ key }) => key));
  void queryClient.invalidateQueries({
    predicate: ({ queryKey: [, run, name, key] }) => name === "subject" && (run !== runId || keys.has(key)),
  });
}
