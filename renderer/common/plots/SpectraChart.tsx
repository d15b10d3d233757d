import { useCallback } from "react";
import { type ByDetector, DETECTORS } from "../../../core/detector/network.ts";
import type { NoiseSpectrum } from "../../../core/detector/noise-spectrum.ts";
import { decadesAround, grid, legend, line, logAxis, type Point } from "../../../plots/axes.ts";
import type { Plot } from "../../../plots/plot.ts";
import { formatNumber } from "../format.ts";
import { Chart } from "./Chart.tsx";

const [LOW_HZ, HIGH_HZ] = [10, 1000];
const UNIT_PER_ROOT_HZ = 1e-24;

function pointsOf({ stepHz, asd }: NoiseSpectrum): Point[] {
  return Array.from(asd, (value, bin): Point => [bin * stepHz, value / UNIT_PER_ROOT_HZ]).filter(
    ([hz, value]) => hz >= LOW_HZ && hz <= HIGH_HZ && value > 0,
  );
}

/** Each detector's amplitude spectral density. */
export function SpectraChart({ spectra }: { spectra: ByDetector<NoiseSpectrum> }) {
  const plot = useCallback<Plot>(
    (palette) => {
      const curves = DETECTORS.flatMap((detector) =>
        spectra[detector] ? { detector, points: pointsOf(spectra[detector]) } : [],
      );
      // Filters at the band's ends fall by many decades; the scale is set by the part that matters.
      const range = decadesAround(
        curves.flatMap(({ points }) => points.filter(([hz]) => hz >= 20 && hz <= 400).map(([, value]) => value)),
      );
      return {
        grid: grid(),
        legend: legend(palette),
        xAxis: logAxis(palette, "Frequency (Hz)", {
          min: LOW_HZ,
          max: HIGH_HZ,
          ticks: [10, 20, 50, 100, 200, 500, 1000],
        }),
        yAxis: logAxis(palette, "Strain noise (1/√Hz)", {
          ...range,
          nameGap: 46,
          format: (value) => formatNumber(value * UNIT_PER_ROOT_HZ),
        }),
        series: curves.map(({ detector, points }) =>
          line(detector, palette[detector], points, { showSymbol: false, lineStyle: { width: 1, opacity: 0.85 } }),
        ),
      };
    },
    [spectra],
  );
  return <Chart label="Noise spectra" plot={plot} />;
}
