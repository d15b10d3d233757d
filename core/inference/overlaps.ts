import { inverseComplexFft } from "../signal/fft.ts";
import type { Observation } from "./observation.ts";
import type { RateSpectra } from "./shape.ts";

export const SERIES_RATE_HZ = 4096;

/** (h₊|h₊), (h₊|h×) and (h×|h×) at 1 Mpc. */
export type Norms = { plus: number; mixed: number; cross: number };

export function normsOf({ normWeights }: Observation, { plus, cross }: RateSpectra): Norms {
  let [pp, pc, cc] = [0, 0, 0];
  for (let bin = 1, i = 2; bin < normWeights.length; bin++, i += 2) {
    const weight = normWeights[bin]!;
    pp += weight * (plus[i]! * plus[i]! + plus[i + 1]! * plus[i + 1]!);
    pc += weight * (plus[i]! * cross[i]! + plus[i + 1]! * cross[i + 1]!);
    cc += weight * (cross[i]! * cross[i]! + cross[i + 1]! * cross[i + 1]!);
  }
  return { plus: pp, mixed: pc, cross: cc };
}

/**
 * The transform of a waveform's rate of change, in a stretch's bins, up to the last that matters. Its other
 * polarisation is the same wave a quarter cycle on, as in a circular orbit.
 */
export type Template = Float32Array;

/** Writes twice the weighted data times the template's conjugate, and gives (h|h). */
export function correlate({ weighted, normWeights }: Observation, template: Template, into: Float32Array): number {
  let norm = 0;
  for (let i = 0; i < template.length; i += 2) {
    const re = template[i]!;
    const im = template[i + 1]!;
    into[i] = 2 * (weighted[i]! * re + weighted[i + 1]! * im);
    into[i + 1] = 2 * (weighted[i + 1]! * re - weighted[i]! * im);
    norm += normWeights[i >> 1]! * (re * re + im * im);
  }
  return norm;
}

/** One detector's matched filter for both polarisations of a waveform, at every arrival time. */
export class Overlaps {
  readonly observation: Observation;
  /** (d|h₊) and (d|h×), interleaved. */
  readonly series: Float32Array;
  readonly triggerSample: number;
  #spectrum: Float32Array | undefined;
  norms: Norms = { plus: 0, mixed: 0, cross: 0 };

  constructor(observation: Observation) {
    const { seconds, leadSeconds } = observation.stretch;
    this.observation = observation;
    this.series = new Float32Array(2 * seconds * SERIES_RATE_HZ);
    this.triggerSample = leadSeconds * SERIES_RATE_HZ;
  }

  /** The series is then the complex matched filter, not normalised. */
  filterTemplate(template: Template): this {
    const norm = correlate(this.observation, template, this.series);
    inverseComplexFft(this.series.subarray(0, template.length), this.series, this.series.length);
    this.norms = { plus: norm, mixed: 0, cross: norm };
    return this;
  }

  /** Two real series are the two parts of one complex transform. */
  filter(waveform: RateSpectra): this {
    const { weighted } = this.observation;
    const { plus, cross } = waveform;
    this.#spectrum ??= new Float32Array(this.series.length);
    const spectrum = this.#spectrum;
    for (let i = 2; i < weighted.length; i += 2) {
      const re = weighted[i]!;
      const im = weighted[i + 1]!;
      const plusRe = re * plus[i]! + im * plus[i + 1]!;
      const plusIm = im * plus[i]! - re * plus[i + 1]!;
      const crossRe = re * cross[i]! + im * cross[i + 1]!;
      const crossIm = im * cross[i]! - re * cross[i + 1]!;
      spectrum[i] = plusRe - crossIm;
      spectrum[i + 1] = plusIm + crossRe;
      spectrum[spectrum.length - i] = plusRe + crossIm;
      spectrum[spectrum.length - i + 1] = crossRe - plusIm;
    }
    spectrum[0] = weighted[0]! * plus[0]!;
    spectrum[1] = weighted[0]! * cross[0]!;
    inverseComplexFft(spectrum, this.series);
    this.norms = normsOf(this.observation, waveform);
    return this;
  }

  /** (d|h₊) for polarisation 0 and (d|h×) for 1, arriving `seconds` after the trigger; by a cubic. */
  at(seconds: number, polarisation: 0 | 1): number {
    const place = this.triggerSample + seconds * SERIES_RATE_HZ;
    const below = Math.floor(place);
    const x = place - below;
    const i = 2 * below + polarisation;
    const { series } = this;
    const outer = (x * (x - 1) * ((x + 1) * series[i + 4]! - (x - 2) * series[i - 2]!)) / 6;
    return outer + ((x + 1) * (x - 2) * ((x - 1) * series[i]! - x * series[i + 2]!)) / 2;
  }
}
