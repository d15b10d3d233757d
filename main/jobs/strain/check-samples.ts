import { CHUNK_SECONDS } from "../../../core/search/chunks.ts";
import { joinSkipped, type Skipped } from "../../../core/search/coincidence.ts";
import { clip, secondsOf } from "../../../core/time/segments.ts";
import { readStrain } from "../../formats/read-strain.ts";
import type { StrainFile } from "../../formats/strain-files.ts";
import { MEETING_SECONDS, seriesKey } from "./series.ts";
import { surveyFiles } from "./survey.ts";

/** About half a second of reading. A search checks every sample itself, however many there are. */
const MOST_CHECKED_SAMPLES = 2 ** 24;

export type CheckedFile = StrainFile & { flaws?: Skipped[] };

/** With a second of the file before it, so that a jump between the two shows. */
async function flawsOf(file: StrainFile, before: StrainFile | undefined): Promise<Skipped[]> {
  const span = { startGps: before ? Math.max(before.startGps, file.startGps - 1) : file.startGps, endGps: file.endGps };
  const flaws: Skipped[] = [];
  for (let { startGps } = span; startGps < span.endGps; startGps += CHUNK_SECONDS) {
    const piece = clip({ startGps, endGps: startGps + CHUNK_SECONDS }, span);
    flaws.push(...(await readStrain(before ? [before, file] : [file], piece)).flaws);
  }
  return joinSkipped(flaws.map((flaw) => ({ ...flaw, ...clip(flaw, file) })));
}

/** Surveys the files, and looks for bad stretches that no mask tells of if that is quick. Unchecked files get no `flaws`. */
export async function checkSamples(given: readonly StrainFile[]): Promise<CheckedFile[]> {
  const files = await surveyFiles(given);
  if (files.reduce((sum, file) => sum + secondsOf(file) * file.rateHz, 0) > MOST_CHECKED_SAMPLES) return files;
  const series = Map.groupBy(files, (file) => file.detector + seriesKey(file));
  const checked = [];
  for (const file of files) {
    const own = series.get(file.detector + seriesKey(file))!;
    const before = own.find((other) => Math.abs(other.endGps - file.startGps) < MEETING_SECONDS);
    checked.push({ ...file, flaws: await flawsOf(file, before) });
  }
  return checked;
}
