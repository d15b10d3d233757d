import { formatFixed } from "../format.ts";
import type { StatisticPart } from "../search/engine.ts";

const MOST_NAMED = 3;
/** A smaller term moves the odds by less than a factor of two. */
const LEAST_NAMED = 0.7;

const signed = (value: number) => `${value >= 0 ? "+" : ""}${formatFixed(value, 1)}`;

/** A statistic as its largest terms and the rest, which add up to it. `byModel` is what a classifier adds to the rank. */
export function rankInWords(statisticName: string, parts: readonly StatisticPart[], byModel: number): string {
  const sorted = parts.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const named = sorted.filter(({ value }, i) => i === 0 || (i < MOST_NAMED && Math.abs(value) >= LEAST_NAMED));
  const rest = sorted.slice(named.length).reduce((sum, { value }) => sum + value, 0);
  const terms = [...named, ...(Math.abs(rest) >= 0.05 ? [{ name: "the rest", value: rest }] : [])];
  const model = Math.abs(byModel) >= 0.05 ? ` The classifier adds ${signed(byModel)}.` : "";
  return `${statisticName} has ${terms.map(({ name, value }) => `${signed(value)} for ${name}`).join("; ")}.${model}`;
}
