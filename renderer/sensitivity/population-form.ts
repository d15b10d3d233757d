import { MOST_INJECTIONS } from "../../core/simulation/injection-plan.ts";
import { type Population, RANGE_LIMITS, type Range, type RangeName } from "../../core/simulation/population.ts";
import { type WaveformName, waveformModelOf, waveformNameOf } from "../../core/waveform/models.ts";

export const RANGE_LABELS: Record<RangeName, string> = {
  mass: "Mass of each body (M☉)",
  vMax: "Top speed (c)",
  j0: "j₀ = √(e² − 1)",
  spin: "Spin",
  distanceMpc: "Distance (Mpc)",
  networkSnr: "Network SNR",
};
export const RANGE_NAMES = Object.keys(RANGE_LABELS) as RangeName[];

export type PopulationForm = Pick<Population, "angles" | "distances"> & { waveform: WaveformName } & Record<
    RangeName,
    [low: string, high: string]
  > & { count: string; seed: string };

export function formOf(population: Population, count: number, seed: number): PopulationForm {
  const ranges = Object.fromEntries(RANGE_NAMES.map((name) => [name, population[name].map(String)]));
  return {
    ...population,
    ...ranges,
    waveform: waveformNameOf(population),
    count: String(count),
    seed: String(seed),
  } as unknown as PopulationForm;
}

/** A population uniform in volume has no range of distances, and no highest SNR; a model may have no spins. */
export function isUsed(form: PopulationForm, name: RangeName, end: 0 | 1): boolean {
  if (name === "spin") return waveformModelOf(form).hasSpin;
  return form.distances === "uniform" || !(name === "distanceMpc" || (name === "networkSnr" && end === 1));
}

const numberOf = (text: string) => (text.trim() === "" ? Number.NaN : Number(text));

/** Ends that the population does not use are taken from `defaults`. */
export function readForm(form: PopulationForm, defaults: Population) {
  const errors: Partial<Record<RangeName | "count" | "seed", string>> = {};
  const population = { ...defaults, angles: form.angles, distances: form.distances, waveform: form.waveform };
  for (const name of RANGE_NAMES) {
    const low = isUsed(form, name, 0) ? numberOf(form[name][0]) : defaults[name][0];
    const range: Range = [low, isUsed(form, name, 1) ? numberOf(form[name][1]) : Math.max(low, defaults[name][1])];
    if (!range.every(RANGE_LIMITS[name].allows)) errors[name] = `Give numbers ${RANGE_LIMITS[name].text}.`;
    else if (range[0] > range[1]) errors[name] = "The lower comes first.";
    else if (name === "networkSnr" && isUsed(form, name, 1) && range[0] === range[1]) errors[name] = "Give a range.";
    population[name] = range;
  }
  const [count, seed] = [numberOf(form.count), numberOf(form.seed)];
  if (!(Number.isInteger(count) && count >= 1 && count <= MOST_INJECTIONS))
    errors.count = `A whole number from 1 to ${MOST_INJECTIONS}.`;
  if (!(Number.isSafeInteger(seed) && seed >= 0)) errors.seed = "A whole number from 0 up.";
  return { order: { population, count, seed }, errors };
}
