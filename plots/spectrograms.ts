import type { Detector } from "../core/detector/network.ts";
import type { EnergyImage } from "../core/signal/energy-image.ts";
import { FONT_FAMILY, grid, linearAxis, logAxis } from "./axes.ts";
import { formatEnergy, USUAL_MOST_ENERGY } from "./colour-range.ts";
import { HIGH_HZ, LOW_HZ } from "./energy-panels.ts";
import type { Plot } from "./plot.ts";
import { picture } from "./shapes.ts";

export const [TOP, BETWEEN] = [12, 6];
export const bottomMargin = (timeName: string | null) => (timeName === null ? 6 : 44);

/** Give a chart below the stack these margins, and their time axes line up. */
export const STACK_MARGINS = { left: 56, right: 72 };

/** Round times, some five of them, over a span whose middle is at `offsetSeconds`. */
export function timeTicks(spanSeconds: number, offsetSeconds = 0): number[] {
  const decade = 10 ** Math.floor(Math.log10(spanSeconds / 6));
  const step = [1, 2, 2.5, 5, 10].map((factor) => factor * decade).find((size) => spanSeconds / size <= 6)!;
  const first = Math.ceil((offsetSeconds - spanSeconds / 2) / step - 1e-9);
  const last = Math.floor((offsetSeconds + spanSeconds / 2) / step + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toFixed(6)));
}

/** Painted up to an energy of 1, this is the colour bar. */
export const COLOUR_BAR: EnergyImage = {
  values: Float32Array.from({ length: 256 }, (_, i) => i / 255),
  columns: 1,
  rows: 256,
};

type Painted = Parameters<typeof picture>[1];

export type Spectrograms = {
  panels: readonly { detector: Detector; canvas: Painted }[];
  colourBar: Painted;
  centreGps: number;
  spanSeconds: number;
  offsetSeconds: number;
  mostEnergy: number;
  timeName: string | null;
};

/** Each detector's normalised energy, on one time axis and one colour scale. */
export function spectrogramPlot({
  panels,
  colourBar,
  centreGps,
  spanSeconds,
  offsetSeconds,
  mostEnergy,
  timeName,
}: Spectrograms): Plot {
  const isUsual = mostEnergy === USUAL_MOST_ENERGY;
  return (palette, size, isPaper) => {
    const axisName = isPaper ? `Time from GPS ${centreGps.toFixed(3)} (s)` : timeName;
    const bottom = bottomMargin(axisName);
    const count = panels.length;
    const pitch = (size.height - TOP - bottom + BETWEEN) / count;
    const time = {
      min: offsetSeconds - spanSeconds / 2,
      max: offsetSeconds + spanSeconds / 2,
      ticks: timeTicks(spanSeconds, offsetSeconds),
      hideGrid: true,
    };
    const frequency = { min: LOW_HZ, max: HIGH_HZ, ticks: [32, 64, 128, 256, 512], hideGrid: true, nameGap: 36 };
    return {
      grid: [
        ...panels.map((_, i) => grid({ ...STACK_MARGINS, top: TOP + i * pitch, height: pitch - BETWEEN })),
        grid({ left: size.width - STACK_MARGINS.right + 10, width: 10, top: TOP, bottom }),
      ],
      xAxis: [
        ...panels.map((_, gridIndex) => {
          const name = gridIndex === count - 1 ? axisName : null;
          return linearAxis(palette, name ?? "", { ...time, gridIndex, hideLabels: name === null });
        }),
        { gridIndex: count, type: "value", show: false },
      ],
      yAxis: [
        ...panels.map((_, gridIndex) =>
          logAxis(palette, pitch < 100 ? "Hz" : "Frequency (Hz)", { ...frequency, gridIndex }),
        ),
        {
          ...linearAxis(palette, isUsual ? "Normalised energy" : `Normalised energy, 0–${formatEnergy(mostEnergy)}`, {
            min: 0,
            max: mostEnergy,
            gridIndex: count,
            hideGrid: true,
            nameGap: 38,
            format: formatEnergy,
          }),
          ...(!isUsual && { nameTextStyle: { color: palette.warning, fontSize: 11, fontWeight: 600 } }),
          position: "right",
        },
      ],
      series: [
        ...panels.map(({ detector, canvas }, i) =>
          picture(i, canvas, {
            text: detector,
            fill: palette[detector],
            backgroundColor: palette.panel,
            font: `600 12px ${FONT_FAMILY}`,
          }),
        ),
        picture(count, colourBar),
      ],
    };
  };
}
