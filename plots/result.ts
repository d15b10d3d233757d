import { COMPLETE_FAR_PER_DAY } from "../core/analysis/conclusion.ts";
import type { Result } from "../core/analysis/result.ts";
import { inverseFarPlot } from "./inverse-far.ts";
import type { Plot } from "./plot.ts";

/** An analysis's candidates against noise, with its mergers drawn apart; null if it has no background. */
export function resultPlot({ candidates, reach, searchedSeconds }: Result): Plot | null {
  return (
    reach &&
    inverseFarPlot({
      events: candidates.filter(({ kind }) => kind !== "merger"),
      setAside: { name: "Mergers", events: candidates.filter(({ kind }) => kind === "merger") },
      searchedSeconds,
      lowestFarPerDay: reach.farPerDay,
      highestFarPerDay: COMPLETE_FAR_PER_DAY,
    })
  );
}
