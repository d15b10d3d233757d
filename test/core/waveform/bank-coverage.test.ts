import { expect, it } from "vitest";
import { spectrumOf } from "../../../core/detector/noise-curve.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { buildBank } from "../../../core/search/template/bank.ts";
import { EOB_VOLUME_POPULATION } from "../../../core/simulation/population.ts";
import { bestMatches } from "../../support/bank-coverage.ts";

it("matches EOB fly-bys with the bank of 1.5PN ones, well enough to keep 95% of their volume", () => {
  const noises = { L1: spectrumOf(modelCurve("O3", "L1")) };
  const fits = bestMatches(buildBank(DEFAULT_SETTINGS.population, noises, 800, 1), EOB_VOLUME_POPULATION, noises, 20);
  const volume = (power: number) => fits.reduce((sum, { match, weight }) => sum + weight * match ** power, 0);
  expect(volume(3) / volume(0)).toBeGreaterThan(0.95);
});
