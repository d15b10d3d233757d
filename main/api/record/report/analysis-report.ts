import type { Candidate, Result } from "../../../../core/analysis/result.ts";
import { describeMergers } from "../../../../core/analysis/set-aside.ts";
import {
  formatBounded,
  formatDuration,
  formatFixed,
  formatNumber,
  formatRange,
  formatScore,
  formatSigma,
  formatUtc,
  NONE,
  plural,
} from "../../../../core/format.ts";
import { describeWholeFar } from "../../../../core/ranking/background-notes.ts";
import { labelTitle } from "../../../../core/review/label-titles.ts";
import { engineOf } from "../../../../core/search/engines.ts";
import { resultPlot } from "../../../../plots/result.ts";
import { distanceByMassPlot, MAP_CAPTION, volumeMapPlot } from "../../../../plots/volume.ts";
import { type Column, type Content, facts, html, table, warning } from "../../../formats/report/markup.ts";
import { page } from "../../../formats/report/page.ts";
import type { RunRecord } from "../run-record.ts";
import { type FindEvidence, followupFacts, priorsOf, spectrograms, verdictsPart } from "./candidates-part.ts";
import { plotFigure } from "./plot-figure.ts";
import { dataPart, provenancePart, settingsPart } from "./run-parts.ts";
import { significancePart } from "./significance-part.ts";

const LEAST_LISTED = 30;

function answerPart(result: Result): Content {
  const { sentence, cautions, limit, simulation } = result;
  const [plot, mark] = [resultPlot(result), simulation ? " (simulated data)" : ""];
  const mergers = describeMergers(result);
  return html`<p class="answer">${sentence}</p>
<div class="plots">${plot && plotFigure(`Count against inverse false-alarm rate${mark}`, plot)}
${limit && plotFigure(`Distance heard against total mass${mark}`, distanceByMassPlot(limit.byMass))}</div>
${mergers && html`<p>${mergers}</p>`}
${cautions.map(warning)}`;
}

function figuresPart({
  pValue,
  sigma,
  isBound,
  vetted,
  reach,
  verdict,
  networks,
  searchedSeconds,
  runs,
  rate,
}: Result): Content {
  const significance = (p: number, sigmas: number, bound: boolean) =>
    `p ${bound ? "" : "= "}${formatBounded(p, bound)}, ${formatSigma(sigmas, bound)}σ`;
  const trials = runs.map(({ engine }) => `the ${engine} search's over ${engineOf(engine).trialWeight}`).join(" and ");
  return html`<h2>Figures</h2>
${facts([
  [
    "Searched",
    `${formatDuration(searchedSeconds)}: ${networks.map((own) => `${own.network} ${formatDuration(own.searchedSeconds)}`).join(", ")}`,
  ],
  verdict !== null && ["Verdict", `${verdict} (evidence from 3σ, detection from 5σ)`],
  pValue !== null && ["As searched", significance(pValue, sigma!, isBound)],
  vetted !== null && [
    "After vetting",
    `${significance(vetted.pValue, vetted.sigma, vetted.isBound)}, without the candidates labelled as glitch or noise`,
  ],
  reach !== null && ["The background reaches", significance(reach.pValue, reach.sigma, false)],
  rate !== null && ["Rate (/Gpc³/yr)", `${formatNumber(rate.median, 2)} (90%: ${formatRange([rate.low, rate.high])})`],
])}
<p>A candidate's false-alarm rate is the smaller of ${trials}, and its p counts all the time searched. The analysis's p is
that of its best candidate that is no merger, by catalogue, label or merger test.</p>`;
}

function limitPart({ limit, noLimit, candidates }: Result): Content {
  if (!limit) return html`<h2>Rate limit</h2><p>There is none because ${noLimit}</p>`;
  const at = candidates.find(({ id }) => id === limit.atCandidateId);
  return html`<h2>Rate limit</h2>
${facts([
  ["90% limit (/Gpc³/yr)", `${formatNumber(limit.perGpc3Year)}, which is 2.303 / VT`],
  ["VT (Gpc³ yr)", `${formatNumber(limit.volumeTimeGpc3Years)} ± ${formatNumber(limit.volumeTimeErrorGpc3Years, 2)}`],
  [
    "Found means",
    `${at ? `rarer than the candidate at GPS ${at.gps.toFixed(3)}` : "any trigger"}, and not taken for a merger`,
  ],
  ["Sensitive distance", `${formatNumber(limit.distanceMpc)} Mpc`],
  ["Injections", `${plural(limit.injections, "simulated fly-by")}, effective-one-body waveform`],
])}
<p>${limit.notes.join(" ")} Labels of glitch or noise never tighten the limit. It carries no error of calibration or of the waveform.</p>
${
  limit.map &&
  html`<div class="plots">${plotFigure("Distance heard (Mpc)", volumeMapPlot(limit.map, "distance"))}
${plotFigure("90% limit (/Gpc³/yr)", volumeMapPlot(limit.map, "limit"))}</div><p><small>${MAP_CAPTION}</small></p>`
}`;
}

