import { useCallback, useState } from "react";
import type { EpochReport } from "../../core/classifier/training-plan.ts";
import { grid, legend, line, linearAxis, type Point, tooltip, Y_NAME_GAP } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { Segmented } from "../common/controls/controls.tsx";
import { Panel } from "../common/controls/layout.tsx";
import { Empty } from "../common/controls/states.tsx";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";

const MEASURES = {
  loss: { title: "Loss", axis: "Cross-entropy", heldOut: "validationLoss" },
  accuracy: { title: "Accuracy", axis: "Accuracy", heldOut: "validationAccuracy" },
} as const;
type Measure = keyof typeof MEASURES;
const OPTIONS = Object.entries(MEASURES).map(([measure, { title }]) => [measure as Measure, title] as const);

type Props = {
  histories: EpochReport[][];
  /** Of a training that is under way. */
  plannedEpochs?: number;
};

export function LearningPanel({ histories, plannedEpochs }: Props) {
  const [measure, setMeasure] = useState<Measure>("loss");
  const { title, axis, heldOut } = MEASURES[measure];
  const plot = useCallback<Plot>(
    (palette) => ({
      grid: grid(),
      legend: legend(palette),
      tooltip: tooltip(
        palette,
        ([epoch, value], name) => `${name}\nEpoch ${formatNumber(epoch!)}: ${formatNumber(value!)}`,
      ),
      xAxis: { ...linearAxis(palette, "Epoch", { min: 0, max: plannedEpochs }), minInterval: 1 },
      yAxis: linearAxis(palette, axis, { nameGap: Y_NAME_GAP }),
      series: histories.flatMap((history, fold) => {
        const name = histories.length > 1 ? `Fold ${fold + 1}` : "Training";
        const colour = fold === 0 ? palette.accent : palette.V1;
        const along = (key: keyof EpochReport) =>
          history.flatMap((report): Point[] => (report[key] === undefined ? [] : [[report.epoch, report[key]]]));
        const dots = { symbolSize: 5, silent: false, itemStyle: { opacity: 1 } };
        return [
          line(name, colour, along(measure), { ...dots, symbol: "circle" }),
          line(histories.length > 1 ? `${fold + 1}, held out` : "Held out", colour, along(heldOut), {
            ...dots,
            symbol: "emptyCircle",
            lineStyle: { width: 1.4, type: "dashed" },
          }),
        ].filter((series) => series.data?.length);
      }),
    }),
    [histories, plannedEpochs, measure, axis, heldOut],
  );
  const isLive = plannedEpochs !== undefined;
  return (
    <Panel
      title={isLive ? "Learning now" : "Learning"}
      actions={<Segmented label="Show" value={measure} options={OPTIONS} onChange={setMeasure} />}
    >
      {histories.some((history) => history.length > 0) ? (
        <Chart label={`${title} by epoch${isLive ? ", so far" : ""}`} plot={plot} />
      ) : (
        <Empty title={isLive ? "Getting the examples ready" : "This model's card has no history"} />
      )}
    </Panel>
  );
}
