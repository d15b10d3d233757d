import { useCallback, useMemo } from "react";
import { STACK_ORDER } from "../../../core/detector/network.ts";
import { lagCurves, SHOWN_LAG_COLUMNS } from "../../../core/review/lag-curves.ts";
import { columnGps } from "../../../core/signal/grid.ts";
import { grid, legend, line, linearAxis, type Point } from "../../../plots/axes.ts";
import type { Plot } from "../../../plots/plot.ts";
import { Chart } from "../../common/plots/Chart.tsx";
import type { Scene } from "./scene.ts";

const MOST_LAG_MS = Math.round(1000 * columnGps(SHOWN_LAG_COLUMNS));

/** A wave's peak lies between the dashed lines of its pair; a chance pair of glitches may peak beyond them. */
export function LagChart({ scene: { gps, strains, correlations: found } }: { scene: Scene }) {
  const curves = useMemo(() => lagCurves(strains, gps, found), [strains, gps, found]);
  const reference = STACK_ORDER.find((detector) => strains[detector]);
  const plot = useCallback<Plot>(
    (palette) => ({
      grid: grid({ left: 56, top: 28, bottom: 42 }),
      legend: legend(palette),
      xAxis: linearAxis(palette, `Lag behind ${reference} (ms); dashed: light travel`, {
        min: -MOST_LAG_MS,
        max: MOST_LAG_MS,
      }),
      yAxis: { ...linearAxis(palette, "Correlation r", { max: 1, nameGap: 40 }), scale: false, splitNumber: 2 },
      series: curves.map(({ detector, points, limitSeconds }) =>
        line(
          detector,
          palette[detector],
          points.map(([seconds, r]): Point => [1000 * seconds, r]),
          {
            markLine: {
              silent: true,
              symbol: "none",
              label: { show: false },
              lineStyle: { type: "dashed", color: palette[detector], opacity: 0.7 },
              data: [-1, 1].map((sign) => ({ xAxis: 1000 * sign * limitSeconds })),
            },
          },
        ),
      ),
    }),
    [curves, reference],
  );
  const best = curves.map(({ detector, bestR }) => `${bestR.toFixed(2)} for ${detector}`).join(", ");
  return <Chart label={`Correlation against lag; within the light travel time at best ${best}`} plot={plot} />;
}
