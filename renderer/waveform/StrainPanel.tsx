import { useCallback } from "react";
import { strainTrace } from "../../core/waveform/preview.ts";
import { grid, legend, line, linearAxis, type Point } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { timeTicks } from "../../plots/spectrograms.ts";
import { Panel } from "../common/controls/layout.tsx";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { describeLines, type Shown } from "./solution.ts";

const [LEGEND, BOTTOM] = [26, 42];

export function StrainPanel({ radiation, other, receptions, spanSeconds }: Shown & { spanSeconds: number }) {
  const plot = useCallback<Plot>(
    (palette, size) => {
      const groups = [
        [
          { name: "h₊", color: palette.accent, fPlus: 1, fCross: 0, delaySeconds: 0 },
          { name: "h×", color: palette.warning, fPlus: 0, fCross: 1, delaySeconds: 0 },
        ],
        receptions.map((each) => ({ ...each, name: each.detector, color: palette[each.detector] })),
      ].map((group) =>
        group.map((each) => ({
          ...each,
          points: strainTrace(radiation.waveform, each, spanSeconds),
          otherPoints: other ? strainTrace(other.waveform, each, spanSeconds) : [],
        })),
      );
      const peak = Math.max(...groups[0]!.flatMap(({ points }) => points.map(([, strain]) => Math.abs(strain))));
      const unit = Number(`1e${Math.floor(Math.log10(peak || 1e-21))}`);
      const pitch = (size.height - BOTTOM) / 2;
      const time = { min: -spanSeconds / 2, max: spanSeconds / 2, ticks: timeTicks(spanSeconds) };
      return {
        grid: groups.map((_, i) => grid({ left: 54, right: 18, top: LEGEND + i * pitch, height: pitch - LEGEND })),
        legend: groups.map((group, i) => ({
          ...legend(
            palette,
            group.map(({ name }) => name),
          ),
          top: 6 + i * pitch,
        })),
        xAxis: [
          linearAxis(palette, "", { ...time, gridIndex: 0, hideLabels: true }),
          linearAxis(palette, "Time from periastron (s)", { ...time, gridIndex: 1 }),
        ],
        yAxis: ["Wave", "Detected"].map((name, gridIndex) => ({
          ...linearAxis(palette, `${name} (${formatNumber(unit)})`, { gridIndex, nameGap: 36 }),
          splitNumber: 3,
        })),
        series: groups.flatMap((group, i) =>
          group.flatMap(({ name, color, points, otherPoints }) => {
            const scaled = (trace: Point[]) => trace.map(([seconds, strain]): Point => [seconds, strain / unit]);
            const axes = { xAxisIndex: i, yAxisIndex: i };
            return [
              line(name, color, scaled(points), axes),
              line(name, color, scaled(otherPoints), { ...axes, lineStyle: { width: 1, type: "dashed" } }),
            ];
          }),
        ),
      };
    },
    [radiation, other, receptions, spanSeconds],
  );
  return (
    <Panel title="Strain" caption={describeLines({ radiation, other })}>
      <Chart label="Both polarisations, and each detector's strain" plot={plot} />
    </Panel>
  );
}
