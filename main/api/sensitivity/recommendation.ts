import { PAPER_FAR_PER_DAY } from "../../../core/ranking/cuts.ts";
import { ENGINE_NAMES, type EngineName } from "../../../core/search/engines.ts";
import { listRuns } from "../../store/runs.ts";
import type { Session } from "../session.ts";
import { runEfficiencies } from "./sensitivity.ts";

export type Recommendation = {
  /** Null if the two differ by less than the error of the difference. */
  engine: EngineName | null;
  farPerDay: number;
  injections: number;
  isSimulated: boolean;
  /** Best first. */
  runs: { runId: number; engine: EngineName; found: number }[];
};

/** From the newest run whose injections a run of the other engine shares; null until there are two such. */
export function recommendEngine(session: Session): Recommendation | null {
  const runs = session.exists() ? listRuns(session.db()).filter((run) => run.status === "finished") : [];
  if (!ENGINE_NAMES.every((engine) => runs.some((run) => run.settings.engine === engine))) return null;
  // A short run's slides do not reach the paper's rate.
  for (const farPerDay of [PAPER_FAR_PER_DAY, 10, 100]) {
    const measured = runs.flatMap((run) =>
      runEfficiencies(session, run.id, farPerDay)
        .filter(({ isIndependent }) => isIndependent)
        .map((efficiency) => ({ ...efficiency, run, engine: run.settings.engine })),
    );
    for (const one of measured) {
      const other = measured.find(
        ({ engine, identity, networks }) =>
          engine !== one.engine && identity === one.identity && networks.join() === one.networks.join(),
      );
      if (!other) continue;
      const pair = [one, other].sort((a, b) => b.found - a.found);
      const isClear = Math.abs(one.found - other.found) / one.count > Math.hypot(one.error, other.error);
      return {
        engine: isClear ? pair[0]!.engine : null,
        farPerDay,
        injections: one.count,
        isSimulated: one.run.simulation !== null,
        runs: pair.map(({ run, engine, found }) => ({ runId: run.id, engine, found })),
      };
    }
  }
  return null;
}
