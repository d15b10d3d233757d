// The list of engines: the only place that knows their names.

import { InputError } from "../input-error.ts";
import { correlationEngine } from "./correlation/engine.ts";
import type { Engine } from "./engine.ts";
import { templateEngine } from "./template/engine.ts";

const LIST = [correlationEngine, templateEngine] as const;

export type EngineName = (typeof LIST)[number]["name"];

/** Every run records these, whatever its engine: they are released fields, and part of the key that finds it again. */
export const RECORDED_DEFAULTS = { ...correlationEngine.defaults, ...templateEngine.defaults };
export type EngineSettings = typeof RECORDED_DEFAULTS;

export const ENGINES: readonly (Engine<EngineSettings> & { name: EngineName })[] = LIST as never;
export const ENGINE_NAMES = LIST.map(({ name }) => name);

export const DEFAULT_ENGINE: EngineName = correlationEngine.name;
/** The bundled classifier learned from this engine's triggers, and so did any model that names no engine. */
export const BUNDLED_MODEL_ENGINE: EngineName = correlationEngine.name;

export function engineOf(name: EngineName): (typeof ENGINES)[number] {
  const engine = ENGINES.find((known) => known.name === name);
  if (!engine) throw new InputError(`This Flyby has no search engine "${name}". Update Flyby.`);
  return engine;
}

export const statisticName = (name: EngineName) => engineOf(name).statisticName;

/** What a run's rank is called, on an axis or a column. */
export function rankName(name: EngineName, hasModel: boolean): string {
  return hasModel ? engineOf(name).withModel.rankName : statisticName(name);
}
