import type { EngineName } from "../../../core/search/engines.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { defaultSettings, type SearchSettings } from "../../../core/search/settings.ts";
import { canonicalPopulation, EOB_VOLUME_POPULATION } from "../../../core/simulation/population.ts";
import type { InjectionRequest } from "../../jobs/injection/inject-run.ts";
import type { SearchOrder } from "../runs/search.ts";
import { ANALYSIS_ENGINES } from "./analyses.ts";

/** Which data, and how much of it. An analysis takes no decisions about the method. */
export type AnalysisOrder = Omit<SearchOrder, "settings" | "model" | "likeRunId"> & {
  settings?: Partial<Pick<SearchSettings, "startGps" | "endGps" | "vetoCategory" | "keepHardwareInjections">>;
  /** By default, as many as the data's length is worth. */
  injections?: number;
  /** The words of the command that asked for it; by default they are made up from the order. */
  arguments?: string[];
};

/** From 200, for VT to about a tenth, up to 1,000, for a twentieth. A chunk stands for some 86 s. */
export function defaultInjections(chunks: number): number {
  return Math.max(200, Math.min(1000, 20 * chunks));
}

export const volumeRequest = (count: number): InjectionRequest => ({
  population: canonicalPopulation(EOB_VOLUME_POPULATION),
  count,
  seed: 1,
});

/** One engine's settings in an analysis of this data. */
export function analysisSettings(engine: EngineName, data: AnalysisOrder["settings"] = {}): SearchSettings {
  const defaults = defaultSettings(engine);
  const {
    startGps = null,
    endGps = null,
    vetoCategory = defaults.vetoCategory,
    keepHardwareInjections = defaults.keepHardwareInjections,
  } = data;
  return { ...defaults, ...engineOf(engine).analysisDefaults, startGps, endGps, vetoCategory, keepHardwareInjections };
}

/** In the order in which an analysis starts them. */
export function searchesOfAnalysis(order: AnalysisOrder): SearchOrder[] {
  return ANALYSIS_ENGINES.map(({ name, hasDeepBackground }) => ({
    ...order,
    settings: analysisSettings(name, order.settings),
    // A model would cost the run its deep background.
    model: hasDeepBackground ? "none" : undefined,
  }));
}
