import { basename } from "node:path";
import { InputError } from "../../core/input-error.ts";
import { describeKind, headOf } from "./file-kind.ts";
import { gwfFormat } from "./gwf/gwf-format.ts";
import { hdf5 } from "./hdf5/hdf5.ts";
import { npyFormat } from "./npy-format.ts";
import type { StrainFormat } from "./strain-source.ts";
import { TEXT_ENDING, textFormat } from "./text/text-format.ts";

/** Of two files of the same data, the one whose format comes first here is read. */
export const STRAIN_FORMATS: readonly StrainFormat[] = [hdf5, gwfFormat, npyFormat, textFormat];

export const FORMATS_READ = "Flyby reads strain from HDF5, GWF frames, NumPy's .npy and text.";

/** The format of a file found in a folder; undefined for a README, an image and the like. */
export function formatByName(path: string): StrainFormat | undefined {
  return STRAIN_FORMATS.find((format) => format.fileName.test(basename(path)));
}

/** The format in which to try a file, by its first bytes, whatever it is called. */
export function formatOfFile(path: string): StrainFormat {
  const head = headOf(path);
  const byContent = STRAIN_FORMATS.find(({ magic }) => magic && head.toString("latin1").startsWith(magic));
  if (byContent) return byContent;
  const kind = describeKind(head);
  if (kind) throw new InputError(`${kind} ${FORMATS_READ}`);
  const format = formatByName(path) ?? (TEXT_ENDING.test(path) ? textFormat : undefined);
  if (format) return format;
  if (head[0] === 0x1f && head[1] === 0x8b) throw new InputError(`it is gzipped: unpack it first. ${FORMATS_READ}`);
  // An HDF5 file may begin with a block of its writer's own.
  if (head.includes("\x89HDF\r\n", 0, "latin1")) return hdf5;
  if (/^[\d\s.,;e+-]{40}/im.test(head.toString("latin1")) && !head.includes(0)) return textFormat;
  throw new InputError(`this is not an HDF5 file, nor any other that holds strain. ${FORMATS_READ}`);
}

export function formatCalled(name: string): StrainFormat {
  const format = STRAIN_FORMATS.find((candidate) => candidate.name === name);
  if (!format) throw new InputError(`This version of Flyby does not read the format "${name}".`);
  return format;
}
