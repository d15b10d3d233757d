import { dirname, join, resolve } from "node:path";
import { InputError } from "../../../core/input-error.ts";
import { headOf } from "../file-kind.ts";
import { checkLimit, MAX_TABLE_ROWS } from "../limits.ts";
import { quoted } from "../tables/cells.ts";
import { parseFile, within } from "../tables/text-file.ts";

export const FILE_LIST_NAME = /\.(lcf|cache|ffl)$/i;

const STRAIN_ENDING = String.raw`\.(?:gwf|hdf5?|h5|npy|ffl)`;
/** SITE TAG GPS SECONDS URL. */
const LAL_ENTRY = /^\S+\s+\S+\s+(?:[\d.]+|-)\s+(?:[\d.]+|-)\s+(.+)$/;
/** SITE TAG START END SECONDS FOLDER: the folder holds a frame file of so many seconds for all of that time. */
const FOLDER_ENTRY = /^([A-Z]+)\s+(\S+)\s+(\d+)\s+(\d{9,10})\s+(\d+)\s+(.+)$/;
/** A path, and in Virgo's FFL its start, its duration and the times of its first and last event. */
const PATH_ENTRY = new RegExp(String.raw`^(.*${STRAIN_ENDING})(?:\s+[\d.e+-]+){0,4}$`, "i");
const NAMES_STRAIN = new RegExp(String.raw`^[^#\s].*${STRAIN_ENDING}(?:[ \t]+[\d.e+-]+){0,4}\s*$`, "i");

/** By its name, or by a first row that names a strain file. */
export function isFileList(path: string): boolean {
  if (FILE_LIST_NAME.test(path)) return true;
  if (!/\.(txt|dat|lst|list)$/i.test(path)) return false;
  const [first = "", second = ""] = headOf(path)
    .toString()
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*(#|$)/.test(line));
  return NAMES_STRAIN.test(first) && (second === "" || NAMES_STRAIN.test(second));
}

function localPath(location: string): string {
  const local = /^file:(?:\/\/(?:localhost)?)?(\/(?!\/).*)$/i.exec(location)?.[1];
  if (!local) {
    if (!/^[a-z]{2,}:\/\//i.test(location)) return location;
    throw new InputError(`${quoted(location)} is not on this machine. Download it first.`);
  }
  const path = local.replace(/^\/(?=[A-Z]:)/i, "");
  try {
    return decodeURIComponent(path);
  } catch {
    // Most writers do not escape the path, so a percent sign may be just that.
    return path;
  }
}

function pathsOf(line: string, room: number): string[] {
  const [, site, tag, start, end, seconds, folder] = FOLDER_ENTRY.exec(line) ?? [];
  if (folder) {
    const length = Math.ceil((Number(end) - Number(start)) / Number(seconds));
    if (!(length >= 1)) throw new InputError("its end is not after its start.");
    checkLimit(length, room, "the count of files that it stands for");
    const nameAt = (i: number) => `${site}-${tag}-${Number(start) + i * Number(seconds)}-${seconds}.gwf`;
    return Array.from({ length }, (_, i) => join(localPath(folder), nameAt(i)));
  }
  const isFfl = /\s[\d.e+-]+$/i.test(line) && PATH_ENTRY.test(line);
  const location = (isFfl ? undefined : LAL_ENTRY.exec(line)?.[1]) ?? PATH_ENTRY.exec(line)?.[1];
  if (location || /^(file:|\/)/i.test(line)) return [localPath(location ?? line)];
  throw new InputError(
    `expected SITE TAG GPS SECONDS URL as in a LAL cache, or PATH GPS SECONDS as in an FFL; found ${quoted(line)}.`,
  );
}

/** The files that a LAL cache, a cache of folders, an FFL or a plain list names. Relative paths start at its folder. */
export function readFileList(path: string): string[] {
  return parseFile(path, (text) => {
    const lines = text.split(/\r\n?|\n/, MAX_TABLE_ROWS + 1).map((line) => line.trim());
    checkLimit(lines.length, MAX_TABLE_ROWS, "its count of lines");
    const paths = new Set<string>();
    for (const [i, line] of lines.entries()) {
      if (/^(#|$)/.test(line)) continue;
      const listed = within(`line ${i + 1}`, () => pathsOf(line, MAX_TABLE_ROWS - paths.size));
      for (const one of listed) paths.add(resolve(dirname(path), one));
    }
    if (paths.size === 0) throw new InputError("it lists no files.");
    return [...paths];
  });
}
