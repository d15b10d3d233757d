import { describe, expect, it } from "vitest";
import { curveFromTable } from "../../../core/detector/noise-curve.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import { realFft } from "../../../core/signal/fft.ts";
import { drawSpectrum, GaussianNoise } from "../../../core/simulation/gaussian-noise.ts";
import { EVENT_KINDS, type SimulationSettings } from "../../../core/simulation/settings.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { strainSnr } from "../../../core/waveform/snr.ts";

const startGps = 1_187_000_000;

describe("Gaussian noise", () => {
  it("has the spectrum of its curve", () => {
    const [curve, rateHz, size, segments] = [modelCurve("O3", "L1"), 2048, 16_384, 100];
    const noise = new GaussianNoise(3, "L1", curve, rateHz);
    const ratios = new Float64Array(size / 2);
    for (let segment = 0; segment < segments; segment++) {
      const strain = noise.strain(startGps + 7 * segment, 8);
      const spectrum = realFft(
        Float32Array.from(strain, (value, i) => 1e21 * value * Math.sin((Math.PI * i) / size) ** 2),
      );
      for (let bin = 1; bin < size / 2; bin++) {
        const psd = (2 * (spectrum[2 * bin]! ** 2 + spectrum[2 * bin + 1]! ** 2)) / (0.375 * size * rateHz);
        ratios[bin]! += psd / (1e21 * curve(bin / 8)) ** 2 / segments;
      }
    }
    for (const lowHz of [20, 40, 80, 160, 320, 510]) {
      const mean = ratios.subarray(8 * lowHz, 16 * lowHz).reduce((sum, ratio) => sum + ratio) / (8 * lowHz);
      expect(Math.abs(mean - 1)).toBeLessThan(0.04);
    }
  });

  it("draws the very normal numbers of its random stream", () => {
    const amplitudes = Float32Array.from({ length: 8192 }, (_, bin) => 1 + bin / 100);
    const random = new Random(5);
    const expected = Float32Array.from({ length: 2 * amplitudes.length }, (_, i) =>
      i < 2 ? 0 : amplitudes[i >> 1]! * random.normal(),
    );
    expect(withScratch(() => drawSpectrum(amplitudes, new Random(5)).slice())).toEqual(expected);
  });

  it("takes a user's curve in any order, and refuses one that cannot be right", () => {
    expect(curveFromTable({ hz: [1000, 0, 10], asd: [1e-24, 0, 1e-22] })(100) / 1e-23).toBeCloseTo(1, 9);
    expect(() => curveFromTable({ hz: [10, 1000], asd: [1e-46, 1e-46] })).toThrow(/square root/);
    expect(() => curveFromTable({ hz: [50, 1000], asd: [1e-23, 1e-23] })).toThrow(/must cover 20 to 800/);
    expect(() => curveFromTable({ hz: [10, 1000], asd: [1e-23, Number.NaN] })).toThrow(/NaN at 1000 Hz/);
  });
});

describe("a simulation", () => {
  it("gives the same samples however it is cut", () => {
    const perHour = Object.fromEntries(EVENT_KINDS.map((kind) => [kind, 200]));
    const settings = { startGps, seconds: 80, rateHz: 1024, perHour };
    const whole = new Simulation(settings).strain("H1", startGps, 80);
    const pieces = new Simulation(settings);
    for (let from = 72.25; from > 0; from -= 7.5) {
      const piece = pieces.strain("H1", startGps + from, 7.5);
      expect(piece.every((value, i) => Math.abs(value - whole[from * 1024 + i]!) < 1e-26)).toBe(true);
    }
    expect(new Simulation({ ...settings, seed: 2 }).strain("H1", startGps, 1)[0]).not.toBe(whole[0]);
  });

  it.each(EVENT_KINDS)("holds a %s of the SNR that its truth lists", (kind) => {
    for (const rateHz of [1024, 4096]) {
      const quiet = { startGps, seconds: 20, rateHz, perHour: {}, drift: 0.2 };
      const simulation = new Simulation({
        ...quiet,
        events: [{ kind, gps: startGps + 10.3, snr: 20, detector: "L1" }],
      });
      const [event] = simulation.truth();
      const noise = new Simulation(quiet).strain("L1", startGps, 20);
      const alone = simulation.strain("L1", startGps, 20).map((value, i) => value - noise[i]!);
      expect(event!.networkSnr).toBeCloseTo(20, 6);
      expect(strainSnr(alone, rateHz, simulation.noiseAt("L1", event!.gps)) / event!.snrs.L1!).toBeCloseTo(1, 2);
    }
  });

  it("does not take the name that an earlier simulator gave to the same settings", () => {
    expect(new Simulation().id).toMatch(/^seed1-[0-9a-f]{8}$/);
    expect(new Simulation().id).not.toBe("seed1-86d0289e");
  });

  it("has glitches at the rate asked for", () => {
    const blips = new Simulation({ seconds: 36_000, perHour: { blip: 30 } }).truth();
    expect(Math.abs(blips.length - 900)).toBeLessThan(3 * 30);
  });

  it.each<[Partial<SimulationSettings>, RegExp]>([
    [{ seconds: 0.5 }, /length in seconds/],
    [{ rateHz: 4097 }, /such as 4096/],
    [{ detectors: [] }, /detectors/],
    [{ perHour: { blip: -1 } }, /blip rate/],
    [{ events: [{ kind: "blip", gps: startGps + 5 }] }, /blip detector/],
    [{ events: [{ kind: "flyby", gps: 5 }] }, /flyby time/],
  ])("refuses bad settings (%#)", (settings, message) => {
    expect(() => new Simulation(settings)).toThrow(message);
  });
});
