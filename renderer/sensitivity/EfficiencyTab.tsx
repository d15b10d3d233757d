import { useCallback, useMemo } from "react";
import { describeCut } from "../../core/ranking/cuts.ts";
import { measureName } from "../../core/ranking/measure-name.ts";
import { formatShare } from "../../core/statistics/efficiency.ts";
import type { Sensitivity } from "../../main/api/sensitivity/types.ts";
import { efficiencyBySnrPlot, percent, shareAxis } from "../../plots/efficiency.ts";
import { curveWithBand, farAxis, legendAndGrid, seriesColour } from "../../plots/estimates.ts";
import type { Plot } from "../../plots/plot.ts";
import { Panel, Split } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { type Column, Table } from "../common/controls/Table.tsx";
import { formatCount, formatFixed } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";

type Search = Sensitivity["triggered"] & { name: string };

function searchesOf({ measure, others, triggered }: Sensitivity): Search[] {
  return [
    ...[measure, ...others].map((one) => ({ ...one, name: measureName(one) })),
    { ...triggered, name: `Run ${measure.runId}, any trigger` },
  ];
}

function SnrChart({ figures }: { figures: Sensitivity }) {
  const plot = useMemo(() => efficiencyBySnrPlot(searchesOf(figures)), [figures]);
  return <Chart label="Share of injections found against network SNR" plot={plot} />;
}

function FarEfficiencyChart({ figures }: { figures: Sensitivity }) {
  const plot = useCallback<Plot>(
    (palette, { width }) => {
      const measures = [figures.measure, ...figures.others];
      return {
        ...legendAndGrid(palette, measures.map(measureName), width),
        xAxis: farAxis(
          palette,
          measures.flatMap(({ byFar }) => byFar.map(({ farPerDay }) => farPerDay)),
        ),
        yAxis: shareAxis(palette),
        series: measures.flatMap((measure, i) =>
          curveWithBand(
            measureName(measure),
            seriesColour(palette, i),
            measure.byFar.flatMap(({ farPerDay, efficiency }) => percent(farPerDay, efficiency)),
          ),
        ),
      };
    },
    [figures],
  );
  return <Chart label="Share of injections found against false-alarm rate" plot={plot} />;
}

const COLUMNS: Column<Search>[] = [
  { title: "Search", cell: ({ name }) => name },
  { title: "Injections", width: 120, numeric: true, cell: ({ overall }) => formatCount(overall.count) },
  { title: "Found", width: 120, numeric: true, cell: ({ overall }) => formatCount(overall.found) },
  { title: "Share", width: 160, numeric: true, cell: ({ overall }) => formatShare(overall) },
  { title: "Half found at SNR", width: 160, numeric: true, cell: ({ snrAtHalf }) => formatFixed(snrAtHalf, 1) },
];

export function EfficiencyTab({ figures }: { figures: Sensitivity }) {
  const searches = searchesOf(figures);
  const cut = describeCut(figures.cut);
  return (
    <Split rows="minmax(280px, 1fr) auto">
      <Split columns="repeat(2, minmax(0, 1fr))">
        <Panel title="Efficiency against SNR" caption={`Found at ${cut}. Bars are binomial, 68%.`}>
          <SnrChart figures={figures} />
        </Panel>
        <Panel
          title="Efficiency against false-alarm rate"
          caption={
            figures.volumes
              ? "This set favours loud sources: its shares compare searches, and are not those of a population."
              : "Compare… adds another run of this data, on the same injections."
          }
        >
          {figures.lowestFarPerDay === null ? (
            <Empty title="No background">A false-alarm rate needs a run with time slides.</Empty>
          ) : (
            <FarEfficiencyChart figures={figures} />
          )}
        </Panel>
      </Split>
      <Panel title={`Found at ${cut}`}>
        <Table label="Efficiency of each search" columns={COLUMNS} rows={searches} />
      </Panel>
    </Split>
  );
}
