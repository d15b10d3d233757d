import { type AntennaResponse, antennaResponse } from "../../core/detector/antenna.ts";
import { type Detector, STACK_ORDER } from "../../core/detector/network.ts";
import { isInputError } from "../../core/input-error.ts";
import { SIGNAL_HALF_SECONDS, type Waveform } from "../../core/waveform/model.ts";
import { type OrbitPoint, solveOrbit } from "../../core/waveform/pn/orbit.ts";
import { solveWaveform } from "../../core/waveform/pn/waveform.ts";
import { type WaveformSpectra, waveformSpectra } from "../../core/waveform/snr.ts";
import { PAPER_EXAMPLE, type Source } from "../../core/waveform/source.ts";
import type { Encounter } from "../common/encounter.ts";
import { type Choice, encounterOf } from "./parameters.ts";

export type Radiation = { source: Source; orbit: OrbitPoint[]; waveform: Waveform; spectra: WaveformSpectra };
export type Reception = { detector: Detector } & AntennaResponse;
export type Solution = { encounter: Encounter; radiation: Radiation; receptions: Reception[] };
export type Refusal = { encounter?: Encounter; problem: string };

const SOURCE_FIELDS = Object.keys(PAPER_EXAMPLE) as (keyof Source)[];
let latest: Radiation | undefined;

/** The same object while only the place on the sky changes, so that the orbit is neither solved nor drawn again. */
function radiationOf(encounter: Encounter): Radiation {
  if (latest && SOURCE_FIELDS.every((field) => latest?.source[field] === encounter[field])) return latest;
  const source = Object.fromEntries(SOURCE_FIELDS.map((field) => [field, encounter[field]])) as Source;
  const waveform = solveWaveform(source);
  const orbit = solveOrbit(source, -SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS);
  latest = { source, orbit, waveform, spectra: waveformSpectra(waveform) };
  return latest;
}

export function solve(choice: Choice): Solution | Refusal {
  let encounter: Encounter | undefined;
  try {
    const place = encounterOf(choice);
    encounter = place;
    const receptions = STACK_ORDER.map((detector) => ({ detector, ...antennaResponse(detector, place) }));
    return { encounter, radiation: radiationOf(encounter), receptions };
  } catch (error) {
    if (isInputError(error)) return { encounter, problem: error.message };
    throw error;
  }
}
