import { allocate, allocateCopy, kernels } from "../../kernels/kernels.ts";
import { bandPassGain, LOW_HZ } from "../../signal/band.ts";
import { inverseComplexFft, inverseRealFft } from "../../signal/fft.ts";
import { WHITENED_RATE_HZ } from "../../signal/whitened.ts";
import { STRAIN_SCALE } from "../../waveform/frame.ts";
import type { Conditioned } from "../conditioning.ts";
import { type Gate, gated } from "./gating.ts";
import { type Shape, TOP_HZ } from "./shape.ts";

/** Holds the band, and makes a slide's step a whole number of samples. */
export const SNR_RATE_HZ = 1000;

/** One shape's filter in one detector. */
export type Filter = {
  shape: Shape;
  /** In proportion to the SNR that the shape has in this detector, in any chunk. */
  sensitivity: number;
  /** The share of the SNR² at 0, 1, 2 … Hz. */
  powers: Float64Array;
  meanHz: number;
  bandwidthHz: number;
  /** Turns the sum over a one-second piece of `overwhitened`, times the shape, into SNR. */
  pieceScale: number;
};

/** `snr` is the complex SNR from the frame's origin on, re and im interleaved. In noise the mean of |ρ|² is 2. */
export type Filtered = Filter & { snr: Float32Array };

export type FilteredDetector = {
  filters: Filtered[];
  /** All of the filters' `snr`, one after another. */
  snrs: Float32Array;
  /** The gated strain over its noise's power, at WHITENED_RATE_HZ. */
  overwhitened: Float32Array;
  gates: Gate[];
  filterOf(shape: Shape): Filter;
};

/** The gain of the very filter that whitened the data, band-pass included, in each bin. */
function whiteningGain({ response, frame }: Conditioned, bins: number): Float32Array {
  const { gain: band, noiseBandwidthHz } = bandPassGain(frame.seconds, frame.highHz);
  const scale = response.scale / STRAIN_SCALE / (WHITENED_RATE_HZ * Math.sqrt(noiseBandwidthHz));
  const [gain, { spectrum }] = [allocate(bins), response];
  for (let k = 0; k < bins; k++) gain[k] = Math.abs(spectrum[2 * k]! * band[k]!) * scale;
  return gain;
}

/** The spectrum whitened once more, and the square of that whole gain, gathered at 0, 1, 2 … Hz. */
function overwhiten(
  spectrum: Float32Array,
  gain: Float32Array,
  bandPass: Float32Array,
  seconds: number,
  highHz: number,
) {
  const twice = allocate(spectrum.length).fill(0);
  const gainPowers = new Float64Array(TOP_HZ + 1);
  for (let hz = LOW_HZ; hz < highHz; hz++) {
    let total = 0;
    let moment = 0;
    for (let step = 0, k = hz * seconds; step < seconds; step++, k++) {
      // The band-pass is undone within the band: heavy fly-bys have much of their SNR on its lower slope.
      const weight = gain[k]! / (bandPass[k]! * bandPass[k]!);
      twice[2 * k] = spectrum[2 * k]! * weight;
      twice[2 * k + 1] = spectrum[2 * k + 1]! * weight;
      total += weight * gain[k]!;
      moment += step * weight * gain[k]!;
    }
    gainPowers[hz]! += total - moment / seconds;
    gainPowers[hz + 1]! += moment / seconds;
  }
  return { twice, gainPowers };
}

function filterIn(gainPowers: Float64Array, noiseBandwidthHz: number, seconds: number, shape: Shape): Filter {
  const binVariance = 1 / (2 * noiseBandwidthHz * seconds);
  const powers = new Float64Array(TOP_HZ + 1);
  let total = 0;
  let moment = 0;
  let squares = 0;
  for (let hz = 0; hz <= TOP_HZ; hz++) {
    const power = gainPowers[hz]! * (shape[2 * hz]! ** 2 + shape[2 * hz + 1]! ** 2);
    powers[hz] = power;
    total += power;
    moment += power * hz;
    squares += power * hz * hz;
  }
  for (let hz = 0; hz <= TOP_HZ; hz++) powers[hz]! /= total;
  const meanHz = moment / total;
  const bandwidthHz = Math.sqrt(squares / total - meanHz ** 2);
  const sensitivity = Math.sqrt((total * noiseBandwidthHz) / seconds);
  const pieceScale = Math.sqrt(2 / (total * binVariance)) / WHITENED_RATE_HZ;
  return { shape, sensitivity, powers, meanHz, bandwidthHz, pieceScale };
}

/** Gates one detector's chunk and filters it with every shape. Call it inside `withScratch`. */
export function filterDetector(data: Conditioned, shapes: readonly Shape[]): FilteredDetector {
  const { seconds, highHz } = data.frame;
  const bins = TOP_HZ * seconds;
  const gain = whiteningGain(data, bins);
  const { spectrum, gates } = gated(data.spectrum);
  const bandPass = bandPassGain(seconds, highHz);
  const { twice, gainPowers } = overwhiten(spectrum, gain, bandPass.gain, seconds, highHz);
  const filterOf = (shape: Shape) => filterIn(gainPowers, bandPass.noiseBandwidthHz, seconds, shape);
  const floats = 2 * SNR_RATE_HZ * seconds;
  const snrs = allocate(floats * shapes.length);
  const filters = shapes.map((shape, index): Filtered => {
    const [filter, snr] = [filterOf(shape), snrs.subarray(index * floats, (index + 1) * floats)];
    const scale = filter.pieceScale * WHITENED_RATE_HZ;
    kernels.correlateShape(twice.byteOffset, allocateCopy(shape).byteOffset, TOP_HZ, seconds, scale, snr.byteOffset);
    inverseComplexFft(snr.subarray(0, 2 * bins), snr, snr.length);
    return { ...filter, snr };
  });
  return { filters, snrs, overwhitened: inverseRealFft(twice, twice), gates, filterOf };
}
