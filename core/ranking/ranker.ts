import type { Network } from "../detector/network.ts";
import { type EngineName, engineOf } from "../search/engines.ts";
import { type FalseAlarmRate, pValue } from "../statistics/false-alarm-rate.ts";
import type { Agreement } from "./agreement.ts";
import type { ZeroLagEvent } from "./background-tail.ts";
import { type NetworkBackground, type NetworkRate, NetworkRates } from "./network-rates.ts";

/** What a run orders by. It is stored with the score, and nothing else works it out. */
export function rankOf(engine: EngineName, statistic: number, logit: number | null): number {
  return logit === null ? statistic : engineOf(engine).withModel.rank(statistic, logit);
}

export type Rating = NetworkRate & { pValue: number };

/** The one place where a rank gets its false-alarm rate and p-value. Networks' backgrounds are never pooled. */
export class Ranker {
  readonly networks: ReadonlyMap<Network, NetworkBackground>;
  /** In every network: a p-value counts all of it. */
  readonly searchedSeconds: number;
  readonly #rates = new Map<Network, NetworkRates>();

  /** The zero lag is needed for hierarchical removal only. */
  constructor(
    networks: ReadonlyMap<Network, NetworkBackground>,
    zeroLag: readonly (ZeroLagEvent & { network: Network })[] = [],
  ) {
    this.networks = networks;
    this.searchedSeconds = [...networks.values()].reduce((sum, { searchedSeconds }) => sum + searchedSeconds, 0);
    for (const [network, background] of networks) {
      const own = zeroLag.filter((event) => event.network === network).sort((a, b) => b.rank - a.rank);
      this.#rates.set(network, new NetworkRates(background, own, this.searchedSeconds));
    }
  }

  ratesOf(network: Network): NetworkRates | undefined {
    return this.#rates.get(network);
  }

  /** Null without slides. */
  rate(network: Network, rank: number): Rating | null {
    const rate = this.#rates.get(network)?.at(rank);
    return rate ? { ...rate, pValue: pValue(rate.perDay, this.searchedSeconds) } : null;
  }

  falseAlarmRate(network: Network, rank: number): FalseAlarmRate | null {
    const rate = this.#rates.get(network)?.at(rank);
    return rate ? { perDay: rate.perDay, isBound: rate.isBound } : null;
  }

  /** Whether the slides and the deep background agree; null without the latter. */
  agreement(network: Network): Agreement | null {
    return this.#rates.get(network)?.agreement ?? null;
  }
}

type Ordered = { farPerDay?: number | null; rank: number; gps: number };

/** By false-alarm rate, then by rank: networks have backgrounds of their own, so ranks alone do not compare. */
export function bestFirst(a: Ordered, b: Ordered): number {
  return (a.farPerDay ?? Number.MAX_VALUE) - (b.farPerDay ?? Number.MAX_VALUE) || b.rank - a.rank || a.gps - b.gps;
}
