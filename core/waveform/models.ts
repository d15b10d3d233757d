import { EOB_MODEL } from "./eob/waveform.ts";
import type { Waveform, WaveformModel } from "./model.ts";
import { PN_MODEL } from "./pn/waveform.ts";
import type { Source } from "./source.ts";

export const WAVEFORM_MODELS = { pn: PN_MODEL, eob: EOB_MODEL } satisfies Record<string, WaveformModel>;
export type WaveformName = keyof typeof WAVEFORM_MODELS;
export const WAVEFORM_NAMES = Object.keys(WAVEFORM_MODELS) as [WaveformName, ...WaveformName[]];

/** The model of whatever names none. */
export const DEFAULT_WAVEFORM: WaveformName = "pn";

/**
 * A source as a population gives it. It carries its model, so that it cannot be solved by another by oversight.
 * With a redshift, its masses are those of its own frame, and its distance is the luminosity distance.
 */
export type ModelledSource = Source & { waveform?: WaveformName; redshift?: number };

export function waveformNameOf({ waveform }: { waveform?: WaveformName }): WaveformName {
  return waveform ?? DEFAULT_WAVEFORM;
}

/** Of a source or a population. */
export function waveformModelOf(named: { waveform?: WaveformName }): WaveformModel {
  return WAVEFORM_MODELS[waveformNameOf(named)];
}

/** With the masses that a detector sees: (1 + z) times the source's own. */
export function observedSource({ waveform: _, redshift = 0, ...source }: ModelledSource): Source {
  return { ...source, m1: source.m1 * (1 + redshift), m2: source.m2 * (1 + redshift) };
}

export function solveSource(source: ModelledSource): Waveform {
  return waveformModelOf(source).solve(observedSource(source));
}
