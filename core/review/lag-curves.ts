import { type ByDetector, type Detector, STACK_ORDER } from "../detector/network.ts";
import { allocate, withScratch } from "../kernels/kernels.ts";
import { imageMap } from "../search/correlation/image-map.ts";
import { mostLagColumns } from "../search/lags.ts";
import { realFft } from "../signal/fft.ts";
import { COLUMN_SECONDS, columnGps, STEP_COLUMNS, WINDOW_COLUMNS, windowFrom } from "../signal/grid.ts";
import {
  halfWidthHz,
  isEmptyRow,
  MEAN_NOISE_ENERGY,
  ROWS_HZ,
  rowEnergy,
  SEARCH_Q,
  whiteMedianEnergy,
} from "../signal/q-rows.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "../signal/whitened.ts";

/** 60 ms: twice the longest light travel time, so that a peak beyond the limit shows. */
export const SHOWN_LAG_COLUMNS = 40;
const COLUMNS = STEP_COLUMNS + WINDOW_COLUMNS + 2 * SHOWN_LAG_COLUMNS;
const FFT_SECONDS = 2;
const MARGIN_SECONDS = (FFT_SECONDS - COLUMNS * COLUMN_SECONDS) / 2;

/** The search's image from a column on, packed by `imageMap` so that plain dot products are sums over its pixels. */
function packedImage(strain: WhitenedStrain, firstColumn: number) {
  const rowCount = strain.rowNoise.length;
  const size = FFT_SECONDS * WHITENED_RATE_HZ;
  const firstSeconds = columnGps(firstColumn) - strain.startGps;
  const first = Math.max(0, Math.round((firstSeconds - MARGIN_SECONDS) * WHITENED_RATE_HZ));
  const energies = new Float64Array(COLUMNS * rowCount);
  withScratch(() => {
    const spectrum = realFft(strain.samples.subarray(first, first + size), allocate(size), size);
    strain.rowNoise.forEach((noise, row) => {
      const hz = ROWS_HZ[row]!;
      const energy = allocate(2 ** Math.ceil(Math.log2(16 * halfWidthHz(hz, SEARCH_Q) * FFT_SECONDS)));
      rowEnergy(spectrum, hz, SEARCH_Q, energy);
      const scale = 1 / (size ** 2 * noise * whiteMedianEnergy(hz, SEARCH_Q));
      for (let column = 0; column < COLUMNS; column++) {
        const seconds = firstSeconds + column * COLUMN_SECONDS - first / WHITENED_RATE_HZ;
        const position = Math.max(0, seconds / FFT_SECONDS) * energy.length;
        const at = Math.floor(position);
        energies[column * rowCount + row] = isEmptyRow(noise)
          ? MEAN_NOISE_ENERGY
          : scale * (energy[at]! + (position - at) * (energy[at + 1]! - energy[at]!));
      }
    });
  });
  const { factor, pixelRows } = imageMap(rowCount);
  const sums = new Float64Array(COLUMNS);
  const packed = energies.map((energy, i) => {
    const row = i % rowCount;
    sums[(i - row) / rowCount]! += factor[3 * row + 2]! * energy;
    return factor[3 * row]! * energy + (row + 1 < rowCount ? factor[3 * row + 1]! * energies[i + 1]! : 0);
  });
  return { packed, sums, rowCount, pixels: pixelRows.length * WINDOW_COLUMNS };
}
type Image = ReturnType<typeof packedImage>;

function pearson(a: Image, fromA: number, b: Image, fromB: number): number {
  let [sumA, sumB, aa, bb, ab] = [0, 0, 0, 0, 0];
  for (let column = 0; column < WINDOW_COLUMNS; column++) {
    sumA += a.sums[fromA + column]!;
    sumB += b.sums[fromB + column]!;
  }
  for (let i = 0; i < WINDOW_COLUMNS * a.rowCount; i++) {
    const x = a.packed[fromA * a.rowCount + i]!;
    const y = b.packed[fromB * a.rowCount + i]!;
    aa += x * x;
    bb += y * y;
    ab += x * y;
  }
  return (ab - (sumA * sumB) / a.pixels) / Math.sqrt((aa - sumA ** 2 / a.pixels) * (bb - sumB ** 2 / a.pixels));
}

/** `points` are [lag in seconds, r]; the search takes the highest within ±`limitSeconds`. */
export type LagCurve = { detector: Detector; limitSeconds: number; points: [number, number][]; bestR: number };

/**
 * The search's r against the lag of each detector behind the reference. Two of its windows hold `gps`: this takes
 * the one nearest to the trigger's own correlations, or with none given, the one whose first pair agrees best.
 */
export function lagCurves(strains: ByDetector<WhitenedStrain>, gps: number, found: ByDetector<{ r?: number }> = {}) {
  const [reference, ...others] = STACK_ORDER.filter((detector) => strains[detector]);
  if (!reference || others.length === 0) return [];
  const firstColumn = STEP_COLUMNS * (windowFrom(gps) - 2) - SHOWN_LAG_COLUMNS;
  const [image, ...otherImages] = [reference, ...others].map((name) => packedImage(strains[name]!, firstColumn));
  const windows = [SHOWN_LAG_COLUMNS, SHOWN_LAG_COLUMNS + STEP_COLUMNS].map((from) =>
    others.map((detector, i): LagCurve => {
      const limit = mostLagColumns(reference, detector);
      const rs = Array.from({ length: 2 * SHOWN_LAG_COLUMNS + 1 }, (_, step) =>
        pearson(image!, from, otherImages[i]!, from + step - SHOWN_LAG_COLUMNS),
      );
      return {
        detector,
        limitSeconds: columnGps(limit),
        points: rs.map((r, step) => [columnGps(step - SHOWN_LAG_COLUMNS), r]),
        bestR: Math.max(...rs.slice(SHOWN_LAG_COLUMNS - limit, SHOWN_LAG_COLUMNS + limit + 1)),
      };
    }),
  );
  const misfit = (curves: LagCurve[]) =>
    found[others[0]!]?.r !== undefined
      ? curves.reduce((sum, { detector, bestR }) => sum + Math.abs(bestR - (found[detector]?.r ?? bestR)), 0)
      : -curves[0]!.bestR;
  return misfit(windows[0]!) <= misfit(windows[1]!) ? windows[0]! : windows[1]!;
}
