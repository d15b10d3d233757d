import { InputError } from "../input-error.ts";
import type { Encounter } from "./eob/encounter.ts";
import { encounterFigures, solveEncounter } from "./eob/waveform.ts";
import { DEFAULT_WAVEFORM, WAVEFORM_MODELS, type WaveformName } from "./models.ts";
import type { Source } from "./source.ts";

/** A source of either kind under its model. Only the EOB model takes an encounter. */
export function describeFlyby(source: Source | Encounter, asked?: WaveformName) {
  if ("xi0" in source) {
    const waveform = asked ?? DEFAULT_WAVEFORM;
    const model = WAVEFORM_MODELS[waveform];
    const solve = (first: number, last: number) => model.solve(source, first, last);
    return { waveform, solve, figures: model.figures(source), caution: model.caution(source) };
  }
  if (asked !== undefined && asked !== "eob") {
    throw new InputError(
      `The ${WAVEFORM_MODELS[asked].title} model takes xi0 and e0, not a speed at infinity and an impact parameter.`,
    );
  }
  const solve = (first: number, last: number) => solveEncounter(source, first, last);
  return { waveform: "eob", solve, figures: encounterFigures(source), caution: null };
}
