import { DETECTORS, type Detector } from "../../detector/network.ts";
import { poissonTail } from "../../statistics/poisson.ts";
import { gpsToUtc } from "../../time/gps.ts";
import { CHUNK_SECONDS } from "../chunks.ts";
import { LEAST_NEARBY_POWER } from "./detector-peaks.ts";
import type { SingleTrigger } from "./match.ts";

/** Peaks of two detectors this close may be one signal's, and are left out. */
const TOGETHER_SECONDS = 0.15;
const LEAST_CHANCE = 1e-4;
const LEAST_EXCESS = 1.5;

/** Two detectors that glitch in the same minutes: how often, how often chance would have it, and when most. */
export type SharedShowers = { detectors: [Detector, Detector]; count: number; expected: number; worstGps: number };

type Peaks = { detector: Detector; seconds: number; rings: readonly SingleTrigger[] };

/** The times of the loud peaks, by the span of a chunk's length that they fall in. */
function spansOf(chunks: readonly Peaks[]): Map<number, number[]> {
  const loud = chunks.flatMap(({ rings }) => rings.filter(({ snr }) => snr ** 2 > LEAST_NEARBY_POWER));
  return Map.groupBy(
    loud.map(({ gps }) => gps!),
    (gps) => Math.floor(gps / CHUNK_SECONDS),
  );
}

function showersOf(detectors: [Detector, Detector], chunks: readonly Peaks[]): SharedShowers | null {
  const own = detectors.map((detector) => chunks.filter((chunk) => chunk.detector === detector));
  const spanCounts = own.map((list) => list.reduce((sum, { seconds }) => sum + seconds, 0) / CHUNK_SECONDS);
  if (Math.min(...spanCounts) < 2) return null;
  const spans = own.map(spansOf);
  const [first, second] = spans.map((times, position) => {
    const isAlone = (span: number) => (gps: number) =>
      !spans[1 - position]!.get(span)?.some((other) => Math.abs(other - gps) <= TOGETHER_SECONDS);
    return new Map([...times].map(([span, all]) => [span, all.filter(isAlone(span)).length]));
  }) as [Map<number, number>, Map<number, number>];

  let [count, most, worstGps] = [0, 0, 0];
  for (const [span, peaks] of first) {
    const shared = Math.min(peaks, second.get(span) ?? 0);
    count += shared;
    if (shared > most) [most, worstGps] = [shared, span * CHUNK_SECONDS];
  }
  // The same sum, were the spans paired at random.
  let expected = 0;
  for (let least = 1, added = 1; added > 0; least++) {
    const [a = 0, b = 0] = [first, second].map((counts) => [...counts.values()].filter((n) => n >= least).length);
    added = (a * b) / Math.max(...spanCounts);
    expected += added;
  }
  if (count === 0 || poissonTail(count, LEAST_EXCESS * expected) >= LEAST_CHANCE) return null;
  return { detectors, count, expected, worstGps };
}

export function sharedShowers(chunks: readonly Peaks[]): SharedShowers[] {
  return DETECTORS.flatMap((a, i) => DETECTORS.slice(i + 1).flatMap((b) => showersOf([a, b], chunks) ?? []));
}

export function describeShowers({ detectors, count, expected, worstGps }: SharedShowers): string {
  return (
    `${detectors.join(" and ")} glitch in the same hours: ${count} loud peaks of one have a partner in the other within ` +
    `the same ${CHUNK_SECONDS} s, where chance gives ${expected.toFixed(1)}; most from GPS ${worstGps} (${gpsToUtc(worstGps)}). ` +
    "The deep background spreads such pairs over the whole run, so a candidate in those hours may seem rarer than it " +
    "is. Veto them, and search again."
  );
}
