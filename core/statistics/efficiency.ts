import { NONE } from "../format.ts";

/** The share found, with its Wilson interval. With no trials the share is null and the interval is 0 to 1. */
export type Efficiency = { count: number; found: number; share: number | null; low: number; high: number };
export type EfficiencyBin = Efficiency & { from: number; to: number };

export const SNR_BIN_EDGES = [4, 6, 7, 8, 9, 10, 12, 16, 40];

/** One sigma is a 68% interval. */
export function efficiency(found: number, count: number, sigmas = 1): Efficiency {
  if (count === 0) return { count, found, share: null, low: 0, high: 1 };
  const zSquared = sigmas ** 2;
  const centre = (found + zSquared / 2) / (count + zSquared);
  const half = (sigmas * Math.sqrt((found * (count - found)) / count + zSquared / 4)) / (count + zSquared);
  return { count, found, share: found / count, low: Math.max(0, centre - half), high: Math.min(1, centre + half) };
}

/** For "share ± error": the longer side of the interval, which near 0 and 1 is far from even. */
export function errorOfShare({ share, low, high }: Efficiency): number {
  return share === null ? 1 : Math.max(share - low, high - share);
}

export function formatShare(found: Efficiency): string {
  return found.share === null ? NONE : `${(100 * found.share).toFixed(1)} ± ${(100 * errorOfShare(found)).toFixed(1)}%`;
}

/** Bins hold their lower edge; the last holds its upper one too. */
export function efficiencyBySnr(
  injections: readonly { networkSnr: number; isFound: boolean }[],
  edges: readonly number[] = SNR_BIN_EDGES,
): EfficiencyBin[] {
  return edges.slice(1).map((to, i) => {
    const from = edges[i]!;
    const inside = injections.filter(
      ({ networkSnr }) => networkSnr >= from && (networkSnr < to || (networkSnr === to && i === edges.length - 2)),
    );
    return { from, to, ...efficiency(inside.filter((one) => one.isFound).length, inside.length) };
  });
}

/** Where the line through the bins' centres first rises through `share`; null if it never does. */
export function snrAtEfficiency(bins: readonly EfficiencyBin[], share = 0.5): number | null {
  const points = bins.flatMap((bin) => (bin.share === null ? [] : [{ snr: (bin.from + bin.to) / 2, at: bin.share }]));
  for (const [i, above] of points.entries()) {
    const below = points[i - 1];
    if (below && below.at < share && above.at >= share) {
      return below.snr + ((above.snr - below.snr) * (share - below.at)) / (above.at - below.at);
    }
  }
  return null;
}
