import { queryOptions } from "@tanstack/react-query";
import type { InferResponseType } from "hono/client";
import type { WaveformName } from "../../core/waveform/models.ts";
import { answer, api, byId } from "../common/api/client.ts";

const route = api.followups[":id"];

export type FollowupReply = InferResponseType<typeof route.$post, 200>;

/** Computes the follow-up if the workspace has none. Leaving before it is done stops the work. */
export function followupQuery(triggerId: number, waveform: WaveformName) {
  return queryOptions({
    queryKey: ["followup", triggerId, waveform],
    queryFn: ({ signal }) => answer(route.$post({ ...byId(triggerId), query: { waveform } }, { init: { signal } })),
    staleTime: Infinity,
    gcTime: 0,
    structuralSharing: false,
  });
}

export function downloadSamples(triggerId: number, waveform: WaveformName): void {
  Object.assign(document.createElement("a"), {
    href: `/api/followups/${triggerId}/samples?waveform=${waveform}`,
    download: "",
  }).click();
}
