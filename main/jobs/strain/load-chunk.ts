import { type ByDetector, detectorsOf, mapDetectors } from "../../../core/detector/network.ts";
import { type Chunk, chunkAround, searchableWindows } from "../../../core/search/chunks.ts";
import { coincidentSegments, type Skipped } from "../../../core/search/coincidence.ts";
import { sharedWindows } from "../../../core/signal/grid.ts";
import { type Strain, sliceStrain } from "../../../core/signal/strain.ts";
import { clip, type Span, secondsOf, subtract } from "../../../core/time/segments.ts";
import { type CheckedStrain, readStrain } from "../../formats/read-strain.ts";
import type { ChunkTask } from "./search-plan.ts";

export type LoadedChunk = { chunk: Chunk; strains: ByDetector<Strain> };

/**
 * Reads a planned chunk. Samples that no mask warned of may turn out bad; the chunk then falls into parts, each
 * with the detectors that are good there. They are cut from the wider context, so neighbours agree on the edges.
 */
export async function loadChunk({
  chunk,
  context,
  files,
}: ChunkTask): Promise<{ parts: LoadedChunk[]; skipped: Skipped[] }> {
  const detectors = detectorsOf(chunk.network);
  const read: ByDetector<CheckedStrain> = {};
  const readAll = async (span: Span) => {
    for (const detector of detectors) read[detector] = await readStrain(files[detector]!, span);
    return detectors.flatMap((detector) => read[detector]!.flaws);
  };
  if ((await readAll(chunk.data)).length === 0) {
    return { parts: [{ chunk, strains: mapDetectors(detectors, (detector) => read[detector]!.strain) }], skipped: [] };
  }

  const flaws = await readAll(context);
  const { segments, skipped } = coincidentSegments(
    mapDetectors(detectors, (detector) => subtract([context], read[detector]!.flaws)),
  );
  const parts = segments.flatMap((segment) => {
    const windows = sharedWindows(searchableWindows(segment), chunk.windows);
    if (windows.count === 0) return [];
    const part = chunkAround(windows, segment);
    return {
      chunk: part,
      strains: mapDetectors(detectorsOf(part.network), (detector) => sliceStrain(read[detector]!.strain, part.data)),
    };
  });
  const own = [...flaws, ...skipped].map((span) => ({ ...span, ...clip(span, chunk.data) }));
  return { parts, skipped: own.filter((span) => secondsOf(span) > 0) };
}

/**
 * Frees a loaded chunk's samples, which nothing may use afterwards. Left to the collector, they pile up to some tens
 * of megabytes a thread, and each chunk's are new pages.
 */
export function releaseChunk(parts: readonly LoadedChunk[]): void {
  const buffers = parts.flatMap(({ strains }) => Object.values(strains).map(({ samples }) => samples.buffer));
  for (const buffer of new Set(buffers)) (buffer as ArrayBuffer).transfer(0);
}
