import type { ByDetector } from "../detector/network.ts";
import { Random } from "../numerics/random.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import { inverseRealFft } from "../signal/fft.ts";
import { WHITENED_RATE_HZ } from "../signal/whitened.ts";
import { type MergerFit, weighMerger } from "./merger-evidence.ts";
import { mergerTemplate } from "./merger-prior.ts";
import { FRAME_SECONDS, MERGER_STRETCH, type Observation, observationsOf } from "./observation.ts";
import { correlate } from "./overlaps.ts";
import { LEAST_SNR } from "./prior.ts";

/** The merger as the search would have whitened it, at the samples of the observation's strain. */
export function whitenedMerger(observation: Observation, fit: MergerFit, gps: number): Float32Array {
  const { detector, strain, whitening, weighted } = observation;
  const { seconds, snr, phase } = fit.arrivals[detector]!;
  const scale = snr / Math.sqrt(correlate(observation, mergerTemplate(fit), new Float32Array(weighted.length)));
  const template = mergerTemplate(fit, FRAME_SECONDS);
  const radiansPerBin = (-2 * Math.PI * (gps - strain.startGps + seconds)) / FRAME_SECONDS;
  const spectrum = new Float32Array(FRAME_SECONDS * WHITENED_RATE_HZ);
  for (let bin = 1, i = 2; i < template.length; bin++, i += 2) {
    // The template is a rate of change: dividing by iω integrates it.
    const gain = (scale * whitening[bin]!) / (2 * Math.PI * bin);
    const angle = phase + radiansPerBin * bin - Math.PI / 2;
    const [cos, sin] = [gain * Math.cos(angle), gain * Math.sin(angle)];
    spectrum[i] = template[i]! * cos - template[i + 1]! * sin;
    spectrum[i + 1] = template[i]! * sin + template[i + 1]! * cos;
  }
  return inverseRealFft(spectrum, spectrum).slice(0, strain.samples.length);
}

/** The merger that best fits a trigger, with its waveform at the samples of each detector's evidence. */
export function fitMerger(
  evidence: TriggerEvidence,
  gps: number,
): { fit: MergerFit; waveforms: ByDetector<Float32Array> } | null {
  const observations = observationsOf(evidence, gps, MERGER_STRETCH);
  if (observations.length === 0 || !observations.every(({ weighted }) => weighted.every(Number.isFinite))) return null;
  const fit = weighMerger(new Random("merger fit"), observations, LEAST_SNR, 1).best;
  if (!fit) return null;
  return {
    fit,
    waveforms: Object.fromEntries(observations.map((one) => [one.detector, whitenedMerger(one, fit, gps)])),
  };
}
