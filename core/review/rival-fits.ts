import { type ByDetector, type Detector, STACK_ORDER } from "../detector/network.ts";
import { encodeFloats } from "../numerics/float-codec.ts";
import type { TriggerEvidence } from "../search/search-chunk.ts";
import { type Shape, TOP_HZ } from "../search/template/shape.ts";
import { WHITENED_RATE_HZ } from "../signal/whitened.ts";
import type { Binary } from "../waveform/merger/binary.ts";
import { phenomD } from "../waveform/merger/phenom-d.ts";
import { type DetectorData, filterableData, type ShapeFilter, type Spectrum } from "./shape-fit.ts";

/** Series reach this far on either side of the trigger; the strain that it keeps always does. */
const REACH_SAMPLES = 0.375 * WHITENED_RATE_HZ;
/** How far from the trigger's time a rival is tried, and the template that found it. */
const RIVAL_SAMPLES = Math.round(0.1 * WHITENED_RATE_HZ);
const TEMPLATE_SAMPLES = Math.round(0.01 * WHITENED_RATE_HZ);
/** How far a wave's arrival in one detector may stray from the trigger's lag. */
const SLACK_SAMPLES = Math.round(0.003 * WHITENED_RATE_HZ);

/** `waveform` is whitened like the strain, and encoded by `encodeFloats`. */
export type Fit = { name: string; snr: number; waveform: string };

/** Series start at the strain's sample `firstSample`. */
export type DetectorFits = {
  detector: Detector;
  firstSample: number;
  /** The template's |ρ|. */
  snrSeries: string;
  template: Fit;
  merger: Fit | null;
  glitch: Fit | null;
};

export type Rivals = {
  template: Shape;
  merger: Binary | null;
  glitches: readonly { name: string; shape: Shape }[];
};

function spectrumOfShape(shape: Shape): Spectrum {
  return (hz) => {
    const below = Math.min(TOP_HZ - 1, Math.floor(hz));
    const part = (i: number) =>
      shape[2 * below + i]! + (hz - below) * (shape[2 * below + 2 + i]! - shape[2 * below + i]!);
    return [part(0), part(1)];
  };
}

function spectrumOfMerger(binary: Binary): Spectrum {
  const { amplitude, phase, lastHz } = phenomD(binary);
  return (hz) => (hz < lastHz ? [amplitude(hz) * Math.cos(phase(hz)), amplitude(hz) * Math.sin(phase(hz))] : [0, 0]);
}

/** The whole number within `reach` of `centre` at which `value` is highest. */
function bestWithin(centre: number, reach: number, value: (at: number) => number): number {
  let [best, most] = [centre, -Infinity];
  for (let at = centre - reach; at <= centre + reach; at++) {
    const own = value(at);
    if (own > most) [best, most] = [at, own];
  }
  return best;
}

type Placed = { filter: ShapeFilter; sample: number };

/** One wave: it arrives everywhere together, by the trigger's lags. Its amplitude and phase are each detector's own. */
function placeWave(data: DetectorData[], spectrum: Spectrum, arrivals: number[], reach: number): Placed[] {
  const filters = data.map(({ filter }) => filter(spectrum));
  const place = (shift: number) =>
    filters.map((filter, i) => ({ filter, sample: bestWithin(arrivals[i]! + shift, SLACK_SAMPLES, filter.snrAt) }));
  const power = (shift: number) => place(shift).reduce((sum, { filter, sample }) => sum + filter.snrAt(sample) ** 2, 0);
  return place(bestWithin(0, reach, power));
}

/** A trigger's template in each detector, beside a merger, and the glitch shape that fits that detector best. */
export function rivalFits(
  evidence: TriggerEvidence,
  gps: number,
  lagSeconds: ByDetector<number>,
  { template, merger, glitches }: Rivals,
): DetectorFits[] {
  const data = filterableData(evidence, gps).sort(
    (a, b) => STACK_ORDER.indexOf(a.detector) - STACK_ORDER.indexOf(b.detector),
  );
  const arrivals = data.map(({ detector, sampleAt }) => sampleAt(gps + (lagSeconds[detector] ?? 0)));
  const templates = placeWave(data, spectrumOfShape(template), arrivals, TEMPLATE_SAMPLES);
  const mergers = merger && placeWave(data, spectrumOfMerger(merger), arrivals, RIVAL_SAMPLES);
  const mergerName = merger && `${merger.m1.toFixed(0)} + ${merger.m2.toFixed(0)} M☉`;

  return data.map(({ detector, sampleAt, filter: filterOf }, i) => {
    const firstSample = Math.max(0, sampleAt(gps) - REACH_SAMPLES);
    const fitOf = (name: string, { filter, sample }: Placed): Fit => ({
      name,
      snr: filter.snrAt(sample),
      waveform: encodeFloats(filter.waveformAt(sample).slice(firstSample, firstSample + 2 * REACH_SAMPLES)),
    });
    const [glitch] = glitches
      .map(({ name, shape }) => {
        const filter = filterOf(spectrumOfShape(shape));
        return { name, filter, sample: bestWithin(arrivals[i]!, RIVAL_SAMPLES, filter.snrAt) };
      })
      .sort((a, b) => b.filter.snrAt(b.sample) - a.filter.snrAt(a.sample));
    const { snrAt } = templates[i]!.filter;
    return {
      detector,
      firstSample,
      snrSeries: encodeFloats(Float32Array.from({ length: 2 * REACH_SAMPLES }, (_, at) => snrAt(firstSample + at))),
      template: fitOf("template", templates[i]!),
      merger: mergers && fitOf(mergerName!, mergers[i]!),
      glitch: glitch ? fitOf(glitch.name, glitch) : null,
    };
  });
}
