import { inverseRealFft, nextFftSize, realFft } from "../../../core/signal/fft.ts";
import { WHITENED_RATE_HZ, type WhitenedStrain } from "../../../core/signal/whitened.ts";

import { HIGH_HZ, LOW_HZ } from "../../../plots/energy-panels.ts";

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
  strain: WhitenedStrain,
  { centreGps, spanSeconds, offsetSeconds = 0, lagSeconds, band, isInverted }: Alignment,
): [number, number][] {
  const samples = band ? bandPass(strain.samples, band) : strain.samples;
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
