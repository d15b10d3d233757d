import { VERDICTS, verdictOf } from "../../../../core/classifier/label-classes.ts";
import {
  formatBounded,
  formatFixed,
  formatLag,
  formatNumber,
  formatRange,
  formatScore,
  formatSigma,
  formatUtc,
  NONE,
  plural,
} from "../../../../core/format.ts";
import { PARAMETER_TITLES, PARAMETERS } from "../../../../core/inference/parameters.ts";
import { describeWholeFar } from "../../../../core/ranking/background-notes.ts";
import { labelTitle } from "../../../../core/review/label-titles.ts";
import { statisticName } from "../../../../core/search/engines.ts";
import type { TriggerEvidence } from "../../../../core/search/search-chunk.ts";
import type { EnergyImage } from "../../../../core/signal/energy-image.ts";
import { energyPixels } from "../../../../core/signal/energy-image.ts";
import { WAVEFORM_MODELS } from "../../../../core/waveform/models.ts";
import { energyPanels } from "../../../../plots/energy-panels.ts";
import { COLOUR_BAR, spectrogramPlot } from "../../../../plots/spectrograms.ts";
import { type Column, type Content, facts, html, table, warning } from "../../../formats/report/markup.ts";
import { pngDataUrl } from "../../../formats/report/png.ts";
import type { RecordedTrigger, RunRecord } from "../run-record.ts";
import { plotFigure } from "./plot-figure.ts";

export type FindEvidence = (triggerId: number) => TriggerEvidence;

const LEAST_LISTED = 50;
const MOST_VERDICTS = 2000;
const MOST_ENERGY = 25;
const SPAN_SECONDS = 0.5;

const GPS: Column<RecordedTrigger> = ["GPS", ({ gps }) => gps.toFixed(3)];

function rated(value: number | null, { farIsBound, farIsIndependent }: RecordedTrigger): string {
  return `${formatBounded(value, farIsBound)}${farIsIndependent ? "" : " †"}`;
}
const labelOf = ({ label, labelDetector }: RecordedTrigger) =>
  label && `${labelTitle(label)}${labelDetector ? ` in ${labelDetector}` : ""}`;
const whenOf = ({ labelledAt }: RecordedTrigger) => labelledAt?.slice(0, 16).replace("T", " ");

export function spectrograms(evidence: TriggerEvidence, centreGps: number, isSimulated: boolean): Content {
  const paint = (image: EnergyImage, most: number) => pngDataUrl(energyPixels(image, most), image.columns);
  const view = { centreGps, spanSeconds: SPAN_SECONDS, offsetSeconds: 0 };
  const panels = energyPanels(evidence, view).map((panel) => ({
    detector: panel.detector,
    canvas: paint(panel, MOST_ENERGY),
  }));
  const plot = spectrogramPlot({
    ...view,
    panels,
    colourBar: paint(COLOUR_BAR, 1),
    mostEnergy: MOST_ENERGY,
    timeName: null,
  });
  return plotFigure(`Spectrograms${isSimulated ? " of simulated data" : ""}`, plot, {
    width: 530,
    height: 60 + 115 * panels.length,
  });
}

export function followupFacts(followup: NonNullable<RecordedTrigger["followup"]>): Content {
  const factor = (ln: number, error: number) => `${formatFixed(ln, 2)} ± ${formatFixed(error, 2)}`;
  const intervals = (followup.hasPosterior ? PARAMETERS : []).map((name) => {
    const { median, low, high } = followup.marginals[name];
    return [
      PARAMETER_TITLES[name],
      `${formatNumber(median!)} (90%: ${formatNumber(low!)} to ${formatNumber(high!)})`,
    ] as const;
  });
  return [
    facts([
      ["Follow-up", `${followup.kind}, with the ${WAVEFORM_MODELS[followup.waveform].title} waveform`],
      followup.lnBayesMerger !== null && [
        "ln B against a merger",
        factor(followup.lnBayesMerger, followup.lnBayesMergerError!),
      ],
      ["ln B against noise", factor(followup.lnBayesNoise, followup.lnBayesNoiseError)],
      ["ln B against glitches", factor(followup.lnBayesGlitch, followup.lnBayesGlitchError)],
      ["Network SNR", formatFixed(followup.networkSnr, 1)],
      ["Effective samples", Math.floor(followup.effectiveSamples)],
      ...intervals,
    ]),
    html`<p>${followup.meaning}</p>`,
    followup.warnings.map(warning),
  ];
}

