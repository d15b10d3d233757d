import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { Detector } from "../../../core/detector/network.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { Random } from "../../../core/numerics/random.ts";
import { realFft } from "../../../core/signal/fft.ts";
import { addGlitch, drawGlitch } from "../../../core/simulation/glitch.ts";
import { drawFittedGlitch, type FittedClass } from "../../../core/simulation/glitch-distribution.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

describe("a short glitch", () => {
  it("has the strain spectrum and the phase that its truth lists", () => {
    const [startGps, rateHz] = [1_187_000_000, 1024];
    const fitted = { class: "Blip", f0Hz: 60, gamma: 0.8, phase: 1 } as const;
    const glitch = { ...drawGlitch(new Random(1), "blip", startGps + 4, 20), fitted };
    const strain = addGlitch(new Float64Array(8 * rateHz), { startGps, rateHz }, glitch, modelCurve("O3", "L1"));
    const spectrum = realFft(Float32Array.from(strain, (value) => 1e21 * value));
    // At whole hertz, the delay of 4 s is whole turns.
    const at = (hz: number) => [spectrum[16 * hz + 1]!, spectrum[16 * hz]!] as const;
    for (const hz of [25, 60, 300]) {
      expect(Math.atan2(...at(hz))).toBeCloseTo(1, 3);
      expect(Math.hypot(...at(hz)) / Math.hypot(...at(60))).toBeCloseTo(Math.exp(-0.4 * Math.log(hz / 60) ** 2), 3);
    }
  });

  it("takes its own detector's phases: near π for L1's tomtes, near ±π/2 for V1's blips", () => {
    const events = new Simulation({ seconds: 3600, perHour: { blip: 200, tomte: 200 } }).truth();
    const meanOf = (kind: string, detector: Detector, of: (phase: number) => number) => {
      const phases = events.flatMap((event) =>
        event.kind === kind && event.snrs[detector] && "pulses" in event.parameters
          ? [event.parameters.fitted!.phase]
          : [],
      );
      return phases.reduce((sum, phase) => sum + of(phase), 0) / phases.length;
    };
    expect(meanOf("tomte", "L1", Math.cos)).toBeLessThan(-0.6);
    expect(meanOf("blip", "V1", (phase) => Math.cos(2 * phase))).toBeLessThan(-0.4);
  });
});

describeShared("the glitch distributions", () => {
  type Fit = { snr: number; f0Hz: number; gamma: number; phase: number };

  /** The mean ln f of the whitened power: what a search sees of f₀ and γ together. */
  function centralLogHz({ f0Hz, gamma }: Fit, detector: Detector): number {
    let [power, moment] = [0, 0];
    for (let hz = 20; hz < 800; hz *= 1.13) {
      const own = (hz * Math.exp(-gamma * Math.log(hz / f0Hz) ** 2)) / modelCurve("O3", detector)(hz) ** 2;
      [power, moment] = [power + own, moment + own * Math.log(hz)];
    }
    return moment / power;
  }

  /** Kolmogorov and Smirnov's. */
  function distance(real: number[], drawn: number[]): number {
    const below = (values: number[], at: number) => values.filter((value) => value <= at).length / values.length;
    return Math.max(...real.map((at) => Math.abs(below(real, at) - below(drawn, at))));
  }

  it("give draws that a Kolmogorov–Smirnov test cannot tell from the real glitches", () => {
    const groups = new Map<string, Fit[]>();
    for (const line of readFileSync(sharedPath("data/glitches/fits.csv"), "utf8").trim().split("\n").slice(1)) {
      const cells = line.split(",");
      const [snr, f0Hz, gamma, phase] = cells.slice(2).map(Number) as [number, number, number, number];
      const name = cells.slice(0, 2).join();
      if (snr >= 5) groups.set(name, [...(groups.get(name) ?? []), { snr, f0Hz, gamma, phase }]);
    }
    expect(groups.size).toBe(11);
    for (const [name, real] of groups) {
      const [detector, glitchClass] = name.split(",") as [Detector, FittedClass];
      const random = new Random(1, name);
      const drawn = Array.from({ length: 1000 }, () => drawFittedGlitch(random, detector, glitchClass));
      const measures: Record<string, (fit: Fit) => number> = {
        snr: (fit) => fit.snr,
        gamma: (fit) => fit.gamma,
        frequency: (fit) => centralLogHz(fit, detector),
        phase: (fit) => (fit.phase + 2 * Math.PI) % (2 * Math.PI),
      };
      const fits = drawn.map(({ shape, snr }) => ({ ...shape, snr }));
      const onePercentLevel = 1.63 * Math.sqrt(1 / real.length + 1 / fits.length);
      for (const [what, of] of Object.entries(measures))
        expect(distance(real.map(of), fits.map(of)), `${name} ${what}`).toBeLessThan(onePercentLevel);
    }
  });
});
