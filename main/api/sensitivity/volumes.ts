import { verdictOf } from "../../../core/classifier/label-classes.ts";
import { rateLimit90, sensitiveVolume, volumeTimeGpc3Years } from "../../../core/statistics/sensitive-volume.ts";
import { knownInRun } from "../review/catalogs.ts";
import { ownTimes } from "../review/subjects.ts";
import { rankedTriggers } from "../runs/ranking.ts";
import type { Session } from "../session.ts";
import type { Trigger } from "../types.ts";
import { type Judged, judge, type RankedInjection, type RankedSet } from "./injection-outcomes.ts";
import type { MassBin, Volumes, VolumeTime } from "./types.ts";

const MASS_BINS = 4;

export function volumeTime({ injections, isFound, liveSeconds }: Judged, lowMass = 0, highMass = Infinity): VolumeTime {
  const outcomes = injections.map((one) => {
    const { source, weight } = one.injection;
    return { totalMass: source.m1 + source.m2, weight: weight!, isFound: isFound(one) };
  });
  const volume = sensitiveVolume(outcomes, lowMass, highMass);
  return {
    ...volume,
    gpc3Years: volumeTimeGpc3Years(volume.mpc3, liveSeconds),
    errorGpc3Years: volumeTimeGpc3Years(volume.errorMpc3, liveSeconds),
  };
}

/** Judges injections by whether they would head the list of candidates, in that list's own order. */
function atLoudest(session: Session, ranked: RankedSet): Pick<Volumes, "limitAt" | "noLimit"> & { judged?: Judged } {
  const { set, ranking, all, scored } = ranked;
  if (ranking.run.isBlind)
    return { limitAt: null, noLimit: "The run is blind, and a limit needs its loudest candidate." };
  if (set.status !== "finished" || scored.length < all.length)
    return { limitAt: null, noLimit: "A limit needs the whole set, and this one is not complete." };
  const findKnown = knownInRun(session.db(), ranking.run);
  const isMerger = (trigger: Trigger) =>
    trigger.label === null
      ? findKnown(ownTimes({ ...trigger, slideSeconds: {} })).some(({ kind }) => kind === "confident")
      : verdictOf(trigger.label) === "merger";
  const loudest = rankedTriggers(session.db(), ranking.run, ranking.by).find((trigger) => !isMerger(trigger));
  const triggered = judge(ranked, "trigger");
  if (!loudest) return { limitAt: "trigger", noLimit: null, judged: triggered };
  const { id: triggerId, gps, farPerDay, farIsBound } = loudest;
  const isFound = ({ rank, far }: RankedInjection) => {
    const [own, limit] = [far?.perDay ?? Infinity, farPerDay ?? Infinity];
    return rank !== null && (own < limit || (own === limit && rank > loudest.rank));
  };
  return { limitAt: { triggerId, gps, farPerDay, farIsBound }, noLimit: null, judged: { ...triggered, isFound } };
}

/** For a population uniform in volume. */
export function volumesOf(session: Session, ranked: RankedSet, atCut: Judged, farsPerDay: readonly number[]): Volumes {
  const { judged: limiting, ...limit } = atLoudest(session, ranked);
  const atFars = farsPerDay.map((farPerDay) => ({ farPerDay, judged: judge(ranked, farPerDay) }));
  const [lightest, heaviest] = ranked.set.population.mass.map((mass) => 2 * mass) as [number, number];
  const bin = (from: number, to: number): MassBin => {
    const masses = [from === lightest ? 0 : from, to === heaviest ? Infinity : to] as const;
    return {
      from,
      to,
      atCut: volumeTime(atCut, ...masses),
      byFar: atFars.map(({ farPerDay, judged }) => ({ farPerDay, ...volumeTime(judged, ...masses) })),
      rateLimit90: limiting ? rateLimit90(volumeTime(limiting, ...masses).mpc3, limiting.liveSeconds) : null,
    };
  };
  const inner = Array.from({ length: MASS_BINS - 1 }, (_, i) =>
    Number((lightest + ((heaviest - lightest) * (i + 1)) / MASS_BINS).toPrecision(2)),
  );
  const edges = [lightest, ...new Set(inner.filter((mass) => mass > lightest && mass < heaviest)), heaviest];
  return {
    ...limit,
    all: bin(lightest, heaviest),
    byMass: edges.length > 2 ? edges.slice(1).map((to, i) => bin(edges[i]!, to)) : [],
  };
}
