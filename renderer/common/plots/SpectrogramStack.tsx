import { useCallback, useMemo } from "react";
import type { ByDetector } from "../../../core/detector/network.ts";
import { type EnergyImage, energyPixels } from "../../../core/signal/energy-image.ts";
import type { WhitenedStrain } from "../../../core/signal/whitened.ts";
import { fittedMostEnergy, formatEnergy, USUAL_MOST_ENERGY } from "../../../plots/colour-range.ts";
import { energyPanels, HIGH_HZ, LOW_HZ, type Spot } from "../../../plots/energy-panels.ts";
import type { Plot } from "../../../plots/plot.ts";
import { BETWEEN, bottomMargin, COLOUR_BAR, STACK_MARGINS, spectrogramPlot, TOP } from "../../../plots/spectrograms.ts";
import { Chart, SAVE_STRIP_PIXELS } from "./Chart.tsx";
import styles from "./SpectrogramStack.module.css";

type Props = {
  strains: ByDetector<WhitenedStrain>;
  /** Time 0 of the axis. */
  centreGps: number;
  spanSeconds: number;
  /** The middle of what is shown, from `centreGps`. */
  offsetSeconds?: number;
  q?: number;
  /** The top of the colour range. Without it, the range fits a loud event, and says so. */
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

const colourBar = paintEnergy(COLOUR_BAR, 1);

/** Each detector's normalised energy, on one time axis and one colour scale. */
export function SpectrogramStack({
  strains,
  centreGps,
  spanSeconds,
  offsetSeconds = 0,
  q,
  mostEnergy: chosenMostEnergy,
  timeName = "Time (s)",
  cursor,
  onCursor,
}: Props) {
  const { panels, mostEnergy } = useMemo(() => {
    const images = energyPanels(strains, { centreGps, spanSeconds, offsetSeconds, q });
    const top = chosenMostEnergy ?? fittedMostEnergy(images);
    return {
      panels: images.map((image) => ({ detector: image.detector, canvas: paintEnergy(image, top) })),
      mostEnergy: top,
    };
  }, [strains, centreGps, spanSeconds, offsetSeconds, q, chosenMostEnergy]);

  const plot = useCallback<Plot>(
    (...view) =>
      spectrogramPlot({ panels, colourBar, centreGps, spanSeconds, offsetSeconds, mostEnergy, timeName })(...view),
    [panels, spanSeconds, offsetSeconds, mostEnergy, timeName, centreGps],
  );

  const right = STACK_MARGINS.right + SAVE_STRIP_PIXELS;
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
      {chosenMostEnergy === undefined && mostEnergy !== USUAL_MOST_ENERGY && (
        <span className={styles.fitted} style={{ top: TOP, right }}>
          Loud: colours to {formatEnergy(mostEnergy)}, not {USUAL_MOST_ENERGY}
        </span>
      )}
      {crossing && (
        <div
          className={styles.cursors}
          style={{ left: STACK_MARGINS.left, right, top: TOP, bottom: bottomMargin(timeName), gap: BETWEEN }}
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
