import { STACK_ORDER } from "../../../core/detector/network.ts";
import { inverseRealFft, nextFftSize, realFft } from "../../../core/signal/fft.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "../../../core/signal/whitened.ts";

import { HIGH_HZ, LOW_HZ } from "../../../plots/energy-panels.ts";
import type { Scene } from "./scene.ts";

export type Band = readonly [lowHz: number, highHz: number];

/** The gain falls from 1 at a band's edge to 0 this factor beyond it; a sharper edge would ring. */
const ROLL_OFF = 1.4;

const AUTO_BAND_RATIO = 2.5;

/** Wide enough to keep a burst's shape, and to leave noise looking like noise. */
export function bandAbout(hz: number): Band {
  return [Math.round(Math.max(LOW_HZ, hz / AUTO_BAND_RATIO)), Math.round(Math.min(HIGH_HZ, hz * AUTO_BAND_RATIO))];
}

/** Zero phase, so that nothing moves in time. */
export function bandPass(samples: Float32Array, [lowHz, highHz]: Band): Float32Array {
  const size = nextFftSize(samples.length + WHITENED_RATE_HZ / 2);
  const spectrum = realFft(samples, new Float32Array(size), size);
  for (let i = 0; i < size; i++) {
    const hz = ((i >> 1) * WHITENED_RATE_HZ) / size;
    const beyond = Math.log(Math.max(1, lowHz / hz, hz / highHz)) / Math.log(ROLL_OFF);
    spectrum[i]! *= beyond < 1 ? Math.cos((Math.PI / 2) * beyond) ** 2 / size : 0;
  }
  return inverseRealFft(spectrum, new Float32Array(samples.length));
}

const lastPassed = new WeakMap<Float32Array, { band: string; samples: Float32Array }>();

/** The last band of each series is kept: the choice of H1's sign and every zoom ask for it again. */
export function bandPassed(samples: Float32Array, band: Band | null): Float32Array {
  if (!band) return samples;
  if (lastPassed.get(samples)?.band !== band.join())
    lastPassed.set(samples, { band: band.join(), samples: bandPass(samples, band) });
  return lastPassed.get(samples)!.samples;
}

type Alignment = {
  centreGps: number;
  spanSeconds: number;
  offsetSeconds?: number;
  lagSeconds: number;
  band: Band | null;
  isInverted: boolean;
};

/** Seconds from the centre, and strain. A positive lag is later at this detector, so its trace moves earlier. */
export function alignedTrace(
  strain: Pick<WhitenedStrain, "startGps" | "samples">,
  { centreGps, spanSeconds, offsetSeconds = 0, lagSeconds, band, isInverted }: Alignment,
): [number, number][] {
  const samples = bandPassed(strain.samples, band);
  const firstSeconds = strain.startGps - centreGps - lagSeconds;
  const points: [number, number][] = [];
  samples.forEach((value, i) => {
    const seconds = firstSeconds + i / WHITENED_RATE_HZ;
    if (Math.abs(seconds - offsetSeconds) <= spanSeconds / 2) points.push([seconds, isInverted ? -value : value]);
  });
  return points;
}

/** The lowest and highest point in each of at most `columns` stretches: the same picture, drawn faster. */
export function outline(points: [number, number][], columns: number): [number, number][] {
  const size = Math.ceil(points.length / columns);
  if (size <= 2) return points;
  const kept: [number, number][] = [];
  for (let first = 0; first < points.length; first += size) {
    let [low, high] = [first, first];
    for (let i = first; i < Math.min(points.length, first + size); i++) {
      if (points[i]![1] < points[low]![1]) low = i;
      if (points[i]![1] > points[high]![1]) high = i;
    }
    kept.push(points[Math.min(low, high)]!, points[Math.max(low, high)]!);
  }
  return kept;
}

/** A fly-by, or the end of a merger, lies within this. */
const SIGN_SPAN_SECONDS = 0.1;

/** Whether H1 agrees better with the first other detector once it is inverted, about the burst at `burstGps`. */
export function fitsBetterInverted({ strains, correlations }: Scene, burstGps: number, band: Band): boolean {
  const other = STACK_ORDER.find((detector) => detector !== "H1" && strains[detector]);
  if (!strains.H1 || !other) return false;
  const [h1, reference] = (["H1", other] as const).map((detector) => {
    const strain = strains[detector]!;
    const startGps = burstGps + (correlations[detector]?.lagSeconds ?? 0) - SIGN_SPAN_SECONDS / 2;
    const first = Math.max(0, Math.round((startGps - strain.startGps) * WHITENED_RATE_HZ));
    return bandPassed(strain.samples, band).subarray(first, first + SIGN_SPAN_SECONDS * WHITENED_RATE_HZ);
  });
  return h1!.reduce((sum, value, i) => sum + value * (reference![i] ?? 0), 0) < 0;
}
