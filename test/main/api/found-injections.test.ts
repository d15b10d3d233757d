import { expect, it } from "vitest";
import type { Network } from "../../../core/detector/network.ts";
import { farGrid } from "../../../core/ranking/cuts.ts";
import { judge, lowestFar, rankInjections } from "../../../main/api/runs/found-injections.ts";
import type { Ranking } from "../../../main/api/runs/ranking.ts";
import type { StoredInjection } from "../../../main/store/injections.ts";

it("never finds a larger share at a lower false-alarm rate, though a poor network's background ends first", () => {
  const lowestPerDay: Partial<Record<Network, number>> = { H1L1: 0.01, L1V1: 10 };
  const falseAlarmRate = (network: Network, rank: number) => ({
    perDay: Math.max(lowestPerDay[network]!, 1000 / rank),
    isBound: false,
  });
  const networks = new Map(Object.keys(lowestPerDay).map((network) => [network, {}]));
  const ranking = {
    by: "statistic",
    networks,
    ranker: { falseAlarmRate, searchedSeconds: 1000 },
  } as unknown as Ranking;
  // H1 and L1 find nine in ten, all loud; L1 and V1 find one in ten.
  const stored = Array.from({ length: 20 }, (_, id) => {
    const isHeard = id < 9 || id === 10;
    return { id, network: id < 10 ? "H1L1" : "L1V1", triggerId: isHeard ? id : null, statistic: isHeard ? 1e6 : null };
  });
  const ranked = rankInjections(ranking, stored as StoredInjection[]);

  const judged = farGrid(lowestFar(ranking)!, 100).map((far) => judge(ranked, far));
  const shares = judged.map(({ injections, isFound }) => injections.filter(isFound).length / injections.length);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares[0], shares.at(-1)]).toEqual([0.45, 0.5]);
  expect(new Set(judged.map(({ liveSeconds }) => liveSeconds))).toEqual(new Set([1000]));
  expect(judge(ranked, 0.001).injections).toEqual([]);
});
