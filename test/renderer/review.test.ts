import { describe, expect, it } from "vitest";
import { formatScore } from "../../core/format.ts";
import type { QueueRow } from "../../main/api/review/types.ts";
import { energyAt, energyPanels, loudestSpot } from "../../plots/energy-panels.ts";
import { searchClasses } from "../../renderer/review/dialogs/class-search.ts";
import { outline } from "../../renderer/review/evidence/aligned-strain.ts";
import { type Filter, filterOf, neighbour, type Order, sortRows } from "../../renderer/review/queue/queue-order.ts";

describe("the queue", () => {
  const rows = (
    [
      ["a", 30, 0.4, 5, "Blip"],
      ["b", 10, 0.9, -0.1, undefined],
      ["c", 40, 0.3, -4, "signal"],
      ["d", 20, undefined, undefined, undefined],
      ["e", 50, 0.5, 2, "unsure"],
    ] as const
  ).map(([key, gps, statistic, logit, label]): QueueRow => ({ key, gps, statistic, logit, label, network: "H1L1" }));
  const keys = (own: readonly QueueRow[]) => own.map(({ key }) => key).join("");
  const passes = (filter: Filter) => filterOf(filter, (row) => row.label ?? null);

  it.each<[Order, string]>([
    ["best", "abcde"],
    ["time", "bdace"],
    ["statistic", "beacd"],
    ["score", "aebcd"],
    ["doubt", "becad"],
  ])("sorts by %s", (order, expected) => expect(keys(sortRows(rows, order))).toBe(expected));

  it.each<[Filter, string]>([
    ["unlabelled", "bd"],
    ["glitch", "a"],
    ["disagrees", "ac"],
  ])("filters by %s", (filter, expected) => expect(keys(rows.filter(passes(filter)))).toBe(expected));

  it("moves on from a trigger that its label took out, and stops at the ends", () => {
    const from = (position: number, steps: number) => neighbour(rows, passes("unlabelled"), position, steps)?.key;
    expect([from(2, 1), from(2, -1), from(-1, 1), from(0, 10), from(3, 1)]).toEqual(["d", "b", "b", "d", undefined]);
  });
});

it("finds a class and a detector from a few letters", () => {
  const first = (text: string) => {
    const { detector, classes } = searchClasses(text, ["H1", "L1"]);
    return [detector, classes[0]];
  };
  expect(["l1 bl", "sc l H1", "KOI_fish", "h1", "v1 blip"].map(first)).toEqual([
    ["L1", "Blip"],
    ["H1", "Scattered_Light"],
    [undefined, "Koi_Fish"],
    ["H1", "glitch"],
    [undefined, undefined],
  ]);
});

it("never rounds a score to certainty", () =>
  expect([0.9999, 0.5, 1e-9].map((score) => formatScore(score, 2))).toEqual([">0.99", "0.50", "<0.01"]));

it("keeps a one-sample spike when it thins a trace", () => {
  const thinned = outline(
    Array.from({ length: 8000 }, (_, i) => [i, i === 4321 ? -9 : i % 2]),
    500,
  );
  expect(thinned.length).toBeLessThanOrEqual(1000);
  expect(thinned).toContainEqual([4321, -9]);
});

it("reads a short burst's time, frequency and energy alike at every span", () => {
  const samples = Float32Array.from({ length: 6 * 2048 }, (_, i) => {
    const seconds = i / 2048 - 3.1;
    return 10 * Math.exp(-((seconds / 0.003) ** 2)) * Math.cos(2 * Math.PI * 500 * seconds);
  });
  const strains = { L1: { startGps: 1e9 - 3, samples, rowNoise: Array(30).fill(1) } };
  const energies = [0.5, 4].map((spanSeconds) => {
    const view = { centreGps: 1e9, spanSeconds, offsetSeconds: 0 };
    const panels = energyPanels(strains, view);
    const spot = loudestSpot(panels, view);
    expect(spot.seconds).toBeCloseTo(0.1, 2);
    expect(spot.hz / 500).toBeCloseTo(1, 1);
    return energyAt(panels[0]!, view, spot);
  });
  expect(energies[1]! / energies[0]!).toBeGreaterThan(0.85);
});
