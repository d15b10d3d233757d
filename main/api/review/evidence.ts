import { detectorsOf } from "../../../core/detector/network.ts";
import type { TriggerEvidence } from "../../../core/search/search-chunk.ts";
import { WHITENED_RATE_HZ } from "../../../core/signal/whitened.ts";
import { evidenceFromStrain } from "../../jobs/injection/evidence-from-strain.ts";
import { evidenceOf } from "../../store/evidence.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { type FoundSubject, requireSubject } from "./subjects.ts";
import { inTurn, onWorker } from "./worker.ts";

/** A slide of a second or two would show the same moment in two detectors, which is zero lag. */
function withoutSharedTime(evidence: TriggerEvidence, { gps, network, slideSeconds }: FoundSubject): TriggerEvidence {
  const slides = detectorsOf(network).map((detector) => slideSeconds[detector] ?? 0);
  const apartSeconds = Math.min(...slides.flatMap((a, i) => slides.slice(i + 1).map((b) => Math.abs(a - b))));
  const entries = Object.entries(evidence).map(([detector, strain]) => {
    const indexOf = (seconds: number) => Math.max(0, Math.ceil((gps + seconds - strain.startGps) * WHITENED_RATE_HZ));
    const first = indexOf(-apartSeconds / 2);
    const samples = strain.samples.slice(first, indexOf(apartSeconds / 2));
    return [detector, { ...strain, samples, startGps: strain.startGps + first / WHITENED_RATE_HZ }];
  });
  return Object.fromEntries(entries);
}

/** From the workspace for a candidate; for anything else, from the run's strain files. */
export async function subjectEvidence(
  db: Workspace,
  run: StoredRun,
  key: string,
  signal?: AbortSignal,
): Promise<TriggerEvidence> {
  const subject = requireSubject(db, run, key);
  const { gps, slideSeconds, trigger, injection } = subject;
  if (trigger?.kind === "zeroLag") return evidenceOf(db, trigger.id);
  const moment = { gps, slideSeconds, chunkIndex: (injection ?? trigger)?.chunkIndex, injection: injection?.injection };
  const evidence = await inTurn(signal, () => onWorker((pool) => evidenceFromStrain(db, run, moment, pool)));
  return run.isBlind ? withoutSharedTime(evidence, subject) : evidence;
}
