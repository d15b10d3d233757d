import { type Detector, detectorsOf, type Network } from "../../detector/network.ts";
import { shareOut, Urn } from "../sampling.ts";
import { LEAST_PAIR_POWER } from "./coincidences.ts";
import type { Rank } from "./rank.ts";
import { LEAST_PEAK_POWER, SLOPE_SLACK } from "./snr-series.ts";
import { marginOf, STRETCH_SAMPLES, type Stretch } from "./stretches.ts";

// A pair's rank is at most the sum of what its two halves add, less a few. So the pairs are sorted into strata by their
// halves, and each sum gets about as many draws: all pairs of the highest, and one in millions of the lowest.

/** Sums up to this one give few triggers, and share one sum's draws. */
const LOWEST_SUM = 16;
/** More draws than this for each peak and stretch tell nothing new. */
const MOST_DRAWS_PER_PAIR = STRETCH_SAMPLES / 2;
/** The share of the draws for the highest sums, so that none of their pairs is left out. */
const TOP = { share: 0.3, drawsPerPair: 3 };

export type KeptPeak = { stretch: Stretch; peak: Stretch["peaks"][number] };

/** Peaks of the detector at `position`, and stretches of the other one. */
export type Stratum = { position: number; seeds: Urn<KeptPeak>; partners: Urn<Stretch>; draws: number };

type Level<Item> = { level: number; urn: Urn<Item>; leastPower: number; mostPower: number };

function levelsOf<Item>(
  items: readonly Item[],
  describe: (item: Item) => { term: number; power: number; weight: number },
): Level<Item>[] {
  return [...Map.groupBy(items, (item) => Math.max(0, Math.floor(describe(item).term)))].map(([level, own]) => {
    // In order of power, even steps through an urn sample it better.
    const sorted = own.map((item) => ({ item, ...describe(item) })).sort((a, b) => a.power - b.power);
    const weights = new Map(sorted.map(({ item, weight }) => [item, weight]));
    const urn = new Urn([...weights.keys()], (item) => weights.get(item)!);
    return { level, urn, leastPower: sorted[0]!.power, mostPower: sorted.at(-1)!.power };
  });
}

/** About the most that a stretch can add to a rank. */
export function termOf({ power, peaks }: Stretch, detector: Detector, rank: Rank): number {
  const terms = peaks.map(({ single }) => Math.min(power / 2, rank.ofSingle(single, detector)));
  return Math.max(Math.min(power, LEAST_PEAK_POWER) / 2, ...terms);
}

export function strataOf(network: Network, stretches: readonly Stretch[][], rank: Rank, draws: number): Stratum[] {
  const names = detectorsOf(network);
  const strata = [0, 1].flatMap((position) => {
    const margin = marginOf(network, position);
    const peaks = stretches[position]!.flatMap((stretch) =>
      stretch.peaks
        .filter(({ sample }) => sample >= margin && sample < margin + STRETCH_SAMPLES)
        .map((peak) => ({ stretch, peak })),
    );
    const seedLevels = levelsOf(peaks, ({ stretch, peak }) => ({
      term: rank.ofSingle(peak.single, names[position]!),
      power: peak.snrSquared,
      weight: stretch.weight,
    }));
    const partnerLevels = levelsOf(stretches[1 - position]!, (stretch) => ({
      ...stretch,
      term: termOf(stretch, names[1 - position]!, rank),
    }));
    return seedLevels.flatMap((seeds) =>
      partnerLevels
        .filter(({ mostPower }) => SLOPE_SLACK * seeds.mostPower + mostPower >= LEAST_PAIR_POWER)
        .map((partners) => ({
          position,
          seeds: seeds.urn,
          partners: partners.urn,
          sum: Math.max(LOWEST_SUM, seeds.level + partners.level),
          pairs: seeds.urn.items.length * partners.urn.items.length,
          // Only the flanks of a louder stretch pair with a quieter peak.
          worth: partners.leastPower > seeds.mostPower ? 0.02 : 1,
          bound: Math.exp(Math.min(0, seeds.level + partners.level - LOWEST_SUM)),
        })),
    );
  });

  // Half of a sum's draws go by weight. The rest go evenly, for what is left when a loud event is taken out.
  const bySum = Map.groupBy(strata, ({ sum }) => sum);
  const weightOf = ({ seeds, partners, worth, bound }: (typeof strata)[number]) =>
    seeds.total * partners.total * worth * bound;
  const importances = strata.map((stratum) => {
    const peers = bySum.get(stratum.sum)!;
    const total = (of: (peer: typeof stratum) => number) => peers.reduce((sum, peer) => sum + of(peer), 0);
    const evenOf = ({ worth, bound }: typeof stratum) => worth * bound;
    return weightOf(stratum) / total(weightOf) + evenOf(stratum) / total(evenOf);
  });
  const caps = strata.map(({ pairs, worth }) => Math.ceil(MOST_DRAWS_PER_PAIR * pairs * worth));
  const shares = shareOut(importances, caps, (1 - TOP.share) * draws);
  let left = TOP.share * draws;
  for (const index of [...strata.keys()].sort((a, b) => strata[b]!.sum - strata[a]!.sum)) {
    const { pairs, worth } = strata[index]!;
    const more = Math.min(left, Math.max(0, TOP.drawsPerPair * pairs * worth - shares[index]!));
    shares[index]! += more;
    left -= more;
  }
  return strata.map(({ position, seeds, partners }, i) => ({
    position,
    seeds,
    partners,
    draws: Math.ceil(shares[i]!),
  }));
}
