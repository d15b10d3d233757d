import type { Network } from "../detector/network.ts";
import type { BackgroundPoint } from "../statistics/background-curve.ts";
import type { Agreement } from "./agreement.ts";

export type RankedBy = "statistic" | "model";

/** One network's background. Networks are never pooled. */
export type NetworkSignificance = {
  network: Network;
  rankedBy: RankedBy;
  isIndependent: boolean;
  searchedSeconds: number;
  backgroundSeconds: number;
  backgroundTriggers: number;
  /** Null unless rates are quoted from a deep background. */
  deepBackgroundSeconds: number | null;
  /** Of the slides and the deep background; null without the latter. */
  agreement: Agreement | null;
  /** What a trigger louder than all of the background would get; null without slides. */
  lowestFarPerDay: number | null;
  /** By rising rank, thinned to some hundreds of points; empty without slides. */
  curve: BackgroundPoint[];
  /** Zero-lag triggers by falling rank, each with the count at or above it. */
  observed: { triggerId: number; rank: number; count: number }[];
};
