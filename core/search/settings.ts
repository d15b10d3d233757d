import type { Range } from "../simulation/population.ts";
import type { EngineOption } from "./engine.ts";
import { DEFAULT_ENGINE, type EngineName, type EngineSettings, engineOf, RECORDED_DEFAULTS } from "./engines.ts";
import { DEFAULT_RUN_SETTINGS, type RunSettings } from "./run-settings.ts";

export type SearchSettings = { engine: EngineName } & RunSettings & EngineSettings;

export const MOST_SLIDES = 500;

export function defaultSettings(engine: EngineName): SearchSettings {
  return { engine, ...DEFAULT_RUN_SETTINGS, ...RECORDED_DEFAULTS, ...engineOf(engine).defaults };
}

export const DEFAULT_SETTINGS = defaultSettings(DEFAULT_ENGINE);

export type OptionValue = number | Range;

export function optionValue(settings: SearchSettings, option: EngineOption): OptionValue {
  return option.kind === "range" ? settings.population[option.key] : Reflect.get(settings, option.key);
}

export function withOption(settings: SearchSettings, { kind, key }: EngineOption, value: OptionValue): SearchSettings {
  if (kind === "range") return { ...settings, population: { ...settings.population, [key]: value } };
  return { ...settings, [key]: value };
}

/** As they were asked for, without what the engine has added. */
export function requestedSettings(settings: SearchSettings): SearchSettings {
  const added = engineOf(settings.engine).addedSettings ?? [];
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !added.includes(key))) as SearchSettings;
}
