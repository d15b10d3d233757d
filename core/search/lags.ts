import { lightTravelSeconds } from "../detector/antenna.ts";
import type { Detector } from "../detector/network.ts";
import { COLUMN_SECONDS } from "../signal/grid.ts";

/** The light travel time between two detectors, in columns, rounded up. */
export function mostLagColumns(a: Detector, b: Detector): number {
  return Math.ceil(lightTravelSeconds(a, b) / COLUMN_SECONDS);
}
