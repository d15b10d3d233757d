// Made-up campaigns of both engines, whose truth is known. Ranks are drawn; all that follows them is the product's.

import { conclude, type InjectionOutcome } from "../../../core/analysis/conclusion.ts";
import { joinTriggers, type Rated, type RatedTrigger } from "../../../core/analysis/events.ts";
import type { Random } from "../../../core/numerics/random.ts";
import { Ranker } from "../../../core/ranking/ranker.ts";
import type { EngineName } from "../../../core/search/engines.ts";
import { backgroundOf, CHUNK_SECONDS, noiseBackground } from "../../support/backgrounds.ts";

const CHUNKS = 50;
export const SEARCHED_SECONDS = CHUNKS * CHUNK_SECONDS;
const LEAST_SNR = 5;
const THRESHOLD = 18;
/** What each engine keeps of a signal's SNR. */
const SNR_SHARES: Record<EngineName, number> = { template: 1, correlation: 0.8 };
const ENGINES = Object.keys(SNR_SHARES) as EngineName[];

/** One engine's background serves many campaigns: it is long enough for its own scatter not to matter. */
export function makeRankers(random: Random): Record<EngineName, Ranker> {
  const rankerOf = (isDeep: boolean) => {
    const { slides, deep } = noiseBackground(random, CHUNKS);
    return new Ranker(new Map([["H1L1", backgroundOf(CHUNKS, slides, isDeep ? deep : undefined)]]));
  };
  return { template: rankerOf(true), correlation: rankerOf(false) };
}

export function poissonCount(random: Random, mean: number): number {
  let count = -1;
  for (let sum = 0; sum < mean; count++) sum -= Math.log(random.uniform());
  return Math.max(0, count);
}

/** `meanSignals` fly-bys are expected above SNR 5, uniform in volume. The VT of that volume is 1, so it is also the rate. */
export function campaign(
  random: Random,
  rankers: Record<EngineName, Ranker>,
  meanSignals: number,
  injectionCount = 400,
) {
  const rated = (engine: EngineName, rank: number): Rated => {
    const { perDay, isBound } = rankers[engine].rate("H1L1", rank)!;
    return { engine, rank, farPerDay: perDay, farIsBound: isBound };
  };
  const drawSignal = () => {
    const snr = LEAST_SNR * random.uniform() ** (-1 / 3);
    return ENGINES.flatMap((engine) => {
      const rank = (SNR_SHARES[engine] * snr + random.normal()) ** 2 / 2;
      return rank > THRESHOLD ? rated(engine, rank) : [];
    });
  };
  const triggers: (RatedTrigger & { isSignal: boolean })[] = [];
  const add = (own: Rated[], isSignal: boolean) => {
    const gps = random.uniform(0, SEARCHED_SECONDS);
    for (const one of own) triggers.push({ ...one, id: triggers.length, runId: 1, gps, network: "H1L1", isSignal });
  };
  for (const engine of ENGINES) {
    for (let left = poissonCount(random, 20); left > 0; left--)
      add([rated(engine, THRESHOLD - Math.log(random.uniform()))], false);
  }
  for (let left = poissonCount(random, meanSignals); left > 0; left--) add(drawSignal(), true);
  const injections = Array.from({ length: injectionCount }, (): InjectionOutcome => {
    const [best] = joinTriggers(
      drawSignal().map((one) => ({ ...one, id: 0, runId: 1, gps: 0, network: "H1L1" as const })),
    );
    return { weight: 1 / injectionCount, trigger: best ? { ...best[0], factors: null } : null };
  });
  const conclusion = conclude(
    joinTriggers(triggers),
    () => ({ isKnownMerger: false, label: null, factors: null }),
    injections,
    SEARCHED_SECONDS,
  );
  const volumeTime = injections.filter(conclusion.outranksBest).length / injectionCount;
  return { ...conclusion, limit: Math.LN10 / volumeTime };
}
