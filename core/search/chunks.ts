import type { Network } from "../detector/network.ts";
import { sharedWindows, spanOfWindows, type Windows, windowFrom, windowsWithin } from "../signal/grid.ts";
import { type Span, secondsOf, widen } from "../time/segments.ts";

export const CHUNK_SECONDS = 96;
export const SHORTEST_SEGMENT_SECONDS = 16;
/** Left unsearched at each end of a segment: whitening spoils most of it. */
export const EDGE_SECONDS = 3;
/** Leaves 5 s of data on both sides, so that a trigger beside the next chunk can still be shown over 4 s. */
const MOST_CHUNK_WINDOWS = 572;

export type Segment = Span & { network: Network };

/** The unit of work: it reads `data`, and searches `windows`, which no other chunk does. */
export type Chunk = { network: Network; data: Span; windows: Windows };

/** The windows of a segment that are clear of its edges; none if it is too short to whiten. */
export function searchableWindows(segment: Span): Windows {
  const windows = windowsWithin(widen(segment, -EDGE_SECONDS));
  return secondsOf(segment) < SHORTEST_SEGMENT_SECONDS ? { ...windows, count: 0 } : windows;
}

/** The chunk for some windows of a segment, with as much of the segment about them as a chunk holds. */
export function chunkAround(windows: Windows, segment: Segment): Chunk {
  const owned = spanOfWindows(windows);
  const centred = Math.round((owned.startGps + owned.endGps - CHUNK_SECONDS) / 2);
  const startGps = Math.max(segment.startGps, Math.min(centred, segment.endGps - CHUNK_SECONDS));
  return {
    network: segment.network,
    data: { startGps, endGps: Math.min(segment.endGps, startGps + CHUNK_SECONDS) },
    windows,
  };
}

/** Chunks of equal size that search, once each, a segment's windows that lie in `wanted`. */
export function planChunks(segment: Segment, wanted: Span): Chunk[] {
  const bounded = { startGps: Math.max(wanted.startGps, 0), endGps: Math.min(wanted.endGps, segment.endGps) };
  const { first, count } = sharedWindows(searchableWindows(segment), windowsWithin(bounded));
  if (count === 0) return [];
  const chunks = secondsOf(segment) <= CHUNK_SECONDS ? 1 : Math.ceil(count / MOST_CHUNK_WINDOWS);
  const boundary = (index: number) => first + Math.round((count * index) / chunks);
  return Array.from({ length: chunks }, (_, i) =>
    chunkAround({ first: boundary(i), count: boundary(i + 1) - boundary(i) }, segment),
  );
}

/** Every window whose trigger could lie near `gps`, or outshine one that does. */
export function windowsAbout(gps: number): Windows {
  return { first: windowFrom(gps) - 5, count: 9 };
}
