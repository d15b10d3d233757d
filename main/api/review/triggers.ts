import { encodeFloats } from "../../../core/numerics/float-codec.ts";
import { knownTitle } from "../../../core/review/known-events.ts";
import type { TriggerEvidence } from "../../../core/search/search-chunk.ts";
import { refuseIfBlind } from "../../store/blindness.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { type LabelRecord, type LabelState, labelHistory } from "../../store/labels.ts";
import { listRuns } from "../../store/runs.ts";
import { findTrigger, type StoredTrigger } from "../../store/triggers.ts";
import { encodeSpectrum } from "../data/spectra.ts";
import { NotFound } from "../not-found.ts";
import { rankingOf, rankTrigger } from "../runs/ranking.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { Evidence, Trigger } from "../types.ts";
import { knownInRun } from "./catalogs.ts";
import { changeLabels } from "./labelling.ts";
import { mergersAmong, testLeadingCandidates } from "./mergers.ts";
import { ownTimes } from "./subjects.ts";

function requireTrigger(session: Session, id: number): StoredTrigger {
  const trigger = session.exists() ? findTrigger(session.db(), id) : undefined;
  if (trigger?.kind === "zeroLag") return trigger;
  // Alike for a hidden candidate and for a number that is none, so that they cannot be counted.
  if (session.exists()) listRuns(session.db()).forEach(refuseIfBlind);
  throw new NotFound(`${session.path} holds no candidate ${id}.`);
}

export function triggerById(session: Session, id: number): Trigger {
  const trigger = requireTrigger(session, id);
  return rankTrigger(rankingOf(session.db(), requireRun(session, trigger.runId)), trigger);
}

export function encodeEvidence(evidence: TriggerEvidence): Evidence {
  const entries = Object.entries(evidence).map(([detector, { startGps, samples, rowNoise, noise }]) => [
    detector,
    { startGps, samples: encodeFloats(samples), rowNoise, spectrum: encodeSpectrum(noise) },
  ]);
  return { detectors: Object.fromEntries(entries) };
}

export function triggerEvidence(session: Session, id: number): Evidence {
  return encodeEvidence(evidenceOf(session.db(), requireTrigger(session, id).id));
}

/** A null label takes the label away. What is left out stays as it was. */
export function labelTrigger(session: Session, id: number, change: Partial<LabelState>): Trigger {
  const run = requireRun(session, requireTrigger(session, id).runId);
  changeLabels(session.db(), run, [{ ...change, key: String(id) }]);
  return triggerById(session, id);
}

/** A candidate's labels, newest first. */
export function triggerHistory(session: Session, id: number): LabelRecord[] {
  const { runId, gps } = requireTrigger(session, id);
  return labelHistory(session.db(), { simulation: requireRun(session, runId).simulation, gps, slideSeconds: 0 });
}

/** By trigger id: the event or glitch that is known at each of these candidates of a run. */
export function knownNames(session: Session, runId: number, triggers: readonly Trigger[]): Map<number, string> {
  const findKnown = knownInRun(session.db(), requireRun(session, runId));
  return new Map(
    triggers.flatMap((trigger) => {
      const [known] = findKnown(ownTimes({ ...trigger, slideSeconds: {} }));
      return known ? [[trigger.id, knownTitle(known, false)]] : [];
    }),
  );
}

/** By trigger id, for a list: what is known at each candidate, or that the merger test takes it for a merger. */
export async function remarksOn(
  session: Session,
  runId: number,
  triggers: readonly Trigger[],
): Promise<Map<number, string>> {
  const run = requireRun(session, runId);
  await testLeadingCandidates(session.db(), run);
  const tested = mergersAmong(
    session.db(),
    run,
    triggers.filter(({ label }) => label !== "merger"),
  );
  return new Map([
    ...[...tested].map((id) => [id, "fits a merger better"] as const),
    ...knownNames(session, runId, triggers),
  ]);
}
