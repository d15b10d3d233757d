import { VERDICTS, type Verdict } from "../classifier/label-classes.ts";

const TITLES: Record<Verdict, string> = {
  signal: "Fly-by",
  merger: "Merger",
  glitch: "Glitch",
  noise: "Noise",
  unsure: "Unsure",
};

/** A label as people read it. Workspaces, files and JSON keep its stored name. */
export function labelTitle(label: string): string {
  const verdict = VERDICTS.find((name) => name === label);
  return verdict ? TITLES[verdict] : label.replaceAll("_", " ");
}

/** The stored name of what a user typed: "Fly-by" is `signal`. */
export function storedLabel(text: string): string {
  return /^fly[\s_-]?by$/i.test(text.trim()) ? "signal" : text;
}
