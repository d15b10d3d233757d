import { InputError } from "../../core/input-error.ts";
import { factsFromName, rateFromName } from "./file-name.ts";
import { FLAGS } from "./missing-facts.ts";
import type { Fact, FlagUse, SourceHints } from "./strain-source.ts";

export type Facts = { detector: string; startGps: number; rateHz: number };

/** Times below this count from the start of the data, not from 1980. */
export const EARLIEST_GPS = 1e8;
const FACTS: Fact[] = ["detector", "startGps", "rateHz"];
const WORDS = { detector: "detector", startGps: "GPS start", rateHz: "sample rate" };

/** The step of a rate that is no power of two is stored rounded, and in single precision more so. */
export function rateOfStep(stepSeconds: number): number {
  const rate = 1 / stepSeconds;
  return Math.abs(rate / Math.round(rate) - 1) < 1e-7 ? Math.round(rate) : rate;
}

/**
 * The detector, start and rate of `length` samples: as the file says, else as the user does, else as its name does.
 * A start near 0 and a rate of 1 Hz are what libraries write when they were told nothing, and so say nothing.
 */
export function settleFacts(
  path: string,
  length: number,
  inside: Partial<Facts>,
  hints: SourceHints,
): Facts & { flagUses?: FlagUse[] } {
  const said = {
    detector: inside.detector,
    startGps: inside.startGps! >= EARLIEST_GPS ? inside.startGps : undefined,
    rateHz: inside.rateHz === 1 ? undefined : inside.rateHz,
  };
  const named = { ...factsFromName(path), rateHz: rateFromName(path, length) };
  const settled = <F extends Fact>(fact: F) => (said[fact] ?? hints[fact] ?? named[fact]) as Facts[F];
  const missing = FACTS.filter((fact) => settled(fact) === undefined);
  if (missing.length > 0) {
    const what = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(missing.map((fact) => WORDS[fact]));
    throw new InputError(
      `neither the file nor its name gives its ${what}. Give ${missing.map((fact) => FLAGS[fact]).join(", ")}.`,
    );
  }
  const flagUses = FACTS.flatMap((fact): FlagUse[] => {
    const [given, other] = [hints[fact], said[fact] ?? named[fact]];
    // A name holds whole seconds.
    const agrees = other === given || (fact === "startGps" && !said[fact] && Math.floor(Number(given)) === other);
    if (given === undefined || agrees) return [];
    if (other === undefined) return [{ fact, outcome: "needed" }];
    return [{ fact, outcome: said[fact] === undefined ? "beat the name" : "unused", other }];
  });
  const facts = { detector: settled("detector"), startGps: settled("startGps"), rateHz: settled("rateHz") };
  return flagUses.length > 0 ? { ...facts, flagUses } : facts;
}

/** For the user, where a flag and a file disagree. */
export function describeFlagUse({ fact, outcome, other }: FlagUse, hints: SourceHints): string | undefined {
  const flag = `${FLAGS[fact]} ${hints[fact]}`;
  if (outcome === "beat the name") return `its name suggests the ${WORDS[fact]} ${other}, but ${flag} holds.`;
  return outcome === "unused"
    ? `it gives its own ${WORDS[fact]}, ${other}; ${flag} is for files that do not.`
    : undefined;
}

/** Strain is never taken as it stands from fewer or more samples than the file or its name states. */
export function checkLength(length: number, rateHz: number, seconds: number, slack: number): void {
  if (Math.abs(seconds * rateHz - length) <= slack) return;
  throw new InputError(
    `it has ${length} samples, but ${seconds} s at ${rateHz} Hz is ${seconds * rateHz}. Is it cut off?`,
  );
}
