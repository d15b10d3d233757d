import { classifierImage } from "../classifier/image.ts";
import type { ByDetector, Detector } from "../detector/network.ts";
import { COLUMN_SECONDS } from "../signal/grid.ts";
import type { Conditioned } from "./conditioning.ts";

/** `slideSeconds` is how much later than the reference's this detector's data was taken: 0 at zero lag. */
export type Correlation = { r: number; lagColumns: number; slideSeconds: number };
export type WindowResult = { window: number; statistic: number; correlations: ByDetector<Correlation> };

/** Where a detector's data lies against the reference's. Not every engine measures r, or every lag. */
export type Alignment = Partial<Correlation> & Pick<Correlation, "slideSeconds">;

export type EngineTrigger = {
  window: number;
  /** The reference detector's time. */
  gps: number;
  statistic: number;
  correlations: ByDetector<Alignment>;
  /** What the statistic is made of. Plain JSON, which only its engine reads. */
  match?: object;
};
export type ImagedTrigger = EngineTrigger & { image: Uint8Array };
export type SlideResult = { shift: number; liveSeconds: number; triggers: ImagedTrigger[] };

/** A signal is found if a trigger lies this close to it. */
export const FOUND_WITHIN_SECONDS = 0.15;

export const isNear = (gps: number) => (trigger: { gps: number }) =>
  Math.abs(trigger.gps - gps) <= FOUND_WITHIN_SECONDS;

/** `trigger` is null if the signal was missed. `loudest` is the best window on it, from an engine that has windows. */
export type Recovery = { trigger: ImagedTrigger | null; loudest: WindowResult | null };

/** The classifier's image of a trigger, with each detector moved by its slide and its best lag. */
export function imageOf(
  { gps, correlations }: Pick<EngineTrigger, "gps" | "correlations">,
  conditioned: ByDetector<Conditioned>,
): Uint8Array {
  const panels = Object.entries(conditioned).map(([detector, { energy, frame }]) => {
    const { lagColumns = 0, slideSeconds = 0 } = correlations[detector as Detector] ?? {};
    return [detector, { energy, centreColumn: (gps - frame.originGps + slideSeconds) / COLUMN_SECONDS + lagColumns }];
  });
  return classifierImage(Object.fromEntries(panels));
}
