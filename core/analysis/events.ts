import type { Network } from "../detector/network.ts";
import type { MergerTest } from "../inference/merger-test.ts";
import { type EngineName, engineOf } from "../search/engines.ts";
import { FOUND_WITHIN_SECONDS } from "../search/trigger.ts";

/** What one engine made of a moment: a zero-lag trigger, or an injection's. */
export type Rated = { engine: EngineName; rank: number; farPerDay: number; farIsBound: boolean };

export type RatedTrigger = Rated & { id: number; runId: number; gps: number; network: Network };

/** The engine with the larger share of the false alarms is charged less for the trials. */
export function farWithTrials({ engine, farPerDay }: Rated): number {
  return farPerDay / engineOf(engine).trialWeight;
}

/** Ranks compare only within an engine; there they order what lies beyond all of the background. */
export function rarestFirst(a: Rated, b: Rated): number {
  const byEngine = engineOf(b.engine).trialWeight - engineOf(a.engine).trialWeight;
  return farWithTrials(a) - farWithTrials(b) || byEngine || b.rank - a.rank;
}

/** One moment of the data, with the triggers that the engines made of it. The first is the rarest, and speaks for it. */
export type Event<Trigger extends RatedTrigger = RatedTrigger> = [Trigger, ...Trigger[]];

/** Each event once, rarest first: triggers of different engines within 0.15 s of each other are one. */
export function joinTriggers<Trigger extends RatedTrigger>(triggers: readonly Trigger[]): Event<Trigger>[] {
  const events: Event<Trigger>[] = [];
  const bySecond = new Map<number, Event<Trigger>[]>();
  for (const trigger of triggers.toSorted((a, b) => rarestFirst(a, b) || a.gps - b.gps)) {
    const second = Math.floor(trigger.gps);
    const same = [0, -1, 1]
      .flatMap((step) => bySecond.get(second + step) ?? [])
      .find(
        (event) =>
          Math.abs(event[0].gps - trigger.gps) <= FOUND_WITHIN_SECONDS &&
          event.every(({ engine }) => engine !== trigger.engine),
      );
    if (same) {
      same.push(trigger);
      continue;
    }
    const event: Event<Trigger> = [trigger];
    events.push(event);
    bySecond.set(second, [...(bySecond.get(second) ?? []), event]);
  }
  return events;
}

export type BayesFactors = Pick<MergerTest, "lnBayesMerger" | "lnBayesGlitch">;
