import { CHUNK_SECONDS } from "../../../core/search/chunks.ts";
import { joinSkipped, type Skipped } from "../../../core/search/coincidence.ts";
import { clip, secondsOf } from "../../../core/time/segments.ts";
import { readStrain } from "../../formats/read-strain.ts";
import type { StrainFile } from "../../formats/strain-files.ts";

/** About half a second of reading. A search checks every sample itself, however many there are. */
const MOST_CHECKED_SAMPLES = 2 ** 24;

/** Looks for NaN, flat and damaged stretches that no mask tells of, if that is quick. Unchecked files get no `flaws`. */
export async function checkSamples(files: readonly StrainFile[]): Promise<(StrainFile & { flaws?: Skipped[] })[]> {
  if (files.reduce((sum, file) => sum + secondsOf(file) * file.rateHz, 0) > MOST_CHECKED_SAMPLES) return [...files];
  const checked = [];
  for (const file of files) {
    const flaws: Skipped[] = [];
    for (let startGps = file.startGps; startGps < file.endGps; startGps += CHUNK_SECONDS) {
      flaws.push(...(await readStrain([file], clip({ startGps, endGps: startGps + CHUNK_SECONDS }, file))).flaws);
    }
    checked.push({ ...file, flaws: joinSkipped(flaws) });
  }
  return checked;
}
