import { Random } from "../numerics/random.ts";
import { approachOf } from "../waveform/eob/encounter.ts";
import { LEAST_PERIASTRON } from "../waveform/eob/orbit.ts";
import { conservativePeriastron, escapeMargin } from "../waveform/eob/periastron.ts";
import { type ModelledSource, waveformModelOf } from "../waveform/models.ts";
import { drawSource, type Population, type Range } from "./population.ts";

export const CENSUS_DRAWS = 40_000;

/** `seemsPhysical` is judged without an orbit. Injections record where it was wrong, so it need not be exact. */
export type CensusEntry = { totalMass: number; periastron: number; seemsPhysical: boolean };

/** Of the draws that seem physical. */
type Census = { totalMasses: Float64Array; periastrons: Float64Array };

/** The periastron, in GM/c², is that of the EOB orbit without spins or radiation: one measure for every model. */
export function censusEntry(source: ModelledSource): CensusEntry {
  const approach = approachOf(source);
  const periastron = conservativePeriastron(approach);
  const seemsPhysical =
    periastron >= LEAST_PERIASTRON && escapeMargin(approach, periastron) > 1 && waveformModelOf(source).admits(source);
  return { totalMass: source.m1 + source.m2, periastron, seemsPhysical };
}

let latest: { key: string; census: Census } | undefined;

function censusOf(population: Population): Census {
  const key = JSON.stringify(population);
  if (latest?.key !== key) {
    const random = new Random("census");
    const [totalMasses, periastrons] = [new Float64Array(CENSUS_DRAWS), new Float64Array(CENSUS_DRAWS)];
    let count = 0;
    for (let draw = 0; draw < CENSUS_DRAWS; draw++) {
      const { totalMass, periastron, seemsPhysical } = censusEntry(drawSource(random, population));
      totalMasses[count] = totalMass;
      periastrons[count] = periastron;
      if (seemsPhysical) count++;
    }
    latest = { key, census: { totalMasses: totalMasses.subarray(0, count), periastrons } };
  }
  return latest.census;
}

/**
 * How many of CENSUS_DRAWS lie in a range of mass and of periastron, which injections drawn by reach cannot say.
 * A range holds its low end only.
 */
export function countInCensus(population: Population, [lightest, heaviest]: Range, [nearest, farthest]: Range): number {
  const { totalMasses, periastrons } = censusOf(population);
  let count = 0;
  for (let i = 0; i < totalMasses.length; i++) {
    const mass = totalMasses[i]!;
    const periastron = periastrons[i]!;
    count += +(mass >= lightest) & +(mass < heaviest) & +(periastron >= nearest) & +(periastron < farthest);
  }
  return count;
}
