import { describe, expect, it } from "vitest";
import { allocate, withScratch } from "../../../core/kernels/kernels.ts";
import { condition, frameFor, whitenedSpans } from "../../../core/search/conditioning.ts";
import { bandPassGain, logSpacedHz } from "../../../core/signal/band.ts";
import { inverseRealFft } from "../../../core/signal/fft.ts";
import { findFlaws } from "../../../core/signal/flaws.ts";
import { ROWS_HZ, rowEnergy } from "../../../core/signal/q-rows.ts";
import { rescale } from "../../../core/signal/rescale.ts";
import { spectrogram } from "../../../core/signal/spectrogram.ts";
import { type Strain, spanOf } from "../../../core/signal/strain.ts";
import { medianWelch } from "../../../core/signal/welch.ts";
import { whiten } from "../../../core/signal/whitening.ts";
import { readStrain } from "../../../main/formats/read-strain.ts";
import { describeFiles } from "../../../main/formats/strain-files.ts";
import { pulsedStrain, START_GPS } from "../../support/pulses.ts";
import { describeShared, referenceTable, sharedPath } from "../../support/shared.ts";
import { whitenInDoubles } from "./whitening-twin.ts";

const span = (from: number, to: number) => ({ startGps: START_GPS + from, endGps: START_GPS + to });
const rms = (values: Float32Array | Float64Array) =>
  Math.sqrt([...values].reduce((sum, x) => sum + x * x, 0) / values.length);

async function realStrain(event: string, detector: string): Promise<Strain> {
  const { files } = await describeFiles([sharedPath("data/strain", event)]);
  const file = files.find((candidate) => candidate.detector === detector)!;
  return (await readStrain([file], file)).strain;
}

const whitened = (strain: Strain, within = spanOf(strain)) =>
  withScratch(() => whitenedSpans(condition(strain, frameFor(spanOf(strain), strain.rateHz)), [within])[0]!);

describeShared("conditioning of real strain", () => {
  it("gives PyCBC's median Welch spectrum to 1%", async () => {
    const strain = await realStrain("GW170814", "H1");
    const { asd, stepHz } = withScratch(() => medianWelch(rescale(strain), 2048));
    const errors = referenceTable("psd-GW170814-H1.csv").map(({ hz, psd }) =>
      Math.abs(asd[Number(hz) / stepHz]! ** 2 / Number(psd) - 1),
    );
    expect(errors.length).toBeGreaterThan(300);
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });

  it.each([
    ["GW170814", "H1"],
    ["GW170814", "V1"],
    ["GW170817", "L1"],
    ["GW170818", "L1"],
    ["GW150914", "L1"],
  ])("loses under a thousandth of the noise's amplitude to single precision: %s %s", async (event, detector) => {
    const strain = await realStrain(event, detector);
    const single = withScratch(() => {
      const scaled = rescale(strain);
      const frame = { originGps: strain.startGps, seconds: 32, highHz: 800 };
      return inverseRealFft(whiten(scaled, medianWelch(scaled, 1024), frame));
    });
    const errors = whitenInDoubles(strain, bandPassGain(32, 800)).map((value, i) => value - single[i]!);
    expect(rms(errors.subarray(3 * 2048, -3 * 2048))).toBeLessThan(0.001);
  });

  it("keeps unit variance away from GW170817's glitch", async () => {
    const strain = await realStrain("GW170817", "L1");
    for (const startGps of [1187008870, 1187008886]) {
      const level = rms(whitened(strain, { startGps, endGps: startGps + 8 }).samples);
      expect(Math.abs(level - 1)).toBeLessThan(0.1);
    }
    expect(rms(whitened(strain, { startGps: 1187008881, endGps: 1187008882 }).samples)).toBeGreaterThan(5);
  });
});

it("whitens alike whatever the strain's unit or offset", () => {
  const strain = pulsedStrain("H1");
  const wanted = whitened(strain).samples;
  for (const change of [(x: number) => 1e30 * x, (x: number) => 1e-9 * x, (x: number) => x + 1e-14]) {
    const { samples } = whitened({ ...strain, samples: strain.samples.map(change) });
    expect(rms(samples.map((value, i) => value - wanted[i]!))).toBeLessThan(1e-3);
  }
});

it("interpolates the low rows to within 1% of a transform at every column", () => {
  withScratch(() => {
    const { spectrum, energy, frame } = condition(pulsedStrain("H1"), frameFor(span(0, 32), 2048));
    ROWS_HZ.forEach((hz, row) => {
      const full = allocate(frame.columns);
      rowEnergy(spectrum, hz, 8, full);
      const exact = full.subarray(2000, 19_000).map((value) => value / energy.medians[row]!);
      const errors = exact.map((value, i) => value - energy.values[row * frame.columns + 2000 + i]!);
      expect(rms(errors) / rms(exact)).toBeLessThan(0.01);
      expect(Math.abs(exact.sort()[exact.length / 2]! - 1)).toBeLessThan(0.08);
    });
  });
});

describe("a spectrogram", () => {
  it.each([32, 64, 128, 256])("shows a very loud burst at %i Hz and its time, with no negative energy", (pulseHz) => {
    const strain = whitened(pulsedStrain("H1", { pulses: [16], pulseHz, pulseSnr: 500 }));
    const image = spectrogram(strain, { span: span(15.5, 16.5), columns: 201, rows: 200 });
    const peak = image.indexOf(image.reduce((a, b) => Math.max(a, b)));
    expect(peak % 201).toBe(100);
    expect(Math.abs(logSpacedHz(200)[Math.floor(peak / 201)]! / pulseHz - 1)).toBeLessThan(0.03);
    expect(image.every((energy) => energy >= 0)).toBe(true);
  });

  it("marks the part of a view that runs past the data", () => {
    const image = spectrogram(whitened(pulsedStrain("H1")), { span: span(28.5, 30.5), columns: 4, rows: 2 });
    expect([...image.subarray(0, 4)].map(Number.isNaN)).toEqual([false, false, true, true]);
  });
});

it("finds a single bad sample and a short gate, by the second", () => {
  const fills: [number, number, number][] = [
    [0, 1 / 2048, Number.NaN],
    [5.5, 7.25, -Infinity],
    [10.99, 11.01, 0],
    [20, 20 + 2 / 2048, 0],
    [25, 25 + 1 / 2048, 1e200],
    [32 - 1 / 2048, 32, Infinity],
  ];
  expect(findFlaws(pulsedStrain("H1", { fills }))).toEqual({
    notFinite: [span(0, 1), span(5, 8), span(25, 26), span(31, 32)],
    flat: [span(10, 12)],
    padded: [],
  });
});
