import { GRAVITY_SPY_CLASSES } from "../../../core/classifier/label-classes.ts";
import type { Detector } from "../../../core/detector/network.ts";

const CLASSES = ["glitch", ...GRAVITY_SPY_CLASSES];
const wordsOf = (text: string) =>
  text
    .toLowerCase()
    .split(/[\s_-]+/)
    .filter(Boolean);

/** "l1 sc l" is scattered light in L1. Classes that begin with the first word come first. */
export function searchClasses(
  text: string,
  detectors: readonly Detector[],
): { detector?: Detector; classes: string[] } {
  const typed = wordsOf(text);
  const detector = detectors.find((name) => typed.includes(name.toLowerCase()));
  const words = typed.filter((word) => word !== detector?.toLowerCase());
  const plain = (name: string) => wordsOf(name).join("");
  const found = CLASSES.filter((name) => words.every((word) => plain(name).includes(word)));
  const begins = (name: string) => Number(plain(name).startsWith(words[0] ?? ""));
  return { detector, classes: found.sort((a, b) => begins(b) - begins(a)) };
}
