import { plural } from "../format.ts";
import type { Result } from "./result.ts";

/** The mergers that the answer leaves out, and the published ones that made no trigger; null with neither. */
export function describeMergers(
  { candidates, knownMergers }: Pick<Result, "candidates" | "knownMergers">,
  mostNamed = 100,
): string | null {
  const named = (names: readonly string[]) =>
    names.slice(0, mostNamed).join(", ") + (names.length > mostNamed ? ` and ${names.length - mostNamed} more` : "");
  const mergers = candidates.filter(({ kind }) => kind === "merger");
  const found = knownMergers.filter(({ candidateId }) => candidateId !== null);
  const missed = knownMergers.filter(({ candidateId }) => candidateId === null).map(({ name }) => name);
  const others = mergers.filter(({ id }) => found.every(({ candidateId }) => candidateId !== id)).length;
  const parts = [
    found.length > 0 && `${plural(found.length, "published merger")} (${named(found.map(({ name }) => name))})`,
    others > 0 && `${plural(others, "candidate")} that a label or the merger test calls a merger`,
  ].filter(Boolean);
  const sentences = [
    parts.length > 0 && `Set aside: ${parts.join(", and ")}.`,
    missed.length > 0 && `Also in this data, with no trigger: ${named(missed)}.`,
  ];
  return sentences.filter(Boolean).join(" ") || null;
}
