import { queryOptions, useMutation } from "@tanstack/react-query";
import type { Result } from "../../core/analysis/result.ts";
import type { AnalysisSummary } from "../../main/api/result/analyses.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { navigate } from "../common/route.ts";

const POLL_MS = 500;

/** The one last asked for comes first. */
export const analysesQuery = queryOptions({
  queryKey: ["analyses"],
  queryFn: (): Promise<AnalysisSummary[]> => answer(api.analyses.$get()),
  refetchInterval: ({ state }) => (state.data?.some(({ status }) => status === "running") ? POLL_MS : false),
});

export const analysisResultQuery = ({ id, isBlind, status }: AnalysisSummary) =>
  queryOptions({
    queryKey: ["result", "of", id, isBlind, status],
    queryFn: ({ signal }): Promise<Result> => answer(api.analyses[":id"].result.$get(byId(id), { init: { signal } })),
  });

async function refresh(): Promise<void> {
  await Promise.all(["analyses", "runs", "jobs"].map((key) => queryClient.invalidateQueries({ queryKey: [key] })));
}

/** Analyses the workspace's data, and goes to Result. */
export function useAnalyse() {
  return useMutation({
    mutationFn: (json: { blind?: boolean }) => answer(api.analyses.$post({ json })),
    async onSuccess() {
      await refresh();
      navigate("#/result");
    },
  });
}

export function useSteering(id: number) {
  return useMutation({
    mutationFn: (action: "cancel" | "resume" | "unblind") => answer(api.analyses[":id"][action].$post(byId(id))),
    onSettled: refresh,
  });
}
