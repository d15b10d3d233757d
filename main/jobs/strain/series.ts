import { coalesce, type Span } from "../../../core/time/segments.ts";
import { factsFromName } from "../../formats/file-name.ts";
import type { StrainFile } from "../../formats/strain-files.ts";

/** Files of one series may be joined: they are of one release and rate, and their samples are on one grid. */
export function seriesKey(file: StrainFile): string {
  const samplePhase = Math.round((file.startGps % 1) * file.rateHz * 50) % 50;
  // Stretches may each be a dataset that is named by its start, as PyCBC's are.
  const channel = file.survey ? file.channel.replace(/\d{9,10}(\.\d+)?/, "") : file.channel;
  return JSON.stringify([factsFromName(file.path).release, file.format, channel, file.rateHz, samplePhase]);
}

export function inTimeOrder<File extends StrainFile>(files: readonly File[]): File[] {
  return files.toSorted((a, b) => a.startGps - b.startGps || b.endGps - a.endGps || a.path.localeCompare(b.path));
}

/** Files that start at fractional times meet only to within the rounding of those times. */
export const MEETING_SECONDS = 1e-6;

export function covered(files: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of coalesce(files)) {
    const last = joined.at(-1);
    if (last && span.startGps - last.endGps < MEETING_SECONDS) last.endGps = span.endGps;
    else joined.push(span);
  }
  return joined;
}
