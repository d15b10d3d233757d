import { InputError } from "../input-error.ts";
import type { NoiseSpectrum } from "./noise-spectrum.ts";

/** Amplitude spectral density, in strain per √Hz. */
export type NoiseCurve = (hz: number) => number;
export type CurveTable = { hz: readonly number[]; asd: readonly number[] };

/** Knots are (Hz, log₁₀ ASD). Lines are Gaussians in log₁₀ ASD: (centre in Hz, height, σ in Hz). */
export type NoiseFit = { knots: number[][]; lines: number[][] };

export const SNR_BAND_HZ = { low: 20, high: 800 } as const;
const LINE_REACH_SIGMAS = 5;

/** Straight between the points on log–log axes, and level beyond the ends. */
function logLogCurve(hz: readonly number[], asd: readonly number[]): NoiseCurve {
  const [logHz, logAsd] = [hz.map(Math.log), asd.map(Math.log)];
  return (at) => {
    let [low, high] = [0, hz.length - 1];
    if (at <= hz[low]!) return asd[low]!;
    if (at >= hz[high]!) return asd[high]!;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (hz[middle]! <= at) low = middle;
      else high = middle;
    }
    const share = (Math.log(at) - logHz[low]!) / (logHz[high]! - logHz[low]!);
    return Math.exp(logAsd[low]! + share * (logAsd[high]! - logAsd[low]!));
  };
}

export function curveFromFit({ knots, lines }: NoiseFit): NoiseCurve {
  const floor = logLogCurve(
    knots.map((knot) => knot[0]!),
    knots.map((knot) => 10 ** knot[1]!),
  );
  return (hz) => {
    let decades = 0;
    for (const line of lines) {
      const sigmas = (hz - line[0]!) / line[2]!;
      if (Math.abs(sigmas) < LINE_REACH_SIGMAS) decades += line[1]! * Math.exp(-0.5 * sigmas * sigmas);
    }
    return floor(hz) * 10 ** decades;
  };
}

/** The user's curve. Rows may come in any order; those at 0 Hz, and zeros outside the search's band, are passed over. */
export function curveFromTable({ hz, asd }: CurveTable): NoiseCurve {
  const { low, high } = SNR_BAND_HZ;
  if (hz.length !== asd.length) {
    throw new InputError(`The noise curve has ${hz.length} frequencies but ${asd.length} amplitudes.`);
  }
  const rows = Array.from(hz, (at, i) => ({ at, value: asd[i]! }))
    .filter(({ at, value }) => at !== 0 && !(value === 0 && (at < low || at > high)))
    .sort((a, b) => a.at - b.at);
  const bad = rows.find(({ at, value }) => !(at > 0 && value > 0 && Number.isFinite(at + value)));
  if (bad) throw new InputError(`The noise curve has ${bad.value} at ${bad.at} Hz. Both must be positive numbers.`);
  if (!(rows[0] && rows[0].at <= low && rows.at(-1)!.at >= high)) {
    const found = rows[0] ? `covers ${rows[0].at} to ${rows.at(-1)!.at} Hz` : "is empty";
    throw new InputError(`The noise curve ${found}. It must cover ${low} to ${high} Hz.`);
  }
  const curve = logLogCurve(
    rows.map((row) => row.at),
    rows.map((row) => row.value),
  );
  const typical = curve(150);
  if (typical < 1e-30 || typical > 1e-12) {
    const cure = typical < 1e-30 ? " If this is a power spectrum, take its square root." : "";
    throw new InputError(`The noise curve is ${typical.toExponential(1)} at 150 Hz: not strain per √Hz.${cure}`);
  }
  return curve;
}

const sampled = new WeakMap<NoiseCurve, NoiseSpectrum>();

/** A curve as a measured spectrum would give it: every 0.25 Hz up to 1024 Hz. */
export function spectrumOf(noise: NoiseCurve | NoiseSpectrum): NoiseSpectrum {
  if (typeof noise !== "function") return noise;
  const spectrum = sampled.get(noise) ?? {
    stepHz: 0.25,
    asd: Float32Array.from({ length: 4097 }, (_, bin) => noise(bin / 4)),
  };
  sampled.set(noise, spectrum);
  return spectrum;
}
