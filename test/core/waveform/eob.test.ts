import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { modelCurve } from "../../../core/detector/noise-models.ts";
import { InputError } from "../../../core/input-error.ts";
import { realFft } from "../../../core/signal/fft.ts";
import { captureEdge } from "../../../core/waveform/eob/capture.ts";
import type { Encounter } from "../../../core/waveform/eob/encounter.ts";
import { blankMotion, constantsOf } from "../../../core/waveform/eob/hamiltonian.ts";
import { type EobOrbit, type EobPoint, scatteringAngle, solveEobOrbit } from "../../../core/waveform/eob/orbit.ts";
import { conservativePeriastron } from "../../../core/waveform/eob/periastron.ts";
import { tailFactor } from "../../../core/waveform/eob/tail.ts";
import { solveEncounter } from "../../../core/waveform/eob/waveform.ts";
import { ramp, STRAIN_SCALE } from "../../../core/waveform/frame.ts";
import { waveformMatch } from "../../../core/waveform/match.ts";
import { samplePolarisations } from "../../../core/waveform/model.ts";
import { solveSource, WAVEFORM_MODELS } from "../../../core/waveform/models.ts";
import { detectorSnr, waveformSpectra } from "../../../core/waveform/snr.ts";
import { PAPER_EXAMPLE, symmetricMassRatio, xiFromMaxSpeed } from "../../../core/waveform/source.ts";
import { publishedCurves } from "../../support/noise-curves.ts";
import { referenceJson } from "../../support/reference.ts";
import { describeShared } from "../../support/shared.ts";

type Reference = Record<"angleDegrees" | "periastron" | "firstSeconds" | "rateHz", number> &
  Record<"snrInL1" | "plus" | "cross", number[]> & { source: Encounter };

const references = referenceJson<Reference[]>("eob.json");
const noise = modelCurve("O3", "L1");
const POLARISATIONS = [
  { fPlus: 1, fCross: 0 },
  { fPlus: 0, fCross: 1 },
];
const { pn, eob } = WAVEFORM_MODELS;
const spinless = (vMax: number, e0: number) => ({
  ...PAPER_EXAMPLE,
  chi1: 0,
  chi2: 0,
  e0,
  xi0: xiFromMaxSpeed(vMax, e0),
});

/** How far the velocity turns while the pair is within a radius. */
function turnWithin({ points }: EobOrbit, radius: number): number {
  const heading = ({ r, phi, p, j }: EobPoint) => phi + Math.atan2(j / r, p);
  const crossing = (a: EobPoint, b: EobPoint) =>
    heading(a) + ((heading(b) - heading(a)) * (radius - a.r)) / (b.r - a.r);
  const [first, last] = [points.findIndex(({ r }) => r < radius), points.findLastIndex(({ r }) => r < radius)];
  return crossing(points[last]!, points[last + 1]!) - crossing(points[first - 1]!, points[first]!);
}

function spectraOfSamples({ plus, cross }: Record<"plus" | "cross", ArrayLike<number>>, rateHz: number) {
  const transform = (h: ArrayLike<number>) => {
    const values = new Float32Array(4 * rateHz);
    for (let i = 0; i < h.length; i++)
      values[i] = STRAIN_SCALE * h[i]! * ramp((8 * Math.min(i, h.length - i)) / h.length);
    return realFft(values);
  };
  return { stepHz: 0.25, plus: transform(plus), cross: transform(cross) };
}

function expectSnrs({ source, snrInL1 }: Reference, curve: typeof noise): void {
  const spectra = waveformSpectra(solveEncounter(source));
  for (const [i, response] of POLARISATIONS.entries())
    expect(Math.abs(detectorSnr(spectra, response, curve) / snrInL1[i]! - 1)).toBeLessThan(0.01);
}

