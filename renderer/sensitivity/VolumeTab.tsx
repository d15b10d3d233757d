import { useCallback, useState } from "react";
import { describeCut } from "../../core/ranking/cuts.ts";
import { measureName } from "../../core/ranking/measure-name.ts";
import { formatWithError } from "../../core/statistics/sensitive-volume.ts";
import type { MassBin, Sensitivity, Volumes, VolumeTime } from "../../main/api/sensitivity/types.ts";
import { decadesAround, linearAxis, logAxis } from "../../plots/axes.ts";
import { curveWithBand, farAxis, legendAndGrid, seriesColour } from "../../plots/estimates.ts";
import type { Plot } from "../../plots/plot.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel, Split } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatCount, formatNumber, NONE } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { LimitCaption } from "./LimitCaption.tsx";

type Curve = { name: string; points: (VolumeTime & { farPerDay: number })[] };

/** Gpc³ yr are too small for the axis's ticks, so it counts Mpc³ yr. */
const MPC3_IN_GPC3 = 1e9;
const LINES = [
  ["mass", "By mass"],
  ["search", "By search"],
] as const;

const massName = ({ from, to }: MassBin) => `${from}–${to} M☉`;

function VolumeChart({ curves, quantity }: { curves: Curve[]; quantity: "distance" | "volume-time" }) {
  const plot = useCallback<Plot>(
    (palette, { width }) => {
      const estimates = curves.map(({ points }) =>
        points
          .filter(({ found }) => found > 0)
          .map(({ farPerDay: x, distanceMpc, errorMpc, gpc3Years, errorGpc3Years }) => {
            const [y, error] =
              quantity === "distance"
                ? [distanceMpc, errorMpc]
                : [MPC3_IN_GPC3 * gpc3Years, MPC3_IN_GPC3 * errorGpc3Years];
            return { x, y, low: Math.max(y / 100, y - error), high: y + error };
          }),
      );
      const shown = estimates.flat().flatMap(({ y, low, high }) => [Math.max(low, y / 2), high]);
      return {
        ...legendAndGrid(
          palette,
          curves.map(({ name }) => name),
          width,
        ),
        xAxis: farAxis(
          palette,
          curves.flatMap(({ points }) => points.map(({ farPerDay }) => farPerDay)),
        ),
        yAxis:
          quantity === "distance"
            ? linearAxis(palette, "Sensitive distance (Mpc)", {
                min: 0,
                max: Number((1.1 * Math.max(0.1, ...shown)).toPrecision(2)),
                nameGap: 48,
              })
            : logAxis(palette, "VT (Gpc³ yr)", {
                ...decadesAround(shown),
                format: (value) => formatNumber(value / MPC3_IN_GPC3),
                nameGap: 48,
              }),
        series: curves.flatMap(({ name }, i) => curveWithBand(name, seriesColour(palette, i), estimates[i]!)),
      };
    },
    [curves, quantity],
  );
  return <Chart label={`Sensitive ${quantity} against false-alarm rate`} plot={plot} />;
}

const COLUMNS: Column<MassBin>[] = [
  { title: "Total mass", cell: massName },
  { title: "Injections", numeric: true, cell: ({ atCut }) => formatCount(atCut.injected) },
  { title: "Found", numeric: true, cell: ({ atCut }) => formatCount(atCut.found) },
  { title: "Distance (Mpc)", numeric: true, cell: ({ atCut }) => formatWithError(atCut.distanceMpc, atCut.errorMpc) },
  {
    title: "VT at the cut (Gpc³ yr)",
    width: 210,
    numeric: true,
    cell: ({ atCut }) => formatWithError(atCut.gpc3Years, atCut.errorGpc3Years),
  },
  {
    title: "VT of the limit (Gpc³ yr)",
    width: 210,
    numeric: true,
    cell: ({ atLimit }) => (atLimit ? formatWithError(atLimit.gpc3Years, atLimit.errorGpc3Years) : NONE),
  },
  {
    title: "90% limit (Gpc⁻³ yr⁻¹)",
    width: 170,
    numeric: true,
    cell: ({ rateLimit90 }) => (rateLimit90 === null ? NONE : `< ${formatNumber(rateLimit90)}`),
  },
];

export function VolumeTab({ figures, volumes }: { figures: Sensitivity; volumes: Volumes }) {
  const [lines, setLines] = useState<"mass" | "search">("mass");
  const bins = [volumes.all, ...volumes.byMass];
  const curves: Curve[] =
    lines === "mass"
      ? bins.map((bin) => ({ name: massName(bin), points: bin.byFar }))
      : [figures.measure, ...figures.others].map((measure) => ({
          name: measureName(measure),
          points: measure.byFar.map(({ farPerDay, volume }) => ({ farPerDay, ...volume! })),
        }));
  return (
    <Split rows="minmax(260px, 1fr) auto">
      {figures.lowestFarPerDay === null ? (
        <Empty title="No background">A false-alarm rate needs a run with time slides.</Empty>
      ) : (
        <Split columns="repeat(2, minmax(0, 1fr))">
          <Panel
            title="Sensitive distance"
            actions={<Segmented label="Lines" value={lines} options={LINES} onChange={setLines} />}
          >
            <VolumeChart curves={curves} quantity="distance" />
          </Panel>
          <Panel title="Volume-time">
            <VolumeChart curves={curves} quantity="volume-time" />
          </Panel>
        </Split>
      )}
      <Panel
        title={`Volume at ${describeCut(figures.cut)}, and the limit on the rate`}
        caption={<LimitCaption runId={figures.set.runId} volumes={volumes} />}
      >
        <Table label="Sensitive volume by mass" columns={COLUMNS} rows={bins} />
      </Panel>
    </Split>
  );
}
