import type { WeightedCoincidences } from "../../../core/search/deep-background.ts";
import type { TrainingData } from "../../../core/search/engine.ts";
import { engineOf } from "../../../core/search/engines.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";

/** A worker's job: the settings that the whole run teaches its engine. */
export function learnFromRun({ settings, training }: { settings: SearchSettings; training: TrainingData }) {
  return engineOf(settings.engine).finish!.learn(settings, training);
}

/** A worker's job: one share of the deep background. */
export function pairAcrossChunks(input: { settings: SearchSettings; slice: object }): WeightedCoincidences {
  return engineOf(input.settings.engine).pairing!.pair(input.settings, input.slice);
}
