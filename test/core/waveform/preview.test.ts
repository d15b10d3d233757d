import { expect, it } from "vitest";
import { antennaResponse } from "../../../core/detector/antenna.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { polarisations, solveWaveform } from "../../../core/waveform/pn/waveform.ts";
import { antennaPattern, signalAmplitude, strainTrace, whitenedPreview } from "../../../core/waveform/preview.ts";
import { waveformSpectra } from "../../../core/waveform/snr.ts";
import { PAPER_EXAMPLE, PAPER_EXAMPLE_PLACE } from "../../../core/waveform/source.ts";

/** Of the paper's example in H1, by a separate Python code. */
const SNR = 11.91;
const waveform = solveWaveform(PAPER_EXAMPLE);
const response = antennaResponse("H1", PAPER_EXAMPLE_PLACE);
const curve = modelCurve("O2", "H1");

it("draws a spectrum whose area over the noise is the SNR squared", () => {
  const hz = Array.from({ length: 781 }, (_, i) => 20 + i);
  const points = signalAmplitude(waveformSpectra(waveform), response, hz);
  const square = points.reduce((sum, [at, level]) => sum + (level / curve(at)) ** 2 / at, 0);
  expect(Math.abs(Math.sqrt(square) / SNR - 1)).toBeLessThan(0.02);
});

it("whitens the signal to its SNR in noise of unit variance", () => {
  const { samples } = whitenedPreview(waveform, response, curve);
  expect(Math.abs(Math.sqrt(samples.reduce((sum, value) => sum + value ** 2, 0)) / SNR - 1)).toBeLessThan(0.02);
});

it("traces the peak of a detector's strain at its delay", () => {
  const { plus, cross } = polarisations(PAPER_EXAMPLE, -2, 4096, 16_384);
  const strain = Array.from(plus, (value, i) => response.fPlus * value + response.fCross * cross[i]!);
  const peak = Math.max(...strain);
  const [seconds, traced] = strainTrace(waveform, response, 1).reduce((a, b) => (b[1] > a[1] ? b : a));
  expect(traced / peak).toBeCloseTo(1, 2);
  expect(seconds).toBeCloseTo(-2 + strain.indexOf(peak) / 4096 + response.delaySeconds, 3);
});

it("gives a detector's pattern its mean square of 2/5 over the sky", () => {
  const [columns, rows] = [96, 48];
  const pattern = antennaPattern(["K1"], PAPER_EXAMPLE_PLACE.gps, columns, rows);
  const share = (i: number) =>
    (Math.PI / 2 / pattern.length) * Math.sin((Math.PI * (Math.floor(i / columns) + 0.5)) / rows);
  expect(pattern.reduce((sum, value, i) => sum + share(i) * value ** 2, 0)).toBeCloseTo(0.4, 2);
});
