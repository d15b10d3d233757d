import type { Source } from "../../waveform/source.ts";

/** `share` is the part of the population that it fits best; `meanHz` is that of its whitened power. */
export type Template = { source: Source; fPlus: number; fCross: number; share: number; meanHz: number };

/** Measured on draws that had no part in choosing the templates, each weighted by its chance to be heard. */
export type Coverage = { share: number; error: number; meanMatch: number; draws: number };

/** A glitch's strain spectrum, exp(−(γ/2) ln²(f/f₀)), and the Gravity Spy class that most often has it. */
export type Rival = { name: string; f0Hz: number; gamma: number; meanHz: number; bandwidthHz: number };

/** Plain JSON, in order of frequency. The bank of a run from workspace format 10 has no rivals. */
export type TemplateBank = { templates: Template[]; coverage: Coverage; rivals?: Rival[] };
