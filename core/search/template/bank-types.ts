import type { Source } from "../../waveform/source.ts";

/** `share` is the part of the population that it fits best; `meanHz` is that of its whitened power. */
export type Template = { source: Source; fPlus: number; fCross: number; share: number; meanHz: number };

/** Measured on draws that had no part in choosing the templates, each weighted by its chance to be heard. */
export type Coverage = { share: number; error: number; meanMatch: number; draws: number };

/** Plain JSON. The templates are in order of frequency. */
export type TemplateBank = { templates: Template[]; coverage: Coverage };
