import type { Network } from "../detector/network.ts";
import { type EngineName, engineOf } from "../search/engines.ts";
import { type Background, type FalseAlarmRate, falseAlarmRate, pValue } from "../statistics/false-alarm-rate.ts";

/** What a run orders by. It is stored with the score, and nothing else works it out. */
export function rankOf(engine: EngineName, statistic: number, logit: number | null): number {
  return logit === null ? statistic : engineOf(engine).withModel.rank(statistic, logit);
}

/** `isIndependent` is false if the model learned from some of the data that the ranks are of. */
export type NetworkBackground = Background & { searchedSeconds: number; isIndependent: boolean };

export type Rating = FalseAlarmRate & { pValue: number };

/** The one place where a rank gets its false-alarm rate and p-value: from its network's own background. */
export class Ranker {
  readonly networks: ReadonlyMap<Network, NetworkBackground>;

  constructor(networks: ReadonlyMap<Network, NetworkBackground>) {
    this.networks = networks;
  }

  /** Null without slides. */
  falseAlarmRate(network: Network, rank: number): FalseAlarmRate | null {
    const background = this.networks.get(network);
    return background ? falseAlarmRate(rank, background) : null;
  }

  rate(network: Network, rank: number): Rating | null {
    const far = this.falseAlarmRate(network, rank);
    return far && { ...far, pValue: pValue(far.perDay, this.networks.get(network)!.searchedSeconds) };
  }
}

type Ordered = { farPerDay?: number | null; rank: number; gps: number };

/** By false-alarm rate, then by rank: networks have backgrounds of their own, so ranks alone do not compare. */
export function bestFirst(a: Ordered, b: Ordered): number {
  return (a.farPerDay ?? Number.MAX_VALUE) - (b.farPerDay ?? Number.MAX_VALUE) || b.rank - a.rank || a.gps - b.gps;
}
