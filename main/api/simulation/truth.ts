import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { eventsNear, NEARBY_SECONDS, type NearbyEvent } from "../../../core/simulation/event-match.ts";
import { widen } from "../../../core/time/segments.ts";
import { TRUTH_FILE } from "../../jobs/simulation/simulate.ts";
import { addTruth, hasTruth, simulatedEvents } from "../../store/simulations.ts";
import { sourcesOfRun } from "../../store/sources.ts";
import { NotFound } from "../not-found.ts";
import { triggerById } from "../review/triggers.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";

/** With no event `isAtTrigger`, the trigger is of Gaussian noise. */
export type TriggerTruth = { simulation: string; events: NearbyEvent[] };

/** Copies the list beside a run's files, or one folder up, into the workspace. Gives the simulation's name. */
export async function keepTruth(session: Session, runId: number): Promise<string> {
  const { simulation } = requireRun(session, runId);
  if (simulation === null) throw new NotFound(`Run ${runId} searched real data, whose truth nobody knows.`);
  if (hasTruth(session.db(), simulation)) return simulation;
  const { readTruthFile } = await import("../../formats/truth-file.ts");
  const folders = sourcesOfRun(session.db(), runId).map((source) => dirname(source.path));
  const paths = [...new Set([...folders, ...folders.map(dirname)])].map((folder) => join(folder, TRUTH_FILE));
  for (const path of paths.filter(existsSync)) {
    const truth = readTruthFile(path);
    if (truth.simulation !== simulation) continue;
    addTruth(session.db(), simulation, truth.events);
    return simulation;
  }
  throw new InputError(`The ${TRUTH_FILE} of simulation ${simulation} is not in ${folders[0]}. Put it back there.`);
}

export async function triggerTruth(session: Session, id: number): Promise<TriggerTruth> {
  const trigger = triggerById(session, id);
  const simulation = await keepTruth(session, trigger.runId);
  const span = widen({ startGps: trigger.gps, endGps: trigger.gps }, NEARBY_SECONDS + 1);
  return { simulation, events: eventsNear(trigger, simulatedEvents(session.db(), simulation, span)) };
}
