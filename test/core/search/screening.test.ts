import { expect, it } from "vitest";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { CorrelationScan } from "../../../core/search/correlation/scan.ts";
import { conditionChunk } from "../../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { sceneOf } from "../../support/campaigns.ts";

it.each(["H1L1", "H1L1V1"] as const)("screens no trigger of %s away, beside loud glitches too", (network) => {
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
