// Finds where a filter has emptied a spectrum. The detector's own noise is not known, so each test asks only whether
// the spectrum falls where no detector's does.
import { curveFromFit } from "../detector/noise-curve.ts";
import { NOISE_FITS } from "../detector/noise-fits.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { type HzRange, joinRanges, type PassBand } from "./pass-band.ts";

/** GWOSC's own high-pass, and the usual end of simulated noise, lie below this. */
const LOWEST_HZ = 11.5;
const STEPS_PER_OCTAVE = 48;
/** A level this far under its neighbours' is a filter's work. The estimate's scatter is a sixth of that. */
const EMPTY_SHARE = 0.4;
const STOP_SHARE = 0.3;
/** A filter has opened where the level comes this near to its neighbours'. */
const OPEN_SHARE = 0.85;
const MOST_MARGIN = 1.35;
/** Below this, noise may fall as steeply as a low-pass makes it. */
const STEEP_BELOW_HZ = 100;
/** Under any of these detectors' noise, at any frequency. */
const IMPOSSIBLE_ASD = 1e-24;

/** Advanced LIGO's design curve, without its lines. */
export const designAsd = curveFromFit({ ...NOISE_FITS["design H1"]!, lines: [] });

/** The ASD without its lines, at even steps in the logarithm of frequency. */
export type Levels = { hz: number[]; asd: number[] };

export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))]!;
}

export function levelsOf({ stepHz, asd }: NoiseSpectrum, topHz: number): Levels {
  const count = Math.floor(STEPS_PER_OCTAVE * Math.log2(topHz / LOWEST_HZ)) + 1;
  const hz = Array.from({ length: count }, (_, i) => topHz * 2 ** ((i + 1 - count) / STEPS_PER_OCTAVE));
  const level = (at: number) => {
    const reach = Math.max(1, 0.015 * at);
    return quantile(asd.subarray(Math.round((at - reach) / stepHz), Math.round((at + reach) / stepHz) + 1), 0.5);
  };
  return { hz, asd: hz.map(level) };
}

/** Running medians over a third of an octave, which pass over the humps about Virgo's lines. */
export function broadly(values: readonly number[]): number[] {
  return values.map((_, i) => {
    const reach = Math.min(STEPS_PER_OCTAVE / 6, Math.max(2, Math.min(i, values.length - 1 - i)));
    return quantile(values.slice(Math.max(0, i - reach), i + reach + 1), 0.5);
  });
}

/** The level that the octave after a step keeps up, even if a filter passes only part of it. */
const octaveAfter = (values: readonly number[], i: number) =>
  quantile(values.slice(i + 1, i + 1 + STEPS_PER_OCTAVE), 0.7);

/**
 * Where `values`, which would not rise without a filter, have risen for good: a step, which may be fractional, or null.
 * A gentle filter still bites where it seems to have opened, so the gentler it is, the wider the margin.
 */
function openingOf(values: readonly number[], canBeEmpty: (step: number) => boolean): number | null {
  const lastEmpty = values.findLastIndex((value, i) => canBeEmpty(i) && value < EMPTY_SHARE * octaveAfter(values, i));
  if (lastEmpty < 0) return null;
  const ahead = (i: number) => quantile(values.slice(i, i + (2 / 3) * STEPS_PER_OCTAVE), 0.6);
  let open = lastEmpty + 1;
  while (open < values.length - 1 && values[open]! < OPEN_SHARE * ahead(open)) open++;
  const shut = values.findLastIndex((value, i) => i < open && value < values[open]! / 10);
  return open + Math.min(shut < 0 ? Infinity : (open - shut + 1) / 2, STEPS_PER_OCTAVE * Math.log2(MOST_MARGIN));
}

/** The power that the median of so many segments falls below, as a share of the true one, in one bin of 10⁸. */
function leastByChance(segments: number): number {
  const half = Math.ceil(segments / 2);
  let ways = 1;
  for (let i = 1; i <= half; i++) ways *= (segments - half + i) / i;
  return Math.min(STOP_SHARE ** 2, (1e-8 / ways) ** (1 / (0.9 * half)) / Math.LN2);
}

