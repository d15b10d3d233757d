import { SEARCH_Q } from "../../core/signal/q-rows.ts";
import { createStore } from "../common/store.ts";
import type { Filter, Order } from "./queue/queue-order.ts";

export const SPANS_SECONDS = [0.5, 1, 2, 4];
export const QS = [4, 8, 16, 32, 64];
/** The top of the colour range; "auto" is the usual one, but fits a loud event. */
export const MOST_ENERGIES = ["auto", 10, 25, 100, 1000] as const;
/** Null is no band-pass; "auto" follows the loudest tile, since fly-bys lie anywhere from 20 Hz up. */
export const BANDS = {
  "Auto band": "auto",
  "20–70 Hz": [20, 70],
  "35–350 Hz": [35, 350],
  "30–120 Hz": [30, 120],
  "100–500 Hz": [100, 500],
  "Whole band": null,
} as const;
export const DETAILS = ["Strain", "Template", "Lags", "Spectrum", "Classifier"] as const;

const DEFAULTS = {
  filter: "all" as Filter,
  order: "best" as Order,
  isSheet: false,
  spanSeconds: 0.5,
  q: SEARCH_Q as number,
  mostEnergy: "auto" as (typeof MOST_ENERGIES)[number],
  band: "Auto band" as keyof typeof BANDS,
  detail: "Strain" as (typeof DETAILS)[number],
};

/** How the analyst has set the desk. It stays so from one candidate, run or view to the next. */
export const settings = createStore(DEFAULTS);

export function adjust(change: Partial<typeof DEFAULTS>): void {
  settings.set({ ...settings.get(), ...change });
}

/** The next choice, round and round; with Shift, the one before. */
export function cycled<T>(choices: readonly T[], current: T, { shiftKey }: { shiftKey: boolean }): T {
  return choices.at((choices.indexOf(current) + (shiftKey ? -1 : 1)) % choices.length)!;
}
