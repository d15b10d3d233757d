import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { allocate, withScratch } from "../kernels/kernels.ts";
import { highHzAt } from "../signal/band.ts";
import { inverseRealFft } from "../signal/fft.ts";
import { COLUMN_SECONDS, STEP_COLUMNS, windowFrom, windowGps } from "../signal/grid.ts";
import { ROWS_HZ, rowCountAt, SEARCH_Q, whiteMedianEnergy } from "../signal/q-rows.ts";
import { type EnergyRows, qTransform } from "../signal/q-transform.ts";
import { rescale } from "../signal/rescale.ts";
import type { Strain } from "../signal/strain.ts";
import { medianWelch } from "../signal/welch.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "../signal/whitened.ts";
import { type Frame, SPOILED_SECONDS, whiten, whiteningResponse } from "../signal/whitening.ts";
import { clip, type Span, secondsOf, widen } from "../time/segments.ts";
import { CHUNK_SECONDS } from "./chunks.ts";

/** Durations that are a whole number of columns and of a size that the FFT takes. */
const PADDED_SECONDS = [CHUNK_SECONDS / 4, CHUNK_SECONDS / 2, CHUNK_SECONDS];

/** A frame whose origin is the start of a window, so that its columns are those of the search's grid. */
export type ChunkFrame = Frame & { originColumn: number; columns: number; rowCount: number; valid: Span };

/** `lowestRateHz` sets the band of every detector of the chunk: images are compared over the same rows. */
export function frameFor(data: Span, lowestRateHz: number): ChunkFrame {
  const seconds = PADDED_SECONDS.find((padded) => padded >= secondsOf(data));
  if (!seconds) throw new RangeError(`A chunk holds at most ${CHUNK_SECONDS} s, not ${secondsOf(data)}.`);
  const originWindow = windowFrom(data.startGps);
  return {
    originGps: windowGps(originWindow),
    originColumn: STEP_COLUMNS * originWindow,
    seconds,
    columns: Math.round(seconds / COLUMN_SECONDS),
    highHz: highHzAt(lowestRateHz),
    rowCount: rowCountAt(lowestRateHz),
    valid: widen(data, -SPOILED_SECONDS),
  };
}

/** One detector's chunk, whitened and transformed. Its arrays last until the enclosing `withScratch` ends. */
export type Conditioned = {
  frame: ChunkFrame;
  noise: NoiseSpectrum;
  /** The whitening filter's, for strain times `scale`. */
  response: { scale: number; spectrum: Float32Array };
  spectrum: Float32Array;
  energy: EnergyRows;
};

/** With `clean`, the same data without injections, the noise spectrum and the rows' medians are taken from that. */
export function condition(strain: Strain, frame: ChunkFrame, clean?: Conditioned): Conditioned {
  const spectrum = allocate(frame.seconds * WHITENED_RATE_HZ);
  const room = allocate(spectrum.length);
  const { noise, response } = withScratch(() => {
    const scaled = rescale(strain);
    const { scale } = scaled;
    const noise = clean?.noise ?? medianWelch(scaled, WHITENED_RATE_HZ / 2);
    const known = clean?.response.scale === scale ? clean.response : undefined;
    if (!known) room.set(whiteningResponse(noise, scale, frame));
    const response = known ?? { scale, spectrum: room };
    whiten(scaled, noise, frame, spectrum, response.spectrum);
    return { noise, response };
  });
  const columnAt = (gps: number) => Math.round((gps - frame.originGps) / COLUMN_SECONDS);
  const valid = {
    rowCount: frame.rowCount,
    band: strain.band,
    firstColumn: columnAt(frame.valid.startGps),
    endColumn: columnAt(frame.valid.endGps),
  };
  return { frame, noise, response, spectrum, energy: qTransform(spectrum, frame.columns, clean?.energy ?? valid) };
}

/** False if some row holds no noise at all, or overflowed: such energies cannot be normalised. */
export function hasNoise({ energy }: Conditioned): boolean {
  return energy.medians.every((median) => median > 1e-20 && median < 1e20);
}

/** Copies of the whitened strain in each span, less what whitening has spoiled. */
export function whitenedSpans({ frame, spectrum, energy }: Conditioned, spans: readonly Span[]): WhitenedStrain[] {
  if (spans.length === 0) return [];
  const rowNoise = energy.medians.map((median, row) => median / whiteMedianEnergy(ROWS_HZ[row]!, SEARCH_Q));
  return withScratch(() => {
    const series = inverseRealFft(spectrum, allocate(spectrum.length));
    return spans.map((span) => {
      const { startGps, endGps } = clip(span, frame.valid);
      const [first = 0, end] = [startGps, endGps].map((gps) => Math.ceil((gps - frame.originGps) * WHITENED_RATE_HZ));
      return { startGps: frame.originGps + first / WHITENED_RATE_HZ, samples: series.slice(first, end), rowNoise };
    });
  });
}
