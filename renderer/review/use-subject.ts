import { skipToken, useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, useState } from "react";
import type { Check } from "../../core/review/checks.ts";
import { strainChecks } from "../../core/review/strain-checks.ts";
import type { SubjectDetails } from "../../main/api/review/types.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { energyPanels } from "../../plots/energy-panels.ts";
import { queryClient } from "../common/api/client.ts";
import type { Strains } from "../common/api/evidence.ts";
import { detailsQuery, evidenceQuery } from "./queries.ts";
import { settings } from "./settings.ts";

/** One subject's figures and strain, always together. */
export type Shown = { run: RunSummary; details: SubjectDetails; strains: Strains };

const keptChecks = new WeakMap<Strains, Check[]>();

export function checksOfStrain({ strains, details }: Shown): Check[] {
  if (!keptChecks.has(strains)) keptChecks.set(strains, strainChecks(strains, details.gps));
  return keptChecks.get(strains)!;
}

/** `value`, or while there is none, the last that there was: charts are slow to set up again. */
function useLast<T>(value: T | undefined): T | undefined {
  const [last, setLast] = useState(value);
  if (value !== undefined && value !== last) setLast(value);
  return value ?? last;
}

/** The open subject. `details` and `shown` are its own; the `last…` may be an earlier one's while it loads. */
export function useSubject(run: RunSummary, key: string | undefined) {
  const none = key === undefined && { queryFn: skipToken as never };
  const detailsState = useQuery({ ...detailsQuery(run, key ?? ""), ...none });
  const evidenceState = useQuery({ ...evidenceQuery(run, key ?? ""), ...none });
  const [details, strains] = [detailsState.data, evidenceState.data];
  const shown = useMemo(() => details && strains && { run, details, strains }, [run, details, strains]);
  return { detailsState, evidenceState, details, shown, lastDetails: useLast(details), lastShown: useLast(shown) };
}

/** Long enough for the open subject to be painted first. */
const PAUSE_MS = 40;

/** Reads and transforms the next subject while the analyst looks at this one. */
export function usePreparedSubject(run: RunSummary, key: string | undefined): void {
  const { spanSeconds, q } = settings.useValue();
  useEffect(() => {
    if (key === undefined) return;
    let isWanted = true;
    const pause = () => new Promise((resolve) => setTimeout(resolve, PAUSE_MS)).then(() => isWanted);
    async function prepare(next: string) {
      if (!(await pause())) return;
      const [details, strains] = await Promise.all([
        queryClient.fetchQuery(detailsQuery(run, next)),
        queryClient.fetchQuery(evidenceQuery(run, next)),
      ]);
      if (isWanted) energyPanels(strains, { centreGps: details.gps, spanSeconds, offsetSeconds: 0, q });
      if (await pause()) checksOfStrain({ run, details, strains });
    }
    // A failure is shown when that subject is opened.
    prepare(key).catch(() => {});
    return () => {
      isWanted = false;
      // By the next turn the subject is on view, if it was opened and not passed over.
      setTimeout(() => {
        for (const { queryKey } of [detailsQuery(run, key), evidenceQuery(run, key)])
          void queryClient.cancelQueries({ queryKey, type: "inactive" });
      });
    };
  }, [run, key, spanSeconds, q]);
}
