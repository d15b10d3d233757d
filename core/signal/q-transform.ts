import { allocate, kernels, withScratch } from "../kernels/kernels.ts";
import type { PassBand } from "./pass-band.ts";
import {
  EMPTY_ROW_NOISE,
  halfWidthHz,
  isEmptyRow,
  isRowInBand,
  MEAN_NOISE_ENERGY,
  ROWS_HZ,
  rowEnergy,
  SEARCH_Q,
} from "./q-rows.ts";
import { WHITENED_RATE_HZ } from "./whitened.ts";

/** The correlation kernel reads this many rows; those past the band are zero. */
const ALLOCATED_ROWS = 33;
/** Enough for a median good to about 1%. */
const MOST_MEDIAN_SAMPLES = 16_000;
/** Past this the FFT would be of a size that it does not take. */
const MOST_DECIMATION = 8;

/** Normalised energy: row r at column c is `values[r * columns + c]`, in the kernels' memory. */
export type EnergyRows = { values: Float32Array; columns: number; medians: readonly number[] };

/** How each row is normalised: by its median over some columns, or by medians taken before (without injections). */
export type Normalisation =
  { rowCount: number; firstColumn: number; endColumn: number; band?: PassBand } | { medians: readonly number[] };

/** The search's rows at `columns` even steps over the spectrum's duration. */
export function qTransform(spectrum: Float32Array, columns: number, normalisation: Normalisation): EnergyRows {
  const rowCount = "medians" in normalisation ? normalisation.medians.length : normalisation.rowCount;
  const values = allocate(ALLOCATED_ROWS * columns).fill(0, rowCount * columns);
  const columnsPerSecond = (columns * WHITENED_RATE_HZ) / spectrum.length;
  const medians = ROWS_HZ.slice(0, rowCount).map((hz, row) =>
    withScratch(() => {
      if ("medians" in normalisation ? isEmptyRow(normalisation.medians[row]!) : !isRowInBand(hz, normalisation.band)) {
        values.fill(MEAN_NOISE_ENERGY, row * columns, (row + 1) * columns);
        return EMPTY_ROW_NOISE;
      }
      // Energy has twice its row's bandwidth, so a low row is known from a few columns, and interpolated.
      let decimation = 1;
      while (decimation < MOST_DECIMATION && columnsPerSecond / (2 * decimation) >= 4 * halfWidthHz(hz, SEARCH_Q))
        decimation *= 2;
      const sampledEvery = (step: number) =>
        step === 1 ? values.subarray(row * columns, (row + 1) * columns) : allocate(columns / step);
      let energy = sampledEvery(decimation);
      rowEnergy(spectrum, hz, SEARCH_Q, energy);
      const median =
        "medians" in normalisation
          ? normalisation.medians[row]!
          : medianOf(
              energy.subarray(Math.ceil(normalisation.firstColumn / decimation), normalisation.endColumn / decimation),
            );
      kernels.scaleInPlace(energy.byteOffset, energy.length, 1 / median);
      for (; decimation > 1; decimation /= 2) {
        const finer = sampledEvery(decimation / 2);
        kernels.upsampleTwice(energy.byteOffset, finer.byteOffset, energy.length);
        energy = finer;
      }
      return median;
    }),
  );
  return { values, columns, medians };
}

function medianOf(energy: Float32Array): number {
  const stride = Math.ceil(energy.length / MOST_MEDIAN_SAMPLES);
  const count = Math.floor(energy.length / stride);
  return kernels.medianOf(energy.byteOffset, count, stride, allocate(count).byteOffset);
}
