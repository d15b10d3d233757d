// Noise-only campaigns: a run's zero lag again and again, with its detectors shifted by whole chunks.

import { type ByDetector, detectorsOf, mapDetectors, type Network } from "../../core/detector/network.ts";
import { allocate, allocateCopy, withScratch } from "../../core/kernels/kernels.ts";
import { CHUNK_SECONDS, type Chunk, planChunks } from "../../core/search/chunks.ts";
import { cluster } from "../../core/search/clustering.ts";
import { type ChunkSearch, conditionChunk, searchChunk } from "../../core/search/search-chunk.ts";
import type { SearchSettings } from "../../core/search/settings.ts";
import { Coincidences, seedOf } from "../../core/search/template/coincidences.ts";
import { DetectorPeaks } from "../../core/search/template/detector-peaks.ts";
import { foldOf } from "../../core/search/template/learned-rank.ts";
import type { TemplateMatch } from "../../core/search/template/match.ts";
import { SNR_RATE_HZ } from "../../core/search/template/matched-filter.ts";
import { fillPowers, type SnrSeries } from "../../core/search/template/snr-series.ts";
import { STEP_COLUMNS, STEP_SECONDS } from "../../core/signal/grid.ts";
import type { Strain } from "../../core/signal/strain.ts";
import type { Simulation } from "../../core/simulation/simulation.ts";
import { slimmed } from "./template-run.ts";

export type Scene = { chunk: Chunk; strains: ByDetector<Strain> };

const STEP_SAMPLES = Math.round(STEP_SECONDS * SNR_RATE_HZ);

/** Chunks of one length, one after another. */
export function sceneOf(simulation: Simulation, network: Network, index: number): Scene {
  const { startGps: firstGps, rateHz } = simulation.settings;
  const startGps = firstGps + index * CHUNK_SECONDS;
  const span = { startGps, endGps: startGps + CHUNK_SECONDS };
  return {
    chunk: planChunks({ ...span, network }, span)[0]!,
    strains: mapDetectors(detectorsOf(network), (detector) => {
      return { startGps, rateHz, samples: simulation.strain(detector, startGps, CHUNK_SECONDS) };
    }),
  };
}

export const searchScene = ({ chunk, strains }: Scene, settings: SearchSettings) =>
  slimmed(searchChunk(chunk, strains, settings) as ChunkSearch);

/** A chunk's whole SNR series, copied out of the kernels' memory, and the samples that it searches. */
export type HeldChunk = { series: SnrSeries[]; firstSample: number; samples: number };

export function holdScene({ chunk, strains }: Scene, { bank }: SearchSettings): HeldChunk {
  return withScratch(() => {
    const conditioned = Object.values(conditionChunk(chunk, strains));
    const series = conditioned.map((data): SnrSeries => {
      const whole = new DetectorPeaks(data, bank!, foldOf(chunk));
      const singles = new Map(whole.peaks.map((peak) => [peak.sample, whole.singleTriggerOf(peak)]));
      const sensitivities = bank!.templates.map((_, template) =>
        Array.from({ length: data.frame.seconds }, (_, second) => whole.sensitivityAt(template, second * SNR_RATE_HZ)),
      );
      return heldSeries({ ...whole, snrs: whole.snrs.slice() }, singles, sensitivities);
    });
    const firstWindow = chunk.windows.first - conditioned[0]!.frame.originColumn / STEP_COLUMNS;
    return { series, firstSample: (firstWindow + 0.5) * STEP_SAMPLES, samples: chunk.windows.count * STEP_SAMPLES };
  });
}

function heldSeries(
  arrays: Omit<SnrSeries, "sensitivityAt" | "singleTriggerOf">,
  singles: Map<number, ReturnType<SnrSeries["singleTriggerOf"]>>,
  sensitivities: number[][],
): SnrSeries {
  return {
    ...arrays,
    sensitivityAt: (template, sample) => sensitivities[template]![Math.floor(sample / SNR_RATE_HZ)]!,
    singleTriggerOf: ({ sample }) => singles.get(sample)!,
  };
}

/**
 * The clustered triggers of each campaign. In one, the second detector is some whole chunks later than the first, and
 * the third as many earlier, each also turned round within its chunk by one of `turns` even steps.
 */
export function campaignsOf(network: Network, held: HeldChunk[], settings: SearchSettings, turns: number) {
  const campaigns = Array.from({ length: (held.length - 1) * turns }, (): TemplateMatch[] => []);
  const signs = [0, 1, -1].slice(0, detectorsOf(network).length);
  const wrapped = (value: number, count: number) => ((value % count) + count) % count;
  for (let shift = 1; shift < held.length; shift++) {
    for (const index of held.keys()) {
      withScratch(() => {
        const chunks = signs.map((sign) => held[wrapped(index + sign * shift, held.length)]!);
        const series = chunks.map((chunk, position) => {
          const own = chunk.series[position]!;
          const room = { powers: allocate(own.snrs.length / 2), envelope: allocate(own.length) };
          const inKernels = { ...own, ...room, snrs: allocateCopy(own.snrs) };
          fillPowers(inKernels);
          return inKernels;
        });
        const { samples } = chunks[0]!;
        const coincidences = new Coincidences(network, settings);
        const seeds = [0, 1].flatMap((position) =>
          series[position]!.peaks.map((peak) => ({ peak, at: peak.sample - chunks[position]!.firstSample }))
            .filter(({ at }) => at >= 0 && at < samples)
            .map(({ peak, at }) => ({ seed: seedOf(series[position]!, position, peak), at })),
        );
        for (let turn = 0; turn < turns; turn++) {
          const turned = STEP_SAMPLES * Math.floor((turn * samples) / STEP_SAMPLES / turns);
          const triggers = seeds.flatMap(({ seed, at }) => {
            const first = at - signs[seed.position]! * turned;
            const centres = signs.map(
              (sign, own) => chunks[own]!.firstSample + wrapped(first + sign * turned, samples),
            );
            const templates = coincidences.templatesFor(seed, series[1 - seed.position]!, centres[1 - seed.position]!);
            const found = templates && coincidences.judge(seed, templates, series, centres);
            return found ? { ...found, gps: centres[0]! / SNR_RATE_HZ } : [];
          });
          campaigns[(shift - 1) * turns + turn]!.push(...cluster(triggers).map(({ match }) => match));
        }
      });
    }
  }
  return campaigns;
}
