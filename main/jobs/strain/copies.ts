import { basename } from "node:path";
import type { Copy } from "../../formats/sample-survey.ts";
import type { StrainFile } from "../../formats/strain-files.ts";

export type CopiedFile = { file: StrainFile; copy: Copy };

/** The copies of which both files are among these. */
export function copiesAmong(files: readonly StrainFile[]): CopiedFile[] {
  const copied = files.flatMap((file) => (file.survey?.copies ?? []).map((copy) => ({ file, copy })));
  if (copied.length === 0) return [];
  const keyOf = ({ path, detector, modifiedMs }: Copy["other"]) => `${detector} ${modifiedMs} ${path}`;
  const present = new Set(files.map(keyOf));
  return copied.filter(({ copy }) => present.has(keyOf(copy.other)));
}

/** The same words from the side of either file. */
export function describeCopy({ file, copy }: CopiedFile): string {
  const [first, second] = [file, copy.other].sort((a, b) => a.detector.localeCompare(b.detector));
  const shift = Math.abs(copy.lagSeconds) >= 0.002 ? `, ${Math.abs(copy.lagSeconds).toFixed(3)} s apart` : "";
  const what = copy.isIdentical ? "samples" : `noise (correlation ${copy.correlation} once whitened${shift})`;
  const names = [...new Set([first!, second!].map(({ path }) => basename(path)))].join(" and ");
  return `${first!.detector} and ${second!.detector} hold the same ${what} in ${names}`;
}
