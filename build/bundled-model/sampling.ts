import { INPUT_COLUMNS, INPUT_PANELS, INPUT_PIXELS, INPUT_ROWS } from "../../core/classifier/architecture.ts";
import { probabilityOf } from "../../core/classifier/cross-fit.ts";
import type { Examples } from "../../core/classifier/examples.ts";
import type { Random } from "../../core/numerics/random.ts";
import type { Example, ExampleKind } from "./training-set.ts";

/**
 * What each kind weighs in all, against the fly-bys' 1. These are the priors that the logit learns: were coincident
 * glitches as common here as they are easy to make, no loud fly-by could outrank the loudest noise.
 */
const KIND_TOTALS: Record<ExampleKind, number> = { flyby: 1, noise: 3.4, glitch: 0.5, merger: 0.12, coincidence: 0.02 };
/** Of fly-bys and of noise alike, so that real noise is no hint of either. */
const REAL_SHARE = 0.25;
const LOUD = { snr: 14, weight: 2 };
/** An example that the model gets right is still drawn at this share of the rate of one that it gets wrong. */
const LEAST_CHANCE = 0.04;
const SWAPPED_SHARE = 0.4;
const WITHOUT_V1_SHARE = 0.2;
const PANEL_ROWS = INPUT_ROWS / INPUT_PANELS;

const targetOf = ({ kind }: Example) => (kind === "flyby" ? 1 : 0);

function weightsOf(examples: readonly Example[]): Float32Array {
  const isSplit = (kind: ExampleKind) => kind === "flyby" || kind === "noise";
  const groupOf = ({ kind, isReal }: Example) => (isSplit(kind) && isReal ? `real ${kind}` : kind);
  const own = ({ kind, snr }: Example) => (kind === "flyby" && snr > LOUD.snr ? LOUD.weight : 1);
  const sums = new Map<string, number>();
  for (const example of examples) sums.set(groupOf(example), (sums.get(groupOf(example)) ?? 0) + own(example));
  return Float32Array.from(examples, (example) => {
    const share = !isSplit(example.kind) ? 1 : example.isReal ? REAL_SHARE : 1 - REAL_SHARE;
    return (KIND_TOTALS[example.kind] * share * own(example)) / sums.get(groupOf(example))!;
  });
}

export function asExamples(examples: readonly Example[]): Examples {
  return {
    images: Buffer.concat(examples.map(({ image }) => image)),
    targets: Uint8Array.from(examples, targetOf),
    weights: weightsOf(examples),
  };
}

/**
 * May swap the two LIGO panels, blank V1's beside them, and mirror time. A merger is never mirrored: its rise is
 * what gives it away.
 */
export function variedImage({ image, kind, network }: Example, random: Random): Uint8Array {
  const isSwapped = random.uniform() < SWAPPED_SHARE;
  const rows = network === "H1L1V1" && random.uniform() < WITHOUT_V1_SHARE ? 2 * PANEL_ROWS : INPUT_ROWS;
  const isMirrored = kind !== "merger" && random.uniform() < 0.5;
  const varied = new Uint8Array(INPUT_PIXELS);
  for (let row = 0; row < rows; row++) {
    const from = isSwapped && row < 2 * PANEL_ROWS ? (row + PANEL_ROWS) % (2 * PANEL_ROWS) : row;
    varied.set(image.subarray(from * INPUT_COLUMNS, (from + 1) * INPUT_COLUMNS), row * INPUT_COLUMNS);
    if (isMirrored) varied.subarray(row * INPUT_COLUMNS, (row + 1) * INPUT_COLUMNS).reverse();
  }
  return varied;
}

/**
 * Draws `count` varied examples, the more often the further their `logits` are from the truth. Each is weighed down
 * by as much, so the expected loss is that of the whole set, and little time goes on what is already learned.
 */
export function drawRound(
  examples: readonly Example[],
  logits: ArrayLike<number> | undefined,
  count: number,
  random: Random,
): Examples {
  const chances = examples.map((example, i) =>
    logits ? LEAST_CHANCE + Math.abs(probabilityOf(logits[i]!) - targetOf(example)) : 1,
  );
  const rates = Array.from(weightsOf(examples), (weight, i) => weight * chances[i]!);
  const step = rates.reduce((sum, rate) => sum + rate, 0) / count;
  const round = {
    images: new Uint8Array(count * INPUT_PIXELS),
    targets: new Uint8Array(count),
    weights: new Float32Array(count),
  };
  // Evenly spaced draws along the summed rates: every example comes as often as it should, to within one.
  const offset = random.uniform();
  for (let slot = 0, index = 0, reached = rates[0]!; slot < count; slot++) {
    while (reached < (slot + offset) * step && index < rates.length - 1) reached += rates[++index]!;
    round.images.set(variedImage(examples[index]!, random), slot * INPUT_PIXELS);
    round.targets[slot] = targetOf(examples[index]!);
    round.weights[slot] = 1 / chances[index]!;
  }
  return round;
}
