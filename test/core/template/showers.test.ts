import { expect, it } from "vitest";
import { Random } from "../../../core/numerics/random.ts";
import type { SingleTrigger } from "../../../core/search/template/match.ts";
import { describeShowers, sharedShowers } from "../../../core/search/template/showers.ts";

const CHUNKS = 300;

/** `perChunk` gives a detector's glitches in a chunk, on average. Every chunk holds `signals` in both as well. */
function chunksOf(seed: number, perChunk: (chunk: number, position: number) => number, signals = 0) {
  const random = new Random(seed);
  return Array.from({ length: CHUNKS }, (_, chunk) => {
    const startGps = 1_244_000_000 + 96 * chunk;
    const shared = Array.from({ length: signals }, () => startGps + random.uniform(0, 96));
    return (["H1", "L1"] as const).map((detector, position) => {
      const times = [...shared];
      const gap = () => (-96 * Math.log(random.uniform())) / perChunk(chunk, position);
      for (let seconds = gap(); seconds < 96; seconds += gap()) times.push(startGps + seconds);
      return { detector, seconds: 96, rings: times.map((gps) => ({ gps, snr: 9 }) as SingleTrigger) };
    });
  }).flat();
}

it("warns of detectors that glitch in the same hours, and says when", () => {
  const [found, ...others] = sharedShowers(chunksOf(1, (chunk) => (chunk >= 100 && chunk < 120 ? 4 : 0.2)));
  expect(others).toEqual([]);
  expect((found!.worstGps - 1_244_000_000) / 96).toBeGreaterThan(98);
  expect((found!.worstGps - 1_244_000_000) / 96).toBeLessThan(120);
  expect(describeShowers(found!)).toMatch(/^H1 and L1 glitch in the same hours/);
});

it("says nothing of steady glitches, of showers at different hours, or of many signals", () => {
  for (let seed = 0; seed < 10; seed++) {
    expect(sharedShowers(chunksOf(seed, () => 0.3 * (1 + seed)))).toEqual([]);
    expect(sharedShowers(chunksOf(seed, (chunk, position) => (chunk >> 5 === position ? 6 : 0.2)))).toEqual([]);
    expect(sharedShowers(chunksOf(seed, () => 0.2, 3))).toEqual([]);
  }
});
