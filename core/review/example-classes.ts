/** What the field guide shows, and practice asks about: two waves, noise, and Gravity Spy's names for the glitches. */
export const EXAMPLE_CLASSES = [
  "signal",
  "merger",
  "noise",
  "Blip",
  "Blip_Low_Frequency",
  "Tomte",
  "Koi_Fish",
  "Scattered_Light",
  "Whistle",
  "Extremely_Loud",
] as const;
export type ExampleClass = (typeof EXAMPLE_CLASSES)[number];
