import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { antennaResponse } from "../../../core/detector/antenna.ts";
import { spectrumOf } from "../../../core/detector/noise-curve.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { Random } from "../../../core/numerics/random.ts";
import { addChirp, drawChirp } from "../../../core/simulation/chirp.ts";
import type { Binary } from "../../../core/waveform/merger/binary.ts";
import { phenomD } from "../../../core/waveform/merger/phenom-d.ts";

type PeerCase = Binary & { hz: number[]; amplitude: number[]; phase: number[] };
const cases: PeerCase[] = JSON.parse(readFileSync(new URL("pycbc-phenom-d.json", import.meta.url), "utf8"));
const noise = spectrumOf(modelCurve("O3", "L1"));
const asdAt = (hz: number) => noise.asd[Math.round(hz / noise.stepHz)]!;
const sum = (values: number[]) => values.reduce((a, b) => a + b);

/** A lower bound: time and phase are set by least squares. The frequencies are evenly spaced in their logarithm. */
function matchWith({ hz, amplitude, phase, ...binary }: PeerCase): number {
  const ours = phenomD(binary);
  const whiten = (values: number[]) => values.map((value, i) => (value * Math.sqrt(hz[i]!)) / asdAt(hz[i]!));
  const [a, b] = [whiten(amplitude), whiten(hz.map(ours.amplitude))];
  const mean = (values: number[]) => sum(values.map((value, i) => value * a[i]! ** 2)) / Math.hypot(...a) ** 2;
  const centred = (values: number[]) => values.map((value) => value - mean(values));
  const [x, y] = [centred(hz), centred(hz.map((f, i) => ours.phase(f) - phase[i]!))];
  const slope = mean(x.map((dx, i) => dx * y[i]!)) / mean(x.map((dx) => dx * dx));
  return sum(x.map((dx, i) => a[i]! * b[i]! * Math.cos(y[i]! - slope * dx))) / (Math.hypot(...a) * Math.hypot(...b));
}

it("matches PyCBC's IMRPhenomD from 20 to 400 M☉, to 1:6, with aligned spins", () => {
  expect(cases).toHaveLength(36);
  for (const peer of cases) {
    expect(matchWith(peer)).toBeGreaterThan(0.99999);
    const { amplitude } = phenomD(peer);
    expect(Math.max(...peer.hz.map((hz, i) => Math.abs(amplitude(hz) / peer.amplitude[i]! - 1)))).toBeLessThan(0.01);
  }
});

it("does not care which body is named first", () => {
  const [a, b] = [
    phenomD({ m1: 50, m2: 20, chi1: 0.6, chi2: -0.3 }),
    phenomD({ m1: 20, m2: 50, chi1: -0.3, chi2: 0.6 }),
  ];
  for (const hz of [25, 90, 250]) {
    expect(a.amplitude(hz) / b.amplitude(hz)).toBeCloseTo(1, 8);
    expect(a.phase(hz)).toBeCloseTo(b.phase(hz), 5);
  }
});

it("adds a chirp that peaks at its time, with the SNR that its spectrum gives", () => {
  const gps = 1_250_000_000.3;
  const chirp = drawChirp(new Random(3), gps, { L1: noise }, 15, [60, 60]);
  const grid = { startGps: Math.floor(gps) - 8, rateHz: 4096 };
  const strain = addChirp(new Float64Array(10 * grid.rateHz), grid, chirp, "L1").map(Math.abs);
  const { fPlus, fCross, delaySeconds } = antennaResponse("L1", chirp.place);
  const peakGps = grid.startGps + strain.indexOf(Math.max(...strain)) / grid.rateHz;
  expect(Math.abs(peakGps - gps - delaySeconds)).toBeLessThan(0.01);

  const { amplitude } = phenomD(chirp.source as Binary);
  const cosine = Math.cos(chirp.source.inclination);
  const gain = Math.hypot((fPlus * (1 + cosine ** 2)) / 2, fCross * cosine) / chirp.source.distanceMpc;
  const hz = Array.from({ length: 780 / noise.stepHz }, (_, i) => 20 + i * noise.stepHz);
  expect(gain * Math.sqrt(4 * noise.stepHz * sum(hz.map((f) => (amplitude(f) / asdAt(f)) ** 2)))).toBeCloseTo(15, 1);
});
