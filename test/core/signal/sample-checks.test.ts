import { describe, expect, it } from "vitest";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { breaksAt } from "../../../core/signal/discontinuity.ts";
import { findFlaws } from "../../../core/signal/flaws.ts";
import { passedShare } from "../../../core/signal/pass-band.ts";
import { rescale } from "../../../core/signal/rescale.ts";
import { sharedNoise } from "../../../core/signal/shared-noise.ts";
import { judgeSpectrum } from "../../../core/signal/spectrum-verdict.ts";
import type { Strain } from "../../../core/signal/strain.ts";
import { medianWelch } from "../../../core/signal/welch.ts";
import { pulsedStrain, START_GPS } from "../../support/pulses.ts";
import {
  bandPass,
  detectorNoise,
  filtered,
  type Gain,
  highPass,
  lowPass,
  notch,
  PULSE_SECONDS,
  RATE_HZ,
  scaled,
} from "../../support/treated-strain.ts";

const [H1, L1, V1] = [detectorNoise("H1"), detectorNoise("L1"), detectorNoise("V1")];
const design = detectorNoise("H1", { model: "design" });
const noiseOf = (strain: Strain) => withScratch(() => medianWelch(rescale(strain), 1024));

/** In proportion to the SNR of a burst that has the same power in every octave. */
function reachOf(strain: Strain): number {
  const { asd, stepHz } = noiseOf(strain);
  return Math.sqrt(
    asd.subarray(20 / stepHz, 800 / stepHz).reduce((sum, level, i) => sum + level ** -2 / (20 + i * stepHz), 0),
  );
}

describe("a spectrum", () => {
  it("of plain noise shows nothing", () => {
    for (const strain of [H1, L1, V1, design, detectorNoise("V1", { model: "O3", seconds: 12 })]) {
      expect(judgeSpectrum(strain)).toMatchObject({ kind: "strain", band: null, spectrum: null });
    }
  });

  it.each<[string, Strain, Gain, keptHz: [number, number]]>([
    ["a high-pass at 30 Hz", H1, highPass(30), [45, 800]],
    ["a gentle high-pass", L1, highPass(30, 4), [55, 800]],
    ["a high-pass at 200 Hz", V1, highPass(200), [330, 800]],
    ["a band-pass", L1, bandPass(50, 250), [70, 190]],
    ["a narrow band-pass", H1, bandPass(100, 200), [135, 150]],
    ["a low-pass", design, lowPass(400), [20, 300]],
    ["noise that starts at 30 Hz", design, (hz) => Number(hz >= 30), [33, 800]],
    ["notches", H1, (hz) => notch(60, 2)(hz) * notch(120, 4)(hz), [140, 800]],
    ["a wide stop band", L1, (hz) => Math.max(lowPass(100)(hz), highPass(220)(hz)), [330, 800]],
  ])("shows %s, and then promises no more reach than the raw strain has", (_, raw, gain, keptHz) => {
    const strain = filtered(raw, gain);
    const { kind, band, spectrum } = judgeSpectrum(strain);
    expect(kind).toBe("strain");
    expect(spectrum!.hz.length).toBeGreaterThan(90);
    expect(passedShare(band!, keptHz)).toBe(1);
    for (let hz = 20; hz < 800; hz += 0.25) {
      if (gain(hz) < 0.5) expect(passedShare(band!, [hz - 0.01, hz + 0.01]), `${hz} Hz`).toBe(0);
    }
    expect(reachOf(strain) / reachOf(raw)).toBeGreaterThan(1.1);
    expect(reachOf({ ...strain, band: band! }) / reachOf(raw)).toBeLessThan(1.03);
  });

  it.each([2 ** 69, 1e21, 4000, 0.1, 1e-21])("shows strain that was multiplied by %s", (factor) => {
    expect(judgeSpectrum(scaled(H1, factor))).toMatchObject({ kind: "rescaled", band: null });
  });

  it("shows whitened strain, also when it is band-passed or scaled back down", () => {
    const byCurve: Gain = (hz) => 0.03 / modelCurve("O2", "L1")(hz);
    const whitened = (gain: Gain) =>
      scaled(
        filtered(L1, (hz) => gain(hz) * 1e-21),
        1e21,
      );
    expect(judgeSpectrum(whitened(byCurve)).kind).toBe("whitened");
    expect(judgeSpectrum(whitened((hz) => byCurve(hz) * bandPass(35, 350)(hz))).kind).toBe("whitened");
    const { asd } = noiseOf(L1);
    expect(
      judgeSpectrum(filtered(L1, (hz) => (hz < 12 ? 0 : 1e-23 / asd[Math.min(4095, Math.round(4 * hz))]!))).kind,
    ).toBe("whitened");
  });

  it("of white noise at the level of strain is no more than that", () => {
    expect(judgeSpectrum(pulsedStrain("H1"))).toMatchObject({ kind: "white", band: null });
    expect(judgeSpectrum(pulsedStrain("H1"), true).kind).toBe("strain");
  });
});

describe("a break in the samples", () => {
  const place = 20.3 * RATE_HZ - 0.4;
  const secondOfPlace = [{ startGps: START_GPS + 20, endGps: START_GPS + 21 }];

  it.each([1, 3, 16, 31])("is found where %i are zero", (count) => {
    expect(findFlaws({ ...H1, samples: H1.samples.slice().fill(0, place, place + count) }).padded).toEqual(
      secondOfPlace,
    );
  });

  it("is found where one is held", () => {
    const samples = H1.samples.slice().fill(H1.samples[place]!, place, place + 12);
    expect(findFlaws({ ...H1, samples }).padded).toEqual(secondOfPlace);
  });

  it("is not found in samples that are rounded until they repeat", () => {
    const step = 2e-21;
    const samples = H1.samples.subarray(0, 8 * RATE_HZ).map((value) => step * Math.round(value / step));
    expect(samples.filter((value) => value === 0).length).toBeGreaterThan(100);
    expect(findFlaws({ ...H1, samples }).padded).toEqual([]);
  });

  it("is found where two noises are joined, and not where a loud pulse lies", () => {
    const joined = H1.samples.slice();
    joined.set(detectorNoise("H1", { seed: 2 }).samples.subarray(place), place);
    expect(breaksAt(joined, place, place)).toBe(true);
    const { samples } = detectorNoise("H1", { pulse: 1e-19, seconds: 16 });
    for (let at = PULSE_SECONDS * RATE_HZ - 120; at < PULSE_SECONDS * RATE_HZ + 120; at += 8) {
      expect(breaksAt(samples, at, at)).toBe(false);
    }
  });
});

describe("two detectors' noise", () => {
  it("is the same though it is coloured, inverted or delayed", () => {
    expect(
      sharedNoise(
        H1,
        scaled(
          filtered(H1, (hz) => 1 + 50 / hz),
          -0.8,
        ),
      ),
    ).toMatchObject({ lagSeconds: 0 });
    const later = { ...H1, startGps: H1.startGps + 3, samples: H1.samples.subarray(0, 29 * RATE_HZ) };
    expect(sharedNoise(H1, later)).toMatchObject({ lagSeconds: 3 });
  });

  it("is not the same for a very loud signal in both", () => {
    expect(sharedNoise(detectorNoise("H1", { pulse: 1e-19 }), detectorNoise("L1", { pulse: 1e-19 }))).toBeNull();
  });
});
