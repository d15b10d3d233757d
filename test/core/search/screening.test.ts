import { expect, it } from "vitest";
import { allocate, withScratch } from "../../../core/kernels/kernels.ts";
import { correlate, PackedWindows } from "../../../core/search/correlation/correlation.ts";
import { CorrelationScan } from "../../../core/search/correlation/scan.ts";
import { Screen } from "../../../core/search/correlation/screening.ts";
import { conditionChunk } from "../../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { sceneOf } from "../../support/campaigns.ts";

it.each(["H1L1", "H1L1V1", "L1V1"] as const)("screens no trigger of %s away, beside loud glitches too", (network) => {
  const perHour = { blip: 300, koiFish: 200, flyby: 200 };
  const { chunk, strains } = sceneOf(new Simulation({ seed: 3, seconds: 96, rateHz: 2048, perHour }), network, 0);
  const settings = { ...DEFAULT_SETTINGS, threshold: 0.2, pairThreshold: 0.2 };
  const shifts = Array.from({ length: 12 }, (_, i) => 7 * i);
  withScratch(() => {
    const conditioned = conditionChunk(chunk, strains);
    // A scan screens only when it is given many slides at once.
    const [plain, screened] = [0, 1].map(() => new CorrelationScan(chunk, conditioned, settings));
    const found = ({ triggers }: ReturnType<CorrelationScan["slides"]>[number]) =>
      triggers.map(({ image: _image, ...trigger }) => trigger);
    const expected = shifts.flatMap((shift) => plain!.slides([shift]).map(found));
    expect(expected.flat().length).toBeGreaterThan(20);
    expect(screened!.slides(shifts).map(found)).toEqual(expected);
  });
});

it.each([0, 7, 14, 19])("bounds every window's r from above, and closely, at lags up to %i columns", (reach) => {
  const perHour = { blip: 300, koiFish: 200, flyby: 200 };
  const { chunk, strains } = sceneOf(new Simulation({ seed: 4, seconds: 96, rateHz: 2048, perHour }), "H1L1", 0);
  const excesses: number[] = [];
  withScratch(() => {
    const { L1, H1 } = conditionChunk(chunk, strains);
    const [a, b] = [new PackedWindows(L1!, chunk.windows), new PackedWindows(H1!, chunk.windows)];
    const screen = new Screen(a, b, chunk.windows.count, reach);
    const [bound, exact] = [allocate(1), allocate(2)];
    for (const shift of [0, 41]) {
      for (let index = 0; index < chunk.windows.count; index++) {
        const slid = (index + shift) % chunk.windows.count;
        screen.bound(index, slid, 1, bound);
        correlate(a, index, b, slid, 1, reach, exact);
        excesses.push(bound[0]! - exact[0]!);
      }
    }
  });
  const sorted = Float64Array.from(excesses).sort();
  expect(sorted[0]).toBeGreaterThan(0);
  expect(sorted[Math.floor(0.98 * sorted.length)]).toBeLessThan(0.015);
});
