import { formatDuration, formatNumber, plural } from "../../../../core/format.ts";
import { describeCandidates } from "../../../../core/ranking/candidate-count.ts";
import { rankName } from "../../../../core/search/engines.ts";
import {
  type BackgroundPoint,
  shownRanks,
  staircase,
  thinLoudest,
} from "../../../../core/statistics/background-curve.ts";
import { figure, type Layer, linearAxis, logAxis, type Point } from "../../../formats/report/figure.ts";
import { type Content, html, warning } from "../../../formats/report/markup.ts";
import { COLOURS } from "../../../formats/report/page.ts";
import type { RunRecord } from "../run-record.ts";

type Shown = RunRecord["significance"][number];

function plots(record: RunRecord, { network, curve, observed, rankedBy }: Shown): Content {
  const x = linearAxis(rankName(record.settings.engine, rankedBy === "model"), shownRanks(curve, observed));
  const onPlot = observed.filter(({ rank }) => rank >= x.min);
  const byId = new Map(record.triggers.map((trigger) => [trigger.id, trigger]));
  const triggers = thinLoudest(onPlot).map(({ triggerId }) => byId.get(triggerId)!);
  const label = `${network}${record.simulation ? ", simulated" : ""}`;
  const steps = (points: BackgroundPoint[], value: (point: BackgroundPoint) => number) =>
    staircase(points.map((point) => [point.rank, value(point)]));
  const [measured, bound] = [curve.filter(({ isBound }) => !isBound), curve.find(({ isBound }) => isBound)];
  const lines = (name: string, value: (point: BackgroundPoint) => number): Layer[] => {
    const beyond = bound ? [measured.at(-1)?.rank ?? x.min, x.max].map((rank): Point => [rank, value(bound)]) : [];
    return [
      { name, colour: COLOURS.accent, line: steps(measured, value) },
      { colour: COLOURS.accent, line: beyond, isBound: true },
    ];
  };
  const zeroLag = { name: triggers.length > 0 ? "Zero lag" : undefined, colour: COLOURS.trigger };
  const rates = figure({
    label,
    x,
    y: logAxis(
      "False-alarm rate (1/day)",
      curve.map(({ farPerDay }) => farPerDay),
    ),
    layers: [
      ...lines("Background", ({ farPerDay }) => farPerDay),
      {
        ...zeroLag,
        points: triggers.map(({ rank, farPerDay, farIsBound }) => ({ at: [rank, farPerDay!], isBound: farIsBound })),
      },
    ],
  });
  const extremes = [0.5, 2, observed.length, ...curve.flatMap(({ expected, bands }) => [expected, bands[2]![1]])];
  const counts = figure({
    label,
    x,
    y: logAxis("Triggers at or above this rank", extremes),
    layers: [
      ...[2, 1, 0].map((i) => ({
        colour: COLOURS.accent,
        opacity: 0.2 - 0.05 * i,
        low: steps(curve, ({ bands }) => bands[i]![0]),
        high: steps(curve, ({ bands }) => bands[i]![1]),
      })),
      ...lines("Expected", ({ expected }) => expected),
      { ...zeroLag, points: thinLoudest(onPlot).map(({ rank, count }) => ({ at: [rank, count] })) },
    ],
  });
  const below = observed.length - onPlot.length;
  return html`<div class="plots">${rates}${counts}</div>
${below > 0 && html`<p><small>Off the plots, below ${formatNumber(x.min)}: ${plural(below, "trigger")}.</small></p>`}`;
}

function ofNetwork(record: RunRecord, shown: Shown): Content {
  const { network, observed, searchedSeconds, backgroundTriggers, backgroundSeconds, candidates } = shown;
  const slides =
    backgroundSeconds > 0
      ? `against ${plural(backgroundTriggers, "trigger")} in ${formatDuration(backgroundSeconds)} of slides`
      : "with no slides, and so no false-alarm rate";
  return html`<h3>${network}</h3>
<p>${record.isBlind ? "Blind" : plural(observed.length, "trigger")} in ${formatDuration(searchedSeconds)}, ${slides}.
${candidates && `${describeCandidates(candidates)}.`}</p>
${!shown.isIndependent && warning(`† The ${network} rates are not independent: the model learned from some of this data, so they may be too low.`)}
${shown.curve.length > 0 && plots(record, shown)}`;
}

export function significancePart(record: RunRecord): Content {
  return html`<h2>Significance</h2>
<p>Each network has its own background of time slides, with every event left in it. Shading is the Poisson range of the
count from noise at 1, 2 and 3 σ. Dashes and ▼ are upper bounds: no background trigger was as loud.</p>
${record.significance.map((shown) => ofNetwork(record, shown))}`;
}
