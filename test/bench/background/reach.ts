// What each of many fly-bys in one run would reach if it were the only one.
import type { NetworkBackground } from "../../../core/ranking/network-rates.ts";
import { isNear } from "../../../core/search/trigger.ts";
import type { SimulatedEvent } from "../../../core/simulation/simulation.ts";
import { sigmaOf } from "../../../core/statistics/normal.ts";

export const SNR_EDGES = [8, 11, 14, 18, 30];
const MASS_EDGES = [0, 30, 60, 100];

/** `real` has the fly-by's own copies in the background, and `injected` has not. No other fly-by's count. */
type Reach = { snr: number; totalMass: number; real: number; injected: number };

function reachesOf(
  flybys: readonly SimulatedEvent[],
  triggers: readonly { gps: number; rank: number }[],
  { deep, searchedSeconds }: NetworkBackground,
): Reach[] {
  const { statistics, weights, gps, seconds } = deep!;
  const bySecond = new Map(flybys.flatMap((flyby, i) => [-1, 0, 1].map((step) => [Math.round(flyby.gps) + step, i])));
  const owners = Array.from(statistics, (_, entry) =>
    gps.flatMap((times) => bySecond.get(Math.round(times[entry]!)) ?? []),
  );
  const sigmaAt = (count: number) => sigmaOf(-Math.expm1((-(count + 1) * searchedSeconds) / seconds));
  return flybys.map((flyby, i) => {
    const { m1, m2 } = (flyby as SimulatedEvent & { kind: "flyby" }).parameters.source;
    const facts = { snr: flyby.networkSnr, totalMass: m1 + m2 };
    const rank = triggers.find(isNear(flyby.gps))?.rank;
    if (rank === undefined) return { ...facts, real: 0, injected: 0 };
    let [noise, copies] = [0, 0];
    owners.forEach((own, entry) => {
      if (statistics[entry]! < rank) return;
      if (own.length === 0) noise += weights[entry]!;
      else if (own.length === 1 && own[0] === i) copies += weights[entry]!;
    });
    return { ...facts, real: sigmaAt(noise + copies), injected: sigmaAt(noise) };
  });
}

export function printReach(...run: Parameters<typeof reachesOf>): void {
  const reaches = reachesOf(...run);
  const cell = (own: Reach[]) =>
    `${[3, 4, 5].map((sigma) => own.filter(({ real }) => real >= sigma).length).join(", ")} of ${own.length}`;
  console.log(`Those that pass 3, 4 and 5σ, by SNR and by total masses of ${MASS_EDGES.join(", ")}:`);
  SNR_EDGES.slice(1).forEach((high, i) => {
    const own = reaches.filter(({ snr }) => snr >= SNR_EDGES[i]! && snr < high);
    const byMass = MASS_EDGES.slice(1).map((most, j) =>
      cell(own.filter(({ totalMass }) => totalMass >= MASS_EDGES[j]! && totalMass < most)),
    );
    console.log(`| ${SNR_EDGES[i]}–${high} | ${[...byMass, cell(own)].join(" | ")} |`);
  });
  for (const sigma of [1, 2, 3, 4, 5]) {
    const [real, injected] = (["real", "injected"] as const).map((as) => reaches.filter((one) => one[as] >= sigma));
    console.log(`${sigma}σ: ${real!.length} as real signals, ${injected!.length} as injections.`);
  }
}