describe.each(references)(
  "the EOB fly-by of b = $source.impactParameter, against a separate integration",
  (reference) => {
    const { source, firstSeconds, rateHz } = reference;

    it("has its angle to 0.01° and its periastron to 1e-4", () => {
      const orbit = solveEobOrbit({ ...source, nu: symmetricMassRatio(source) }, { halfSpan: 1e6 });
      expect(Math.abs((turnWithin(orbit, 1e4) * 180) / Math.PI - reference.angleDegrees)).toBeLessThan(0.01);
      expect(Math.abs(orbit.periastron.r / reference.periastron - 1)).toBeLessThan(1e-4);
    });

    it("has its strain, to a match of 0.999 and to 0.1% of the peak", () => {
      const solve = (first: number, last: number) => solveEncounter(source, first, last);
      const ours = samplePolarisations(solve, firstSeconds, rateHz, reference.plus.length);
      const [a, b] = [spectraOfSamples(ours, rateHz), spectraOfSamples(reference, rateHz)];
      for (const response of POLARISATIONS) expect(waveformMatch(a, b, response, noise)).toBeGreaterThan(0.999);
      for (const name of ["plus", "cross"] as const) {
        const worst = Math.max(...reference[name].map((value, i) => Math.abs(value - ours[name][i]!)));
        expect(worst / Math.max(...reference[name].map(Math.abs))).toBeLessThan(1e-3);
      }
    });

    it("has its SNRs to 1% on the O3 noise model", () => expectSnrs(reference, noise));
  },
);

describeShared("the EOB fly-bys on the published O3 curve", () => {
  it("have their SNRs to 1%", () => {
    const { L1 } = publishedCurves("O3");
    for (const reference of references) expectSnrs(reference, L1!);
  });
});

describe("the EOB orbit", () => {
  const close = { nu: 0.24, speedAtInfinity: 0.3, impactParameter: 17 };

  it("keeps energy and angular momentum with the drag off, and loses both with it on", () => {
    const { excess, j } = constantsOf(close);
    const sharesKept = (hasDrag: boolean) => {
      const { points, hamiltonian } = solveEobOrbit(close, { hasDrag });
      return points.map((at) => [hamiltonian.motion(at.r, at.p, at.j, blankMotion()).excess / excess, at.j / j]);
    };
    expect(
      Math.max(
        ...sharesKept(false)
          .flat()
          .map((share) => Math.abs(share - 1)),
      ),
    ).toBeLessThan(1e-6);
    for (const share of sharesKept(true).at(-1)!) expect(share).toBeLessThan(0.99);
  });

  it("turns where its potential says, with the drag off", () => {
    expect(solveEobOrbit(close, { hasDrag: false }).periastron.r / conservativePeriastron(close)).toBeCloseTo(1, 4);
  });

  it.each([0.3, 1, 10])("gives Newton's angle far out, at b v² = %d", (j) => {
    const angle = scatteringAngle(solveEobOrbit({ nu: 0.25, speedAtInfinity: 1e-4, impactParameter: j * 1e8 }));
    expect(angle / (2 * Math.atan(1 / j))).toBeCloseTo(1, 4);
  });

  it("is captured where Schwarzschild's is for a light partner, and where radiation binds it for an equal one", () => {
    // A slow test particle needs b v = 4, and a slow pair radiates its energy at a periastron of (85πν / 6√2 v²)^(2/7).
    expect(captureEdge(1e-9, 0.01).captured * 0.01).toBeCloseTo(4, 2);
    const periastron = ((85 * Math.PI * 0.25) / (6 * Math.SQRT2 * 1e-8)) ** (2 / 7);
    expect((captureEdge(0.25, 1e-4).captured * 1e-4) / Math.sqrt(2 * periastron)).toBeCloseTo(1, 1);
    const { captured, tooClose } = captureEdge(0.25, 0.7);
    expect(tooClose).toBeGreaterThan(captured);
    expect(
      solveEobOrbit({ nu: 0.25, speedAtInfinity: 0.7, impactParameter: 1.0001 * tooClose }).periastron.r,
    ).toBeCloseTo(5, 1);
  });

  it("gives an angle that does not depend on where the orbit is cut", () => {
    const nearlyCaptured = { nu: 0.248, speedAtInfinity: 0.07, impactParameter: 70 };
    const whole = solveEobOrbit(nearlyCaptured, { halfSpan: 1e11 });
    expect(scatteringAngle(solveEobOrbit(nearlyCaptured))).toBeCloseTo(turnWithin(whole, 1e8), 5);
  });
});

