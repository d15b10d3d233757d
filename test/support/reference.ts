import { readFileSync } from "node:fs";
import { join } from "node:path";

/** Of one of the files in test/reference. */
export const referencePath = (name: string) => join(import.meta.dirname, "../reference", name);

export function referenceJson<Value>(name: string): Value {
  return JSON.parse(readFileSync(referencePath(name), "utf8"));
}

/** By column name. */
export function referenceRows(name: string): Record<string, string>[] {
  const [header = [], ...rows] = readFileSync(referencePath(name), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((column, i) => [column, row[i] ?? ""])));
}
