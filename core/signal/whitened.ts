/** Whatever a file's rate, whitened strain is kept at this one: the search's band ends at 800 Hz. */
export const WHITENED_RATE_HZ = 2048;

/** A few seconds of one detector's whitened, band-passed strain: all that is needed to draw it. */
export type WhitenedStrain = {
  /** Of the first sample. */
  startGps: number;
  /** At WHITENED_RATE_HZ, in standard deviations of the noise. */
  samples: Float32Array;
  /**
   * The noise's power in each Q-transform row that was searched, from that row's median energy in the whole chunk.
   * It is 1 for white samples of unit variance.
   */
  rowNoise: readonly number[];
};
