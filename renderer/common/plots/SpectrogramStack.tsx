import { useCallback, useMemo } from "react";
import type { ByDetector } from "../../../core/detector/network.ts";
import { type EnergyImage, energyPixels } from "../../../core/signal/energy-image.ts";
import type { WhitenedStrain } from "../../../core/signal/whitened.ts";
import { FONT_FAMILY, grid, linearAxis, logAxis } from "../../../plots/axes.ts";
import { energyPanels, HIGH_HZ, LOW_HZ, type Spot } from "../../../plots/energy-panels.ts";
import type { Plot } from "../../../plots/plot.ts";
import { picture } from "../../../plots/shapes.ts";
import { Chart } from "./Chart.tsx";
import styles from "./SpectrogramStack.module.css";

const [TOP, BETWEEN] = [12, 6];
const bottomMargin = (timeName: string | null) => (timeName === null ? 6 : 44);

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

type Props = {
  strains: ByDetector<WhitenedStrain>;
  /** Time 0 of the axis. */
  centreGps: number;
  spanSeconds: number;
  /** The middle of what is shown, from `centreGps`. */
  offsetSeconds?: number;
  q?: number;
  mostEnergy?: number;
  /** The name of the time axis; null leaves its labels to a chart below. */
  timeName?: string | null;
  /** Marked in every detector. */
  cursor?: Spot | null;
  onCursor?: (spot: Spot | null) => void;
};

export function paintEnergy(image: EnergyImage, mostEnergy: number): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width: image.columns, height: image.rows });
  canvas.getContext("2d")!.putImageData(new ImageData(energyPixels(image, mostEnergy), image.columns), 0, 0);
  return canvas;
}

const colourBar = paintEnergy({ values: Float32Array.from({ length: 256 }, (_, i) => i), columns: 1, rows: 256 }, 255);

/** Each detector's normalised energy, on one time axis and one colour scale. */
export function SpectrogramStack({
  strains,
  centreGps,
  spanSeconds,
  offsetSeconds = 0,
  q,
  mostEnergy = 25,
  timeName = "Time (s)",
  cursor,
  onCursor,
}: Props) {
  const panels = useMemo(
    () =>
      energyPanels(strains, { centreGps, spanSeconds, offsetSeconds, q }).map((panel) => ({
        detector: panel.detector,
        canvas: paintEnergy(panel, mostEnergy),
      })),
    [strains, centreGps, spanSeconds, offsetSeconds, q, mostEnergy],
  );

  const plot = useCallback<Plot>(
    (palette, size, isPaper) => {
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
            ...linearAxis(palette, "Normalised energy", {
              min: 0,
              max: mostEnergy,
              gridIndex: count,
              hideGrid: true,
              nameGap: 30,
            }),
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
    },
    [panels, spanSeconds, offsetSeconds, mostEnergy, timeName, centreGps],
  );

  const crossing = cursor && {
    left: `${100 * ((cursor.seconds - offsetSeconds) / spanSeconds + 0.5)}%`,
    bottom: `${(100 * Math.log(cursor.hz / LOW_HZ)) / Math.log(HIGH_HZ / LOW_HZ)}%`,
  };
  return (
    <div className={styles.stack}>
      <Chart
        label={`Spectrograms of ${panels.map(({ detector }) => detector).join(", ")} over ${Number(spanSeconds.toPrecision(3))} s`}
        plot={plot}
        onCursor={onCursor && ((at) => onCursor(at && at.grid < panels.length ? { seconds: at.x, hz: at.y } : null))}
      />
      {crossing && (
        <div
          className={styles.cursors}
          style={{ ...STACK_MARGINS, top: TOP, bottom: bottomMargin(timeName), gap: BETWEEN }}
        >
          {panels.map(({ detector }) => (
            <div key={detector}>
              <span style={crossing} />
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
