import { INJECTION_SECONDS, NEIGHBOUR_SECONDS, surroundingChecks } from "../../../core/review/checks.ts";
import { knownTitle } from "../../../core/review/known-events.ts";
import { subjectKey } from "../../../core/review/subject.ts";
import { parseTime } from "../../../core/time/gps.ts";
import { coalesce, hull, widen } from "../../../core/time/segments.ts";
import { refuseIfBlind } from "../../store/blindness.ts";
import { hasGlitchTable } from "../../store/catalogs.ts";
import { LABEL_REACH_SECONDS, labelHistory } from "../../store/labels.ts";
import { chunkDataIn, failuresIn, zeroLagIn } from "../../store/queue.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { NotFound } from "../not-found.ts";
import { rankingOf, rankTrigger } from "../runs/ranking.ts";
import { cataloguedTimeOf, findEvent, knownInRun } from "./catalogs.ts";
import { matchedTemplate } from "./engine-figures.ts";
import { labelPlace, ownTimes, requireSubject } from "./subjects.ts";
import type { SubjectDetails } from "./types.ts";

const instant = (gps: number) => ({ startGps: gps, endGps: gps });

export function detailsOf(db: Workspace, run: StoredRun, key: string): SubjectDetails {
  const subject = requireSubject(db, run, key);
  const { source, gps, network, slideSeconds, trigger, injection } = subject;
  const times = ownTimes(subject);
  const around = widen(hull(Object.values(times).map(instant)), INJECTION_SECONDS);
  const known = knownInRun(db, run, around)(times);
  const isSlid = source !== "candidates";
  const neighbours = isSlid ? null : zeroLagIn(db, run.id, widen(instant(gps), NEIGHBOUR_SECONDS));
  return {
    key: injection ? subjectKey({ injectionId: injection.id }) : key,
    source,
    network,
    gps: Number(gps.toFixed(3)),
    trigger: trigger ? rankTrigger(rankingOf(db, run), trigger) : null,
    injection: injection
      ? {
          gps: injection.injection.place.gps,
          networkSnr: injection.injection.networkSnr,
          snrs: injection.injection.snrs,
          bestStatistic: injection.loudest?.statistic ?? null,
        }
      : null,
    slideSeconds,
    known: known[0] ? knownTitle(known[0], isSlid) : null,
    hasTemplate: trigger !== undefined && matchedTemplate(db, run, trigger.id) !== undefined,
    checks: surroundingChecks({
      times,
      isSimulated: run.simulation !== null,
      failures: failuresIn(db, run.id, around),
      segments: coalesce(chunkDataIn(db, run.id, around).filter((chunk) => chunk.network === network)),
      known,
      hasGlitchTable: hasGlitchTable(db),
      catalogued: cataloguedTimeOf(db),
      neighbourSeconds: neighbours?.filter(({ id }) => id !== trigger?.id).map((other) => other.gps - gps) ?? null,
    }),
    history: injection ? [] : labelHistory(db, labelPlace(run, subject)),
  };
}

/** Where a jump leads: to the candidate at a GPS or UTC time, or at a known event, else to that time itself. */
export function keyAtTime(db: Workspace, run: StoredRun, text: string): string {
  refuseIfBlind(run);
  const isName = /^\s*[a-z]/i.test(text);
  const event = isName ? findEvent(db, run, text) : undefined;
  if (isName && !event) throw new NotFound(`No event of this data is known as "${text.trim()}".`);
  const gps = event?.gps ?? parseTime(text);
  // A whole second, or an event's time, is only roughly the trigger's.
  const reachSeconds = event ? 0.5 : Number.isInteger(gps) ? 1 : LABEL_REACH_SECONDS;
  const [nearest] = zeroLagIn(db, run.id, widen(instant(gps), reachSeconds)).sort(
    (a, b) => Math.abs(a.gps - gps) - Math.abs(b.gps - gps),
  );
  const key = subjectKey(nearest ? { triggerId: nearest.id } : { gps });
  requireSubject(db, run, key);
  return key;
}
