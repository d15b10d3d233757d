// Finds where a filter has emptied a spectrum. The detector's own noise is not known, so each test asks only whether
// the spectrum falls where no detector's does.
import { curveFromFit } from "../detector/noise-curve.ts";
import { NOISE_FITS } from "../detector/noise-fits.ts";
import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";
import { type HzRange, joinRanges, type PassBand } from "./pass-band.ts";

/** GWOSC's own high-pass, and the usual end of simulated noise, lie below this. */
const LOWEST_HZ = 11.5;
const LOWEST_NOTCH_HZ = 18;
const STEPS_PER_OCTAVE = 48;
/** A level this far under its neighbours' is a filter's work. The estimate's scatter is a sixth of that. */
const EMPTY_SHARE = 0.4;
const STOP_SHARE = 0.3;
/** A filter has opened where the level comes this near to its neighbours'. */
const OPEN_SHARE = 0.85;
const RECOVERED_SHARE = 0.75;
const MOST_WIDE_STOPS = 4;
const MOST_MARGIN = 1.35;
/** Above this, Virgo's forest of lines can rise over two octaves as a gentle high-pass does. */
const WALL_BELOW_HZ = 45;
/** Below this, noise may fall as steeply as a low-pass makes it. */
const STEEP_BELOW_HZ = 100;
/** Under any of these detectors' noise, at any frequency. */
const IMPOSSIBLE_ASD = 1e-24;

/** Advanced LIGO's design curve, without its lines. */
export const designAsd = curveFromFit({ ...NOISE_FITS["design H1"]!, lines: [] });

/** The ASD without its lines, at even steps in the logarithm of frequency. */
export type Levels = { hz: number[]; asd: number[] };

export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float64Array(values).sort()[Math.round(share * (values.length - 1))]!;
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

/** The level that the octaves after a step keep up, even if a filter passes only part of them. */
const levelAfter = (values: readonly number[], i: number, octaves = 1) =>
  quantile(values.slice(i + 1, i + 1 + octaves * STEPS_PER_OCTAVE), 0.7);

/** Whether a step is under a share of that level. Counting is quicker than sorting, and the answer is seldom yes. */
function liesUnder(values: readonly number[], i: number, share: number, octaves = 1): boolean {
  const count = Math.min(values.length - 1 - i, octaves * STEPS_PER_OCTAVE);
  let higher = 0;
  for (let after = i + 1; after <= i + count; after++) if (values[i]! < share * values[after]!) higher++;
  return count > 0 && higher >= count - Math.round(0.7 * (count - 1));
}

/**
 * Where `values`, which would not rise without a filter, have risen for good: a step, which may be fractional, or null.
 * A gentle filter still bites where it seems to have opened, so the gentler it is, the wider the margin.
 */
function openingOf(values: readonly number[], octavesAt: (step: number) => number): number | null {
  // A gentle slope shows only over two octaves, and a narrow band only over one. With none, a step is not tested.
  const lastEmpty = values.findLastIndex((_, step) => {
    const octaves = octavesAt(step);
    return liesUnder(values, step, EMPTY_SHARE, octaves) || (octaves > 1 && liesUnder(values, step, EMPTY_SHARE));
  });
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
    while (values[first - 1]! < RECOVERED_SHARE * level) first--;
    while (values[i + 1]! < RECOVERED_SHARE * level) i++;
    found.push([first, i]);
  }
  return found;
}

/** Stop bands of more than a few hertz. */
function wideStops({ hz, asd }: Levels): HzRange[] {
  const reversed = asd.toReversed();
  const around = (i: number) =>
    liesUnder(asd, i, STOP_SHARE) ? Math.min(levelAfter(asd, i), levelAfter(reversed, asd.length - 1 - i)) : 0;
  return dips(asd, around, STOP_SHARE).map(([first, last]) => [hz[first - 1] ?? hz[0]!, hz[last + 1] ?? hz[last]!]);
}