const COLUMNS: Column<Candidate>[] = [
  ["GPS", ({ gps }) => gps.toFixed(3)],
  ["Network", ({ network }) => network],
  ["Engines", ({ engines }) => engines.join(", "), "text"],
  ["FAR (1/day)", ({ farPerDay, farIsBound }) => formatBounded(farPerDay, farIsBound), "numeric"],
  ["90% range", ({ farRangePerDay }) => formatRange(farRangePerDay), "numeric"],
  ["σ", ({ sigma, farIsBound }) => formatSigma(sigma, farIsBound), "numeric"],
  ["p_astro", ({ kind, pAstro }) => (kind === "merger" ? NONE : formatScore(pAstro, 3)), "numeric"],
  ["Kind", ({ kind }) => kind],
  ["Label", ({ label }) => label && labelTitle(label)],
  [
    "Remarks",
    (candidate) => [candidate.knownEvent, ...candidate.flags, describeWholeFar(candidate)].filter(Boolean).join(", "),
    "text",
  ],
];

function candidatesPart(
  result: Result,
  records: readonly RunRecord[],
  findEvidence: FindEvidence,
  top: number,
): Content {
  const { candidates, simulation } = result;
  if (candidates.length === 0) return html`<h2>Candidates</h2><p>Nothing passed the threshold of either search.</p>`;
  const listed = candidates.filter(
    (candidate, place) => place < Math.max(LEAST_LISTED, top) || candidate.knownEvent !== null,
  );
  const followups = new Map(
    records.flatMap(({ triggers }) => triggers.map(({ id, followup }) => [id, followup] as const)),
  );
  const drawn = candidates.filter(({ isWorthVetting }) => isWorthVetting).slice(0, top);
  const portrait = ({ id, gps, kind, lnBayesMerger, lnBayesGlitch, label, note }: Candidate) => {
    const followup = followups.get(id);
    return html`<article><h3>GPS ${gps.toFixed(3)}: ${kind}</h3>
<div class="plots">${spectrograms(findEvidence(id), gps, simulation !== null)}<div>
${facts([
  ["UTC", formatUtc(gps, "ms")],
  [
    "Merger test",
    `ln B = ${formatFixed(lnBayesMerger, 1)} against a merger, ${formatFixed(lnBayesGlitch, 1)} against glitches`,
  ],
  ["Label", label ? labelTitle(label) : "None yet"],
  note !== null && ["Note", note],
])}
${followup && followupFacts(followup)}</div></div></article>\n`;
  };
  return html`<h2>Candidates</h2>
<p>${listed.length < candidates.length && `${listed.length} of `}${plural(candidates.length, "event")}, rarest first. Those worth vetting are drawn.</p>
${table(COLUMNS, listed)}${drawn.map(portrait)}
${priorsOf(records.flatMap(({ triggers }) => triggers))}`;
}

/** `records` are those of the result's runs, in their order. */
export function analysisReportOf(
  result: Result,
  records: readonly RunRecord[],
  findEvidence: FindEvidence,
  top: number,
): string {
  const triggers = new Map(
    records.flatMap((record) => record.triggers.map((trigger) => [trigger.id, trigger] as const)),
  );
  return page(`Flyby analysis ${result.id}${result.simulation === null ? "" : " (simulated data)"}`, [
    answerPart(result),
    figuresPart(result),
    limitPart(result),
    !result.isBlind && [
      candidatesPart(result, records, findEvidence, top),
      verdictsPart({ triggers: result.candidates.map(({ id }) => triggers.get(id)!) }),
    ],
    records.map((record) => [
      significancePart(record, `Background of the ${record.settings.engine} search`),
      settingsPart(record, `Settings of the ${record.settings.engine} search`),
    ]),
    dataPart(records[0]!),
    html`<h2>To repeat it</h2><pre>${result.command}</pre>`,
    provenancePart(records.find(({ model }) => model) ?? records[0]!),
  ]);
}
