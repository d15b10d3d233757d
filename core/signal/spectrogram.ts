import { allocate, kernels, withScratch } from "../kernels/kernels.ts";
import { type Span, secondsOf } from "../time/segments.ts";
import { logSpacedHz } from "./band.ts";
import { nextFftSize, realFft } from "./fft.ts";
import { betweenRows, halfWidthHz, isEmptyRow, rowEnergy, SEARCH_Q, topOfRowsHz, whiteMedianEnergy } from "./q-rows.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "./whitened.ts";

export type SpectrogramView = { span: Span; columns: number; rows: number; q?: number };

/** Samples of a row for each bin under its window: enough for straight lines between them. */
const OVERSAMPLING = 3;

/**
 * Normalised energy for the eye, with each row transformed at its own frequency. Row 0 is 20 Hz and the last
 * is 800 Hz; the value of row r at the middle of column c is at r × columns + c. NaN marks where there is no data.
 */
export function spectrogram(
  strain: WhitenedStrain,
  { span, columns, rows, q = SEARCH_Q }: SpectrogramView,
): Float32Array {
  const image = new Float32Array(rows * columns).fill(Number.NaN);
  const columnSeconds = secondsOf(span) / columns;
  // A tile at 20 Hz lasts about this long; data further from the view changes nothing in it.
  const reachSeconds = q / 16;
  const indexOf = (gps: number) => Math.max(0, Math.round((gps - strain.startGps) * WHITENED_RATE_HZ));
  const first = indexOf(span.startGps - reachSeconds);
  const samples = strain.samples.subarray(first, indexOf(span.endGps + reachSeconds));
  if (samples.length === 0) return image;
  const size = nextFftSize(2 ** Math.ceil(Math.log2(samples.length + reachSeconds * WHITENED_RATE_HZ)));
  const seconds = size / WHITENED_RATE_HZ;
  const lastSeconds = (samples.length - 1) / WHITENED_RATE_HZ;
  const offsetSeconds = span.startGps - strain.startGps - first / WHITENED_RATE_HZ + columnSeconds / 2;

  withScratch(() => {
    const spectrum = realFft(samples, allocate(size), size);
    kernels.scaleInPlace(spectrum.byteOffset, size, 1 / size);
    logSpacedHz(rows).forEach((hz, row) => {
      if (hz > topOfRowsHz(strain.rowNoise.length) * (1 + 1e-9)) return;
      const near = betweenRows(hz, strain.rowNoise.length);
      const [below, above] = [strain.rowNoise[near.row]!, strain.rowNoise[near.row + 1]!];
      if (isEmptyRow(near.share < 0.5 ? below : above)) return;
      const noise = isEmptyRow(below + above) ? Math.min(below, above) : (1 - near.share) * below + near.share * above;
      const scale = 1 / (noise * whiteMedianEnergy(hz, q));
      withScratch(() => {
        const energy = allocate(
          Math.max(64, 2 ** Math.ceil(Math.log2(OVERSAMPLING * 2 * halfWidthHz(hz, q) * seconds))),
        );
        rowEnergy(spectrum, hz, q, energy);
        for (let column = 0; column < columns; column++) {
          const time = offsetSeconds + column * columnSeconds;
          if (time < 0 || time > lastSeconds) continue;
          const position = (time / seconds) * energy.length;
          const at = Math.floor(position);
          image[row * columns + column] =
            scale * (energy[at]! + (position - at) * (energy[(at + 1) % energy.length]! - energy[at]!));
        }
      });
    });
  });
  return image;
}
