import { VERDICT_SIGMAS } from "../../../core/analysis/conclusion.ts";
import type { Candidate, Limit } from "../../../core/analysis/result.ts";
import { baseName, formatDuration, plural } from "../../../core/format.ts";
import { LN_ODDS } from "../../../core/inference/kind.ts";
import { HOW_TO_IMPORT_EVENTS } from "../../../core/review/known-events.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { HIGH_HZ } from "../../../core/signal/band.ts";
import { spanOfWindows } from "../../../core/signal/grid.ts";
import { coalesce, subtract, totalSeconds } from "../../../core/time/segments.ts";
import { runFindings } from "../../jobs/strain/run-findings.ts";
import { chunksOfRun } from "../../store/chunks.ts";
import { findFollowup } from "../../store/followups.ts";
import { networkTotals } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { cataloguedTimeOf } from "../review/catalogs.ts";
import { backgroundNotesOf, type Ranking } from "../runs/ranking.ts";

const MOST_VOLUME_ERROR = 0.15;
const MOST_NAMED_FILES = 3;

type Caution = string | false;

export function dataCautions(db: Workspace, { run }: Ranking): Caution[] {
  const searched = coalesce(chunksOfRun(db, run.id).map(({ windows }) => spanOfWindows(windows)));
  const unchecked = run.simulation === null ? totalSeconds(subtract(searched, cataloguedTimeOf(db))) : 0;
  const narrow = networkTotals(db, run.id).filter(({ narrowSeconds }) => narrowSeconds > 0);
  const names = run.problems.slice(0, MOST_NAMED_FILES).map(({ path }) => baseName(path));
  return [
    run.simulation !== null && "This is simulated data.",
    unchecked > 0 &&
      `Known mergers: not checked in ${formatDuration(unchecked)} of this data, which no catalogue here covers. ${HOW_TO_IMPORT_EVENTS}`,
    names.length > 0 &&
      `${plural(run.problems.length, "file")} could not be used: ${names.join(", ")}${run.problems.length > names.length ? " and more" : ""}.`,
    narrow.length > 0 &&
      `${formatDuration(narrow.reduce((sum, { narrowSeconds }) => sum + narrowSeconds, 0))} of the data could be searched only up to ${Math.min(...narrow.map(({ highHz }) => highHz))} Hz, not ${HIGH_HZ}.`,
    ...runFindings(db, run.id).findings.map(({ message }) => message),
  ];
}

export function backgroundCautions(db: Workspace, rankings: readonly Ranking[], unratedCount: number): Caution[] {
  return [
    ...rankings.flatMap((ranking) => {
      const { modelId, settings } = ranking.run;
      const { hasDeepBackground, statisticName } = engineOf(settings.engine);
      const notes = backgroundNotesOf(db, ranking);
      const lacksDeep =
        hasDeepBackground && [...ranking.networks.keys()].every((network) => !ranking.ranker.agreement(network));
      return [
        ...notes
          .filter(({ isWarning }) => isWarning || lacksDeep)
          .map(({ text }) => text.replace("This run", `The ${settings.engine} search`)),
        !hasDeepBackground &&
          modelId !== null &&
          ranking.by === "statistic" &&
          `The classifier learned from some of this data, so here the ${settings.engine} search is ranked by ${statisticName} instead.`,
      ];
    }),
    unratedCount > 0 &&
      `${plural(unratedCount, "trigger")} fell in time that gives no background, and cannot be judged.`,
  ];
}

/** Of the candidates that could make a claim. */
export function candidateCautions(db: Workspace, candidates: readonly Candidate[]): Caution[] {
  const claiming = candidates.filter(
    ({ kind, sigma, farIsBound }) => kind !== "merger" && (farIsBound || sigma >= VERDICT_SIGMAS.evidence),
  );
  return claiming.flatMap(({ id, gps, kind, flags, knownEvent }) => {
    const name = `The candidate at GPS ${gps.toFixed(3)}`;
    const kept = findFollowup(db, id);
    // Where sampling failed, the merger test stands in for the follow-up.
    const lnBayesMerger = (kept?.mergerTest ?? kept)?.lnBayesMerger ?? 0;
    return [
      kind === "glitch" && `${name} is better fitted by unrelated glitches than by one fly-by.`,
      lnBayesMerger < -LN_ODDS.merger && `${name} passed the merger test, but its follow-up favours a merger.`,
      flags.length > 0 && `${name} fails ${flags.join(", ")}.`,
      knownEvent !== null && `${name} is at the time of ${knownEvent}.`,
    ];
  });
}

export function limitCautions(limit: Limit | null, isDensityMeasured: boolean): Caution[] {
  const error = limit ? limit.volumeTimeErrorGpc3Years / limit.volumeTimeGpc3Years : 0;
  return [
    error > MOST_VOLUME_ERROR &&
      `The limit's VT is uncertain by ${Math.round(100 * error)}%, from the number of injections. More of them narrow that.`,
    !isDensityMeasured &&
      "Too few injections were found to measure how signals rank, so p_astro assumes Gaussian noise.",
  ];
}
