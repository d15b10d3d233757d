import type { Network } from "../detector/network.ts";
import type { BackgroundPoint } from "../statistics/background-curve.ts";

export type RankedBy = "statistic" | "model";

/** One network's background. Networks are never pooled. */
export type NetworkSignificance = {
  network: Network;
  rankedBy: RankedBy;
  isIndependent: boolean;
  searchedSeconds: number;
  backgroundSeconds: number;
  backgroundTriggers: number;
  /** By rising rank, thinned to some hundreds of points; empty without slides. */
  curve: BackgroundPoint[];
  /** Zero-lag triggers by falling rank, each with the count at or above it. */
  observed: { triggerId: number; rank: number; count: number }[];
};
