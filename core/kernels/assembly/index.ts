export { coherentSum, fineProfile, weighSky } from "./coherence";
export { correlateWindows, packColumns, windowMoments } from "./correlation";
export { clippedEnergy, correlateShape, largestOf, largestOfColumns } from "./matched-filter";
export { energyOf, medianOf, scaleInPlace, upsampleTwice, windowBins } from "./q-transform";
export { boundWindows, roundValues } from "./screening";
export { applyGain, multiply, sortColumns } from "./spectrum";

export function heapBase(): usize {
  return __heap_base;
}
