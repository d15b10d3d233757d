import { type Detector, mapDetectors, networkOf } from "../../core/detector/network.ts";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { withScratch } from "../../core/kernels/kernels.ts";
import { conditionChunk, evidenceAt, type TriggerEvidence } from "../../core/search/search-chunk.ts";
import { windowsWithin } from "../../core/signal/grid.ts";
import { GaussianNoise } from "../../core/simulation/gaussian-noise.ts";
import type { SampleGrid } from "../../core/waveform/frame.ts";

export type Scene = {
  detectors: readonly Detector[];
  gps: number;
  seed: number | string;
  seconds?: number;
  rateHz?: number;
  add?: (samples: Float64Array, grid: SampleGrid, detector: Detector) => void;
  /** Whitens what is added, without the noise, by the noise's filter. */
  isNoiseless?: boolean;
};

/** What a search would keep of a trigger in simulated O2 noise: the spectrum is estimated from the chunk, as ever. */
export function simulatedEvidence({
  detectors,
  gps,
  seed,
  seconds = 96,
  rateHz = 2048,
  add,
  isNoiseless,
}: Scene): TriggerEvidence {
  const startGps = Math.round(gps - seconds / 2);
  const data = { startGps, endGps: startGps + seconds };
  const chunk = { network: networkOf(detectors)!, data, windows: windowsWithin(data) };
  const noise = mapDetectors(detectors, (detector) => ({
    startGps,
    rateHz,
    samples: new GaussianNoise(seed, detector, modelCurve("O2", detector), rateHz).strain(startGps, seconds),
  }));
  return withScratch(() => {
    const clean = isNoiseless ? conditionChunk(chunk, noise) : undefined;
    for (const detector of detectors) {
      const strain = noise[detector]!;
      if (isNoiseless) strain.samples.fill(0);
      add?.(strain.samples, strain, detector);
    }
    return evidenceAt(conditionChunk(chunk, noise, clean), [{ gps }])[0]!;
  });
}
