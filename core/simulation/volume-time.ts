import {
  type SensitiveVolume,
  sensitiveVolume,
  strataOf,
  volumeTimeGpc3Years,
  weightedVolume,
} from "../statistics/sensitive-volume.ts";
import { CENSUS_DRAWS, type CensusEntry, censusEntry, countInCensus } from "./census.ts";
import type { Injection } from "./injection.ts";
import { isDrawnByReach, type Population, type Range } from "./population.ts";

/** All injections of a population uniform in volume, found or not, and the live time that they were spread over. */
export type VolumeSet<One extends { injection: Injection }> = {
  population: Population;
  injections: readonly One[];
  liveSeconds: number;
  isFound(one: One): boolean;
};

export type VolumeTime = SensitiveVolume & { gpc3Years: number; errorGpc3Years: number };

/** Total mass in M☉, in the source's frame, and periastron in GM/c². A range holds its low end only. */
export type Region = { totalMass?: Range; periastron?: Range };

/** `cells[i][j]` lies between `massEdges[i]` and the next, and `periastronEdges[j]` and the next. */
export type VolumeMap = { massEdges: number[]; periastronEdges: number[]; cells: VolumeTime[][] };

export type MassVolume = VolumeTime & { from: number; to: number };

const EVERYTHING: Range = [0, Infinity];
/** As shares of the population's range. The distance heard changes fastest among the light. */
const MASS_EDGES = [0.1, 0.2, 0.4, 0.6, 0.8];
const PERIASTRON_EDGES = [2.5, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1e3, 1e4, 1e5, 1e6, 1e9, 1e12];

const entries = new WeakMap<Injection, CensusEntry>();

function coordinatesOf(injection: Injection): CensusEntry {
  if (!entries.has(injection)) entries.set(injection, censusEntry(injection.source));
  return entries.get(injection)!;
}

function volumeOf<One extends { injection: Injection }>(set: VolumeSet<One>, region: Region): SensitiveVolume {
  const { totalMass: masses = EVERYTHING, periastron: distances = EVERYTHING } = region;
  if (!isDrawnByReach(set.population)) {
    const outcomes = set.injections.map((one) => {
      const { source, weight } = one.injection;
      return { totalMass: source.m1 + source.m2, weight: weight!, isFound: set.isFound(one) };
    });
    return sensitiveVolume(outcomes, ...masses);
  }
  const isInside = ({ totalMass, periastron }: { totalMass: number; periastron: number }) =>
    totalMass >= masses[0] && totalMass < masses[1] && periastron >= distances[0] && periastron < distances[1];
  const inside = countInCensus(set.population, masses, distances);
  const outcomes = set.injections.map((one) => {
    const { mpc3, byReach } = one.injection.weight!;
    const { quantile, tries, corrections } = byReach!;
    const isOurs = isInside(coordinatesOf(one.injection));
    const correction = corrections.reduce((sum, draw) => sum + (isInside(draw) ? draw.draws : 0), 0);
    return { quantile, tries, correction, isInside: isOurs, foundMpc3: isOurs && set.isFound(one) ? mpc3 : 0 };
  });
  return weightedVolume(outcomes, inside, CENSUS_DRAWS);
}

/** Averaged over the sources of the region. Only a set drawn by reach can be cut by periastron. */
export function volumeTime<One extends { injection: Injection }>(set: VolumeSet<One>, region: Region = {}): VolumeTime {
  const volume = volumeOf(set, region);
  return {
    ...volume,
    gpc3Years: volumeTimeGpc3Years(volume.mpc3, set.liveSeconds),
    errorGpc3Years: volumeTimeGpc3Years(volume.errorMpc3, set.liveSeconds),
  };
}

/** 2.303 / VT, per Gpc³ per year, for a VT in which "found" means louder than every candidate. Null if VT is 0. */
export function rateLimitOf({ gpc3Years }: VolumeTime): number | null {
  return gpc3Years > 0 ? Math.LN10 / gpc3Years : null;
}

/** Each injection's part of VT, in Gpc³ yr and in the set's order: those of the found ones add up to VT. */
export function volumeTimeWeights<One extends { injection: Injection }>(
  set: Omit<VolumeSet<One>, "isFound">,
): number[] {
  const whole = volumeTime({ ...set, isFound: () => true }).gpc3Years;
  const weights = set.injections.map(({ injection }) => injection.weight!.mpc3);
  if (isDrawnByReach(set.population)) {
    const quantiles = set.injections.map(({ injection }) => injection.weight!.byReach!.quantile);
    for (const { members, factor } of strataOf(quantiles)) for (const i of members) weights[i]! *= factor;
  }
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => (whole * weight) / total);
}

function massEdgesOf({ mass }: Population): number[] {
  const [lightest, heaviest] = [2 * mass[0], 2 * mass[1]];
  if (lightest === heaviest) return [lightest, heaviest];
  const unit = 10 ** Math.floor(Math.log10((heaviest - lightest) / 5));
  const rounded = (edge: number) => Number((unit * Math.round(edge / unit)).toPrecision(12));
  const inner = MASS_EDGES.map((share) => rounded(lightest + (heaviest - lightest) * share));
  return [lightest, ...new Set(inner.filter((edge) => edge > lightest && edge < heaviest)), heaviest];
}

/** The outer bins are open, so that rounding loses no source. */
export function binsOf(edges: readonly number[]): Range[] {
  return edges.slice(1).map((to, i) => [i === 0 ? 0 : edges[i]!, i === edges.length - 2 ? Infinity : to]);
}

export function volumeByMass<One extends { injection: Injection }>(set: VolumeSet<One>): MassVolume[] {
  const edges = massEdgesOf(set.population);
  return binsOf(edges).map((totalMass, i) => ({
    from: edges[i]!,
    to: edges[i + 1]!,
    ...volumeTime(set, { totalMass }),
  }));
}

/** Over total mass and periastron, as far out as anything was injected. Null unless the set was drawn by reach. */
export function volumeMap<One extends { injection: Injection }>(set: VolumeSet<One>): VolumeMap | null {
  if (!isDrawnByReach(set.population) || set.injections.length === 0) return null;
  const injected = set.injections.map(({ injection }) => coordinatesOf(injection).periastron).sort((a, b) => a - b);
  const first = Math.max(
    0,
    PERIASTRON_EDGES.findLastIndex((edge) => edge <= injected[0]!),
  );
  const periastronEdges = PERIASTRON_EDGES.filter(
    (_, i) => i >= first && !(PERIASTRON_EDGES[i - 1]! > injected.at(-1)!),
  );
  const massEdges = massEdgesOf(set.population);
  const cells = binsOf(massEdges).map((totalMass) =>
    periastronEdges.slice(1).map((to, j) => volumeTime(set, { totalMass, periastron: [periastronEdges[j]!, to] })),
  );
  return { massEdges, periastronEdges, cells };
}
