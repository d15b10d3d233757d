import { plural } from "../format.ts";
import type { Result } from "./result.ts";

const MOST_NAMED = 20;

function named(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The mergers that the answer leaves out, and the published ones that made no trigger; null with neither. */
export function describeMergers({
  candidates,
  knownMergers,
}: Pick<Result, "candidates" | "knownMergers">): string | null {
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