function notches({ stepHz, asd }: NoiseSpectrum, [lowHz, highHz]: HzRange, segments: number): HzRange[] {
  const blockBins = 4 / stepHz;
  const blocks = Array.from({ length: Math.ceil(asd.length / blockBins) }, (_, block) =>
    quantile(asd.subarray(block * blockBins, (block + 1) * blockBins), 0.5),
  );
  // The lower of the two sides, and of two blocks on each, so that no line or slope raises it.
  const levels = blocks.map((own, block) => {
    const side = (step: number) => Math.min(blocks[block + step] ?? 0, blocks[block + 2 * step] ?? 0);
    return Math.max(Math.min(side(-1), side(1)), Math.min(blocks[block - 1] ?? 0, own, side(1)));
  });
  const around = (bin: number) =>
    bin * stepHz < lowHz || bin * stepHz > highHz ? 0 : levels[Math.floor(bin / blockBins)]!;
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

/** The levels with each stop bridged at the lower of its two sides, so that it does not pass for the band's edge. */
function bridged({ hz, asd }: Levels, stops: readonly HzRange[]): Levels {
  const levels = [...asd];
  for (const [from, to] of joinRanges(stops)) {
    const [below, above] = [hz.findLastIndex((at) => at < from - 1), hz.findIndex((at) => at > to + 1)];
    if (below >= 0 && above >= 0) levels.fill(Math.min(asd[below]!, asd[above]!), below + 1, above);
  }
  return { hz, asd: levels };
}

/** Where the last rise out of an empty band ends, and where the first fall into one begins; null if there is none. */
function edgesOf({ hz, asd }: Levels, hasWall: boolean): { lowHz: number | null; highHz: number | null } {
  const mostRise = (at: number) => (hasWall ? designAsd(Math.min(at, 200)) : 1) * Math.hypot(1, at / 200);
  const upwards = asd.map((level, i) => level / mostRise(hz[i]!));
  const lowStep = openingOf(upwards, (step) => (hz[step]! < WALL_BELOW_HZ ? 2 : 1));

  const mostFall = (at: number) => 1 + (70 / at) ** 4;
  const downwards = asd.map((level, i) => level / mostFall(hz[i]!)).reverse();
  const isAtScale = asd.some((level) => level > 10 * IMPOSSIBLE_ASD);
  const highStep = openingOf(downwards, (step) => {
    const i = hz.length - 1 - step;
    return hz[i]! > STEEP_BELOW_HZ || (isAtScale && asd[i]! < IMPOSSIBLE_ASD && hz[i]! > 30) ? 2 : 0;
  });
  return {
    lowHz: lowStep === null ? null : Math.ceil(hz[0]! * 2 ** (lowStep / STEPS_PER_OCTAVE)),
    highHz: highStep === null ? null : Math.floor(hz.at(-1)! / 2 ** (highStep / STEPS_PER_OCTAVE)),
  };
}

/** Null if nothing has been taken out. An open end is at 0 Hz, or at the top of the spectrum. */
export function findPassBand({ noise, levels, segments, hasWall }: BandSearch): PassBand | null {
  const stops = [...wideStops(levels), ...notches(noise, [LOWEST_NOTCH_HZ, levels.hz.at(-1)!], segments)];
  let edges = edgesOf(bridged(levels, stops), hasWall);
  // A fall below a rise is one more stop band, too wide to be seen across.
  for (let i = 0; i < MOST_WIDE_STOPS && (edges.highHz ?? Infinity) < (edges.lowHz ?? 0); i++) {
    stops.push([edges.highHz!, edges.lowHz!]);
    edges = edgesOf(bridged(levels, stops), hasWall);
  }
  const [lowHz, highHz] = [edges.lowHz ?? 0, edges.highHz ?? noise.asd.length * noise.stepHz];
  const stopsHz = joinRanges(stops)
    .filter(([from, to]) => to > Math.max(lowHz, LOWEST_NOTCH_HZ) && from < highHz)
    .map(([from, to]): HzRange => [Math.floor(4 * from) / 4, Math.ceil(4 * to) / 4]);
  if (edges.lowHz === null && edges.highHz === null && stopsHz.length === 0) return null;
  // A stop that reaches an edge only moves it.
  return {
    lowHz: stopsHz[0] && stopsHz[0][0] <= lowHz ? Math.ceil(stopsHz.shift()![1]) : lowHz,
    highHz: stopsHz.length > 0 && stopsHz.at(-1)![1] >= highHz ? Math.floor(stopsHz.pop()![0]) : highHz,
    stopsHz,
  };
}
