import { type ByDetector, type Detector, STACK_ORDER } from "../core/detector/network.ts";
import type { EnergyImage } from "../core/signal/energy-image.ts";
import { SEARCH_Q } from "../core/signal/q-rows.ts";
import { spectrogram } from "../core/signal/spectrogram.ts";
import type { WhitenedStrain } from "../core/signal/whitened.ts";

export const [LOW_HZ, HIGH_HZ] = [20, 800];
const [COLUMNS, ROWS] = [512, 112];
/** A fly-by's tile can be this short, and must not fall between two columns of a long span. */
const MOST_STEP_SECONDS = 0.002;

export type EnergyView = { centreGps: number; spanSeconds: number; offsetSeconds: number; q?: number };
export type EnergyPanel = EnergyImage & { detector: Detector };
/** A place in a spectrogram; `seconds` are from its `centreGps`. */
export type Spot = { seconds: number; hz: number };

function energies(strain: WhitenedStrain, { centreGps, spanSeconds, offsetSeconds, q }: EnergyView): Float32Array {
  const startGps = centreGps + offsetSeconds - spanSeconds / 2;
  const steps = Math.ceil(spanSeconds / COLUMNS / MOST_STEP_SECONDS);
  const span = { startGps, endGps: startGps + spanSeconds };
  const fine = spectrogram(strain, { span, columns: steps * COLUMNS, rows: ROWS, q });
  if (steps === 1) return fine;
  const peaks = new Float32Array(ROWS * COLUMNS);
  for (let i = 0; i < peaks.length; i++) {
    for (let at = i * steps; at < (i + 1) * steps; at++) peaks[i] = Math.max(peaks[i]!, fine[at]!);
  }
  return peaks;
}

const lastPanels = new WeakMap<ByDetector<WhitenedStrain>, { of: string; panels: EnergyPanel[] }>();

/** Top to bottom. The last view of these strains is kept, so it can be made before it is shown. */
export function energyPanels(strains: ByDetector<WhitenedStrain>, view: EnergyView): EnergyPanel[] {
  const of = [view.centreGps, view.spanSeconds, view.offsetSeconds, view.q ?? SEARCH_Q].join();
  if (lastPanels.get(strains)?.of !== of) {
    const panels = STACK_ORDER.flatMap((detector) => {
      const strain = strains[detector];
      return strain ? { detector, values: energies(strain, view), columns: COLUMNS, rows: ROWS } : [];
    });
    lastPanels.set(strains, { of, panels });
  }
  return lastPanels.get(strains)!.panels;
}

/** NaN where there is no data. */
export function energyAt({ values }: EnergyPanel, view: EnergyView, { seconds, hz }: Spot): number {
  const row = Math.round(((ROWS - 1) * Math.log(hz / LOW_HZ)) / Math.log(HIGH_HZ / LOW_HZ));
  const column = Math.floor(COLUMNS * ((seconds - view.offsetSeconds) / view.spanSeconds + 0.5));
  const within = (index: number, count: number) => Math.max(0, Math.min(count - 1, index));
  return values[within(row, ROWS) * COLUMNS + within(column, COLUMNS)]!;
}

/** Of all the panels. */
export function loudestSpot(panels: readonly EnergyPanel[], view: EnergyView): Spot {
  let [most, at] = [0, 0];
  for (const { values } of panels) {
    for (let i = 0; i < values.length; i++) if (values[i]! > most) [most, at] = [values[i]!, i];
  }
  return {
    seconds: view.offsetSeconds + view.spanSeconds * (((at % COLUMNS) + 0.5) / COLUMNS - 0.5),
    hz: LOW_HZ * (HIGH_HZ / LOW_HZ) ** (Math.floor(at / COLUMNS) / (ROWS - 1)),
  };
}
