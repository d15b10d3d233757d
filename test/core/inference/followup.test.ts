import { describe, expect, it } from "vitest";
import { DETECTORS, type Detector, mapDetectors } from "../../../core/detector/network.ts";
import { curveFromFit, spectrumOf } from "../../../core/detector/noise-curve.ts";
import { NOISE_FITS } from "../../../core/detector/noise-fits.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { followUp } from "../../../core/inference/followup.ts";
import { meaningOf } from "../../../core/inference/meaning.ts";
import { testMerger } from "../../../core/inference/merger-test.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { decodeFloats } from "../../../core/numerics/float-codec.ts";
import { Random } from "../../../core/numerics/random.ts";
import { bandPassGain, HIGH_HZ } from "../../../core/signal/band.ts";
import { inverseRealFft } from "../../../core/signal/fft.ts";
import { rescale } from "../../../core/signal/rescale.ts";
import { whiten } from "../../../core/signal/whitening.ts";
import { GaussianNoise } from "../../../core/simulation/gaussian-noise.ts";
import { addGlitch, drawGlitch } from "../../../core/simulation/glitch.ts";
import { addInjection, atDistance, physicalSpectra } from "../../../core/simulation/injection.ts";
import { WAVEFORM_MODELS, WAVEFORM_NAMES, type WaveformName } from "../../../core/waveform/models.ts";
import { addWaveform } from "../../../core/waveform/projection.ts";
import { optimalSnrs } from "../../../core/waveform/snr.ts";
import { PAPER_EXAMPLE, PAPER_EXAMPLE_PLACE, xiFromMaxSpeed } from "../../../core/waveform/source.ts";
import { modelCurves } from "../../support/noise-curves.ts";
import { type Scene, simulatedEvidence } from "../../support/simulated-evidence.ts";
import { bruteForce, SECONDS } from "./brute-force.ts";

const { gps } = PAPER_EXAMPLE_PLACE;
const RATE_HZ = 2048;

function flyBy(networkSnr: number, waveform: WaveformName = "pn") {
  const [chi1, chi2] = WAVEFORM_MODELS[waveform].hasSpin ? [0.3, 0.5] : [0, 0];
  const source = { ...PAPER_EXAMPLE, waveform, chi1, chi2, xi0: xiFromMaxSpeed(0.37, PAPER_EXAMPLE.e0) };
  const place = { ...PAPER_EXAMPLE_PLACE, gps: gps + 0.04 };
  const drawn = { source, place, ...optimalSnrs(physicalSpectra(source)!, place, modelCurves("O2")), weight: null };
  return atDistance(drawn, (source.distanceMpc * drawn.networkSnr) / networkSnr);
}

/** Without its lines: a whitening filter of 4 s blurs them, and so weighs slightly other data than an exact sum. */
const smoothCurve = (detector: Detector) => curveFromFit({ ...NOISE_FITS[`O2 ${detector}`]!, lines: [] });

/** Whitened by the noise's true curve, so that a sum over that curve must give the same evidence. */
function knownNoise(detector: Detector, samples: Float64Array, startGps: number) {
  const noise = spectrumOf(smoothCurve(detector));
  const seconds = samples.length / RATE_HZ;
  const frame = { originGps: startGps, seconds, highHz: HIGH_HZ };
  const white = withScratch(() =>
    inverseRealFft(whiten(rescale({ startGps, rateHz: RATE_HZ, samples }), noise, frame)),
  );
  const rowNoise = new Array(30).fill(RATE_HZ / 2 / bandPassGain(seconds, HIGH_HZ).noiseBandwidthHz);
  const first = (seconds / 2 - 3) * RATE_HZ;
  return { startGps: startGps + first / RATE_HZ, samples: white.slice(first, first + 6 * RATE_HZ), rowNoise, noise };
}

const power = (values: Float32Array) => values.reduce((sum, value) => sum + value * value, 0);

