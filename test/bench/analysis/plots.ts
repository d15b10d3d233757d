import { poissonBands } from "../../../core/statistics/poisson.ts";
import { decadesAround, grid, legend, line, linearAxis, logAxis, type Point, Y_NAME_GAP } from "../../../plots/axes.ts";
import type { Plot } from "../../../plots/plot.ts";
import { band } from "../../../plots/shapes.ts";

const dashed = { lineStyle: { type: "dashed", width: 1 } } as const;

/** On logarithmic axes, which show the tail. */
export function uniformityPlot(ps: readonly number[], name: string): Plot {
  const range = { min: 0.001, max: 1 };
  const levels = Array.from({ length: 121 }, (_, i) => 10 ** (i / 40 - 3));
  const share = (count: number) => Math.max(range.min, Math.min(1, count / ps.length));
  const edge = (sigma: number, end: 0 | 1) =>
    levels.map((level): Point => {
      const mean = level * ps.length;
      // A binomial count scatters less than a Poisson one.
      return [level, share(mean + (poissonBands(mean)[sigma - 1]![end] - mean) * Math.sqrt(1 - level))];
    });
  return (palette) => ({
    grid: grid(),
    legend: legend(palette, ["Simulated noise", "1σ", "2σ"]),
    xAxis: logAxis(palette, name, range),
    yAxis: logAxis(palette, "Share of campaigns at or below", { ...range, nameGap: Y_NAME_GAP }),
    series: [
      ...[2, 1].map((sigma) => band(`${sigma}σ`, palette.accent, 0.25 - 0.07 * sigma, edge(sigma, 0), edge(sigma, 1))),
      line(
        "Simulated noise",
        palette.warning,
        ps.toSorted((a, b) => a - b).map((p, i): Point => [Math.max(range.min, p), share(i + 1)]),
        { step: "end" },
      ),
    ],
  });
}

export function pAstroPlot(bins: readonly { x: number; y: number; low: number; high: number }[]): Plot {
  const range = { min: 0, max: 1 };
  return (palette) => ({
    grid: grid(),
    xAxis: linearAxis(palette, "Mean p_astro (simulated campaigns)", range),
    yAxis: linearAxis(palette, "Share that are fly-bys", { ...range, nameGap: Y_NAME_GAP }),
    series: [
      line(
        "Calibrated",
        palette.accent,
        [
          [0, 0],
          [1, 1],
        ],
        dashed,
      ),
      ...bins.map(({ x, low, high }) =>
        line("68%", palette.warning, [
          [x, low],
          [x, high],
        ]),
      ),
      { type: "scatter", color: palette.warning, data: bins.map(({ x, y }) => [x, y]) },
    ],
  });
}

export function coveragePlot(campaigns: readonly { rate: number; limit: number }[]): Plot {
  const finite = campaigns.filter(({ limit }) => limit < Number.MAX_VALUE);
  const up = decadesAround(finite.map(({ limit }) => limit));
  const across = { min: up.min / 10, max: decadesAround(finite.map(({ rate }) => rate)).max };
  return (palette) => ({
    grid: grid(),
    xAxis: logAxis(palette, "True rate (/Gpc³/yr, simulated)", across),
    yAxis: logAxis(palette, "90% limit (/Gpc³/yr)", { ...up, nameGap: Y_NAME_GAP }),
    series: [
      line(
        "Equal",
        palette.accent,
        [up.min, across.max].map((rate): Point => [rate, rate]),
        dashed,
      ),
      {
        type: "scatter",
        symbolSize: 5,
        color: palette.warning,
        data: finite.map(({ rate, limit }) => [Math.max(across.min, rate), limit]),
      },
    ],
  });
}
