import type { Range } from "../../../core/simulation/population.ts";
import { binsOf, rateLimitOf, volumeMap, volumeTime } from "../../../core/simulation/volume-time.ts";
import { mergerFinder } from "../review/catalogs.ts";
import { type Judged, judge, type RankedInjection } from "../runs/found-injections.ts";
import { rankedTriggers } from "../runs/ranking.ts";
import type { Session } from "../session.ts";
import type { RankedSet } from "./injection-outcomes.ts";
import type { MassBin, Volumes } from "./types.ts";

const MASS_BINS = 4;

/** Judges injections by whether they would head the list of candidates, in that list's own order. */
function atLoudest(session: Session, ranked: RankedSet): Pick<Volumes, "limitAt" | "noLimit"> & { judged?: Judged } {
  const { set, ranking, all, scored } = ranked;
  if (ranking.run.isBlind)
    return { limitAt: null, noLimit: "The run is blind, and a limit needs its loudest candidate." };
  if (set.status !== "finished" || scored.length < all.length)
    return { limitAt: null, noLimit: "A limit needs the whole set, and this one is not complete." };
  const isMerger = mergerFinder(session.db(), ranking.run);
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
  const { population } = ranked.set;
  const atFars = farsPerDay.map((farPerDay) => ({ farPerDay, judged: judge(ranked, farPerDay) }));
  const [lightest, heaviest] = population.mass.map((mass) => 2 * mass) as Range;
  const bin = (from: number, to: number, totalMass?: Range): MassBin => {
    const of = (judged: Judged) => volumeTime({ population, ...judged }, { totalMass });
    const atLimit = limiting ? of(limiting) : null;
    return {
      from,
      to,
      atCut: of(atCut),
      byFar: atFars.map(({ farPerDay, judged }) => ({ farPerDay, ...of(judged) })),
      atLimit,
      rateLimit90: atLimit && rateLimitOf(atLimit),
    };
  };
  const inner = Array.from({ length: MASS_BINS - 1 }, (_, i) =>
    Number((lightest + ((heaviest - lightest) * (i + 1)) / MASS_BINS).toPrecision(2)),
  );
  const edges = [lightest, ...new Set(inner.filter((mass) => mass > lightest && mass < heaviest)), heaviest];
  return {
    ...limit,
    all: bin(lightest, heaviest),
    byMass: edges.length > 2 ? binsOf(edges).map((masses, i) => bin(edges[i]!, edges[i + 1]!, masses)) : [],
    mapAtCut: volumeMap({ population, ...atCut }),
    mapAtLimit: limiting ? volumeMap({ population, ...limiting }) : null,
  };
}
