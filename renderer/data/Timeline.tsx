import { useCallback, useMemo } from "react";
import { formatGps, gpsToUnixSeconds } from "../../core/time/gps.ts";
import { grid, linearAxis, tooltip } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { formatDuration, formatUtc } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { type Bar, dateLabel } from "./timeline-bars.ts";

/** A bar is drawn at least `leastPixels` wide, so that a short one shows; among many, that would hide the gaps. */
type Props = { bars: Bar[]; leastPixels: number; onPick: (gps: number) => void };

const place = (gps: number) => 1000 * gpsToUnixSeconds(gps);

/** A lane for each detector, and one for each network that they form. */
export function Timeline({ bars, leastPixels, onPick }: Props) {
  const lanes = useMemo(() => [...new Set(bars.map((bar) => bar.lane))], [bars]);
  const plot = useCallback<Plot>(
    (palette, { width }) => {
      const originGps = Math.floor(bars.reduce((first, bar) => Math.min(first, bar.startGps), Infinity));
      const endGps = bars.reduce((last, bar) => Math.max(last, bar.endGps), originGps);
      const { scale: _, ...time } = linearAxis(palette, `UTC, from GPS ${originGps} to ${formatGps(endGps, 0)}`, {
        min: place(originGps),
        max: place(endGps),
        format: dateLabel,
      });
      return {
        useUTC: true,
        grid: grid({ top: 8, left: 72, right: 64 }),
        xAxis: { ...time, type: "time", splitNumber: Math.max(2, Math.floor(width / 260)) },
        yAxis: {
          type: "category",
          data: lanes,
          inverse: true,
          axisTick: { show: false },
          axisLine: { show: false },
          axisLabel: { color: palette.text, fontSize: 11, interval: 0 },
        },
        dataZoom: [{ type: "inside", filterMode: "none" }],
        tooltip: tooltip(palette, ([, , , index]) => {
          const { lane, text, startGps, endGps } = bars[index!]!;
          return `${lane} · ${text}\n${formatGps(startGps)} – ${formatGps(endGps)} (${formatDuration(endGps - startGps)})\nfrom ${formatUtc(startGps)} UTC`;
        }),
        series: {
          type: "custom",
          clip: true,
          progressive: 0,
          encode: { x: [0, 1], y: 2 },
          data: bars.map((bar, index) => [place(bar.startGps), place(bar.endGps), lanes.indexOf(bar.lane), index]),
          renderItem({ dataIndex }, api) {
            const { startGps, endGps, lane, tone, pixels } = bars[dataIndex]!;
            const [x = 0, y = 0] = api.coord([place(startGps), lanes.indexOf(lane)]);
            const trueWidth = api.coord([place(endGps), 0])[0]! - x;
            const drawnWidth = Math.max(lane === "Strain" ? 3 : leastPixels, trueWidth);
            const style = { fill: palette[tone], stroke: palette.panel, lineWidth: tone === "warning" ? 1 : 0 };
            return {
              type: "rect",
              shape: { x: x - (drawnWidth - trueWidth) / 2, y: y - pixels / 2, width: drawnWidth, height: pixels },
              style,
            };
          },
        },
      };
    },
    [bars, lanes, leastPixels],
  );
  if (bars.length === 0) return null;
  return (
    <Chart
      label={`Timelines of ${lanes.join(", ")}`}
      plot={plot}
      height={Math.max(100, 56 + 23 * lanes.length)}
      onClick={({ dataIndex }) => onPick((bars[dataIndex]!.startGps + bars[dataIndex]!.endGps) / 2)}
    />
  );
}
