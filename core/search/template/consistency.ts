import { largestIn } from "../../kernels/kernels.ts";
import { realFft } from "../../signal/fft.ts";
import { COLUMN_SECONDS } from "../../signal/grid.ts";
import type { EnergyRows } from "../../signal/q-transform.ts";
import { WHITENED_RATE_HZ } from "../../signal/whitened.ts";
import { ramp } from "../../waveform/frame.ts";
import type { Filter } from "./matched-filter.ts";
import { TOP_HZ } from "./shape.ts";

const BANDS = 6;
export const CHI_SQUARE_DEGREES = 2 * BANDS - 2;

const TAPER = Float32Array.from({ length: WHITENED_RATE_HZ }, (_, i) =>
  ramp((4 * Math.min(i, WHITENED_RATE_HZ - i)) / WHITENED_RATE_HZ),
);

/** The spectrum of the second about `seconds`, at 0, 1, 2 … Hz, with that moment as its origin of time. */
export function spectrumAbout(overwhitened: Float32Array, seconds: number): Float32Array {
  const first = Math.round(seconds * WHITENED_RATE_HZ) - WHITENED_RATE_HZ / 2;
  const piece = new Float32Array(WHITENED_RATE_HZ);
  for (let i = 0; i < piece.length; i++) piece[i] = TAPER[i]! * (overwhitened[first + i] ?? 0);
  realFft(piece, piece);
  const radiansPerHz = 2 * Math.PI * (seconds - first / WHITENED_RATE_HZ);
  const [cosStep, sinStep] = [Math.cos(radiansPerHz), Math.sin(radiansPerHz)];
  for (let at = 2, cos = cosStep, sin = sinStep; at < 2 * TOP_HZ; at += 2) {
    const re = piece[at]!;
    piece[at] = re * cos - piece[at + 1]! * sin;
    piece[at + 1] = re * sin + piece[at + 1]! * cos;
    const next = cos * cosStep - sin * sinStep;
    sin = sin * cosStep + cos * sinStep;
    cos = next;
  }
  return piece;
}

/** Allen's (2005) test, on a `spectrumAbout` a peak: does each band of the template give its share of the SNR? */
export function chiSquare(piece: Float32Array, { shape, powers, pieceScale }: Filter): number {
  const bands = Array.from({ length: BANDS }, () => ({ re: 0, im: 0, share: 0 }));
  for (let hz = 1, below = 0; hz < TOP_HZ; below += powers[hz++]!) {
    const band = bands[Math.min(BANDS - 1, Math.floor(below * BANDS))]!;
    band.re += piece[2 * hz]! * shape[2 * hz]! + piece[2 * hz + 1]! * shape[2 * hz + 1]!;
    band.im += piece[2 * hz + 1]! * shape[2 * hz]! - piece[2 * hz]! * shape[2 * hz + 1]!;
    band.share += powers[hz]!;
  }
  let [re, im, apart] = [0, 0, 0];
  for (const band of bands.filter(({ share }) => share > 0)) {
    re += band.re;
    im += band.im;
    apart += (band.re ** 2 + band.im ** 2) / band.share;
  }
  return pieceScale ** 2 * (apart - re ** 2 - im ** 2);
}

/** The part of the SNR² that the best template leaves over, for a fly-by and for a glitch of another shape. */
const LEFT_OVER = { flyby: 0.03, glitch: 0.3 };

/** ln of how much likelier this χ² is for a glitch of another shape than for a fly-by. */
export function lnMisfitOdds(chiSquared: number, snrSquared: number): number {
  const lnDensity = (leftOver: number) => {
    const variance = 1 + (leftOver * snrSquared) / CHI_SQUARE_DEGREES;
    return -chiSquared / (2 * variance) - (CHI_SQUARE_DEGREES / 2) * Math.log(variance);
  };
  return lnDensity(LEFT_OVER.glitch) - lnDensity(LEFT_OVER.flyby);
}

const TILE_REACH_COLUMNS = Math.round(0.25 / COLUMN_SECONDS);

/** The SNR² of the loudest Q-transform tile within 0.25 s. A narrow-band glitch is louder there than in a template. */
export function loudestTile({ values, columns, medians }: EnergyRows, seconds: number): number {
  const centre = Math.round(seconds / COLUMN_SECONDS);
  const [first, end] = [Math.max(0, centre - TILE_REACH_COLUMNS), Math.min(columns, centre + TILE_REACH_COLUMNS)];
  let loudest = 0;
  for (let row = 0; row < medians.length; row++)
    loudest = Math.max(loudest, largestIn(values, row * columns + first, end - first));
  return 2 * Math.LN2 * loudest;
}
