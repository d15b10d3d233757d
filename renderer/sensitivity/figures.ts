import { PAPER_POPULATION, type Population, VOLUME_POPULATION } from "../../core/simulation/population.ts";
import { RANGE_NAMES } from "./population-form.ts";

export function populationName(population: Population): string {
  const isVolume = population.distances === "volume";
  const usual = isVolume ? VOLUME_POPULATION : PAPER_POPULATION;
  const isUsual = [...RANGE_NAMES, "angles" as const].every((name) => `${population[name]}` === `${usual[name]}`);
  if (isVolume) return isUsual ? "uniform in volume" : "own, uniform in volume";
  return isUsual ? "the paper's" : "own population";
}