describe("the EOB waveform", () => {
  it("meets the 1.5PN one for light, slow pairs, ever more closely", () => {
    const gapAt = (vMax: number) => {
      const source = { ...spinless(vMax, 1.5), m1: 1, m2: 1, Phi0: 0.7 };
      const half = 10 * pn.solve(source).passageSeconds;
      const [a, b] = [pn, eob].map((model) => {
        const { plus, cross } = samplePolarisations((...span) => model.solve(source, ...span), -half, 100 / half, 200);
        return [...plus, ...cross];
      });
      return Math.max(...a!.map((value, i) => Math.abs(value - b![i]!))) / Math.max(...a!.map(Math.abs));
    };
    expect(gapAt(0.05)).toBeLessThan(0.003);
    expect(gapAt(0.02)).toBeLessThan(gapAt(0.05) / 4);
  });

  it("is louder than the 1.5PN one for close passages, with nearly its shape", () => {
    const source = { ...spinless(0.38, 1.5), m1: 20, m2: 20, Theta: 0 };
    const [a, b] = [waveformSpectra(pn.solve(source)), waveformSpectra(eob.solve(source))];
    const ratio = detectorSnr(b, POLARISATIONS[0]!, noise) / detectorSnr(a, POLARISATIONS[0]!, noise);
    expect(ratio).toBeGreaterThan(1.2);
    expect(ratio).toBeLessThan(1.8);
    expect(waveformMatch(a, b, POLARISATIONS[0]!, noise)).toBeGreaterThan(0.95);
  });

  it.each([1e-3, 0.3, 3])("has a tail of the closed form's size at k = %d", (k) => {
    const squared = ((1 + k * k) * (1 + 4 * k * k) * 4 * Math.PI * k) / -Math.expm1(-4 * Math.PI * k);
    expect(Math.hypot(...tailFactor(k)) / Math.sqrt(squared)).toBeCloseTo(1, 5);
  });

  it("is that of masses (1 + z) times as heavy, at a redshift", () => {
    const source = { ...spinless(0.3, 2), waveform: "eob" as const };
    const heavier = { ...source, m1: 1.25 * source.m1, m2: 1.25 * source.m2 };
    expect(waveformSpectra(solveSource({ ...source, redshift: 0.25 }))).toEqual(waveformSpectra(solveSource(heavier)));
  });

  it.each<[Partial<Encounter>, RegExp]>([
    [{ speedAtInfinity: 0.07, impactParameter: 68 }, /captured: it radiates so much/],
    [{ speedAtInfinity: 0.3, impactParameter: 5 }, /captured: the black holes plunge/],
    [{ speedAtInfinity: 0.7, impactParameter: 8 }, /periastron would be 4\.\d\d M.* down to 5 M/],
    [{ speedAtInfinity: 1 }, /speedAtInfinity must be/],
    [{ impactParameter: 0 }, /impactParameter must be above 0/],
  ])("refuses %o with the cause", (change, message) => {
    expect(() => solveEncounter({ ...references[1]!.source, ...change })).toThrow(message);
  });

  it("refuses spins", () => {
    expect(() => eob.solve(PAPER_EXAMPLE)).toThrow(/no spins, but the source has chi1 = 1 and chi2 = 1/);
  });

  it("gives finite strain or says why not, for any encounter", () => {
    const decades = (low: number, high: number) =>
      fc.integer({ min: 100 * low, max: 100 * high }).map((x) => 10 ** (x / 100));
    const encounters = fc.record({
      ...{ m1: decades(-2, 4), m2: decades(-2, 4), impactParameter: decades(-1, 9) },
      speedAtInfinity: decades(-5, 0).map((speed) => 0.9999 * speed),
    });
    const isSound = fc.property(encounters, (change) => {
      try {
        const solve = () => solveEncounter({ ...references[0]!.source, ...change });
        const { plus, cross } = samplePolarisations(solve, -2, 2, 9);
        return [...plus, ...cross].every((value) => Number.isFinite(value) && value !== 0);
      } catch (error) {
        // Only a pair with little angular momentum comes close.
        const { j } = constantsOf({ ...change, nu: symmetricMassRatio(change) });
        const isClose =
          j < 7 || conservativePeriastron({ ...change, nu: 0.25 }) ** -3.5 > change.speedAtInfinity ** 2 / 30;
        return error instanceof InputError && (isClose || change.speedAtInfinity < 1e-5);
      }
    });
    fc.assert(isSound, { seed: 1, numRuns: 120 });
  });
});
