import fc from "fast-check";
import { expect, it } from "vitest";
import { DETECTORS } from "../../../core/detector/network.ts";
import { planChunks } from "../../../core/search/chunks.ts";
import { cluster } from "../../../core/search/clustering.ts";
import { coincidentSegments } from "../../../core/search/coincidence.ts";
import { frameFor } from "../../../core/search/conditioning.ts";
import { effectOfFailing } from "../../../core/search/quality.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { slideShifts, slidIndex } from "../../../core/search/slides.ts";
import { spanOfWindows, windowGps } from "../../../core/signal/grid.ts";
import { coalesce, contains, secondsOf } from "../../../core/time/segments.ts";

const GPS = 1_187_000_000;
const ALL_TIME = { startGps: 0, endGps: Infinity };
const seconds = (most: number) =>
  fc.oneof(
    fc.nat(most),
    fc.nat(4096 * most).map((samples) => samples / 4096),
  );
const spans = fc
  .array(fc.tuple(seconds(500), seconds(400)), { minLength: 1, maxLength: 4 })
  .map((pairs) => coalesce(pairs.map(([from, length]) => ({ startGps: GPS + from, endGps: GPS + from + length }))));

it("searches every second of good data once, in the network that is good then, but for a segment's edges", () => {
  const property = fc.property(fc.record({ H1: spans, L1: spans, V1: spans }), (good) => {
    const { segments, skipped } = coincidentSegments(good);
    const chunks = segments.flatMap((segment) => planChunks(segment, ALL_TIME));
    const owners = new Map<number, string[]>();
    for (const { windows, network, data } of chunks) {
      const owned = spanOfWindows(windows);
      expect(secondsOf(data)).toBeLessThanOrEqual(96);
      expect(Math.min(owned.startGps - data.startGps, data.endGps - owned.endGps)).toBeGreaterThan(3 - 1e-6);
      // The kernels read 24 columns beyond the windows.
      const frame = frameFor(data, 4096);
      expect(100 * (windows.first + windows.count + 1) + 24 - frame.originColumn).toBeLessThan(frame.columns);
      for (let w = windows.first; w < windows.first + windows.count; w++)
        owners.set(w, [...(owners.get(w) ?? []), network]);
    }
    const edges = Object.values(good).flatMap((own) => own.flatMap((span) => [span.startGps, span.endGps]));
    const wrong: number[] = [];
    for (let window = Math.floor(GPS / 0.15); windowGps(window) < GPS + 900; window++) {
      const gps = windowGps(window + 1) + 1e-5;
      const network = DETECTORS.filter((name) => good[name].some((span) => contains(span, gps))).join("");
      const since = gps - Math.max(...edges.filter((edge) => edge <= gps));
      const until = Math.min(...edges.filter((edge) => edge > gps)) - gps;
      const found = owners.get(window)?.join();
      const isSearchable = network.length >= 4 && since + until >= 16;
      const isRight = isSearchable
        ? found === network || (!found && Math.min(since, until) < 3.2)
        : !found && (network === "" || skipped.some((span) => contains(span, gps)));
      if (!isRight) wrong.push(gps);
    }
    expect(wrong).toEqual([]);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

it("keeps to the start and end that are asked for, and whitens with the data beyond them", () => {
  const segment = { startGps: GPS, endGps: GPS + 1000, network: "H1L1" } as const;
  const [chunk, ...others] = planChunks(segment, { startGps: GPS + 500, endGps: GPS + 502 });
  expect(others).toEqual([]);
  expect(secondsOf(chunk!.data)).toBe(96);
  const { startGps, endGps } = spanOfWindows(chunk!.windows);
  for (const margin of [startGps - GPS - 500, GPS + 502 - endGps]) expect(margin >= 0 && margin < 0.15).toBe(true);
});

it("slides every pair of detectors at least 1 s apart, and uses no offset twice", () => {
  for (const count of [1, 13, 14, 15, 65, 172, 333, 572, 598]) {
    for (const detectors of [2, 3]) {
      const shifts = slideShifts(count, detectors, 500);
      expect(new Set(shifts.map((shift) => shift % count)).size).toBe(shifts.length);
      let nearest = Infinity;
      for (const shift of shifts) {
        const orders = [0, 1, 2].map((position) =>
          [...Array(count).keys()].map((i) => slidIndex(i, position, shift, count)),
        );
        for (const order of orders) expect(new Set(order).size).toBe(count);
        for (const [a, b] of detectors === 2
          ? [[0, 1]]
          : [
              [0, 1],
              [0, 2],
              [1, 2],
            ])
          for (let i = 0; i < count; i++) nearest = Math.min(nearest, Math.abs(orders[a!]![i]! - orders[b!]![i]!));
      }
      // Even at the longest lags, which are 7 and 18 columns in opposite directions.
      expect(0.15 * nearest - 25 * 0.0015).toBeGreaterThan(1);
    }
  }
});

it("gives a full chunk 500 slides, and a short one what it can", () => {
  const day = planChunks({ startGps: GPS, endGps: GPS + 86_400, network: "H1L1V1" }, ALL_TIME);
  expect(new Set(day.map((chunk) => slideShifts(chunk.windows.count, 3, 500).length))).toEqual(new Set([500]));
  expect(slideShifts(65, 2, 100)).toHaveLength(65 - 13);
  expect(slideShifts(572, 3, 0)).toEqual([]);
});

it("keeps the loudest of triggers within 0.3 s, whatever their order", () => {
  const triggers = [
    [0, 0.4],
    [0.2, 0.5],
    [0.45, 0.45],
    [0.6, 0.35],
    [2, 0.31],
  ].map(([gps, statistic]) => ({ gps: gps!, statistic: statistic! }));
  for (const given of [triggers, triggers.toReversed()])
    expect(cluster(given).map(({ gps }) => gps)).toEqual([0.2, 0.6, 2]);
});

it("drops CAT1 failures and transient injections, and vetoes CAT2 and CAT3 only on request", () => {
  const flags = ["DATA", "CBC_CAT1", "BURST_CAT2", "CBC_CAT3", "NO_BURST_HW_INJ", "NO_CW_HW_INJ", "STOCH_CAT1"];
  const effects = (settings: object) =>
    flags.map((flag) => effectOfFailing(flag, { ...DEFAULT_SETTINGS, ...settings })).join(" ");
  expect(effects({})).toBe("bad bad flagged flagged bad none none");
  expect(effects({ vetoCategory: 2, keepHardwareInjections: true })).toBe("bad bad vetoed flagged flagged none none");
});
