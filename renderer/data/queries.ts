import { queryOptions } from "@tanstack/react-query";
import type { DataWithFindings } from "../../main/api/data/data.ts";
import type { FetchState } from "../../main/api/data/fetch.ts";
import type { ListsOverview } from "../../main/api/data/segment-lists.ts";
import { answer, api, queryClient } from "../common/api/client.ts";

const POLL_MS = 400;

export const refreshData = () =>
  Promise.all(["data", "spectra", "lists"].map((key) => queryClient.invalidateQueries({ queryKey: [key] })));

export const overviewQuery = queryOptions({
  queryKey: ["data"],
  queryFn: (): Promise<DataWithFindings> => answer(api.data.$get()),
});

export const listsQuery = queryOptions({
  queryKey: ["lists"],
  queryFn: (): Promise<ListsOverview> => answer(api.lists.$get()),
});

export const fetchQuery = queryOptions({
  queryKey: ["fetch"],
  async queryFn(): Promise<FetchState | null> {
    const before = queryClient.getQueryData<FetchState | null>(["fetch"])?.job;
    const { latest } = await answer(api.fetch.$get());
    const isNews = latest?.job.id !== before?.id || latest?.job.status !== before?.status;
    if (isNews && latest?.job.status !== "running") void refreshData();
    return latest;
  },
  refetchInterval: ({ state }) => (state.data?.job.status === "running" ? POLL_MS : false),
});
