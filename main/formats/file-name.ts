import { basename } from "node:path";

export type NameFacts = {
  detector?: string;
  startGps?: number;
  seconds?: number;
  /** The part that neighbouring files of one release share, such as "H1_GWOSC_4KHZ_R1"; empty if unknown. */
  release: string;
};

const SITE_NAMES = { H1: /hanford|(?<![a-z])LHO(?![a-z])/i, L1: /livingston|(?<![a-z])LLO(?![a-z])/i, V1: /virgo/i };

/** The detectors that some words name, as H1, H1L1, H1_L1 or Hanford. A "V1" apart from the others is a version. */
export function detectorsIn(words: string): string[] {
  const groups = words.toUpperCase().match(/(?<![A-Z0-9])[HLVKG]1(?:[-_+, ]?[HLVKG]1)*(?![A-Z0-9])/g) ?? [];
  const meant = groups.some((group) => group !== "V1") ? groups.filter((group) => group !== "V1") : groups;
  const named = meant.flatMap((group) => group.match(/[A-Z]1/g)!);
  const sites = Object.entries(SITE_NAMES).flatMap(([detector, name]) => (name.test(words) ? detector : []));
  return [...new Set(named.length > 0 ? named : sites)];
}

/** By the name's words, or else by the sites that a conventional name starts with, as in HL-VETOES-GPS-SECONDS. */
export function detectorsOfName(path: string): string[] {
  const name = basename(path);
  const named = detectorsIn(name);
  const sites = /^([HLVKG]+)-.+-\d{9,10}-\d/.exec(name)?.[1] ?? "";
  return named.length > 0 ? named : [...new Set(sites)].map((site) => `${site}1`);
}

/** What a name says, by the field's convention SITE-DESCRIPTION-GPS-SECONDS.ending or by a bare "H1" in it. */
export function factsFromName(path: string): NameFacts {
  const name = basename(path);
  const detectors = detectorsOfName(name);
  const release = /^[A-Z]+-(.+)-\d{9,10}-\d/.exec(name)?.[1] ?? "";
  const [, start, seconds] = /^.*-(\d{9,10}(?:\.\d+)?)-(\d{1,7})(?!\d)/.exec(name) ?? [];
  return {
    release,
    ...(detectors.length === 1 && { detector: detectors[0] }),
    ...(start && { startGps: Number(start), seconds: Number(seconds) }),
  };
}

/** A name gives whole seconds only, so its duration gives a rate only where that is a power of two. */
export function rateFromName(path: string, length: number): number | undefined {
  const { seconds, release } = factsFromName(path);
  const kilohertz = /(?:^|_)(4|16)(?:KHZ|_V\d)/i.exec(release)?.[1];
  if (kilohertz) return 1024 * Number(kilohertz);
  // The times of both ends may have been written.
  return [length, length - 1].map((count) => count / (seconds ?? 0)).find((rate) => Number.isInteger(Math.log2(rate)));
}
