import { antennaResponse, type Site, type SkyPlace } from "../detector/antenna.ts";
import { memoize } from "../numerics/memoize.ts";
import { inverseRealFft, nextFftSize, realFft } from "../signal/fft.ts";
import {
  addFrame,
  antiAliasGain,
  type Frame,
  filter,
  frameAbout,
  ramp,
  reaches,
  type SampleGrid,
  STRAIN_SCALE,
} from "./frame.ts";
import { SIGNAL_HALF_SECONDS, type Waveform } from "./model.ts";

/** Each side of a Tukey window of 0.75. */
const TAPER_SECONDS = 0.75 * SIGNAL_HALF_SECONDS;
const HIGH_PASS_HZ = 7;
const SAMPLES_PER_PASSAGE = 8;
const MOST_OVERSAMPLED_HZ = 2 ** 22;
const CORE_SECONDS = 0.03;
const CORE_REACH_SECONDS = 1.5 * CORE_SECONDS;
/** Leaves room for the ringing of the anti-alias filter. */
const CORE_FRAME_SECONDS = 0.5;

type Sampler = (firstSeconds: number, rateHz: number, count: number) => Float64Array;

const taperOn = memoize((firstSeconds: number, rateHz: number, size: number) => {
  const taper = new Float64Array(size);
  for (let i = 0; i < size; i++)
    taper[i] = ramp((SIGNAL_HALF_SECONDS - Math.abs(firstSeconds + i / rateHz)) / TAPER_SECONDS);
  return taper;
}, 4);

function coreWindow(seconds: number): number {
  return Math.abs(seconds) > CORE_REACH_SECONDS ? 0 : Math.exp(-((seconds / CORE_SECONDS) ** 8));
}

/**
 * A light, fast source has power far above Nyquist, but only for a moment about periastron.
 * That moment alone is sampled finely, low-passed, and put in the place of its aliased samples.
 */
function replaceCore(values: Float32Array, frame: Frame, sample: Sampler, factor: number): void {
  const { rateHz } = frame;
  const size = nextFftSize(CORE_FRAME_SECONDS * rateHz);
  const offset = Math.round(-frame.firstSeconds * rateHz) - size / 2;
  const coreSeconds = frame.firstSeconds + offset / rateHz;
  const fineHz = factor * rateHz;
  const fine = new Float32Array(factor * size);
  const skipped = Math.floor((-CORE_REACH_SECONDS - coreSeconds) * fineHz);
  const core = sample(coreSeconds + skipped / fineHz, fineHz, Math.ceil(2 * CORE_REACH_SECONDS * fineHz));
  for (let i = 0; i < core.length; i++) fine[skipped + i] = core[i]! * coreWindow(coreSeconds + (skipped + i) / fineHz);

  const smooth = realFft(fine, new Float32Array(size));
  for (let i = 0; i < size; i++) smooth[i]! *= antiAliasGain(((i >> 1) * rateHz) / size, rateHz) / fine.length;
  smooth[1] = 0;
  inverseRealFft(smooth, smooth);
  for (let i = 0; i < size; i++) {
    values[offset + i] = values[offset + i]! * (1 - coreWindow(coreSeconds + i / rateHz)) + smooth[i]!;
  }
}

/** fPlus h₊ + fCross h× on a frame about periastron, times STRAIN_SCALE: tapered, and free of aliasing. */
export function taperedStrain(waveform: Waveform, fPlus: number, fCross: number, frame: Frame): Float32Array {
  const sample: Sampler = (firstSeconds, rateHz, count) => {
    const samples = new Float64Array(count);
    if (fPlus) waveform.plus.addTo(samples, firstSeconds, 1 / rateHz, fPlus * STRAIN_SCALE);
    if (fCross) waveform.cross.addTo(samples, firstSeconds, 1 / rateHz, fCross * STRAIN_SCALE);
    return samples;
  };
  const { firstSeconds, rateHz, size } = frame;
  const raw = sample(firstSeconds, rateHz, size);
  const values = new Float32Array(size);
  const taper = taperOn(firstSeconds, rateHz, size);
  for (let i = 0; i < size; i++) values[i] = raw[i]! * taper[i]!;
  const neededHz = Math.min(MOST_OVERSAMPLED_HZ, SAMPLES_PER_PASSAGE / waveform.passageSeconds);
  if (neededHz > rateHz) replaceCore(values, frame, sample, 2 ** Math.ceil(Math.log2(neededHz / rateHz)));
  return values;
}

/**
 * Adds what a detector records of a fly-by whose periastron passes the Earth's centre at `place.gps`.
 * The waveform is evaluated at the delayed times, so the delay is exact. What falls outside `samples` is left out.
 */
export function addWaveform(samples: Float64Array, grid: SampleGrid, waveform: Waveform, site: Site, place: SkyPlace) {
  const { fPlus, fCross, delaySeconds } = antennaResponse(site, place);
  const frame = frameAbout(grid, place.gps, SIGNAL_HALF_SECONDS, SIGNAL_HALF_SECONDS, delaySeconds);
  if (!reaches(frame, samples)) return samples;
  const highPass = (hz: number) => (hz > 3 * HIGH_PASS_HZ ? 1 : -Math.expm1(-((hz / HIGH_PASS_HZ) ** 4)));
  const values = filter(taperedStrain(waveform, fPlus, fCross, frame), grid.rateHz, highPass);
  addFrame(samples, frame, values, 1 / STRAIN_SCALE);
  return samples;
}
