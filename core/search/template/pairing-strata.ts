import { type Detector, detectorsOf, type Network } from "../../detector/network.ts";
import { largestIn } from "../../kernels/kernels.ts";
import { shareOut, Urn } from "../sampling.ts";
import { LEAST_PAIR_POWER, SEED_REACH, travelsOf } from "./coincidences.ts";
import type { Rank } from "./rank.ts";
import { LEAST_PEAK_POWER, SLOPE_SLACK } from "./snr-series.ts";
import { marginOf, STRETCH_SAMPLES, type Stretch, type StretchSeries } from "./stretches.ts";

// A pair's rank is at most about the sum of what its two halves add. So the pairs are sorted into strata by their
// halves, and each sum gets about as many draws: all pairs of the highest, and one in millions of the lowest.
// A poor bound costs precision, but no pair is left without a chance.

/** A stretch is cut into pieces of this many samples, since only those near its peak can pair well. */
export const PIECE_SAMPLES = 10;
/** Sums up to this one give few triggers, and share one sum's draws. */
const LOWEST_SUM = 15;
/** More draws than this for each peak and piece tell nothing new. */
const MOST_DRAWS_PER_PAIR = PIECE_SAMPLES / 2;
/** The share of the draws for the highest sums, so that none of their pairs is left out. */
const TOP = { share: 0.25, drawsPerPair: 1 };
/** Only the flanks of a louder piece pair with a quieter peak. */
const FLANK_WORTH = 0.01;

/** One half of a pair. `term` is about the most that it can add to a rank, and `power` its SNR². */
type Half = { stretch: Stretch; term: number; power: number };
export type KeptPeak = Half & { peak: Stretch["peaks"][number] };
/** `first` counts from the start of the stretch's series. */
export type Piece = Half & { first: number };

/** Peaks of the detector at `position`, and pieces of the other one. */
export type Stratum = { position: number; seeds: Urn<KeptPeak>; partners: Urn<Piece>; draws: number };

function levelsOf<Item extends Half>(halves: readonly Item[]) {
  return [...Map.groupBy(halves, ({ term }) => Math.max(0, Math.floor(term)))].map(([level, own]) => {
    // In order of power, even steps through an urn sample it better.
    own.sort((a, b) => a.power - b.power);
    const urn = new Urn(own, ({ stretch }) => stretch.weight);
    return { level, urn, leastPower: own[0]!.power, mostPower: own.at(-1)!.power };
  });
}

type Side = { detector: Detector; stretches: readonly Stretch[]; margin: number; series: StretchSeries };

function peaksOf({ detector, stretches, margin }: Side, rank: Rank): KeptPeak[] {
  return stretches.flatMap((stretch) =>
    stretch.peaks
      .filter(({ sample }) => sample >= margin && sample < margin + STRETCH_SAMPLES)
      .map((peak) => ({ stretch, peak, term: rank.ofSingle(peak.single, detector), power: peak.snrSquared })),
  );
}

function piecesOf({ detector, stretches, margin, series }: Side, reach: number, rank: Rank): Piece[] {
  const pieces: Piece[] = [];
  for (const stretch of stretches) {
    series.show(stretch);
    for (let first = margin; first < margin + STRETCH_SAMPLES; first += PIECE_SAMPLES) {
      const power = largestIn(series.envelope, first - reach, PIECE_SAMPLES + 2 * reach);
      let term = Math.min(power, LEAST_PEAK_POWER) / 2;
      for (const { sample, single } of stretch.peaks) {
        if (Math.abs(sample - first - PIECE_SAMPLES / 2) <= PIECE_SAMPLES / 2 + reach + SEED_REACH)
          term = Math.max(term, Math.min(power / 2, rank.ofSingle(single, detector)));
      }
      pieces.push({ stretch, first, term, power });
    }
  }
  return pieces;
}

type Claim = { sum: number; pairs: number; weight: number; worth: number };

function shareDraws(claims: readonly Claim[], draws: number): number[] {
  // Half of a sum's draws go by weight. The rest go evenly, for what is left when a loud event is taken out.
  const totals = new Map<number, { weight: number; worth: number }>();
  for (const { sum, weight, worth } of claims) {
    const total = totals.get(sum) ?? { weight: 0, worth: 0 };
    totals.set(sum, { weight: total.weight + weight * worth, worth: total.worth + worth });
  }
  const importances = claims.map(({ sum, weight, worth }) => {
    const total = totals.get(sum)!;
    return (weight * worth) / total.weight + worth / total.worth;
  });
  const caps = claims.map(({ pairs }) => Math.ceil(MOST_DRAWS_PER_PAIR * pairs));
  const shares = shareOut(importances, caps, (1 - TOP.share) * draws);
  let left = TOP.share * draws;
  for (const index of [...claims.keys()].sort((a, b) => claims[b]!.sum - claims[a]!.sum)) {
    const more = Math.min(left, Math.max(0, TOP.drawsPerPair * claims[index]!.pairs - shares[index]!));
    shares[index]! += more;
    left -= more;
  }
  return shares.map(Math.ceil);
}

/** `stretches` and `series` are by detector. */
export function strataOf(
  network: Network,
  stretches: readonly Stretch[][],
  series: readonly StretchSeries[],
  rank: Rank,
  draws: number,
): Stratum[] {
  const sides = detectorsOf(network).map((detector, position): Side => {
    return {
      detector,
      stretches: stretches[position]!,
      margin: marginOf(network, position),
      series: series[position]!,
    };
  });
  const strata = [0, 1].flatMap((position) => {
    const partnerLevels = levelsOf(piecesOf(sides[1 - position]!, travelsOf(network)[1]! + 1, rank));
    return levelsOf(peaksOf(sides[position]!, rank)).flatMap((seeds) =>
      partnerLevels
        .filter(({ mostPower }) => SLOPE_SLACK * seeds.mostPower + mostPower >= LEAST_PAIR_POWER)
        .map((partners) => {
          const [sum, worth] = [seeds.level + partners.level, partners.leastPower > seeds.mostPower ? FLANK_WORTH : 1];
          const claim: Claim = {
            sum: Math.max(LOWEST_SUM, sum),
            pairs: worth * seeds.urn.items.length * partners.urn.items.length,
            weight: seeds.urn.total * partners.urn.total,
            worth: worth * Math.exp(Math.min(0, sum - LOWEST_SUM)),
          };
          return { position, seeds: seeds.urn, partners: partners.urn, claim };
        }),
    );
  });
  const shares = shareDraws(
    strata.map(({ claim }) => claim),
    draws,
  );
  return strata.map(({ position, seeds, partners }, index) => ({ position, seeds, partners, draws: shares[index]! }));
}
