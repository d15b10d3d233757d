import { describe, expect, it } from "vitest";
import { antennaResponse, LIGHT_METRES_PER_SECOND, type Site } from "../../../core/detector/antenna.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { gmstRadians } from "../../../core/time/sidereal.ts";
import type { Waveform } from "../../../core/waveform/model.ts";
import { solveWaveform } from "../../../core/waveform/pn/waveform.ts";
import { addWaveform } from "../../../core/waveform/projection.ts";
import { optimalSnrs, strainSnr, waveformSpectra } from "../../../core/waveform/snr.ts";
import { PAPER_EXAMPLE, PAPER_EXAMPLE_PLACE as place, xiFromMaxSpeed } from "../../../core/waveform/source.ts";
import { modelCurves, publishedCurves } from "../../support/noise-curves.ts";
import { referenceJson, referenceRows } from "../../support/reference.ts";
import { describeShared } from "../../support/shared.ts";

const example = solveWaveform(PAPER_EXAMPLE);
const light = solveWaveform({ ...PAPER_EXAMPLE, m1: 0.4, m2: 0.3, e0: 1.5, xi0: xiFromMaxSpeed(0.39, 1.5) });
const noise = modelCurve("O2", "L1");
const record = (waveform: Waveform, rateHz: number, startGps = place.gps - 3) =>
  addWaveform(new Float64Array(6 * rateHz), { startGps, rateHz }, waveform, "L1", place);

/** By direct summation, with time counted from `firstSeconds`. */
function fourier(samples: Float64Array, rateHz: number, firstSeconds: number, hz: number): [number, number] {
  const phase = (i: number) => -2 * Math.PI * hz * (firstSeconds + i / rateHz);
  const part = (wave: typeof Math.cos) => samples.reduce((sum, value, i) => sum + value * wave(phase(i)), 0) / rateHz;
  return [part(Math.cos), part(Math.sin)];
}

function expectExampleSnrs(curves: ReturnType<typeof modelCurves>): void {
  const { snrs } = optimalSnrs(waveformSpectra(example), place, curves);
  const ratios = [snrs.L1! / 18.26, snrs.H1! / 11.91, snrs.V1! / 4.93];
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
}

describe("the detectors' response", () => {
  it("matches LAL's antenna patterns and delays", () => {
    const rows = referenceRows("response.csv");
    expect(new Set(rows.map((row) => row.detector)).size).toBe(4);
    for (const row of rows) {
      const at = { gps: Number(row.gps), ra: Number(row.ra), dec: Number(row.dec), psi: Number(row.psi) };
      const ours = antennaResponse(row.detector as Site, at);
      expect(Math.abs(ours.fPlus - Number(row.fPlus))).toBeLessThan(1e-5);
      expect(Math.abs(ours.fCross - Number(row.fCross))).toBeLessThan(1e-5);
      expect(Math.abs(ours.delaySeconds - Number(row.delaySeconds))).toBeLessThan(1e-7);
    }
  });

  it("hears a wave from overhead early by the site's radius, and as its tensor says", () => {
    const sites = referenceJson<Record<Site, { positionMetres: number[]; tensor: number[][] }>>("detectors.json");
    for (const [site, { positionMetres, tensor }] of Object.entries(sites)) {
      const [x = 0, y = 0, z = 0] = positionMetres;
      const longitude = Math.atan2(y, x);
      const overhead = { ra: longitude + gmstRadians(place.gps), dec: Math.atan2(z, Math.hypot(x, y)) };
      const { fPlus, delaySeconds } = antennaResponse(site as Site, { gps: place.gps, ...overhead, psi: 0 });
      const east = [-Math.sin(longitude), Math.cos(longitude), 0];
      const north = [
        -Math.sin(overhead.dec) * Math.cos(longitude),
        -Math.sin(overhead.dec) * Math.sin(longitude),
        Math.cos(overhead.dec),
      ];
      const along = (axis: number[]) =>
        tensor.flatMap((row, i) => row.map((part, j) => part * axis[i]! * axis[j]!)).reduce((a, b) => a + b);
      expect(fPlus).toBeCloseTo(along(east) - along(north), 7);
      expect(delaySeconds).toBeCloseTo(-Math.hypot(x, y, z) / LIGHT_METRES_PER_SECOND, 10);
    }
  });

  it("gives the worked example's SNRs on the noise models", () => expectExampleSnrs(modelCurves("O2")));
});

describeShared("the worked example", () => {
  it("has its SNRs on the published curves", () => expectExampleSnrs(publishedCurves("O2")));
});

describe("a fly-by in a detector", () => {
  it.each([1024, 2000, 4096, 16384])("has the true spectrum and delay at %d Hz, however fast it is", (rateHz) => {
    const { fPlus, fCross, delaySeconds } = antennaResponse("L1", place);
    const fineHz = 2 ** 19;
    const fine = light.plus.addTo(new Float64Array(fineHz / 2), -0.25, 1 / fineHz, fPlus);
    light.cross.addTo(fine, -0.25, 1 / fineHz, fCross);
    const windowed = fine.map((value, i) => value * Math.exp(-(((i / fineHz - 0.25) / 0.15) ** 8)));
    const startGps = place.gps - 3 + 2 ** -15;
    for (const hz of [150, 440]) {
      const [re, im] = fourier(windowed, fineHz, delaySeconds - 0.25, hz);
      const ours = fourier(record(light, rateHz, startGps), rateHz, startGps - place.gps, hz);
      expect(Math.hypot(ours[0] - re, ours[1] - im) / Math.hypot(re, im)).toBeLessThan(1e-3);
    }
  });

  it("carries the SNR that is quoted for it", () => {
    for (const waveform of [example, light]) {
      const quoted = optimalSnrs(waveformSpectra(waveform), place, { L1: noise }).networkSnr;
      expect(strainSnr(record(waveform, 4096), 4096, noise) / quoted).toBeCloseTo(1, 2);
    }
  });

  it("makes no blip at its ends", () => {
    const strain = record(example, 4096);
    const ends = strain.map((value, i) => value * -Math.expm1(-(((i / 4096 - 3) / 1.2) ** 8)));
    expect(strainSnr(ends, 4096, noise) / strainSnr(strain, 4096, noise)).toBeLessThan(1e-4);
  });
});
