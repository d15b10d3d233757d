import { accessSync, constants, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../core/input-error.ts";
import { isFftSize } from "../../core/signal/fft.ts";
import { WELCH_SECONDS } from "../../core/signal/welch.ts";
import { fileErrorCause } from "./file-error.ts";
import { type Question, questionIn } from "./missing-facts.ts";
import type { SampleSurvey } from "./sample-survey.ts";
import { describeFlagUse } from "./source-facts.ts";
import { FORMATS_READ, formatByName, formatOfFile } from "./strain-formats.ts";
import type { FlagUse, SourceHints, StrainSource } from "./strain-source.ts";
import { isFileList, readFileList } from "./text/file-list.ts";

/** With a `question`, the file can be read once the user has answered it. */
export type Problem = { path: string; message: string; question?: Question };

/**
 * A source, with what tells whether its file has changed since it was described. Without a `survey`, as in the runs of
 * earlier versions, its samples are taken as they stand, so that such a run goes on as it began.
 */
export type StrainFile = StrainSource & { bytes: number; modifiedMs: number; survey?: SampleSurvey };

const RATES_HZ = { lowest: 1024, highest: 16_384 };
const LATEST_GPS = 4e9;

/** The strain files that the paths name or hold, at any depth, each once. A list of files counts only if it is named. */
function findFiles(paths: readonly string[], problems: Problem[]): string[] {
  const seen = new Set<string>();
  const files: string[] = [];
  const visit = (path: string, wasNamed: boolean): boolean => {
    try {
      const stats = statSync(path);
      if (!stats.isDirectory() && !wasNamed && !formatByName(path)) return false;
      const real = realpathSync(path);
      if (seen.has(real)) return true;
      seen.add(real);
      if (stats.isFile() && wasNamed && isFileList(path)) {
        for (const listed of readFileList(path)) visit(listed, true);
        return true;
      }
      if (stats.isFile()) return files.push(path) > 0;
      if (!stats.isDirectory()) throw new InputError("this is not an ordinary file.");
      const names = readdirSync(path).filter((name) => !name.startsWith(".") && name !== "__MACOSX");
      const holdsStrain = names
        .sort()
        .map((name) => visit(join(path, name), false))
        .includes(true);
      if (!holdsStrain && wasNamed)
        throw new InputError(
          `this folder holds no strain files. ${FORMATS_READ} Text and .npy under other names must be given one by one.`,
        );
      return holdsStrain;
    } catch (error) {
      const isStrayLink = !wasNamed && !formatByName(path) && (error as NodeJS.ErrnoException).syscall === "stat";
      if (!isStrayLink) problems.push({ path, message: fileErrorCause(error).replace(`${path}: `, "") });
      return !isStrayLink;
    }
  };
  for (const path of paths) visit(resolve(path), true);
  return files;
}

function checkSearchable({ rateHz, startGps, endGps }: StrainSource): void {
  if (!(rateHz >= RATES_HZ.lowest && rateHz <= RATES_HZ.highest)) {
    throw new InputError(`its rate is ${rateHz} Hz; Flyby searches ${RATES_HZ.lowest} to ${RATES_HZ.highest} Hz.`);
  }
  if (!Number.isInteger(rateHz) || !isFftSize(WELCH_SECONDS * rateHz)) {
    throw new InputError(`its rate, ${rateHz} Hz, is not one that the FFT takes. Resample it to a power of two.`);
  }
  if (!(endGps > startGps)) throw new InputError("it holds no samples.");
  if (!(startGps >= 0 && endGps < LATEST_GPS)) throw new InputError(`${startGps}–${endGps} is not a span of GPS time.`);
}

async function describeFile(path: string, hints: SourceHints): Promise<StrainFile[]> {
  accessSync(path, constants.R_OK);
  const { size, mtimeMs } = statSync(path);
  if (size === 0) throw new InputError("the file is empty.");
  const sources = await formatOfFile(path).describe(path, hints);
  sources.forEach(checkSearchable);
  return sources.map((source) => ({ ...source, bytes: size, modifiedMs: Math.floor(mtimeMs) }));
}

const factsThat = (outcome: FlagUse["outcome"], files: readonly StrainFile[]) =>
  files.flatMap(({ flagUses = [] }) => flagUses.flatMap((use) => (use.outcome === outcome ? use.fact : [])));

/** Reads the headers of the strain files at or under the paths. A bad file is a problem, and stops nothing. */
export async function describeFiles(
  paths: readonly string[],
  hints: SourceHints = {},
): Promise<{ files: StrainFile[]; problems: Problem[] }> {
  const problems: Problem[] = [];
  const described = new Map<string, StrainFile[]>();
  const describe = async (path: string, given: SourceHints) => {
    try {
      described.set(path, await describeFile(path, given));
    } catch (error) {
      const question = questionIn(error);
      described.delete(path);
      problems.push({ path, message: fileErrorCause(error), ...(question && { question }) });
    }
  };
  for (const path of findFiles(paths, problems)) await describe(path, hints);

  // A flag that some files cannot do without was meant for those, and leaves the others their names.
  const needed = new Set(factsThat("needed", [...described.values()].flat()));
  for (const [path, own] of [...described]) {
    const spared = factsThat("beat the name", own).filter((fact) => needed.has(fact));
    if (spared.length > 0) await describe(path, { ...hints, ...Object.fromEntries(spared.map((fact) => [fact])) });
  }
  const files = [...described.values()].flat().map(({ flagUses = [], ...file }) => {
    const notes = flagUses.flatMap((use) => (needed.has(use.fact) ? [] : (describeFlagUse(use, hints) ?? [])));
    return notes.length > 0 ? { ...file, notes: notes.map((note) => `${file.path}: ${note}`) } : file;
  });
  return { files, problems };
}

/** Why a file that was described earlier cannot be read as it was then; null if it can. */
export function changeOf(file: StrainFile): string | null {
  try {
    const stats = statSync(file.path);
    // A colleague's workspace may name any path, and reading a pipe or a device need never end.
    if (!stats.isFile()) return "this is not an ordinary file.";
    return stats.size === file.bytes && Math.floor(stats.mtimeMs) === file.modifiedMs
      ? null
      : "the file has changed since it was added.";
  } catch (error) {
    return fileErrorCause(error);
  }
}

export function problemLines(problems: readonly Problem[]): string[] {
  return problems.map(({ path, message }) => `${path}: ${message}`);
}
