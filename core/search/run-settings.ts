import { PAPER_POPULATION, type Population } from "../simulation/population.ts";

/** The settings that every engine shares. */
export type RunSettings = {
  slides: number;
  /** The sources that are searched for, which an engine may build on. */
  population: Population;
  /** Failures of this quality category and below are vetoed. CAT1 always is. */
  vetoCategory: 1 | 2 | 3;
  /** Searches through transient hardware injections, and flags their triggers. */
  keepHardwareInjections: boolean;
  startGps: number | null;
  endGps: number | null;
};

export const DEFAULT_RUN_SETTINGS: RunSettings = {
  slides: 100,
  population: PAPER_POPULATION,
  vetoCategory: 1,
  keepHardwareInjections: false,
  startGps: null,
  endGps: null,
};
