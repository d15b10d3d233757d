// Days of simulated O3 noise in H1 and L1, made a chunk at a time, for the deep background's benchmarks.

import { DETECTORS, mapDetectors } from "../../core/detector/network.ts";
import { spectrumOf } from "../../core/detector/noise-curve.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { defaultSettings, type SearchSettings } from "../../core/search/settings.ts";
import { buildBank } from "../../core/search/template/bank.ts";
import { highHzAt } from "../../core/signal/band.ts";
import type { SimulationSettings } from "../../core/simulation/settings.ts";
import { Simulation } from "../../core/simulation/simulation.ts";

const RATE_HZ = 1024;
export const FIRST_GPS = 1_244_000_000;
/** In each detector: about L1's rates in O3. */
export const GLITCHES_PER_HOUR = { tomte: 5.6, blip: 2.9, koiFish: 1.3 };

export function simulatedDays(settings: Partial<SimulationSettings>): Simulation {
  const plain = { startGps: FIRST_GPS, seconds: 30 * 86_400, rateHz: RATE_HZ, drift: 0, perHour: {} };
  return new Simulation({ ...plain, detectors: ["H1", "L1"], noise: "O3", ...settings });
}

export function settingsForDays(): SearchSettings {
  const settings = defaultSettings("template");
  const ligo = DETECTORS.filter((detector) => detector !== "V1");
  const noises = mapDetectors(ligo, (detector) => spectrumOf(modelCurve("O3", detector)));
  return { ...settings, bank: buildBank(settings.population, noises, highHzAt(RATE_HZ)) };
}
