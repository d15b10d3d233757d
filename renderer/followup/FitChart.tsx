import { useCallback } from "react";
import { WHITENED_RATE_HZ } from "../../core/signal/whitened.ts";
import { grid, line, linearAxis, type Point } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { band } from "../../plots/shapes.ts";
import { timeTicks } from "../../plots/spectrograms.ts";
import { Chart } from "../common/plots/Chart.tsx";
import type { Fit } from "./fits.ts";

const [TOP, BETWEEN, BOTTOM] = [12, 14, 44];

type Props = { fits: Fit[]; centreGps: number; spanSeconds: number; hasBand: boolean };

/** Each detector's whitened strain under the best fly-by, its band and the best merger, on one time axis and one scale. */
export function FitChart({ fits, centreGps, spanSeconds, hasBand }: Props) {
  const plot = useCallback<Plot>(
    (palette, size) => {
      const pointsOf = (fit: Fit, values: Float32Array, first = 0) =>
        Array.from(
          values,
          (value, i): Point => [fit.startGps - centreGps + (first + i) / WHITENED_RATE_HZ, value],
        ).filter(([seconds]) => Math.abs(seconds) <= spanSeconds / 2);
      const strains = fits.map((fit) => pointsOf(fit, fit.strain));
      const max = Math.ceil(Math.max(3, ...strains.flat().map(([, value]) => Math.abs(value))));
      const pitch = (size.height - TOP - BOTTOM + BETWEEN) / fits.length;
      const time = { min: -spanSeconds / 2, max: spanSeconds / 2, ticks: timeTicks(spanSeconds), hideGrid: true };
      return {
        grid: fits.map((_, i) => grid({ left: 48, top: TOP + i * pitch, height: pitch - BETWEEN })),
        xAxis: fits.map((_, gridIndex) => {
          const name = gridIndex === fits.length - 1 ? `Time (s) from GPS ${centreGps.toFixed(3)}` : "";
          return linearAxis(palette, name, { ...time, gridIndex, hideLabels: !name });
        }),
        yAxis: fits.map(({ detector }, gridIndex) =>
          linearAxis(palette, `${detector}, whitened (σ)`, {
            gridIndex,
            min: -max,
            max,
            ticks: [-max, 0, max],
            hideGrid: true,
          }),
        ),
        series: fits.flatMap((fit, i) => {
          const [axes, colour] = [{ xAxisIndex: i, yAxisIndex: i }, palette[fit.detector]];
          const edge = (values: Float32Array) => pointsOf(fit, values, fit.bandStart);
          return [
            line("Strain", palette.muted, strains[i]!, { ...axes, z: 1, lineStyle: { width: 0.8, opacity: 0.6 } }),
            ...(hasBand ? [{ ...band("90%", colour, 0.35, edge(fit.low), edge(fit.high)), ...axes, z: 2 }] : []),
            line("Merger", palette.text, pointsOf(fit, fit.merger), {
              ...axes,
              z: 2,
              lineStyle: { width: 1, type: [3, 2] },
            }),
            line("Best", colour, pointsOf(fit, fit.best), { ...axes, z: 3 }),
          ];
        }),
      };
    },
    [fits, centreGps, spanSeconds, hasBand],
  );
  return <Chart label="The best fly-by and the best merger over each detector's whitened strain" plot={plot} />;
}
