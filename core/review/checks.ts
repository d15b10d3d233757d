import type { ByDetector, Detector } from "../detector/network.ts";
import { STEP_SECONDS } from "../signal/grid.ts";
import { contains, type Span } from "../time/segments.ts";
import { HOW_TO_IMPORT_EVENTS, KNOWN_REACH_SECONDS, type KnownMatch } from "./known-events.ts";
import { CATALOGUED_SPANS } from "./published-events.ts";

/** "note" is a finding that does not speak against the trigger; "unknown" means that the check could not be made. */
export type Check = { name: string; outcome: "pass" | "warn" | "note" | "unknown"; reason: string };

/** The search itself stays 3 s from an edge. */
export const NEAR_EDGE_SECONDS = 6;
export const NEIGHBOUR_SECONDS = 5;
/** A hardware injection this close is reported, although the search left its own seconds out. */
export const INJECTION_SECONDS = 10;

/** What is known about a time without looking at its strain. */
export type Surroundings = {
  /** Each detector's own time. */
  times: ByDetector<number>;
  isSimulated: boolean;
  failures: readonly (Span & { detector: string; flag: string })[];
  /** The network's unbroken data about those times. */
  segments: readonly Span[];
  known: readonly KnownMatch[];
  hasGlitchTable: boolean;
  /** The time that catalogues of mergers cover; by default the built-in ones. */
  catalogued?: readonly Span[];
  /** Seconds to each other zero-lag trigger within NEIGHBOUR_SECONDS; null in a slide. */
  neighbourSeconds: readonly number[] | null;
};

export function offsetInWords(seconds: number): string {
  if (Math.abs(seconds) < 0.005) return "here";
  return `${Math.abs(seconds).toFixed(2)} s ${seconds < 0 ? "earlier" : "later"}`;
}

function failuresWithin({ failures, times }: Surroundings, pattern: RegExp, seconds: number) {
  return failures.flatMap(({ detector, flag, startGps, endGps }) => {
    const gps = times[detector as Detector];
    if (gps === undefined || !pattern.test(flag)) return [];
    const offsetSeconds = Math.max(startGps, Math.min(endGps, gps)) - gps;
    return Math.abs(offsetSeconds) < seconds ? { detector, flag, offsetSeconds } : [];
  });
}

function qualityFlags(around: Surroundings): Check {
  const name = "Quality flags";
  const failed = failuresWithin(around, /^(DATA|(CBC|BURST)_CAT\d)$/, STEP_SECONDS);
  if (failed.length === 0) return { name, outcome: "pass", reason: "The files mark no failed quality flag here." };
  const lines = [...Map.groupBy(failed, ({ detector }) => detector)].map(
    ([detector, own]) => `${detector} fails ${[...new Set(own.map(({ flag }) => flag))].join(", ")}.`,
  );
  return { name, outcome: "warn", reason: lines.join(" ") };
}

function hardwareInjection(around: Surroundings): Check {
  const name = "Hardware injection";
  const lines = failuresWithin(around, /^NO_(CBC|BURST|DETCHAR)_HW_INJ$/, INJECTION_SECONDS).map(
    ({ detector, flag, offsetSeconds }) =>
      `${detector} has a ${flag.split("_")[1]} injection ${offsetInWords(offsetSeconds)}.`,
  );
  return lines.length > 0
    ? { name, outcome: "warn", reason: lines.join(" ") }
    : { name, outcome: "pass", reason: `The files mark none within ${INJECTION_SECONDS} s.` };
}

function segmentEdge({ times, segments }: Surroundings): Check {
  const name = "Segment's edge";
  let nearest = { seconds: Infinity, edge: "" };
  for (const gps of Object.values(times)) {
    const segment = segments.find((span) => contains(span, gps));
    if (!segment) return { name, outcome: "warn", reason: "This time is outside the data that was searched." };
    if (gps - segment.startGps < nearest.seconds)
      nearest = { seconds: gps - segment.startGps, edge: "after the start" };
    if (segment.endGps - gps < nearest.seconds) nearest = { seconds: segment.endGps - gps, edge: "before the end" };
  }
  return nearest.seconds < NEAR_EDGE_SECONDS
    ? { name, outcome: "warn", reason: `Only ${nearest.seconds.toFixed(1)} s ${nearest.edge} of the searched data.` }
    : { name, outcome: "pass", reason: `At least ${NEAR_EDGE_SECONDS} s from either end of the searched data.` };
}

const SIMULATED = { outcome: "pass", reason: "Simulated data is in no catalogue." } as const;

function knownEvent({
  known,
  isSimulated,
  neighbourSeconds,
  times,
  catalogued = CATALOGUED_SPANS,
}: Surroundings): Check {
  const name = "Known event";
  if (isSimulated) return { name, ...SIMULATED };
  const lines = known
    .filter(({ kind }) => kind !== "glitch")
    .map((event) => {
      const status = event.kind === "confident" ? "a confident merger" : "unconfirmed";
      const where = neighbourSeconds === null ? ` in ${event.detectors.join(", ")}` : "";
      return `${event.name}, ${status} (${event.source}), is ${offsetInWords(event.offsetSeconds)}${where}.`;
    });
  if (lines.length > 0) return { name, outcome: "note", reason: lines.join(" ") };
  return Object.values(times).every((gps) => catalogued.some((span) => contains(span, gps)))
    ? { name, outcome: "pass", reason: `None is listed within ${KNOWN_REACH_SECONDS} s.` }
    : { name, outcome: "unknown", reason: `Not checked: no catalogue here covers this time. ${HOW_TO_IMPORT_EVENTS}` };
}

function knownGlitch({ known, isSimulated, hasGlitchTable }: Surroundings): Check {
  const name = "Known glitch";
  if (isSimulated) return { name, ...SIMULATED };
  if (!hasGlitchTable) return { name, outcome: "unknown", reason: "No table of glitches has been imported." };
  const lines = known
    .filter(({ kind }) => kind === "glitch")
    .map(({ name: glitch, detector, snr, offsetSeconds, source }) => {
      const details = `${detector ? ` in ${detector}` : ""}${snr ? `, SNR ${snr.toFixed(1)}` : ""}`;
      return `${glitch}${details}, ${offsetInWords(offsetSeconds)} (${source}).`;
    });
  return lines.length > 0
    ? { name, outcome: "warn", reason: lines.join(" ") }
    : { name, outcome: "pass", reason: `The imported tables list none within ${KNOWN_REACH_SECONDS} s.` };
}

function triggersCloseBy({ neighbourSeconds }: Surroundings): Check {
  const name = "Triggers close by";
  if (!neighbourSeconds) return { name, outcome: "unknown", reason: "A slide is not compared with the zero lag." };
  const count = neighbourSeconds.length;
  if (count === 0) return { name, outcome: "pass", reason: `No other trigger within ${NEIGHBOUR_SECONDS} s.` };
  const nearest = neighbourSeconds.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  const which = count === 1 ? "A trigger" : `${count} within ${NEIGHBOUR_SECONDS} s; the nearest`;
  return { name, outcome: "warn", reason: `${which} is ${offsetInWords(nearest)}.` };
}

export function surroundingChecks(around: Surroundings): Check[] {
  return [knownEvent, qualityFlags, hardwareInjection, knownGlitch, segmentEdge, triggersCloseBy].map((check) =>
    check(around),
  );
}
