import { detectorsOf, mapDetectors, type Network } from "../../core/detector/network.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { InputError } from "../../core/input-error.ts";
import { Random } from "../../core/numerics/random.ts";
import { CHUNK_SECONDS } from "../../core/search/chunks.ts";
import { type ChunkSearch, searchChunk } from "../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS, type SearchSettings } from "../../core/search/settings.ts";
import type { ImagedTrigger } from "../../core/search/trigger.ts";
import { drawInjection } from "../../core/simulation/injection.ts";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { DEFAULT_SIMULATION } from "../../core/simulation/settings.ts";
import { Simulation } from "../../core/simulation/simulation.ts";
import {
  type DrawSignal,
  type Injected,
  inject,
  type NoiseChunk,
  wholeChunk,
  withConditioned,
} from "./noise-chunks.ts";
import { realChunk, type Stretch } from "./real-data.ts";
import { flybySignal } from "./signals.ts";

/** What a search made of one chunk's slides and injections. */
export type TestChunk = { search: ChunkSearch; injections: Injected[] };
export type SimulatedNoise = { network: Network; hasGlitches: boolean };

/** Far from the GPS times of training, so the noise is other noise whatever the seed. */
const FIRST_GPS = 1_187_000_000;
const RATE_HZ = 2048;
/** GW170817's trigger is its inspiral's end, or its glitch, some tenths of a second before the merger. */
const MERGER_WITHIN_SECONDS = 1.5;

function searchNoise({ chunk, strains, vetoes }: NoiseChunk, settings: SearchSettings): ChunkSearch {
  const search = searchChunk(chunk, strains, settings, { vetoes });
  if ("noiseless" in search)
    throw new InputError(`${search.noiseless.join(", ")} holds no noise at GPS ${chunk.data.startGps}.`);
  return search;
}

/** The injections follow from `random` alone, so searches with other settings meet the same ones. */
export function testChunk(
  data: NoiseChunk,
  settings: SearchSettings,
  random: Random,
  passes = 1,
  population = PAPER_POPULATION,
): TestChunk {
  const draw: DrawSignal = (own, gps, noises) => flybySignal(drawInjection(own, population, gps, noises));
  return {
    search: searchNoise(data, settings),
    injections: withConditioned(data, (open) =>
      Array.from({ length: passes }, () => inject(open, random, draw, settings)).flat(),
    ),
  };
}

/** O2 noise. With glitches, at a simulation's default rates, the Gaussian part is still the same. */
export function simulatedChunk({ network, hasGlitches }: SimulatedNoise, seed: number, index: number): NoiseChunk {
  const [detectors, startGps] = [detectorsOf(network), FIRST_GPS + index * CHUNK_SECONDS];
  const perHour = hasGlitches ? { ...DEFAULT_SIMULATION.perHour, flyby: 0, chirp: 0 } : {};
  const simulation = new Simulation({
    seed,
    startGps,
    seconds: CHUNK_SECONDS,
    rateHz: RATE_HZ,
    detectors,
    noise: "O2",
    drift: 0,
    perHour,
  });
  return {
    chunk: wholeChunk(network, startGps),
    strains: mapDetectors(detectors, (detector) => ({
      startGps,
      rateHz: RATE_HZ,
      samples: simulation.strain(detector, startGps, CHUNK_SECONDS),
    })),
    noises: mapDetectors(detectors, (detector) => modelCurve("O2", detector)),
  };
}

/** The paper's population, in one chunk of simulated noise. */
export function simulatedTestChunk(
  noise: SimulatedNoise,
  settings: SearchSettings,
  seed: number,
  index: number,
): TestChunk {
  return testChunk(simulatedChunk(noise, seed, index), settings, new Random(seed, "test", noise.network, index));
}

/** The zero-lag triggers about the stretch's merger. */
export function mergerTriggers(stretch: Stretch, network: Network, settings = DEFAULT_SETTINGS): ImagedTrigger[] {
  const { chunk, strains } = realChunk(stretch, network);
  const { zeroLag } = searchNoise({ chunk, strains }, { ...settings, slides: 0 });
  return zeroLag.filter(({ gps }) => Math.abs(gps - stretch.mergerGps) < MERGER_WITHIN_SECONDS);
}
