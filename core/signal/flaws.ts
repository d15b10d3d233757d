import { allocateDoubles, kernels, withScratch } from "../kernels/kernels.ts";
import { coalesce, type Span } from "../time/segments.ts";
import { breaksAt } from "./discontinuity.ts";
import type { Strain } from "./strain.ts";

/** Noise never repeats a value for this long; a gate or a dropout does. */
const FLAT_SECONDS = 1 / 64;
/** So many zeros in a row are padding, however well they fit. Fewer may be chance. */
const PADDING_ZEROS = 8;
/** Far above any strain, whitened or not. Such a value is as broken as an infinity, and would overflow as one. */
const LARGEST_SAMPLE = 1e100;

export type SampleFlaws = { notFinite: Span[]; flat: Span[]; padded: Span[] };

const PIECE_SAMPLES = 2048;

function firstSuspect(samples: Float64Array, from: number, end: number): number {
  let before = from > 0 ? samples[from - 1]! : 0;
  for (let i = from | 0; i < end; i++) {
    const value = samples[i]!;
    if (!(Math.abs(value) < LARGEST_SAMPLE) || value === 0 || value === before) return i;
    before = value;
  }
  return end;
}

/** The next sample that is broken, zero, or the same as the one before. */
function nextSuspect(samples: Float64Array, from: number): number {
  // Suspects come in crowds, so the first piece is not copied to the kernel.
  let at = Math.min(samples.length, from + PIECE_SAMPLES);
  const near = firstSuspect(samples, from, at);
  if (near < at) return near;
  withScratch(() => {
    const piece = allocateDoubles(PIECE_SAMPLES + 1);
    for (; at + PIECE_SAMPLES <= samples.length; at += PIECE_SAMPLES) {
      piece.set(samples.subarray(at - 1, at + PIECE_SAMPLES));
      if (kernels.hasSuspect(piece.byteOffset + 8, PIECE_SAMPLES, LARGEST_SAMPLE)) return;
    }
  });
  return firstSuspect(samples, at, samples.length);
}

function wholeSeconds({ startGps, rateHz }: Strain, first: number, end: number): Span {
  return { startGps: Math.floor(startGps + first / rateHz), endGps: Math.ceil(startGps + end / rateHz) };
}

/** Where the samples cannot be noise, widened to whole GPS seconds. */
export function findFlaws(strain: Strain): SampleFlaws {
  const { startGps, rateHz, samples } = strain;
  const flaws: SampleFlaws = { notFinite: [], flat: [], padded: [] };
  /** By second. Coarsely rounded samples repeat all the time, so only the longest run is looked into. */
  const longestRuns = new Map<number, { first: number; end: number }>();
  for (let i = nextSuspect(samples, 0); i < samples.length; ) {
    const value = samples[i]!;
    let [first, end] = [samples[i - 1] === value ? i - 1 : i, i + 1];
    if (Math.abs(value) < LARGEST_SAMPLE) {
      while (samples[end] === value) end++;
      const span = wholeSeconds(strain, first, end);
      const longest = longestRuns.get(span.startGps);
      if (end - first >= FLAT_SECONDS * rateHz) flaws.flat.push(span);
      else if (value === 0 && end - first >= PADDING_ZEROS) flaws.padded.push(span);
      else if ((value === 0 || end - first > 2) && (!longest || end - first > longest.end - longest.first))
        longestRuns.set(span.startGps, { first, end });
    } else {
      const second = wholeSeconds(strain, i, end);
      flaws.notFinite.push(second);
      end = Math.max(end, Math.floor((second.endGps - startGps) * rateHz));
    }
    i = nextSuspect(samples, end);
  }
  for (const { first, end } of longestRuns.values()) {
    if (breaksAt(samples, first, end)) flaws.padded.push(wholeSeconds(strain, first, end));
  }
  return { notFinite: coalesce(flaws.notFinite), flat: coalesce(flaws.flat), padded: coalesce(flaws.padded) };
}

/** The whole seconds about `gps`, if the samples jump there. */
export function findJump(strain: Strain, gps: number): Span | null {
  const index = Math.round((gps - strain.startGps) * strain.rateHz);
  return breaksAt(strain.samples, index, index) ? wholeSeconds(strain, index - 1, index + 1) : null;
}