export function priorsOf(triggers: readonly RecordedTrigger[]): Content {
  const priors = new Set(triggers.flatMap(({ followup }) => (followup ? [followup.prior, followup.mergerPrior] : [])));
  return priors.size > 0 && html`<p><small>The follow-up's priors: ${[...priors].join(" ")}</small></p>`;
}

function portrait(record: RunRecord, trigger: RecordedTrigger, place: number, evidence: TriggerEvidence): Content {
  const { gps, known, network, farPerDay, correlations, flags, label, note, author, followup } = trigger;
  const lags = Object.entries(correlations).map(
    ([detector, { r, lagSeconds }]) =>
      `${detector} ${formatLag(lagSeconds)}${r === undefined ? "" : `, r = ${formatFixed(r, 3)}`}`,
  );
  return html`<article><h3>${place}. GPS ${gps.toFixed(3)}${known && `: ${known}`}</h3>
<div class="plots">${spectrograms(evidence, gps, record.simulation !== null)}<div>
${facts([
  ["False-alarm rate (1/day)", `${rated(farPerDay, trigger)} in ${network}`],
  ["Lags", lags.join("; ")],
  flags.length > 0 && ["Failed flags", flags.join(", ")],
  ["Verdict", label ? `${labelOf(trigger)} (${author}, ${whenOf(trigger)} UTC)` : "None yet"],
  note !== null && ["Note", note],
])}
${followup && followupFacts(followup)}</div></div></article>\n`;
}

/** The `top` triggers are drawn, and so is each that has a follow-up. */
export function candidatesPart(record: RunRecord, findEvidence: FindEvidence, top: number): Content {
  const { triggers, settings, modelId } = record;
  if (triggers.length === 0) return html`<h2>Top candidates</h2><p>Nothing passed the threshold.</p>`;
  const listed = triggers.slice(0, Math.max(LEAST_LISTED, top));
  const columns: (Column<RecordedTrigger> | false)[] = [
    ["#", (trigger) => listed.indexOf(trigger) + 1, "numeric"],
    GPS,
    ["UTC", ({ gps }) => formatUtc(gps, "ms")],
    ["Network", ({ network }) => network],
    [statisticName(settings.engine), ({ statistic }) => formatFixed(statistic, 3), "numeric"],
    modelId !== null && ["Score", ({ score }) => (score === null ? NONE : formatScore(score, 4)), "numeric"],
    ["FAR (1/day)", (trigger) => rated(trigger.farPerDay, trigger), "numeric"],
    ["90% range", ({ farRangePerDay }) => formatRange(farRangePerDay), "numeric"],
    ["p-value", (trigger) => rated(trigger.pValue, trigger), "numeric"],
    ["σ", ({ sigma, farIsBound }) => formatSigma(sigma, farIsBound), "numeric"],
    ["Verdict", labelOf],
    [
      "Remarks",
      (trigger) =>
        [trigger.known ?? (trigger.isMerger && "merger"), ...trigger.flags, describeWholeFar(trigger)]
          .filter(Boolean)
          .join(", "),
      "text",
    ],
  ];
  return html`<h2>Top candidates</h2>
<p>${listed.length < triggers.length ? `The best ${listed.length} of ` : ""}${plural(triggers.length, "zero-lag trigger")}, by
false-alarm rate. A p-value counts all the time searched. The spectrograms are at Q = 8.</p>
${table(columns, listed)}
${triggers.map((trigger, i) => (i < top || trigger.followup) && portrait(record, trigger, i + 1, findEvidence(trigger.id)))}
${priorsOf(triggers)}`;
}

export function verdictsPart({ triggers }: Pick<RunRecord, "triggers">): Content {
  const vetted = triggers.filter(({ label, note }) => (label ?? note) !== null);
  if (vetted.length === 0) return html`<h2>Verdicts</h2><p>No trigger has a label yet.</p>`;
  const byVerdict = Map.groupBy(triggers, ({ label }) => (label ? verdictOf(label) : "unlabelled"));
  const counts = [...VERDICTS, "unlabelled" as const].map(
    (verdict) => `${byVerdict.get(verdict)?.length ?? 0} ${labelTitle(verdict).toLowerCase()}`,
  );
  const columns: Column<RecordedTrigger>[] = [
    GPS,
    ["Verdict", labelOf],
    ["Who", ({ author }) => author, "text"],
    ["When (UTC)", whenOf],
    ["Note", ({ note }) => note, "text"],
  ];
  return html`<h2>Verdicts</h2>
<p>${counts.join(", ")}. A label removes no trigger from the zero lag or the background.
${vetted.length > MOST_VERDICTS && `The best ${MOST_VERDICTS} are listed; the CSV holds them all.`}</p>
${table(columns, vetted.slice(0, MOST_VERDICTS))}`;
}
