import { formatFixed, formatNumber, NONE, plural } from "../../../../core/format.ts";
import { describeCut } from "../../../../core/ranking/cuts.ts";
import { measureName } from "../../../../core/ranking/measure-name.ts";
import { type Efficiency, type EfficiencyBin, errorOfShare } from "../../../../core/statistics/efficiency.ts";
import { figure, type Layer, type Point } from "../../../formats/report/figure.ts";
import { type Column, type Content, facts, html, table, warning } from "../../../formats/report/markup.ts";
import { COLOURS } from "../../../formats/report/page.ts";
import type { MassBin, Sensitivity, Volumes } from "../../sensitivity/types.ts";
import type { RunRecord } from "../run-record.ts";

const share = (found: Efficiency) =>
  found.share === null ? NONE : `${formatFixed(100 * found.share, 1)} ± ${formatFixed(100 * errorOfShare(found), 1)}%`;

/** Each bin is a level over its SNRs, within its 68% interval. */
function levels(name: string, colour: string, bins: readonly EfficiencyBin[]): Layer[] {
  return bins
    .filter(({ count }) => count > 0)
    .flatMap(({ from, to, share: found, low, high }, i) => {
      const level = (value: number): Point[] => [from, to].map((snr) => [snr, value]);
      return [
        { colour, opacity: 0.15, low: level(low), high: level(high) },
        { name: i === 0 ? name : undefined, colour, line: level(found!) },
      ];
    });
}

function efficiencyPlot({ measure, triggered, cut }: Sensitivity, isSimulated: boolean): Content {
  const [min, max] = [Math.max(1, triggered.bySnr[0]!.from), triggered.bySnr.at(-1)!.to];
  const ticks = [2, 4, 6, 8, 10, 15, 20, 30, 40, 100, 300, 1000].filter((snr) => snr >= min && snr <= max);
  return figure({
    label: isSimulated ? "Simulated noise" : "Real noise",
    x: { name: "Network SNR", min, max, ticks, isLog: true },
    y: { name: "Share found", min: 0, max: 1, ticks: [0, 0.25, 0.5, 0.75, 1] },
    layers: [
      ...levels("Any trigger", COLOURS.other, triggered.bySnr),
      ...(cut === "trigger" ? [] : levels(describeCut(cut), COLOURS.accent, measure.bySnr)),
    ],
  });
}

function volumeTable({ all, byMass, limitAt, noLimit }: Volumes): Content {
  const withError = (value: number, error: number) =>
    value > 0 ? `${formatNumber(value)} ± ${formatNumber(error, 2)}` : NONE;
  const columns: Column<MassBin>[] = [
    ["Total mass (M☉)", ({ from, to }) => `${from}–${to}`],
    ["Found", ({ atCut }) => atCut.found, "numeric"],
    ["Distance (Mpc)", ({ atCut }) => withError(atCut.distanceMpc, atCut.errorMpc), "numeric"],
    ["VT (Gpc³ yr)", ({ atCut }) => withError(atCut.gpc3Years, atCut.errorGpc3Years), "numeric"],
    [
      "90% limit (/Gpc³/yr)",
      ({ rateLimit90 }) => (rateLimit90 === null ? NONE : formatNumber(rateLimit90, 2)),
      "numeric",
    ],
  ];
  const at =
    limitAt && limitAt !== "trigger"
      ? `the loudest candidate that is not labelled a merger, GPS ${limitAt.gps.toFixed(3)}`
      : "any trigger";
  return [table(columns, [...byMass, all]), html`<p>${noLimit ?? `The limits take the volume at ${at}.`}</p>`];
}

function ofSet(result: Sensitivity, isSimulated: boolean): Content {
  const { set, cut, measure, others, triggered, volumes, notes } = result;
  const { mass, vMax, angles, distances, distanceMpc, networkSnr } = set.population;
  const reach =
    distances === "volume"
      ? `uniform in volume, from SNR ${networkSnr[0]}`
      : `${distanceMpc.join("–")} Mpc, SNR ${networkSnr.join("–")}`;
  const summary = facts([
    ["Population", `${mass.join("–")} M☉, ${vMax.join("–")} c, ${angles} angles, ${reach}; seed ${set.seed}`],
    ["Any trigger", share(triggered.overall)],
    ["Cut", describeCut(cut)],
    ...[measure, ...others].map(
      (one) =>
        [
          measureName(one),
          `${share(one.overall)}${one.snrAtHalf ? `, half at SNR ${formatFixed(one.snrAtHalf, 1)}` : ""}`,
        ] as const,
    ),
  ]);
  return html`<h3>Set ${set.id}: ${plural(set.doneCount, "simulated fly-by")}</h3>
<div class="plots">${efficiencyPlot(result, isSimulated)}<div>${summary}</div></div>
${volumes && volumeTable(volumes)}${notes.map(warning)}`;
}

export function sensitivityPart({ sensitivity, simulation }: RunRecord): Content {
  if (sensitivity.length === 0) return null;
  return html`<h2>Sensitivity</h2>
<p>The share of injected signals that the search finds. Errors and shading are 68% intervals.</p>
${sensitivity.map((result) => ofSet(result, simulation !== null))}`;
}
