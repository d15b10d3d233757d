import { Random } from "../numerics/random.ts";
import { approachOf } from "../waveform/eob/encounter.ts";
import { LEAST_PERIASTRON } from "../waveform/eob/orbit.ts";
import { conservativePeriastron, escapeMargin } from "../waveform/eob/periastron.ts";
import { type ModelledSource, waveformModelOf } from "../waveform/models.ts";
import { drawSource, type Population } from "./population.ts";

export const CENSUS_DRAWS = 40_000;

/** `seemsPhysical` is judged without an orbit. Injections record where it was wrong, so it need not be exact. */
export type CensusEntry = { totalMass: number; periastron: number; seemsPhysical: boolean };
type Census = CensusEntry[];

/** The periastron, in GM/c², is that of the EOB orbit without spins or radiation: one measure for every model. */
export function censusEntry(source: ModelledSource): CensusEntry {
  const approach = approachOf(source);
  const periastron = conservativePeriastron(approach);
  const seemsPhysical =
    periastron >= LEAST_PERIASTRON && escapeMargin(approach, periastron) > 1 && waveformModelOf(source).admits(source);
  return { totalMass: source.m1 + source.m2, periastron, seemsPhysical };
}

let latest: { key: string; census: Census } | undefined;

/** Says what share of a population lies in a range of mass and periastron, which injections drawn by reach cannot. */
export function censusOf(population: Population): Census {
  const key = JSON.stringify(population);
  if (latest?.key !== key) {
    const random = new Random("census");
    const census = Array.from({ length: CENSUS_DRAWS }, () => censusEntry(drawSource(random, population)));
    latest = { key, census };
  }
  return latest.census;
}
