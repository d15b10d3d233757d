import { useCallback } from "react";
import { STACK_ORDER } from "../../../core/detector/network.ts";
import { grid, legend, line, linearAxis } from "../../../plots/axes.ts";
import type { Plot } from "../../../plots/plot.ts";
import { STACK_MARGINS, timeTicks } from "../../../plots/spectrograms.ts";
import { Chart } from "../../common/plots/Chart.tsx";
import { alignedTrace, type Band, outline } from "./aligned-strain.ts";
import type { Scene } from "./scene.ts";

type Props = { scene: Scene; spanSeconds: number; offsetSeconds: number; band: Band | null; invertsH1: boolean };

export function StrainChart({
  scene: { gps, correlations, strains },
  spanSeconds,
  offsetSeconds,
  band,
  invertsH1,
}: Props) {
  const plot = useCallback<Plot>(
    (palette, { width }) => {
      const series = STACK_ORDER.flatMap((detector) => {
        const strain = strains[detector];
        if (!strain) return [];
        const isInverted = invertsH1 && detector === "H1";
        const lagSeconds = correlations[detector]?.lagSeconds ?? 0;
        const points = alignedTrace(strain, {
          centreGps: gps,
          spanSeconds,
          offsetSeconds,
          lagSeconds,
          band,
          isInverted,
        });
        return line(isInverted ? "−H1" : detector, palette[detector], outline(points, width), {
          // Else ECharts compares every point with the last trigger's, although it draws no symbols.
          showSymbol: false,
          z: detector === "V1" ? 2 : 3,
          lineStyle: { width: 1, opacity: detector === "V1" ? 0.55 : 0.9 },
        });
      });
      return {
        grid: grid({ ...STACK_MARGINS, top: 8, bottom: 42 }),
        legend: { ...legend(palette), orient: "vertical", right: 8 },
        xAxis: linearAxis(palette, `Time (s) from GPS ${gps.toFixed(3)}`, {
          min: offsetSeconds - spanSeconds / 2,
          max: offsetSeconds + spanSeconds / 2,
          ticks: timeTicks(spanSeconds, offsetSeconds),
        }),
        yAxis: { ...linearAxis(palette, "Whitened (σ)", { nameGap: 36 }), splitNumber: 3 },
        series,
      };
    },
    [gps, correlations, strains, spanSeconds, offsetSeconds, band, invertsH1],
  );
  return <Chart label="Whitened strain, aligned by the lags" plot={plot} height={150} />;
}
