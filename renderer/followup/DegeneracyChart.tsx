import { useCallback } from "react";
import { PARAMETER_TITLES } from "../../core/inference/parameters.ts";
import { grid, linearAxis } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { Chart } from "../common/plots/Chart.tsx";
import type { FollowupReply } from "./followup-query.ts";

const PAIRS = [
  ["totalMass", "vMax"],
  ["e0", "vMax"],
  ["totalMass", "distanceMpc"],
  ["e0", "distanceMpc"],
] as const;
const SHORT_TITLES = { vMax: "Speed (c)", distanceMpc: PARAMETER_TITLES.distanceMpc };
const [LEFT, TOP, RIGHT, BOTTOM, BETWEEN] = [52, 10, 18, 38, 18];

/** The posterior's samples by pairs of parameters. */
export function DegeneracyChart({ followup: { samples } }: { followup: FollowupReply }) {
  const plot = useCallback<Plot>(
    (palette, size) => {
      const width = (size.width - LEFT - RIGHT - BETWEEN) / 2;
      const height = (size.height - TOP - BOTTOM - BETWEEN) / 2;
      const axis = (title: string, gridIndex: number, isNamed: boolean, nameGap: number) => ({
        ...linearAxis(palette, isNamed ? title : "", { gridIndex, nameGap, hideLabels: !isNamed, hideGrid: true }),
        splitNumber: 2,
      });
      return {
        grid: PAIRS.map((_, i) =>
          grid({ left: LEFT + (i % 2) * (width + BETWEEN), top: TOP + (i >> 1) * (height + BETWEEN), width, height }),
        ),
        xAxis: PAIRS.map(([x], i) => axis(PARAMETER_TITLES[x], i, i >= 2, 22)),
        yAxis: PAIRS.map(([, y], i) => axis(SHORT_TITLES[y], i, i % 2 === 0, 34)),
        series: PAIRS.map(([x, y], i) => ({
          ...{ type: "scatter" as const, xAxisIndex: i, yAxisIndex: i, silent: true, large: true, largeThreshold: 1 },
          symbolSize: 2,
          itemStyle: { color: palette.accent, opacity: 0.35 },
          data: samples.map((sample) => [sample[x], sample[y]]),
        })),
      };
    },
    [samples],
  );
  return <Chart label="Posterior samples of speed and distance against total mass and eccentricity" plot={plot} />;
}
