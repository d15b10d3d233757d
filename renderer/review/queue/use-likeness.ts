import { useQuery } from "@tanstack/react-query";
import type { RunSummary } from "../../../main/api/types.ts";
import { answer } from "../../common/api/client.ts";
import { atSubject, subjects } from "../queries.ts";

/** Asks on until the engine has embedded the whole queue; each answer is a second or so of its work. */
export function useLikeness(run: RunSummary, key: string | undefined) {
  return useQuery({
    queryKey: ["likeness", run.id, run.modelId, key],
    queryFn: ({ signal }) => answer(subjects.alike.$get(atSubject(run.id, key!), { init: { signal } })),
    enabled: key !== undefined,
    refetchInterval: ({ state }) => (state.data?.keys || state.error ? false : 1),
    refetchOnWindowFocus: false,
    gcTime: 0,
    structuralSharing: false,
  });
}
