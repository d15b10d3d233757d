import { memo, useCallback } from "react";
import { LIGHT_METRES_PER_SECOND } from "../../core/detector/antenna.ts";
import { massSeconds } from "../../core/waveform/source.ts";
import { grid, legend, line, linearAxis, type Point } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { Panel } from "../common/controls/layout.tsx";
import { formatNumber } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { type PathPoint, type Shown, titleOf } from "./solution.ts";

const MARGINS = { left: 54, right: 14, top: 26, bottom: 42 };
/** The paths are drawn out to this many times the closest approach. */
const REACH = 4;

const closestOf = (path: PathPoint[]) => path.reduce((best, point) => (point.r < best.r ? point : best));

export const OrbitPanel = memo(function OrbitPanel({ radiation, other }: Omit<Shown, "receptions">) {
  const { source, path: orbit } = radiation;
  const closest = closestOf(orbit);
  const plot = useCallback<Plot>(
    (palette, size) => {
      const { m1, m2 } = source;
      const isNear = ({ r }: PathPoint) => r <= REACH * closest.r;
      const [width, height] = [size.width - MARGINS.left - MARGINS.right, size.height - MARGINS.top - MARGINS.bottom];
      // One scale for both axes, so that angles are true.
      const perPixel =
        (2.1 * REACH * closest.r * (Math.max(m1, m2) / (m1 + m2))) / Math.max(1, Math.min(width, height));
      const axis = (name: string, pixels: number, nameGap?: number) => {
        const base = linearAxis(palette, name, {
          min: (-perPixel * pixels) / 2,
          max: (perPixel * pixels) / 2,
          nameGap,
        });
        return { ...base, splitNumber: 4, axisLabel: { ...base.axisLabel, showMinLabel: false, showMaxLabel: false } };
      };
      const bodies = [
        { name: "m₁", color: palette.accent, share: m2 / (m1 + m2), mass: m1 },
        { name: "m₂", color: palette.warning, share: -m1 / (m1 + m2), mass: m2 },
      ];
      return {
        grid: grid(MARGINS),
        legend: { ...legend(palette), selectedMode: false },
        xAxis: axis("x (GM/c²)", width),
        yAxis: axis("y (GM/c²)", height, 34),
        series: bodies.flatMap(({ name, color, share, mass }) => {
          const placeOf = ({ x, y }: PathPoint): Point => [share * x, share * y];
          const path = orbit.filter(isNear).map(placeOf);
          const otherPath = other?.path.filter(isNear).map(placeOf) ?? [];
          const [end, before = end] = [path.at(-1)!, path.at(-2)];
          const symbolRotate = (180 / Math.PI) * Math.atan2(before[0] - end[0], end[1] - before[1]);
          const data = [
            { value: placeOf(closest), symbolSize: 4 + 8 * Math.sqrt(mass / (m1 + m2)) },
            { value: end, symbol: "arrow", symbolSize: 8, symbolRotate },
          ];
          return [
            line(name, color, path),
            line(name, color, otherPath, { lineStyle: { width: 1, type: "dashed" } }),
            { type: "scatter", color, data, silent: true, itemStyle: { opacity: 1 } },
          ];
        }),
      };
    },
    [source, orbit, other, closest],
  );
  const closestKm = (closest.r * massSeconds(source) * LIGHT_METRES_PER_SECOND) / 1000;
  return (
    <Panel
      title="Orbit"
      caption={`Closest: ${formatNumber(closest.r)} GM/c², or ${formatNumber(closestKm)}\u00a0km${other ? `; ${formatNumber(closestOf(other.path).r)} by ${titleOf(other)}` : ""}.`}
    >
      <Chart
        label="Both black holes' paths about their centre of mass, seen along the total angular momentum"
        plot={plot}
      />
    </Panel>
  );
});
