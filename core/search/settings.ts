import { PAPER_POPULATION, type Population } from "../simulation/population.ts";
import type { Engine } from "./engines.ts";
import type { TemplateBank } from "./template/bank-types.ts";
import type { GlitchRates } from "./template/glitch-rates.ts";

export type SearchSettings = {
  engine: Engine;
  slides: number;
  /** D that three detectors must pass. */
  threshold: number;
  /** D that two detectors must pass. */
  pairThreshold: number;
  /** The weight of r(L1, H1) in D; r(L1, V1) has the rest. */
  h1Weight: number;
  /** Λ that a template trigger must pass. */
  templateThreshold: number;
  /** The sources that a template bank is built for. */
  population: Population;
  /** A template run adds this as it starts. */
  bank?: TemplateBank;
  /** A template run adds this as it ends. */
  ringRates?: GlitchRates;
  /** Failures of this quality category and below are vetoed. CAT1 always is. */
  vetoCategory: 1 | 2 | 3;
  /** Searches through transient hardware injections, and flags their triggers. */
  keepHardwareInjections: boolean;
  startGps: number | null;
  endGps: number | null;
};

export const DEFAULT_SETTINGS: SearchSettings = {
  engine: "correlation",
  slides: 100,
  threshold: 0.3,
  pairThreshold: 0.3,
  h1Weight: 2 / 3,
  templateThreshold: 18,
  population: PAPER_POPULATION,
  vetoCategory: 1,
  keepHardwareInjections: false,
  startGps: null,
  endGps: null,
};

export const MOST_SLIDES = 500;
/** Below this nearly every window of noise would trigger. */
export const LOWEST_THRESHOLD = 0.2;
/** Below this the coincidences that are not looked at would count. */
export const LOWEST_TEMPLATE_THRESHOLD = 17;
