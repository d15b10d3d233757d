import { describe, expect, it } from "vitest";
import { antennaResponse } from "../../../core/detector/antenna.ts";
import { DETECTORS } from "../../../core/detector/network.ts";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { type KindFacts, kindOf } from "../../../core/inference/kind.ts";
import { fitMerger } from "../../../core/inference/merger-fit.ts";
import { testMerger } from "../../../core/inference/merger-test.ts";
import { Random } from "../../../core/numerics/random.ts";
import { addChirp, drawChirp } from "../../../core/simulation/chirp.ts";
import { addGlitch, drawGlitch } from "../../../core/simulation/glitch.ts";
import { addInjection, atDistance, drawInjection } from "../../../core/simulation/injection.ts";
import { PAPER_POPULATION, withWaveform } from "../../../core/simulation/population.ts";
import { WAVEFORM_NAMES } from "../../../core/waveform/models.ts";
import { modelCurves } from "../../support/noise-curves.ts";
import { type Scene, simulatedEvidence } from "../../support/simulated-evidence.ts";

const gps = 1_187_000_000.25;
const noises = modelCurves("O2");
const evidenceWith = (add: Scene["add"], more: Partial<Scene> = {}) =>
  simulatedEvidence({ detectors: DETECTORS, gps, seed: 1, seconds: 48, add, ...more });
const power = (values: Float32Array) => values.reduce((sum, value) => sum + value * value, 0);

describe("the merger test", { timeout: 120_000 }, () => {
  it.each([30, 100, 250])("takes a merger of %i M☉ for one", (mass) => {
    // The lighter it is, the earlier in its inspiral a trigger can fall.
    const chirp = drawChirp(new Random(mass), gps + 6 / mass, noises, 14, [mass, mass]);
    const result = testMerger(
      evidenceWith((samples, grid, site) => addChirp(samples, grid, chirp, site)),
      gps,
    )!;
    expect(result.lnBayesMerger).toBeLessThan(-2);
    expect(result.mergerSnr).toBeGreaterThan(result.flyBySnr);
    expect(Math.abs(Math.log((result.merger.m1 + result.merger.m2) / mass))).toBeLessThan(0.4);
  });

  it.each(WAVEFORM_NAMES.flatMap((name) => [12, 150].map((snr) => [name, snr] as const)))(
    "keeps a %s fly-by of SNR %i",
    (name, snr) => {
      const drawn = drawInjection(new Random(snr), withWaveform(PAPER_POPULATION, name), gps - 0.03, noises);
      const injection = atDistance(drawn, (drawn.source.distanceMpc * drawn.networkSnr) / snr);
      const result = testMerger(
        evidenceWith((samples, grid, site) => addInjection(samples, grid, injection, site)),
        gps,
      )!;
      expect(result.lnBayesMerger).toBeGreaterThan(2);
      expect(result.lnBayesGlitch).toBeGreaterThan(0);
    },
  );

  it("prefers unrelated glitches where light could not join two bursts", () => {
    const glitch = drawGlitch(new Random(1), "blip", gps, 12);
    const evidence = evidenceWith(
      (samples, grid, site) =>
        addGlitch(
          samples,
          { ...grid, startGps: grid.startGps + (site === "H1" ? 0.06 : 0) },
          glitch,
          modelCurve("O2", site),
        ),
      { detectors: ["H1", "L1"] },
    );
    expect(testMerger(evidence, gps)!.lnBayesGlitch).toBeLessThan(-10);
  });

  it("never takes a burst in one detector for a coherent one, at the window's edges either", () => {
    const glitch = drawGlitch(new Random(2), "blip", gps, 30);
    const evidence = evidenceWith(
      (samples, grid, site) => site === "L1" && addGlitch(samples, grid, glitch, modelCurve("O2", site)),
    );
    for (const seconds of [0, 0.155, 0.168, 0.175, -0.255, -0.268]) {
      expect(testMerger(evidence, gps + seconds)!.lnBayesGlitch).toBeLessThan(3);
    }
  });

  it("copes with the end of the strain, and gives null for what it cannot weigh", () => {
    const evidence = evidenceWith(undefined, { detectors: ["H1", "L1"], rateHz: 1024 });
    expect(Math.abs(testMerger(evidence, gps + 2.9)!.lnBayesMerger)).toBeLessThan(5);
    expect(testMerger({}, gps)).toBeNull();
    evidence.L1!.samples[6000] = Number.NaN;
    expect(testMerger(evidence, gps)).toBeNull();
    expect(fitMerger(evidence, gps)).toBeNull();
  });

  it("fits a merger with the very wave that was added", () => {
    const chirp = drawChirp(new Random(5), gps + 0.05, noises, 20, [90, 90]);
    const evidence = evidenceWith((samples, grid, site) => addChirp(samples, grid, chirp, site), { isNoiseless: true });
    const { fit, waveforms } = fitMerger(evidence, gps)!;
    const left = DETECTORS.map((name) =>
      power(evidence[name]!.samples.map((value, i) => value - waveforms[name]![i]!)),
    );
    const whole = DETECTORS.map((name) => power(evidence[name]!.samples));
    expect(left.reduce((a, b) => a + b) / whole.reduce((a, b) => a + b)).toBeLessThan(0.03);
    expect(Math.abs(fit.arrivals.L1!.seconds - 0.05 - antennaResponse("L1", chirp.place).delaySeconds)).toBeLessThan(
      0.005,
    );
  });
});

describe("a candidate's kind", () => {
  const flyBy: KindFacts = { isKnownMerger: false, lnBayesMerger: 8, lnBayesGlitch: 5, pValue: 0.001 };
  it.each<[Partial<KindFacts>, string]>([
    [{}, "fly-by"],
    [{ lnBayesMerger: -1.9 }, "fly-by"],
    [{ isKnownMerger: true }, "merger"],
    [{ lnBayesMerger: -2.1, pValue: 0.9, lnBayesGlitch: -9 }, "merger"],
    [{ pValue: 0.6, lnBayesGlitch: -9 }, "noise"],
    [{ lnBayesGlitch: -3.1 }, "glitch"],
    [{ lnBayesGlitch: -1 }, "undecided"],
    [{ pValue: 0.2 }, "undecided"],
    [{ pValue: null }, "undecided"],
    [{ lnBayesMerger: null }, "undecided"],
  ])("with %j is %s", (change, kind) => expect(kindOf({ ...flyBy, ...change })).toBe(kind));
});