/** Each stretch of `values` under `share` of `around`, out to where it has recovered, as its first and last index. */
function dips(values: ArrayLike<number>, around: (i: number) => number, share: number): [number, number][] {
  const found: [number, number][] = [];
  for (let i = 0; i < values.length; i++) {
    const level = around(i);
    if (!(values[i]! < share * level)) continue;
    let first = i;
    while (values[first - 1]! < OPEN_SHARE * level) first--;
    while (values[i + 1]! < OPEN_SHARE * level) i++;
    found.push([first, i]);
  }
  return found;
}

/** Stop bands of more than a few hertz. */
function wideStops({ hz, asd }: Levels): HzRange[] {
  const reversed = asd.toReversed();
  const around = (i: number) => Math.min(octaveAfter(asd, i), octaveAfter(reversed, asd.length - 1 - i));
  return dips(asd, around, STOP_SHARE).map(([first, last]) => [hz[first - 1] ?? hz[0]!, hz[last + 1] ?? hz[last]!]);
}

function notches({ stepHz, asd }: NoiseSpectrum, [lowHz, highHz]: HzRange, segments: number): HzRange[] {
  const blockBins = 4 / stepHz;
  const blocks = Array.from({ length: Math.ceil(asd.length / blockBins) }, (_, block) =>
    quantile(asd.subarray(block * blockBins, (block + 1) * blockBins), 0.5),
  );
  const around = (bin: number) => {
    if (bin * stepHz < lowHz || bin * stepHz > highHz) return 0;
    const block = Math.floor(bin / blockBins);
    // The lower of the two sides, and of two blocks on each, so that no line or slope raises it.
    const side = (step: number) => Math.min(blocks[block + step] ?? 0, blocks[block + 2 * step] ?? 0);
    return Math.max(Math.min(side(-1), side(1)), Math.min(blocks[block - 1] ?? 0, blocks[block]!, side(1)));
  };
  return dips(asd, around, Math.sqrt(leastByChance(segments))).map(([first, last]) => {
    const marginBins = 2 + (last - first) / 4;
    return [(first - marginBins) * stepHz, (last + marginBins) * stepHz];
  });
}

export type BandSearch = {
  noise: NoiseSpectrum;
  levels: Levels;
  /** The count of segments that the spectrum is the median of. */
  segments: number;
  /** Whether the noise must rise to low frequencies at least as the design curve does, as any real detector's does. */
  hasWall: boolean;
};

/** Null if nothing has been taken out. An open end is at 0 Hz, or at the top of the spectrum. */
export function findPassBand({ noise, levels, segments, hasWall }: BandSearch): PassBand | null {
  const { hz } = levels;
  const wide = wideStops(levels);
  const asd = levels.asd.map((level, i) => {
    const stop = wide.find(([from, to]) => from < hz[i]! && hz[i]! < to);
    return stop ? Math.min(...stop.map((edge) => levels.asd[hz.indexOf(edge)]!)) : level;
  });
  const mostRise = (at: number) => (hasWall ? designAsd(Math.min(at, 200)) : 1) * Math.hypot(1, at / 200);
  const mostFall = (at: number) => 1 + (70 / at) ** 4;
  const lowStep = openingOf(
    asd.map((level, i) => level / mostRise(hz[i]!)),
    () => true,
  );
  const highStep = openingOf(asd.map((level, i) => level / mostFall(hz[i]!)).reverse(), (step) => {
    const i = hz.length - 1 - step;
    return hz[i]! > STEEP_BELOW_HZ || (asd[i]! < IMPOSSIBLE_ASD && hz[i]! > 30);
  });
  const lowHz = lowStep === null ? 0 : Math.ceil(hz[0]! * 2 ** (lowStep / STEPS_PER_OCTAVE));
  const highHz =
    highStep === null ? noise.asd.length * noise.stepHz : Math.floor(hz.at(-1)! / 2 ** (highStep / STEPS_PER_OCTAVE));
  const examined: HzRange = [Math.max(lowHz, 18), Math.min(highHz, hz.at(-1)!)];
  const stopsHz = joinRanges([...wide, ...notches(noise, examined, segments)])
    .filter(([from, to]) => to > examined[0] && from < examined[1])
    .map(([from, to]): HzRange => [Math.floor(4 * from) / 4, Math.ceil(4 * to) / 4]);
  return lowStep === null && highStep === null && stopsHz.length === 0 ? null : { lowHz, highHz, stopsHz };
}