describe("a follow-up", { timeout: 600_000 }, () => {
  it("gives a quiet fly-by the Bayes factors of a brute-force sum", () => {
    const grid = { startGps: gps - 8, rateHz: RATE_HZ };
    const strains = mapDetectors(DETECTORS, (detector) => {
      const noise = new GaussianNoise(1, detector, smoothCurve(detector), RATE_HZ).strain(grid.startGps, 16);
      return addInjection(noise, grid, flyBy(6), detector);
    });
    const evidence = mapDetectors(DETECTORS, (detector) => knownNoise(detector, strains[detector]!, grid.startGps));
    const followup = followUp({ evidence, gps, seed: 1 });
    const middle = (samples: Float64Array) =>
      samples.subarray((8 - SECONDS / 2) * RATE_HZ, (8 + SECONDS / 2) * RATE_HZ);
    const stretches = DETECTORS.map((detector) => ({
      detector,
      curve: smoothCurve(detector),
      samples: middle(strains[detector]!),
    }));
    const sums = bruteForce(new Random(1), stretches, gps, 700);
    const network = { ln: followup.lnBayesNoise, error: followup.lnBayesNoiseError };
    const sampled = [network, ...DETECTORS.map((detector) => followup.lnBayesAlone[detector]!)];
    expect(network.ln).toBeGreaterThan(2);
    sums.forEach((sum, i) => {
      const error = Math.hypot(sum.error, sampled[i]!.error);
      expect(error).toBeLessThan(0.2);
      expect(Math.abs(sampled[i]!.ln - sum.ln)).toBeLessThan(3 * error);
    });
    const quick = testMerger(evidence, gps)!;
    expect(Math.abs(quick.lnBayesGlitch - followup.lnBayesGlitch)).toBeLessThan(1);
    expect(Math.abs(quick.lnBayesMerger - followup.lnBayesMerger!)).toBeLessThan(1);
    const lnGlitches = sums.slice(1).reduce((total, { ln }) => total + Math.log((1 + Math.exp(ln)) / 2), 0);
    expect(Math.abs(followup.lnBayesGlitch - (sums[0]!.ln - lnGlitches))).toBeLessThan(0.5);
  });

  it.each(WAVEFORM_NAMES)("recovers a loud %s fly-by, with samples that make the waveform shown", (name) => {
    const injection = flyBy(30, name);
    const scene: Scene = { detectors: DETECTORS, gps, seed: 2, isNoiseless: true };
    const evidence = simulatedEvidence({
      ...scene,
      add: (samples, grid, site) => addInjection(samples, grid, injection, site),
    });
    const followup = followUp({ evidence, gps, seed: 1, waveform: name });
    const { best, marginals, waveforms } = followup;
    expect(followup.effectiveSamples).toBeGreaterThan(200);
    const standing = { isKnownMerger: false, pValue: 0.001, farIsBound: true };
    expect(meaningOf(followup, standing)).toEqual({
      kind: "fly-by",
      meaning: expect.stringMatching(/p < 0.001/),
      warnings: [],
    });
    // However large its factors, its p alone says whether it is noise.
    expect(meaningOf(followup, { ...standing, pValue: 0.9, farIsBound: false })).toMatchObject({
      kind: "noise",
      meaning: expect.not.stringMatching(/fly-by/),
    });
    expect(meaningOf(followup, { ...standing, pValue: 0.9 }).kind).toBe("undecided");
    expect(meaningOf(followup).kind).toBe("undecided");
    expect(followup.lnBayesMerger).toBeGreaterThan(10);
    expect(followup.lnBayesGlitch).toBeGreaterThan(5);
    expect(followup.networkSnr / 30).toBeCloseTo(1, 1);
    for (const [parameter, truth] of [
      ["totalMass", 35],
      ["distanceMpc", injection.source.distanceMpc],
    ] as const) {
      expect(marginals[parameter].low).toBeLessThan(truth);
      expect(marginals[parameter].high).toBeGreaterThan(truth);
    }

    const waveform = WAVEFORM_MODELS[name].solve(best, best.firstSeconds, -best.firstSeconds);
    const remade = simulatedEvidence({
      ...scene,
      add: (samples, grid, site) => addWaveform(samples, grid, waveform, site, best),
    });
    for (const detector of DETECTORS) {
      const shown = decodeFloats(waveforms[detector]!.best);
      const { startGps, samples } = remade[detector]!;
      const first = Math.round((waveforms[detector]!.startGps - startGps) * RATE_HZ);
      expect(power(shown.map((value, i) => value - samples[first + i]!)) / power(shown)).toBeLessThan(0.001);
    }
    const [strain, fit] = [decodeFloats(waveforms.L1!.strain), decodeFloats(waveforms.L1!.best)];
    expect(power(strain.map((value, i) => value - fit[i]!)) / power(strain)).toBeLessThan(0.01);
  });

  it("prefers glitches where a blip meets a tomte, and says when its samples are few", () => {
    const random = new Random(3);
    const glitches = {
      H1: { ...drawGlitch(random, "blip", gps, 14), fitted: { class: "Blip", f0Hz: 150, gamma: 0.55, phase: 0 } },
      L1: {
        ...drawGlitch(random, "tomte", gps + 0.004, 12),
        fitted: { class: "Tomte", f0Hz: 15, gamma: 2.2, phase: Math.PI },
      },
    } as const;
    const evidence = simulatedEvidence({
      ...{ detectors: ["H1", "L1"], gps, seed: 3 },
      add: (samples, grid, site) => addGlitch(samples, grid, glitches[site as "H1" | "L1"], modelCurve("O2", site)),
    });
    const followup = followUp({ evidence, gps, seed: 1, mostOrbits: 150 });
    expect(followup.lnBayesGlitch).toBeLessThan(-5);
    const { kind, warnings } = meaningOf(followup, { isKnownMerger: false, pValue: 0.001, farIsBound: false });
    expect(kind).toBe("glitch");
    expect(warnings.at(-1)).toMatch(/effective sample size is \d+, short of 200: sampling failed/);
  });

  it("refuses one detector, and strain that ends at the trigger", () => {
    const evidence = simulatedEvidence({ detectors: ["H1", "L1"], gps, seed: 4, seconds: 24 });
    expect(() => followUp({ evidence: { H1: evidence.H1 }, gps, seed: 1 })).toThrow(/two detectors/);
    expect(() => followUp({ evidence, gps: gps + 2.9, seed: 1 })).toThrow(/H1 lacks it/);
  });
});
