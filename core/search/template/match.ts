import type { ByDetector } from "../../detector/network.ts";

/** Peaks from this SNR up are counted, to learn how a detector glitches. */
export const LEAST_COUNTED_SNR = 5;

/** What one detector alone says of a peak. Plain JSON. Runs from workspace format 10 lack the optional fields. */
export type SingleTrigger = {
  snr: number;
  template: number;
  bandwidthHz: number;
  reducedChiSquare: number;
  /** ln of the odds that it is of another shape than a fly-by's: by χ², or by something louder beside it. */
  lnMisfit: number;
  /** The rate of the chunk's other peaks that are about as loud, or louder. */
  nearbyPerSecond: number;
  /** Whether it is among the peaks that the run learns from. An injection's is not. */
  isCounted: boolean;
  gps?: number;
  /** Its chunk's. It is judged by what the other folds teach. */
  fold?: number;
  /** In the order of the bank's rivals. A peak too quiet to be taken for a glitch has none. */
  rivals?: { snrs: number[]; phases: number[] };
};

/** All that a template trigger's statistic is made of. Plain JSON. */
export type TemplateMatch = {
  /** The likeliest, by its place in the bank. */
  template: number;
  /** That template's, at the likeliest arrival times. */
  snrs: ByDetector<number>;
  /** ln of the likelihood of one fly-by over that of Gaussian noise, in the first two detectors. */
  lnPair: number;
  /** The same with V1, where it is the third. */
  lnTriple?: number;
  /** Of each detector that has a peak of its own. The field's name is the stored one. */
  rings: ByDetector<SingleTrigger>;
  /** Of the first two detectors to that template, at that moment. */
  sensitivities?: ByDetector<number>;
};
