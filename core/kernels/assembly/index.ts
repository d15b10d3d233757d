export { coherentSum, fineProfile, weighSky } from "./coherence";
export { correlateWindows, packColumns, windowMoments } from "./correlation";
export { fftJoin, fftJoinEnergy, fftMirror, fftPass2, fftPass3, fftPass4, fftPass5, fftSplit } from "./fft";
export { addMasses, addWindow, largestBetween, shadePixels } from "./images";
export { inflateStreams } from "./inflate";
export { clippedEnergy, correlateShape, largestOf, largestOfColumns } from "./matched-filter";
export { keepInCircle, scaleToNormals } from "./normals";
export { unitOverlap } from "./overlap";
export { energyOf, medianOf, scaleInPlace, upsampleTwice, windowBins } from "./q-transform";
export { hasSuspect, shiftAndScale } from "./samples";
export { boundWindows, roundBins, turnColumns } from "./screening";
export { applyGain, multiply, sortColumns } from "./spectrum";

export function heapBase(): usize {
  return __heap_base;
}
