import type { ByDetector, Detector } from "../detector/network.ts";
import { countAtLeast } from "../statistics/false-alarm-rate.ts";
import { coalesce, type Span } from "../time/segments.ts";
import { CATALOGUED_SPANS, PUBLISHED_EVENTS } from "./published-events.ts";

/** Something in real data that others have already named. `source` says who. */
export type Known = {
  kind: "confident" | "unconfirmed" | "glitch";
  name: string;
  gps: number;
  source: string;
  /** Of a glitch. */
  detector?: string | null;
  snr?: number | null;
};

/** Catalogues give a merger's time to 0.1 s, and a trigger's time falls in the inspiral before it. */
export const KNOWN_REACH_SECONDS = 0.5;

/** Rows 3 to 8 of the paper's table of candidates, with its network's probability. The first two are mergers. */
const PAPER_CANDIDATES = [
  [1186691527.91, 0.98],
  [1186823630.52, 0.976],
  [1186303534.56, 0.974],
  [1186812228.67, 0.942],
  [1186168732.52, 0.927],
  [1187683337.6, 0.914],
] as const;

/** GWOSC's table also lists marginal triggers and a blind injection, and only the release tells them apart. */
export function isConfidentRelease(release: string | null): boolean {
  return /confident|discovery|^GWTC-[\d.]+$/i.test(release ?? "");
}

export const BUILT_IN_EVENTS: readonly Known[] = [
  ...Object.entries(PUBLISHED_EVENTS).flatMap(([release, events]) => {
    const kind = isConfidentRelease(release) ? "confident" : "unconfirmed";
    return Object.entries(events).map(
      ([name, gps]): Known => ({ kind, name, gps, source: release.replace(/-confident$/, "") }),
    );
  }),
  ...PAPER_CANDIDATES.map(
    ([gps, probability], i): Known => ({
      kind: "unconfirmed",
      name: `Morrás ${i + 3}`,
      gps,
      source: `Morrás et al. 2021, p = ${probability.toFixed(3)}`,
    }),
  ),
];

/** `detectors` are those whose data holds it, and it is `offsetSeconds` after the trigger. */
export type KnownMatch = Known & { detectors: Detector[]; offsetSeconds: number };

const KIND_ORDER = ["confident", "unconfirmed", "glitch"];

/** Gives a function that finds what is known at each detector's own time: events first, and each name once. */
export function knownFinder(known: readonly Known[]): (times: ByDetector<number>) => KnownMatch[] {
  const sorted = known.toSorted((a, b) => a.gps - b.gps);
  const risingGps = Float64Array.from(sorted, ({ gps }) => gps);
  return (times) => {
    const matches: KnownMatch[] = [];
    for (const detector of Object.keys(times) as Detector[]) {
      const gps = times[detector]!;
      const first = sorted.length - countAtLeast(risingGps, gps - KNOWN_REACH_SECONDS);
      for (let i = first; i < sorted.length && risingGps[i]! <= gps + KNOWN_REACH_SECONDS; i++) {
        const entry = sorted[i]!;
        if ((entry.detector ?? detector) !== detector) continue;
        const same = matches.find(({ name, kind }) => name === entry.name && kind === entry.kind);
        if (!same) matches.push({ ...entry, detectors: [detector], offsetSeconds: entry.gps - gps });
        else if (!same.detectors.includes(detector)) same.detectors.push(detector);
      }
    }
    return matches.sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind));
  };
}

/** A few words for a list. A slide holds an event in one detector only, and must not pass for the event itself. */
export function knownTitle({ kind, name, detectors }: KnownMatch, isSlid: boolean): string {
  const where = kind === "glitch" || isSlid ? ` in ${detectors.join(", ")}` : "";
  return `${name}${where}${kind === "unconfirmed" ? " (unconfirmed)" : ""}`;
}

/** Fewer events than this are a few discoveries, and no catalogue of their time. */
const LEAST_IN_CATALOGUE = 10;
/** Detectors that find no merger for this long were not observing, or their events are not in the table. */
const MOST_GAP_SECONDS = 45 * 86_400;

/** The time that has been searched for mergers: the built-in runs, and where imported events lie thick. */
export function cataloguedTime(importedGps: readonly number[]): Span[] {
  const groups: number[][] = [];
  for (const gps of importedGps.toSorted((a, b) => a - b)) {
    if (gps - (groups.at(-1)?.at(-1) ?? -Infinity) > MOST_GAP_SECONDS) groups.push([]);
    groups.at(-1)!.push(gps);
  }
  const imported = groups
    .filter(({ length }) => length >= LEAST_IN_CATALOGUE)
    .map((group) => ({ startGps: group[0]! - KNOWN_REACH_SECONDS, endGps: group.at(-1)! + KNOWN_REACH_SECONDS }));
  return coalesce([...CATALOGUED_SPANS, ...imported]);
}

export const HOW_TO_IMPORT_EVENTS =
  'Save the event table of gwosc.org as CSV, and import it in Review (Catalogues) or with "flyby candidates --catalog FILE".';
