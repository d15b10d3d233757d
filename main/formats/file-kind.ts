import { closeSync, openSync, readSync } from "node:fs";

/** Enough for a magic number, or for the first lines of a text. */
const HEAD_BYTES = 2048;

export function headOf(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const head = Buffer.alloc(HEAD_BYTES);
    return head.subarray(0, readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
}

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: magic numbers are bytes.
/** By their first bytes, read as Latin-1: what each is, and how to get at what it holds. */
const KINDS: [magic: RegExp, kind: string, cure?: string][] = [
  [
    /^(RIFF[\s\S]{4}WAVE|RF64)/,
    "a WAV sound file",
    "Sound keeps neither the strain's scale nor its time: use the file that it was made from.",
  ],
  [
    /^(fLaC|OggS|ID3|FORM[\s\S]{4}AIF)/,
    "a sound file",
    "Sound keeps neither the strain's scale nor its time: use the file that it was made from.",
  ],
  [/^PK\x03\x04[\s\S]{26}[^/\0]*\.npy/, "a NumPy .npz archive", "Unzip it, or save each array with numpy.save."],
  [
    /^(PK\x03\x04[\s\S]*(\[Content_Types\]|xl\/|_rels\/|docProps\/|opendocument)|\xd0\xcf\x11\xe0)/,
    "a workbook",
    "Save it as CSV.",
  ],
  [/^PK\x03\x04/, "a zip archive", "Unpack it, and give the files."],
  [
    /^([\s\S]{257}ustar|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/,
    "a tar, bzip2, xz, zstd or 7z archive",
    "Unpack it, and give the files.",
  ],
  [
    /^\x80[\x02-\x05]/,
    "a Python pickle, as bilby and pandas write",
    "Load it in Python, and write what it holds as HDF5 or text.",
  ],
  [/^MATLAB \d/, "a MATLAB file", "Save what it holds as text, with writematrix."],
  [/^(PAR1|ARROW1)/, "a Parquet or Feather table", "Save it as CSV."],
  [/^SIMPLE {2}=/, "a FITS file"],
  [/^root\0/, "a ROOT file"],
  [/^SQLite format 3/, "an SQLite database", "A workspace is given with --workspace."],
  [/^(%PDF|\x89PNG|\xff\xd8\xff|GIF8)/, "a picture or a PDF"],
  [/^\s*<(!doctype html|html)/i, "a web page", "The download may have failed: fetch the file again."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch the file itself with git lfs pull."],
  [/^\x93NUMPY/, "a NumPy .npy array", "Save it as text, with numpy.savetxt."],
  [/^\x89HDF\r\n/, "an HDF5 file", "Save what it holds as text."],
  [/^IGWD\0/, "a frame file (GWF)"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above.

/** "it is …", for a file that is not text and whose kind is known. */
export function describeKind(head: Uint8Array): string | undefined {
  const text = Buffer.from(head.subarray(0, HEAD_BYTES)).toString("latin1");
  const [, kind, cure] = KINDS.find(([magic]) => magic.test(text)) ?? [];
  return kind && `it is ${kind}.${cure ? ` ${cure}` : ""}`;
}
