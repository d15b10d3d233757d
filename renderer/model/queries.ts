import { QueryObserver, queryOptions } from "@tanstack/react-query";
import type {
  Comparison,
  ModelList,
  RetrainingState,
  TrainingInfo,
  TrainingOutcome,
} from "../../main/api/model/types.ts";
import type { JobInfo } from "../../main/api/types.ts";
import { answer, api, byId, queryClient } from "../common/api/client.ts";
import { jobsQuery } from "../common/controls/JobProgress.tsx";

const POLL_MS = 500;

export const modelsQuery = queryOptions({
  queryKey: ["models"],
  queryFn: (): Promise<ModelList> => answer(api.models.$get()),
});

export const backendQuery = queryOptions({
  queryKey: ["backend"],
  queryFn: () => answer(api.training.backend.$get()),
});

export const trainingQuery = queryOptions({
  queryKey: ["training"],
  async queryFn(): Promise<TrainingInfo | null> {
    const before = queryClient.getQueryData<TrainingInfo | null>(["training"]);
    const training = await answer(api.training.$get());
    // It may have been a command's, which is no job of this window.
    if (before?.status === "running" && !training) void refreshAll("training");
    return training;
  },
  refetchInterval: ({ state }) => (state.data?.status === "running" ? POLL_MS : false),
});

export const comparisonQuery = (runId: number, modelId: number, againstId: number | null) =>
  queryOptions({
    queryKey: ["run", runId, "comparison", modelId, againstId],
    queryFn(): Promise<Comparison> {
      const query = { model: String(modelId), against: againstId === null ? undefined : String(againstId) };
      return answer(api.runs[":id"].comparison.$get({ ...byId(runId), query }));
    },
  });

export const retrainingQuery = (runId: number) =>
  queryOptions({
    queryKey: ["run", runId, "retraining"],
    queryFn: (): Promise<RetrainingState> => answer(api.runs[":id"].retraining.$get(byId(runId))),
    // Labels are given in another view.
    refetchOnMount: "always",
  });

/** A new ranking changes nearly all that any view shows. */
function refreshAll(except?: string): Promise<void> {
  return queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== except });
}

/** Waits for a job's end, in whichever view the analyst then is, and reads everything anew. It throws if the job failed. */
export async function followJob(started: Promise<JobInfo>): Promise<void> {
  const { id } = await started;
  await Promise.all([jobsQuery, trainingQuery].map(({ queryKey }) => queryClient.invalidateQueries({ queryKey })));
  const observer = new QueryObserver(queryClient, { ...jobsQuery, refetchIntervalInBackground: true });
  const ended = await new Promise<JobInfo>((resolve) =>
    observer.subscribe(({ data }) => {
      const job = data?.find((own) => own.id === id);
      if (job && job.status !== "running") resolve(job);
    }),
  );
  observer.destroy();
  await refreshAll();
  if (ended.error !== null && ended.kind !== "train") throw new Error(ended.error);
}

/** Null if the training was cancelled or failed, which its own record then says. */
export async function followTraining(started: Promise<JobInfo>): Promise<TrainingOutcome | null> {
  await followJob(started);
  return answer(api.training.outcome.$get());
}
