import type { LineSeriesOption } from "echarts";
import { formatBounded, formatNumber, plural } from "../core/format.ts";
import { DAY_SECONDS } from "../core/statistics/false-alarm-rate.ts";
import { normalTail } from "../core/statistics/normal.ts";
import { poissonBands } from "../core/statistics/poisson.ts";
import { decadesAround, grid, legend, line, logAxis, type Point, tooltip, Y_NAME_GAP } from "./axes.ts";
import type { Plot } from "./plot.ts";
import { band } from "./shapes.ts";
import { triggerPoints } from "./trigger-points.ts";

/** `wholeFarPerDay` is its rate before hierarchical removal. */
export type RatedEvent = {
  id: number;
  gps: number;
  farPerDay: number;
  farIsBound: boolean;
  wholeFarPerDay?: number | null;
};

export type InverseFar = {
  events: readonly RatedEvent[];
  /** Drawn apart, and not counted: mergers, for one. */
  setAside?: { name: string; events: readonly RatedEvent[] };
  searchedSeconds: number;
  /** The lowest rate that the background can give. */
  lowestFarPerDay: number;
  /** Up to here the list of events is complete. */
  highestFarPerDay: number;
};

export function ratedEvents<T extends { farPerDay: number | null }>(all: readonly T[]): (T & { farPerDay: number })[] {
  return all.filter((event): event is T & { farPerDay: number } => event.farPerDay !== null);
}

const YEAR_DAYS = 365.25;
const STEPS_IN_DECADE = 40;
const LEAST_COUNT = 0.1;

const inverseYears = (farPerDay: number) => 1 / (farPerDay * YEAR_DAYS);

/** The field's plot: the count of events against their inverse false-alarm rate, and what noise would give. */
export function inverseFarPlot({
  events,
  setAside,
  searchedSeconds,
  lowestFarPerDay,
  highestFarPerDay,
}: InverseFar): Plot {
  return (palette) => {
    const years = searchedSeconds / DAY_SECONDS / YEAR_DAYS;
    const rarestFirst = events
      .filter(({ farPerDay }) => farPerDay <= highestFarPerDay)
      .sort((a, b) => a.farPerDay - b.farPerDay);
    const [from, to] = [inverseYears(Math.max(highestFarPerDay, 10 * lowestFarPerDay)), inverseYears(lowestFarPerDay)];
    const across = decadesAround([from, 1.5 * to]);
    const up = decadesAround([LEAST_COUNT, years / from / 3, 5, rarestFirst.length, poissonBands(years / from)[2]![1]]);
    const steps = Math.ceil(STEPS_IN_DECADE * Math.log10(to / from));
    const noise = Array.from({ length: steps + 1 }, (_, i) => from * (to / from) ** (i / steps)).map((x) => ({
      x,
      bands: poissonBands(years / x),
    }));
    const edge = (sigma: number, end: 0 | 1) =>
      noise.map(({ x, bands }): Point => [x, Math.max(up.min, bands[sigma - 1]![end])]);
    const marks = [3, 4, 5].flatMap((sigma) => {
      const xAxis = years / -Math.log1p(-normalTail(sigma));
      return xAxis < across.max ? { xAxis, name: `${sigma}σ` } : [];
    });
    const markLine: LineSeriesOption["markLine"] = {
      silent: true,
      symbol: "none",
      precision: 12,
      lineStyle: { color: palette.axis, type: "dotted" },
      label: {
        formatter: "{b}",
        position: "insideEndTop",
        rotate: 0,
        offset: [-8, 14],
        color: palette.muted,
        fontSize: 11,
      },
      data: marks,
    };
    const pointsOf = (some: readonly RatedEvent[], count: (index: number) => number) =>
      some.map(({ id, farPerDay, farIsBound }, i) => ({
        id,
        x: inverseYears(farPerDay),
        y: count(i),
        isBound: farIsBound,
      }));
    const helped = rarestFirst.flatMap(({ id, farPerDay, wholeFarPerDay }, i) =>
      wholeFarPerDay && wholeFarPerDay > 1.1 * farPerDay ? { id, x: inverseYears(wholeFarPerDay), y: i + 1 } : [],
    );
    const apart = setAside?.events.filter(({ farPerDay }) => farPerDay <= highestFarPerDay) ?? [];
    const points = [
      triggerPoints(
        palette,
        "Observed",
        pointsOf(rarestFirst, (i) => i + 1),
        "right",
      ),
      {
        ...triggerPoints(palette, "Before removal", helped),
        itemStyle: { color: palette.panel, borderColor: palette.warning, borderWidth: 1.5 },
      },
      {
        ...triggerPoints(
          palette,
          setAside?.name ?? "",
          pointsOf(apart, () => 0.4),
          "right",
        ),
        color: palette.V1,
      },
    ].filter(({ data }) => data!.length > 0);
    return {
      grid: grid(),
      legend: legend(palette, [...points.map(({ name }) => String(name)), "Noise", "1σ", "2σ", "3σ"]),
      tooltip: tooltip(palette, ([, count, id]) => {
        const { gps, farPerDay, farIsBound } = [...events, ...apart].find((event) => event.id === id)!;
        return `GPS ${gps.toFixed(3)}\n${formatBounded(farPerDay, farIsBound)} a day${count! >= 1 ? `\n${plural(count!, "event")} as rare or rarer` : ""}`;
      }),
      xAxis: logAxis(palette, "Inverse false-alarm rate (years)", {
        ...across,
        format: (value) => formatNumber(value, 1),
      }),
      yAxis: logAxis(palette, "Events at least this rare", { ...up, nameGap: Y_NAME_GAP }),
      series: [
        ...[3, 2, 1].map((sigma) =>
          band(`${sigma}σ`, palette.accent, 0.25 - 0.05 * sigma, edge(sigma, 0), edge(sigma, 1)),
        ),
        line(
          "Noise",
          palette.accent,
          [from, Math.min(to, years / up.min)].map((x): Point => [x, years / x]),
          { markLine },
        ),
        ...points,
      ],
    };
  };
}
