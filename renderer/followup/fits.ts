import { type ByDetector, type Detector, STACK_ORDER } from "../../core/detector/network.ts";
import type { Reconstruction } from "../../core/inference/reconstruction.ts";
import { decodeFloats } from "../../core/numerics/float-codec.ts";
import type { WhitenedStrain } from "../../core/signal/whitened.ts";

type Series = "strain" | "best" | "low" | "high";

export type Fit = Omit<Reconstruction, Series | "merger"> &
  Record<Series, Float32Array> & { detector: Detector; merger: Float32Array };

export function decodeFits(waveforms: ByDetector<Reconstruction>): Fit[] {
  return STACK_ORDER.flatMap((detector) => {
    const coded = waveforms[detector];
    if (!coded) return [];
    const of = (name: Series) => decodeFloats(coded[name]);
    const merger = decodeFloats(coded.merger ?? "");
    return { ...coded, detector, merger, strain: of("strain"), best: of("best"), low: of("low"), high: of("high") };
  });
}

export function residualsOf(fits: readonly Fit[]): ByDetector<WhitenedStrain> {
  return Object.fromEntries(
    fits.map(({ detector, startGps, rowNoise, strain, best }) => [
      detector,
      { startGps, rowNoise, samples: strain.map((value, i) => value - best[i]!) },
    ]),
  );
}
