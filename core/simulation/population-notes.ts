import { isInputError } from "../input-error.ts";
import { Random } from "../numerics/random.ts";
import { efficiency, errorOfShare } from "../statistics/efficiency.ts";
import { waveformModelOf } from "../waveform/models.ts";
import { drawSource, type Population } from "./population.ts";

const DRAWS = 2000;
const known = new Map<string, number>();

/** The share of a population that its model cannot describe, with its error, from plain draws. */
export function leftOutShare(population: Population): { share: number; error: number } {
  const { mass, j0, vMax, spin, waveform } = population;
  const key = JSON.stringify([mass, j0, vMax, spin, waveform]);
  if (!known.has(key)) {
    const [random, model] = [new Random("left out"), waveformModelOf(population)];
    let count = 0;
    for (let i = 0; i < DRAWS; i++) {
      const source = drawSource(random, population);
      try {
        if (model.admits(source)) model.check(source);
        else count++;
      } catch (error) {
        if (!isInputError(error)) throw error;
        count++;
      }
    }
    if (known.size >= 64) known.clear();
    known.set(key, count);
  }
  const found = efficiency(known.get(key)!, DRAWS);
  return { share: found.share!, error: errorOfShare(found) };
}

/** What a population's model makes of it that its ranges do not say. The paper's own model needs no such words. */
export function populationNotes(population: Population): string[] {
  if (!population.waveform) return [];
  const { title, hasSpin, leavesOut } = waveformModelOf(population);
  const { share, error } = leftOutShare(population);
  const percent = (value: number) => (100 * value).toFixed(1);
  return [
    share > 0
      ? `The ${title} model leaves out ${percent(share)} ± ${percent(error)}% of this population: ${leavesOut}.`
      : `The ${title} model leaves out none of ${DRAWS} draws from this population.`,
    ...(hasSpin || population.spin[1] === 0
      ? []
      : [`The ${title} model has no spins, so the population's were ignored.`]),
  ];
}
