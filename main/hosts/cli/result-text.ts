import type { Candidate, Result } from "../../../core/analysis/result.ts";
import { describeMergers } from "../../../core/analysis/set-aside.ts";
import { formatBounded, formatNumber, formatScore, formatSigma, NONE, plural } from "../../../core/format.ts";
import { describeWholeFar } from "../../../core/ranking/background-notes.ts";
import { labelTitle } from "../../../core/review/label-titles.ts";
import { table } from "./output.ts";

const MOST_PRINTED = 15;

function rowOf(candidate: Candidate): string[] {
  const { id, gps, network, engines, farPerDay, farIsBound, sigma, pAstro, kind, label, knownEvent, flags } = candidate;
  return [
    ...[
      String(id),
      gps.toFixed(3),
      network,
      engines.join("+"),
      formatBounded(farPerDay, farIsBound),
      formatSigma(sigma, farIsBound),
    ],
    ...[kind === "merger" ? NONE : formatScore(pAstro, 3), kind, label ? labelTitle(label) : NONE],
    [knownEvent, ...flags, describeWholeFar(candidate)].filter(Boolean).join("; "),
  ];
}

export function describeResult(result: Result): string {
  const { sentence, limit, candidates, leftToVet, cautions, isBlind } = result;
  const volumeTime =
    limit && `${formatNumber(limit.volumeTimeGpc3Years)} ± ${formatNumber(limit.volumeTimeErrorGpc3Years, 2)}`;
  const header = ["ID", "GPS", "Network", "Engines", "FAR/day", "σ", "p_astro", "Kind", "Label", "Remarks"];
  const paragraphs = [
    sentence,
    limit &&
      `Limit: ${formatNumber(limit.perGpc3Year)} per Gpc³ a year, from VT = ${volumeTime} Gpc³ yr at the best candidate ` +
        `(${plural(limit.injections, "EOB injection")}; heard to ${formatNumber(limit.distanceMpc)} Mpc).`,
    candidates.length > 0 && table(header, candidates.slice(0, MOST_PRINTED).map(rowOf)),
    candidates.length > 0 &&
      `${plural(candidates.length, "candidate")}${candidates.length > MOST_PRINTED ? " (--json lists them all)" : ""}; ${leftToVet} worth vetting and not yet labelled.`,
    describeMergers(result),
    cautions.map((caution) => `Caution: ${caution}`).join("\n"),
    isBlind && 'To open it, for good: "flyby result --unblind".',
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}
