import { useCallback } from "react";
import { PARAMETER_TITLES, type Parameter } from "../../core/inference/parameters.ts";
import type { Marginal } from "../../core/inference/posterior.ts";
import { grid, line, linearAxis, logAxis, type Point } from "../../plots/axes.ts";
import type { Palette } from "../../plots/palette.ts";
import type { Plot } from "../../plots/plot.ts";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";

/** Spans a marginal's histogram, with ticks at round values. */
function parameterAxis(palette: Palette, title: string, { edges, isLogarithmic }: Marginal) {
  const [min, max] = [edges[0]!, edges.at(-1)!];
  const options = { min, max, hideGrid: true, nameGap: 22 };
  if (!isLogarithmic) return { ...linearAxis(palette, title, options), splitNumber: 3 };
  const steps = max / min < 300 ? [1, 3] : [1];
  const decades = Array.from({ length: 12 }, (_, i) => 10 ** (i - 6));
  const ticks = decades.flatMap((decade) => steps.map((step) => step * decade));
  return logAxis(palette, title, { ...options, ticks: ticks.filter((tick) => tick >= min && tick <= max) });
}

export function MarginalChart({ name, marginal }: { name: Parameter; marginal: Marginal }) {
  const [median, low, high] = [marginal.median, marginal.low, marginal.high].map((value) => formatNumber(value));
  const interval = `${median} (${low}–${high})`;
  const plot = useCallback<Plot>(
    (palette) => {
      const steps = (shares: number[]) =>
        shares.flatMap((share, i): Point[] => [
          [marginal.edges[i]!, share],
          [marginal.edges[i + 1]!, share],
        ]);
      const nameTextStyle = { color: palette.text, fontSize: 11, align: "left" as const };
      return {
        grid: grid({ left: 18, right: 18, top: 24, bottom: 38 }),
        xAxis: parameterAxis(palette, PARAMETER_TITLES[name], marginal),
        yAxis: {
          ...{ type: "value", min: 0, max: "dataMax", name: interval, nameGap: 6, nameTextStyle },
          ...{
            axisLine: { show: false },
            axisTick: { show: false },
            axisLabel: { show: false },
            splitLine: { show: false },
          },
        },
        series: [
          line("Prior", palette.axis, steps(marginal.prior), { lineStyle: { width: 0 }, areaStyle: { opacity: 0.45 } }),
          line("Posterior", palette.accent, steps(marginal.posterior), { areaStyle: { opacity: 0.15 } }),
        ],
      };
    },
    [name, marginal, interval],
  );
  return <Chart label={`${PARAMETER_TITLES[name]}: posterior ${interval}, over its prior`} plot={plot} />;
}
