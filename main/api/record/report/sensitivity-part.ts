import { formatFixed, formatNumber, NONE, plural } from "../../../../core/format.ts";
import { describeCut } from "../../../../core/ranking/cuts.ts";
import { measureName } from "../../../../core/ranking/measure-name.ts";
import { describePopulation } from "../../../../core/simulation/population-text.ts";
import { formatShare } from "../../../../core/statistics/efficiency.ts";
import { formatWithError } from "../../../../core/statistics/sensitive-volume.ts";
import { efficiencyBySnrPlot } from "../../../../plots/efficiency.ts";
import { MAP_CAPTION, volumeMapPlot } from "../../../../plots/volume.ts";
import { type Column, type Content, facts, html, table, warning } from "../../../formats/report/markup.ts";
import type { MassBin, Sensitivity, Volumes, VolumeTime } from "../../sensitivity/types.ts";
import type { RunRecord } from "../run-record.ts";
import { plotFigure } from "./plot-figure.ts";

function volumeColumns(volumeOf: (bin: MassBin) => VolumeTime): Column<MassBin>[] {
  return [
    ["Total mass (M☉)", ({ from, to }) => `${from}–${to}`],
    ["Found", (bin) => volumeOf(bin).found, "numeric"],
    ["Distance (Mpc)", (bin) => formatWithError(volumeOf(bin).distanceMpc, volumeOf(bin).errorMpc), "numeric"],
    ["VT (Gpc³ yr)", (bin) => formatWithError(volumeOf(bin).gpc3Years, volumeOf(bin).errorGpc3Years), "numeric"],
  ];
}

/** Each limit stands beside the VT that it comes from. */
function limitTable({ all, byMass, limitAt, noLimit }: Volumes): Content {
  if (limitAt === null) return html`<p>${noLimit}</p>`;
  const at =
    limitAt === "trigger"
      ? "any trigger"
      : `the loudest candidate that is no known merger, GPS ${limitAt.gps.toFixed(3)}`;
  const columns: Column<MassBin>[] = [
    ...volumeColumns(({ atLimit }) => atLimit!),
    ["90% limit (/Gpc³/yr)", ({ rateLimit90 }) => (rateLimit90 === null ? NONE : formatNumber(rateLimit90)), "numeric"],
  ];
  return [html`<p>The limits are 2.303 / VT, and take the volume at ${at}:</p>`, table(columns, [...byMass, all])];
}

function volumePart(volumes: Volumes, cutText: string): Content {
  const { all, byMass, mapAtCut, mapAtLimit } = volumes;
  const maps = [
    mapAtCut && plotFigure(`Distance heard (Mpc), at ${cutText}`, volumeMapPlot(mapAtCut, "distance")),
    mapAtLimit && plotFigure("90% limit on the rate (/Gpc³/yr)", volumeMapPlot(mapAtLimit, "limit")),
  ];
  return [
    html`<p>The volume at ${cutText}:</p>`,
    table(
      volumeColumns(({ atCut }) => atCut),
      [...byMass, all],
    ),
    limitTable(volumes),
    mapAtCut && html`<div class="plots">${maps}</div><p>${MAP_CAPTION}</p>`,
  ];
}

function ofSet({ set, cut, measure, others, triggered, volumes, notes }: Sensitivity, isSimulated: boolean): Content {
  const summary = facts([
    ["Population", `${describePopulation(set.population)}; seed ${set.seed}`],
    ["Any trigger", formatShare(triggered.overall)],
    ["Cut", describeCut(cut)],
    ...[measure, ...others].map((one) => {
      const half = one.snrAtHalf ? `, half at SNR ${formatFixed(one.snrAtHalf, 1)}` : "";
      return [measureName(one), `${formatShare(one.overall)}${half}`] as const;
    }),
  ]);
  const curves = [
    ...(cut === "trigger" ? [] : [{ ...measure, name: describeCut(cut) }]),
    { ...triggered, name: "Any trigger" },
  ];
  const plot = plotFigure(`Share found in ${isSimulated ? "simulated" : "real"} noise`, efficiencyBySnrPlot(curves));
  return html`<h3>Set ${set.id}: ${plural(set.doneCount, "simulated fly-by")}</h3>
<div class="plots">${plot}<div>${summary}</div></div>
${volumes && volumePart(volumes, describeCut(cut))}${notes.map(warning)}`;
}

export function sensitivityPart({ sensitivity, simulation }: RunRecord): Content {
  if (sensitivity.length === 0) return null;
  return html`<h2>Sensitivity</h2>
<p>The share of injected signals that the search finds. Errors are 68% intervals.</p>
${sensitivity.map((result) => ofSet(result, simulation !== null))}`;
}
