import { DETECTORS } from "../core/detector/network.ts";
import { formatNumber } from "../core/format.ts";
import { designAsd } from "../core/signal/filter-edges.ts";
import type { Finding } from "../core/signal/findings.ts";
import type { HzRange } from "../core/signal/pass-band.ts";
import { grid, legend, line, linearAxis, logAxis, type Point, Y_NAME_GAP } from "./axes.ts";
import type { Plot } from "./plot.ts";
import { band } from "./shapes.ts";

const [LOW_HZ, HIGH_HZ] = [10, 1000];
const [DESIGN, LEFT_OUT] = ["aLIGO design", "Not searched"];
/** A stop band may be ten decades deep; its first few show it. */
const MOST_DECADES_UNDER = 3;

export const hasSpectrum = (finding: Finding) => Object.keys(finding.spectra).length > 0;

/**
 * The spectra that show some findings, beside the design curve, with what is not searched shaded.
 * The height is the logarithm itself, since the values may be of any size.
 */
export function findingSpectraPlot(findings: readonly Finding[]): Plot {
  const curves = DETECTORS.flatMap((detector) => {
    const levels = findings.find((finding) => finding.spectra[detector])?.spectra[detector];
    const points = levels?.hz.flatMap((hz, i): Point[] =>
      levels.asd[i]! > 0 ? [[hz, Math.log10(levels.asd[i]!)]] : [],
    );
    return points?.length ? { detector, points } : [];
  });
  const design = Array.from({ length: 41 }, (_, i): Point => {
    const hz = LOW_HZ * (HIGH_HZ / LOW_HZ) ** (i / 40);
    return [hz, Math.log10(designAsd(hz))];
  });
  const heights = curves.map(({ points }) => points.map(([, height]) => height));
  const lowest = heights.map((own) =>
    Math.max(Math.min(...own), Math.min(Math.max(...own) - 2, -23) - MOST_DECADES_UNDER),
  );
  const [bottom, top] = [Math.min(-24, ...lowest), Math.max(-21, ...heights.flat())];
  const step = Math.ceil((top - bottom) / 7);
  const [min, max] = [step * Math.floor(bottom / step), step * Math.ceil(top / step)];
  const leftOut = findings.flatMap(({ band: passed }): HzRange[] =>
    passed ? [[LOW_HZ, passed.lowHz], ...passed.stopsHz, [passed.highHz, HIGH_HZ]] : [],
  );
  const level = (range: HzRange, height: number) => range.map((hz): Point => [hz, height]);
  return (palette) => ({
    grid: grid(),
    legend: legend(palette),
    xAxis: logAxis(palette, "Frequency (Hz)", {
      min: LOW_HZ,
      max: HIGH_HZ,
      ticks: [10, 20, 50, 100, 200, 500, 1000],
    }),
    yAxis: {
      ...linearAxis(palette, "Noise (1/√Hz)", {
        ...{ min, max, nameGap: Y_NAME_GAP + 4 },
        format: (height) => formatNumber(Number(`1e${Math.round(height)}`)),
      }),
      interval: step,
    },
    series: [
      ...curves.map(({ detector, points }) => line(detector, palette[detector], points)),
      line(DESIGN, palette.muted, design, { lineStyle: { width: 1, type: "dashed" } }),
      ...leftOut.map((range) =>
        band(LEFT_OUT, palette.muted, 0.18 / Math.max(1, curves.length), level(range, min), level(range, max)),
      ),
    ],
  });
}
