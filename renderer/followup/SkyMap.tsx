import { useCallback } from "react";
import { grid, line } from "../../plots/axes.ts";
import type { Plot } from "../../plots/plot.ts";
import { Panel } from "../common/controls/layout.tsx";
import { formatFixed } from "../common/format.ts";
import { Chart } from "../common/plots/Chart.tsx";
import { mollweide } from "./mollweide.ts";

const HOUR = Math.PI / 12;
const DEGREE = Math.PI / 180;
const MARGIN = 10;

const curve = (at: (share: number) => [ra: number, dec: number]) =>
  Array.from({ length: 61 }, (_, i) => mollweide(...at(i / 60)));
const GRATICULE = [
  ...[0, 4, 8, 12, 16, 20, 24].map((hours) => curve((share) => [hours * HOUR, (share - 0.5) * Math.PI])),
  ...[-60, -30, 0, 30, 60].map((degrees) => curve((share) => [24 * HOUR * share, degrees * DEGREE])),
];
const MARKS = [
  ...[4, 8, 12, 16, 20].map((hours) => ({
    name: `${hours}h`,
    value: mollweide(hours * HOUR, 0),
    position: "top" as const,
  })),
  ...[-60, -30, 0, 30, 60].map((degrees) => ({
    name: `${formatFixed(degrees, 0)}°`,
    value: mollweide(24 * HOUR, degrees * DEGREE),
    position: "left" as const,
  })),
];

/** Posterior samples on an equal-area map, so that their density is the probability's. */
export function SkyMap({ places }: { places: readonly { ra: number; dec: number }[] }) {
  const plot = useCallback<Plot>(
    (palette, size) => {
      const height = Math.min(size.height - 2 * MARGIN, size.width / 2 - 3 * MARGIN);
      return {
        grid: grid({ left: size.width / 2 - height, top: (size.height - height) / 2, width: 2 * height, height }),
        xAxis: { type: "value", min: -2, max: 2, show: false },
        yAxis: { type: "value", min: -1, max: 1, show: false },
        series: [
          ...GRATICULE.map((points) => line("", palette.axis, points, { z: 1, lineStyle: { width: 0.6 } })),
          {
            ...{ type: "scatter", silent: true, symbolSize: 0, clip: false, itemStyle: { opacity: 1 } },
            label: { show: true, formatter: "{b}", color: palette.muted, fontSize: 10, distance: 3 },
            data: MARKS.map(({ position, ...mark }) => ({ ...mark, label: { position } })),
          },
          {
            ...{ type: "scatter", silent: true, symbolSize: 2.5 },
            itemStyle: { color: palette.accent, opacity: 0.3 },
            data: places.map(({ ra, dec }) => mollweide(ra, dec)),
          },
        ],
      };
    },
    [places],
  );
  return (
    <Panel title="Sky: right ascension and declination">
      <Chart label="Posterior samples on a map of the sky" plot={plot} />
    </Panel>
  );
}
