import { useCallback, useMemo } from "react";
import { mapDetectors, STACK_ORDER } from "../../core/detector/network.ts";
import { modelCurve, type NoiseModel } from "../../core/detector/noise-models.ts";
import { signalAmplitude } from "../../core/waveform/preview.ts";
import { decadesAround, grid, legend, line, logAxis, type Point } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { Panel } from "../common/controls/layout.tsx";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import type { Radiation, Reception, Shown } from "./solution.ts";

const [LOW_HZ, HIGH_HZ] = [10, 900];
const UNIT_PER_ROOT_HZ = 1e-24;
const logSpaced = (count: number) =>
  Array.from({ length: count }, (_, i) => LOW_HZ * (HIGH_HZ / LOW_HZ) ** (i / (count - 1)));
const [SIGNAL_HZ, NOISE_HZ] = [logSpaced(150), logSpaced(400)];

export function SpectrumPanel({ radiation, other, receptions, noise }: Shown & { noise: NoiseModel }) {
  const curves = useMemo(
    () =>
      mapDetectors(STACK_ORDER, (detector) =>
        NOISE_HZ.map((hz): Point => [hz, modelCurve(noise, detector)(hz) / UNIT_PER_ROOT_HZ]),
      ),
    [noise],
  );
  const plot = useCallback<Plot>(
    (palette) => {
      const pointsOf = ({ spectra }: Radiation, reception: Reception) =>
        signalAmplitude(spectra, reception, SIGNAL_HZ).map(
          ([hz, level]): Point => [hz, Math.max(1e-9, level / UNIT_PER_ROOT_HZ)],
        );
      const signals = receptions.map((reception) => ({
        detector: reception.detector,
        points: pointsOf(radiation, reception),
        otherPoints: other ? pointsOf(other, reception) : [],
      }));
      const peak = Math.max(...signals.flatMap(({ points }) => points.map(([, level]) => level)));
      // The scale stands still while a slider moves, unless the signal would leave it.
      const range = decadesAround([1.1, 9000, Math.max(1e-3, peak / 3), peak]);
      return {
        grid: grid({ left: 62, right: 18, top: 26, bottom: 42 }),
        legend: legend(palette),
        xAxis: logAxis(palette, "Frequency (Hz)", { min: LOW_HZ, max: HIGH_HZ, ticks: [10, 20, 50, 100, 200, 500] }),
        yAxis: logAxis(palette, "Strain (1/√Hz)", {
          ...range,
          nameGap: 44,
          format: (value) => formatNumber(value * UNIT_PER_ROOT_HZ),
        }),
        series: signals.flatMap(({ detector, points, otherPoints }) => [
          line(detector, palette[detector], points, { lineStyle: { width: 2 }, z: 3 }),
          line(detector, palette[detector], otherPoints, { lineStyle: { width: 1.2, type: "dashed" }, z: 3 }),
          line(detector, palette[detector], curves[detector]!, { lineStyle: { width: 0.8, opacity: 0.55 } }),
        ]),
      };
    },
    [radiation, other, receptions, curves],
  );
  return (
    <Panel title="Spectrum" caption={`Thick: the signal, 2√f |h(f)|. Thin: ${noise} noise.`}>
      <Chart label="The signal's spectrum over each detector's noise curve" plot={plot} />
    </Panel>
  );
}
