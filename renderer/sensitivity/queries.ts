import { keepPreviousData, queryOptions } from "@tanstack/react-query";
import { DETECTORS, mapDetectors } from "../../core/detector/network.ts";
import { decodeFloats } from "../../core/numerics/float-codec.ts";
import type { Viewpoint } from "../../main/api/sensitivity/sensitivity.ts";
import type { InjectionRow, InjectionSetInfo, Sensitivity } from "../../main/api/sensitivity/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { answer, api, byId } from "../common/api/client.ts";

const POLL_MS = 500;
const GROWING_RESULTS_MS = 4000;

const sets = api["injection-sets"][":id"];

export const setsQuery = (runId: number) =>
  queryOptions({
    queryKey: ["run", runId, "injection sets"],
    queryFn: (): Promise<InjectionSetInfo[]> => answer(api.runs[":id"]["injection-sets"].$get(byId(runId))),
    refetchInterval: ({ state }) => (state.data?.some((set) => set.status === "running") ? POLL_MS : false),
  });

/** Read again while the set grows, and when its status or its run's model changes. */
function setResultQuery<T>(run: RunSummary, set: InjectionSetInfo, key: unknown[], queryFn: () => Promise<T>) {
  return queryOptions({
    queryKey: ["run", run.id, "injection set", set.id, set.status, run.modelId, ...key],
    queryFn,
    placeholderData: keepPreviousData,
    refetchInterval: set.status === "running" ? GROWING_RESULTS_MS : false,
  });
}

const request = (set: InjectionSetInfo, { by, cut }: Viewpoint) => ({
  ...byId(set.id),
  query: { by, cut: cut?.toString() },
});

export const sensitivityQuery = (run: RunSummary, set: InjectionSetInfo, viewpoint: Viewpoint) =>
  setResultQuery<Sensitivity>(run, set, ["figures", viewpoint], () =>
    answer(sets.sensitivity.$get(request(set, viewpoint))),
  );

export const injectionsQuery = (run: RunSummary, set: InjectionSetInfo, viewpoint: Viewpoint) =>
  setResultQuery<InjectionRow[]>(run, set, ["injections", viewpoint], () =>
    answer(sets.injections.$get(request(set, viewpoint))),
  );

export const bestWeightQuery = (run: RunSummary, set: InjectionSetInfo) =>
  setResultQuery(run, set, ["weight"], () => answer(sets["best-weight"].$get(byId(set.id))));

/** Each detector's whitened strain with the injection in it. */
export const injectedStrainQuery = (id: number) =>
  queryOptions({
    queryKey: ["injected strain", id],
    async queryFn() {
      const { detectors } = await answer(api.injections[":id"].evidence.$get(byId(id)));
      return mapDetectors(
        DETECTORS.filter((detector) => detectors[detector]),
        (detector) => ({ ...detectors[detector]!, samples: decodeFloats(detectors[detector]!.samples) }),
      );
    },
    staleTime: Infinity,
    gcTime: 30_000,
    structuralSharing: false,
  });
