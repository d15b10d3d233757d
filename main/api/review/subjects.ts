import { type ByDetector, detectorsOf, type Network } from "../../../core/detector/network.ts";
import { parseSubject, type Source } from "../../../core/review/subject.ts";
import { refuseIfBlind } from "../../store/blindness.ts";
import { findInjection, type StoredInjection } from "../../store/injections.ts";
import type { LabelPlace } from "../../store/labels.ts";
import { chunkDataIn, injectionOfTrigger } from "../../store/queue.ts";
import type { StoredRun } from "../../store/runs.ts";
import { findTrigger, type StoredTrigger } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import { NotFound } from "../not-found.ts";

export type FoundSubject = {
  source: Source;
  gps: number;
  network: Network;
  slideSeconds: ByDetector<number>;
  trigger?: StoredTrigger;
  injection?: StoredInjection;
};

function ofInjection(db: Workspace, injection: StoredInjection): FoundSubject {
  const { network, slideSeconds, triggerId } = injection;
  const trigger = triggerId === null ? undefined : findTrigger(db, triggerId);
  const gps = trigger?.gps ?? injection.injection.place.gps;
  return { source: "missed", gps, network, slideSeconds, trigger, injection };
}

function ofTrigger(trigger: StoredTrigger): FoundSubject {
  const isSlid = trigger.kind === "background";
  const slides = Object.entries(trigger.correlations).map(([detector, { slideSeconds }]) => [detector, slideSeconds]);
  const slideSeconds = isSlid ? Object.fromEntries(slides) : {};
  return {
    source: isSlid ? "background" : "candidates",
    gps: trigger.gps,
    network: trigger.network,
    slideSeconds,
    trigger,
  };
}

/** Every route of Review finds its subject here, so none can show a blind run's zero lag. */
export function requireSubject(db: Workspace, run: StoredRun, key: string): FoundSubject {
  const subject = parseSubject(key);
  if (!subject) throw new NotFound(`"${key}" names no trigger, injection or time.`);
  if ("injectionId" in subject) {
    const injection = findInjection(db, subject.injectionId);
    if (injection?.runId !== run.id) throw new NotFound(`Run ${run.id} has no injection ${subject.injectionId}.`);
    return ofInjection(db, injection);
  }
  if ("triggerId" in subject) {
    const trigger = findTrigger(db, subject.triggerId);
    // A blind run answers alike for its candidates and for numbers that are none, so they cannot be counted.
    if (trigger?.runId !== run.id) refuseIfBlind(run);
    if (trigger?.runId !== run.id) throw new NotFound(`Run ${run.id} has no trigger ${subject.triggerId}.`);
    if (trigger.kind !== "injection") return ofTrigger(trigger);
    return ofInjection(db, findInjection(db, injectionOfTrigger(db, trigger.id)!)!);
  }
  refuseIfBlind(run);
  const [chunk] = chunkDataIn(db, run.id, { startGps: subject.gps, endGps: subject.gps });
  if (!chunk) throw new NotFound(`Run ${run.id} has no data of two detectors at GPS ${subject.gps}.`);
  return { source: "candidates", gps: subject.gps, network: chunk.network, slideSeconds: {} };
}

export function ownTimes({ gps, network, slideSeconds }: Omit<FoundSubject, "source">): ByDetector<number> {
  const times: ByDetector<number> = {};
  for (const detector of detectorsOf(network)) times[detector] = gps + (slideSeconds[detector] ?? 0);
  return times;
}

export function labelPlace(run: StoredRun, { gps, network, slideSeconds }: FoundSubject): LabelPlace {
  return {
    simulation: run.simulation,
    gps: Number(gps.toFixed(3)),
    slideSeconds: slideSeconds[detectorsOf(network)[1]] ?? 0,
  };
}
