import { useQuery } from "@tanstack/react-query";
import type { Recommendation } from "../../main/api/sensitivity/recommendation.ts";
import type { RunSummary } from "../../main/api/types.ts";
import { answer, api } from "../common/api/client.ts";
import { Muted } from "../common/controls/layout.tsx";
import { formatCount } from "../common/format.ts";

function describe({ engine, farPerDay, injections, isSimulated, runs }: Recommendation): string {
  const shares = runs.map((run) => `${run.engine} ${Math.round((100 * run.found) / injections)}% (run ${run.runId})`);
  const verdict = engine ? `Recommended: ${engine}.` : "Neither is clearly better.";
  const data = isSimulated ? " in simulated data" : "";
  return `${verdict} Of the same ${formatCount(injections)} injections${data}, at ${farPerDay} false alarms a day: ${shares.join(", ")}.`;
}

/** Which engine measured best in this workspace. */
export function EngineAdvice({ runs }: { runs: RunSummary[] }) {
  const { data } = useQuery({
    queryKey: ["recommendation", runs.filter(({ status }) => status === "finished").map(({ id }) => id)],
    queryFn: () => answer(api.engines.recommendation.$get()),
  });
  if (!data) return null;
  return (
    <Muted>
      {data.recommendation
        ? describe(data.recommendation)
        : "To learn which finds more in your data, run both and compare them in Sensitivity."}
    </Muted>
  );
}
