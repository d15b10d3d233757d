import { join } from "node:path";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { finishInjections, startInjections } from "../../main/api/sensitivity/injections.ts";
import { openSession } from "../../main/api/session.ts";
import { simulate } from "../../main/jobs/simulation/simulate.ts";
import { searched } from "./injected-run.ts";

/** A closed workspace with one run, of stationary Gaussian noise alone, at a threshold that gives many triggers. */
export async function trainableRun(folder: string, seconds: number, injections: number) {
  const [strain, workspace] = [join(folder, "strain"), join(folder, "w.flyby")];
  await simulate(strain, { seed: 5, seconds, rateHz: 1024, detectors: ["H1", "L1"], drift: 0, perHour: {} });
  const session = openSession(workspace);
  const runId = await searched(session, strain, { slides: 8, pairThreshold: 0.21 });
  if (injections > 0) {
    const order = { runId, population: PAPER_POPULATION, count: injections, seed: 1, threads: 1 };
    await finishInjections(session, startInjections(session, order));
  }
  await session.close();
  return { strain, workspace };
}
