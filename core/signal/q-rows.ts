import { allocate, kernels, withScratch } from "../kernels/kernels.ts";
import { HIGH_HZ, LOW_HZ } from "./band.ts";
import { inverseFftEnergy } from "./fft.ts";
import { type PassBand, passedShare } from "./pass-band.ts";
import { WHITENED_RATE_HZ } from "./whitened.ts";

export const SEARCH_Q = 8;
export const ROW_COUNT = 30;

/** The tiling of Q = 8 at a mismatch of 0.2. */
export const ROWS_HZ = Array.from(
  { length: ROW_COUNT },
  (_, i) => LOW_HZ * (HIGH_HZ / LOW_HZ) ** ((i + 0.5) / ROW_COUNT),
);

/** Rows centred above 0.9 of Nyquist are left out. */
export function rowCountAt(rateHz: number): number {
  return ROWS_HZ.filter((hz) => hz <= 0.45 * rateHz).length;
}

/** The frequency at which `rowCount` rows end. */
export function topOfRowsHz(rowCount: number): number {
  return LOW_HZ * (HIGH_HZ / LOW_HZ) ** (rowCount / ROW_COUNT);
}

/** The value at `hz` is (1 − share) × row + share × (row + 1): linear in frequency, and constant beyond the ends. */
export function betweenRows(hz: number, rowCount: number): { row: number; share: number } {
  const row = Math.min(
    Math.max(
      ROWS_HZ.findLastIndex((rowHz) => rowHz <= hz),
      0,
    ),
    rowCount - 2,
  );
  const share = (hz - ROWS_HZ[row]!) / (ROWS_HZ[row + 1]! - ROWS_HZ[row]!);
  return { row, share: Math.min(1, Math.max(0, share)) };
}

/** As the kernels take them. */
export const rowTable = (places: readonly { row: number; share: number }[]) =>
  Float32Array.from(places.flatMap(({ row, share }) => [row, share]));

export function halfWidthHz(hz: number, q: number): number {
  return (hz * Math.sqrt(11)) / q;
}

/** Whether enough of a row lies in the band to be searched. */
export function isRowInBand(hz: number, band?: PassBand): boolean {
  const reachHz = halfWidthHz(hz, SEARCH_Q) / 2;
  return !band || passedShare(band, [hz - reachHz, hz + reachHz]) >= 0.4;
}

/** A row outside the strain's band has this for its median and its noise, as a deaf detector would. */
export const EMPTY_ROW_NOISE = 1e15;
export const isEmptyRow = (noise: number) => noise > 1e12;
/** An empty row holds this throughout, so that it adds nothing to a correlation. */
export const MEAN_NOISE_ENERGY = 1 / Math.LN2;

/** A row's median energy for white samples of unit variance. The window's square has the area 256/315. */
export function whiteMedianEnergy(hz: number, q: number): number {
  return (Math.LN2 * (256 / 315) * halfWidthHz(hz, q)) / WHITENED_RATE_HZ;
}

/**
 * Fills `energy` with |s(t, hz)|² at even steps over the whole of a packed spectrum's duration. Both arrays are
 * in the kernels' memory, and `energy` has an FFT's size, no smaller than the number of bins under the window.
 */
export function rowEnergy(spectrum: Float32Array, hz: number, q: number, energy: Float32Array): void {
  const seconds = spectrum.length / WHITENED_RATE_HZ;
  const [centre, half] = [hz * seconds, halfWidthHz(hz, q) * seconds];
  const first = Math.max(1, Math.ceil(centre - half));
  const count = Math.min(energy.length, Math.min(spectrum.length / 2, Math.ceil(centre + half) + 3) - first) & ~3;
  withScratch(() => {
    const bins = allocate(2 * count);
    kernels.windowBins(spectrum.byteOffset + 8 * first, bins.byteOffset, count, (first - centre) / half, 1 / half);
    inverseFftEnergy(bins, energy);
  });
}
