import { type ByDetector, DETECTORS, mapDetectors } from "../../../core/detector/network.ts";
import type { NoiseSpectrum } from "../../../core/detector/noise-spectrum.ts";
import { decodeFloats } from "../../../core/numerics/float-codec.ts";
import type { WhitenedStrain } from "../../../core/signal/whitened.ts";
import type { Evidence } from "../../../main/api/types.ts";

export type Strains = ByDetector<WhitenedStrain & { spectrum: NoiseSpectrum }>;

export function decodeEvidence({ detectors }: Evidence): Strains {
  return mapDetectors(
    DETECTORS.filter((detector) => detectors[detector]),
    (detector) => {
      const { samples, spectrum, ...rest } = detectors[detector]!;
      return { ...rest, samples: decodeFloats(samples), spectrum: { ...spectrum, asd: decodeFloats(spectrum.asd) } };
    },
  );
}
