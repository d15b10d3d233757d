import type { Detector } from "../detector/network.ts";
import { FRAME_SECONDS, observationsOf } from "../inference/observation.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import { bandPassGain, highHzAt, LOW_HZ } from "../signal/band.ts";
import { inverseComplexFft, inverseRealFft, realFft } from "../signal/fft.ts";
import { WHITENED_RATE_HZ } from "../signal/whitened.ts";

const SIZE = FRAME_SECONDS * WHITENED_RATE_HZ;

/** A strain's Fourier transform, at any scale, with its burst near t = 0. */
export type Spectrum = (hz: number) => [re: number, im: number];

/** One shape against one detector's strain. Samples are those of that strain. */
export type ShapeFilter = {
  /** |ρ| if the shape's t = 0 is at this sample. In noise the mean of its square is 2. */
  snrAt(sample: number): number;
  /** The shape there, whitened as the strain is, with the amplitude and phase that fit best. */
  waveformAt(sample: number): Float32Array;
};

export type DetectorData = {
  detector: Detector;
  /** The sample nearest to a time. */
  sampleAt(gps: number): number;
  filter(spectrum: Spectrum): ShapeFilter;
};

/** Readies the strain that a trigger keeps for matched filters. Unlike the search, it gates nothing and ignores drift. */
export function filterableData(evidence: TriggerEvidence, gps: number): DetectorData[] {
  const highHz = highHzAt(Math.min(...Object.values(evidence).map(({ noise }) => 2 * noise.asd.length * noise.stepHz)));
  const [firstBin, endBin] = [LOW_HZ * FRAME_SECONDS, highHz * FRAME_SECONDS];
  const { gain } = bandPassGain(FRAME_SECONDS, highHz);
  return observationsOf(evidence, gps).map(({ detector, strain, whitening }) => {
    const data = realFft(strain.samples, new Float32Array(SIZE), SIZE);
    const noisePower = SIZE * strain.rowNoise.toSorted((a, b) => a - b)[strain.rowNoise.length >> 1]!;

    function filter(spectrum: Spectrum): ShapeFilter {
      const white = new Float64Array(2 * endBin);
      let norm = 0;
      for (let k = firstBin; k < endBin; k++) {
        const [re, im] = spectrum(k / FRAME_SECONDS);
        white[2 * k] = re * whitening[k]!;
        white[2 * k + 1] = im * whitening[k]!;
        // The band-pass shapes the noise as it does the signal.
        norm += (white[2 * k]! ** 2 + white[2 * k + 1]! ** 2) / gain[k]! ** 2;
      }
      const unit = white.map((value) => value / Math.sqrt(norm));
      const overlaps = new Float32Array(2 * SIZE);
      for (let k = firstBin; k < endBin; k++) {
        overlaps[2 * k] = (data[2 * k]! * unit[2 * k]! + data[2 * k + 1]! * unit[2 * k + 1]!) / gain[k]! ** 2;
        overlaps[2 * k + 1] = (data[2 * k + 1]! * unit[2 * k]! - data[2 * k]! * unit[2 * k + 1]!) / gain[k]! ** 2;
      }
      inverseComplexFft(overlaps, overlaps);
      return {
        snrAt: (sample) => Math.hypot(overlaps[2 * sample]!, overlaps[2 * sample + 1]!) * Math.sqrt(2 / noisePower),
        waveformAt(sample) {
          const [re, im] = [overlaps[2 * sample]!, overlaps[2 * sample + 1]!];
          const [size, phase] = [Math.hypot(re, im) / SIZE, Math.atan2(im, re)];
          const fitted = new Float32Array(SIZE);
          for (let k = firstBin; k < endBin; k++) {
            const angle = phase - (2 * Math.PI * k * sample) / SIZE;
            const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
            fitted[2 * k] = unit[2 * k]! * cos - unit[2 * k + 1]! * sin;
            fitted[2 * k + 1] = unit[2 * k]! * sin + unit[2 * k + 1]! * cos;
          }
          return inverseRealFft(fitted, fitted);
        },
      };
    }
    return { detector, sampleAt: (at) => Math.round((at - strain.startGps) * WHITENED_RATE_HZ), filter };
  });
}
