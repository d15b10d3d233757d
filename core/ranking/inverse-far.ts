import { DAY_SECONDS } from "../statistics/false-alarm-rate.ts";
import type { NetworkSignificance } from "./significance.ts";

type Shown = Pick<NetworkSignificance, "searchedSeconds" | "lowestFarPerDay" | "curve">;

/**
 * The rates between which a run's networks can be counted together; null without a background. Above a network's own
 * trigger rate its list is cut off by the threshold, so the range ends at that of the network with the most time.
 */
export function countedRates(networks: readonly Shown[]) {
  const rated = networks.filter(({ lowestFarPerDay }) => lowestFarPerDay !== null);
  if (rated.length === 0) return null;
  const longest = rated.reduce((most, network) => (network.searchedSeconds > most.searchedSeconds ? network : most));
  const searchedSeconds = networks.reduce((sum, network) => sum + network.searchedSeconds, 0);
  return {
    searchedSeconds,
    lowestFarPerDay: Math.min(...rated.map(({ lowestFarPerDay }) => lowestFarPerDay!)),
    highestFarPerDay: longest.curve[0]?.farPerDay ?? DAY_SECONDS / searchedSeconds,
  };
}
