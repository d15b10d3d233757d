import type { NoiseSpectrum } from "../detector/noise-spectrum.ts";

export type HzRange = [lowHz: number, highHz: number];

/** What a filter has left of some strain: from `lowHz` to `highHz`, but for the notches and stop bands between. */
export type PassBand = { lowHz: number; highHz: number; stopsHz: HzRange[] };

/** Outside the band the detector counts as this many times noisier than at its edge. */
const DEAFNESS = 1e4;
/** A sharper edge would make the whitening filter ring. */
const RAMP_HZ = 2;
const EDGE_BINS = 9;

/** What all of the bands pass; undefined if there are none. */
export function sharedBand(bands: readonly PassBand[]): PassBand | undefined {
  if (bands.length === 0) return undefined;
  const lowHz = bands.reduce((most, band) => Math.max(most, band.lowHz), 0);
  const highHz = bands.reduce((least, band) => Math.min(least, band.highHz), Infinity);
  const stopsHz = joinRanges(bands.flatMap((band) => band.stopsHz));
  return { lowHz, highHz, stopsHz: stopsHz.filter(([from, to]) => to > lowHz && from < highHz) };
}

export function joinRanges(ranges: readonly HzRange[]): HzRange[] {
  const joined: HzRange[] = [];
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

/** The share of a range that the band passes. */
export function passedShare({ lowHz, highHz, stopsHz }: PassBand, [from, to]: HzRange): number {
  const within = (low: number, high: number) =>
    Math.max(0, Math.min(high, to, highHz) - Math.max(low, from, lowHz)) / (to - from);
  return stopsHz.reduce((share, stop) => share - within(...stop), within(lowHz, highHz));
}

/**
 * The spectrum of a detector that is deaf outside the band. As measured, it is quietest where a filter took the noise
 * away, and the signal with it: whitening would raise mere rounding errors there, and an injection would be heard from afar.
 */
export function deafOutside({ stepHz, asd }: NoiseSpectrum, { lowHz, highHz, stopsHz }: PassBand): NoiseSpectrum {
  const deaf = asd.slice();
  const levelFrom = (first: number) =>
    first < 0 || first >= asd.length
      ? 0
      : (asd
          .slice(first, first + EDGE_BINS)
          .sort()
          .at(-1 - (EDGE_BINS >> 1)) ?? 0);
  for (const [from, to] of [[-Infinity, lowHz], ...stopsHz, [highHz, Infinity]] as HzRange[]) {
    const [first, end] = [Math.floor(from / stepHz) + 1, Math.ceil(to / stepHz)];
    const level = Math.max(levelFrom(first - EDGE_BINS), levelFrom(end));
    for (let bin = Math.max(0, first); bin < Math.min(end, asd.length); bin++) {
      const depth = Math.min(1, (bin * stepHz - from) / RAMP_HZ, (to - bin * stepHz) / RAMP_HZ);
      const gain = Math.max(1 / DEAFNESS, Math.cos((Math.PI / 2) * depth) ** 2);
      deaf[bin] = Math.max(deaf[bin]!, Math.max(asd[bin]!, level) / gain);
    }
  }
  return { stepHz, asd: deaf };
}
