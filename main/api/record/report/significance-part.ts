import { formatDuration, formatNumber, plural } from "../../../../core/format.ts";
import { describeCandidates } from "../../../../core/ranking/candidate-count.ts";
import { countedRates } from "../../../../core/ranking/inverse-far.ts";
import { rankName } from "../../../../core/search/engines.ts";
import { farPlot } from "../../../../plots/false-alarm-rate.ts";
import { inverseFarPlot, ratedEvents } from "../../../../plots/inverse-far.ts";
import { countsPlot } from "../../../../plots/rank-counts.ts";
import { rankRange } from "../../../../plots/trigger-points.ts";
import { type Content, html, warning } from "../../../formats/report/markup.ts";
import type { RunRecord } from "../run-record.ts";
import { plotFigure } from "./plot-figure.ts";

type Shown = RunRecord["significance"][number];

function plots(record: RunRecord, shown: Shown): Content {
  const name = rankName(record.settings.engine, shown.rankedBy === "model");
  const remark = `${shown.network}${record.simulation ? ", simulated" : ""}`;
  const triggers = record.triggers.filter(({ network }) => network === shown.network).sort((a, b) => b.rank - a.rank);
  const { min } = rankRange(shown);
  const below = triggers.filter(({ rank }) => rank < min).length;
  return html`<div class="plots">${plotFigure(`False-alarm rate in ${remark}`, farPlot(shown, triggers, name, remark))}
${plotFigure(`Observed and expected counts in ${remark}`, countsPlot(shown, name, remark))}</div>
${below > 0 && html`<p><small>Off the plots, below ${formatNumber(min)}: ${plural(below, "trigger")}.</small></p>`}`;
}

function inverseFar({ significance, triggers, simulation }: RunRecord): Content {
  const rates = countedRates(significance);
  const all = ratedEvents(triggers);
  const [events, mergers] = [false, true].map((wanted) => all.filter(({ isMerger }) => isMerger === wanted));
  const caption = `Count against inverse false-alarm rate${simulation ? ", simulated" : ""}`;
  return (
    rates &&
    html`<div class="plots">${plotFigure(caption, inverseFarPlot({ ...rates, events: events!, setAside: { name: "Mergers", events: mergers! } }))}</div>`
  );
}

function ofNetwork(record: RunRecord, shown: Shown): Content {
  const { network, observed, searchedSeconds, backgroundTriggers, backgroundSeconds, candidates } = shown;
  const slides =
    backgroundSeconds > 0
      ? `against ${plural(backgroundTriggers, "trigger")} in ${formatDuration(backgroundSeconds)} of slides`
      : "with no slides, and so no false-alarm rate";
  return html`<h3>${network}</h3>
<p>${record.isBlind ? "Blind" : plural(observed.length, "trigger")} in ${formatDuration(searchedSeconds)}, ${slides}${shown.deepBackgroundSeconds !== null && ` and ${formatDuration(shown.deepBackgroundSeconds)} of deep background`}.
${candidates && `${describeCandidates(candidates)}.`}</p>
${!shown.isIndependent && warning(`† The ${network} rates are not independent: the model learned from some of this data, so they may be too low.`)}
${shown.curve.length > 0 && plots(record, shown)}`;
}

export function significancePart(record: RunRecord, title = "Significance"): Content {
  return html`<h2>${title}</h2>
<p>Each network has its own background. Shading is the Poisson range of the count from noise at 1, 2 and 3 σ. Dashes
and triangles are bounds: no background trigger was as loud.</p>
${record.backgroundNotes.map(({ isWarning, text }) => (isWarning ? warning(text) : html`<p>${text}</p>`))}
${inverseFar(record)}
${record.significance.map((shown) => ofNetwork(record, shown))}`;
}
