import { formatBounded, formatFixed } from "../core/format.ts";
import type { NetworkSignificance } from "../core/ranking/significance.ts";
import { decadesAround, grid, legend, line, linearAxis, logAxis, type Point, tooltip, Y_NAME_GAP } from "./axes.ts";
import type { Plot } from "./plot.ts";
import { rankRange, triggerPoints } from "./trigger-points.ts";

type Marked = { id: number; gps: number; rank: number; farPerDay: number | null; farIsBound: boolean };

/**
 * One network's false-alarm rate against the rank, which is called `name`. Past the loudest background trigger it is a
 * bound, and dashed. One trigger is marked in a small chart, a list of them in a full one.
 */
export function farPlot(
  significance: NetworkSignificance,
  marked: Marked | readonly Marked[],
  name: string,
  remark?: string,
): Plot {
  return (palette, _size, isPaper) => {
    const isSmall = !Array.isArray(marked) && !isPaper;
    const triggers = [marked].flat().filter((trigger) => trigger.farPerDay !== null);
    const { curve } = significance;
    const ranks = rankRange(significance);
    if (!Array.isArray(marked) && triggers[0]) {
      // An injection can be louder than all else, and a glitch far below.
      ranks.max = Math.max(ranks.max, Math.ceil(20 * triggers[0].rank) / 20);
      ranks.min = Math.min(ranks.min, Math.floor(20 * triggers[0].rank) / 20);
    }
    const measured = curve.filter(({ isBound }) => !isBound).map(({ rank, farPerDay }): Point => [rank, farPerDay]);
    const boundPerDay = curve.find(({ isBound }) => isBound)?.farPerDay;
    const bound = boundPerDay
      ? [measured.at(-1)?.[0] ?? ranks.min, ranks.max].map((rank): Point => [rank, boundPerDay])
      : [];
    const shownNames = Object.entries({ Background: measured, "Upper bound": bound, Triggers: triggers }).flatMap(
      ([series, points]) => (points.length > 0 ? series : []),
    );
    return {
      grid: grid(isSmall ? { left: 70, right: 18, top: 8, bottom: 36 } : {}),
      legend: { ...legend(palette, shownNames), show: !isSmall },
      tooltip: tooltip(palette, ([, , id]) => {
        const { gps, rank, farPerDay, farIsBound } = triggers.find((trigger) => trigger.id === id)!;
        return `GPS ${gps.toFixed(3)}\n${name} ${formatFixed(rank, 3)}, ${formatBounded(farPerDay, farIsBound)} a day`;
      }),
      xAxis: {
        ...linearAxis(palette, remark ? `${name} (${remark})` : name, { ...ranks, nameGap: isSmall ? 22 : 26 }),
        ...(Array.isArray(marked) ? { interval: ranks.step } : { splitNumber: 3 }),
      },
      yAxis: logAxis(palette, isSmall ? "FAR (1/day)" : "False-alarm rate (1/day)", {
        ...decadesAround(curve.map(({ farPerDay }) => farPerDay)),
        nameGap: Y_NAME_GAP,
      }),
      series: [
        line("Background", palette.accent, measured, { step: "start" }),
        line("Upper bound", palette.accent, bound, { lineStyle: { width: 1.4, type: "dashed" } }),
        triggerPoints(
          palette,
          "Triggers",
          triggers.map(({ id, rank, farPerDay, farIsBound }) => ({
            id,
            x: rank,
            y: farPerDay!,
            isBound: farIsBound,
          })),
        ),
      ],
    };
  };
}
