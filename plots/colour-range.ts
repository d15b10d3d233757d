/** The top of the field's usual scale of normalised energy. */
export const USUAL_MOST_ENERGY = 25;

/** Up to this, only a burst's core is saturated, and its shape still shows. */
const MOST_USUAL_PEAK = 2 * USUAL_MOST_ENERGY;
/** The loudest tile may lie a little above the top: the skirts of a burst are what tells its kind. */
const TOP_OVER_PEAK = 0.6;

/** The top of the colour range for images that share one: the usual, or a round figure that fits a loud event. */
export function fittedMostEnergy(images: readonly { values: Float32Array }[]): number {
  let peak = 0;
  for (const { values } of images) {
    for (let i = 0; i < values.length; i++) if (values[i]! > peak) peak = values[i]!;
  }
  if (peak <= MOST_USUAL_PEAK || peak === Infinity) return USUAL_MOST_ENERGY;
  const decade = 10 ** Math.floor(Math.log10(TOP_OVER_PEAK * peak));
  return [1, 1.5, 2, 3, 5, 7, 10].map((step) => step * decade).find((top) => top >= TOP_OVER_PEAK * peak)!;
}

/** Short enough for a colour bar: 500, 1500, 20k, 3M. */
export function formatEnergy(energy: number): string {
  if (energy >= 1e9) return energy.toExponential(0).replace("+", "");
  return energy >= 1e6 ? `${energy / 1e6}M` : energy >= 1e4 ? `${energy / 1e3}k` : String(energy);
}
