/**
 * One network's coincidences of peaks from different chunks: a weighted sample, in any order. The arrays are of one
 * length.
 */
export type DeepBackground = {
  /** The live time that it stands for. */
  seconds: number;
  /** From here up the sample is complete. */
  leastStatistic: number;
  statistics: Float64Array;
  /** How many clustered coincidences each entry stands for. */
  weights: Float32Array;
  /** Each detector's own time, in the order of `detectorsOf`. */
  gps: Float64Array[];
};
