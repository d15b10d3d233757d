import { describe, expect, it } from "vitest";
import { separationOf, solveOrbit } from "../../../core/waveform/pn/orbit.ts";
import { polarisations } from "../../../core/waveform/pn/waveform.ts";
import {
  impactParameter,
  MPC_SECONDS,
  massSeconds,
  maxSpeed,
  PAPER_EXAMPLE,
  type Source,
  symmetricMassRatio,
  xiFromImpactParameter,
  xiFromMaxSpeed,
} from "../../../core/waveform/source.ts";
import { referenceJson } from "../../support/reference.ts";

type Reference = {
  name: string;
  source: Source;
  firstSeconds: number;
  rateHz: number;
  plus: number[];
  cross: number[];
};

const slow = (vMax: number, e0: number) => ({ ...PAPER_EXAMPLE, chi1: 0, chi2: 0, e0, xi0: xiFromMaxSpeed(vMax, e0) });

describe("reference waveforms", () => {
  it("are met to 1e-6 of the peak, with zero and aligned spins too", () => {
    const references = referenceJson<Reference[]>("waveforms.json");
    expect(references).toHaveLength(4);
    for (const reference of references) {
      const ours = polarisations(reference.source, reference.firstSeconds, reference.rateHz, reference.plus.length);
      const peak = Math.max(...[...reference.plus, ...reference.cross].map(Math.abs));
      for (const name of ["plus", "cross"] as const) {
        const worst = Math.max(...reference[name].map((value, i) => Math.abs(value - ours[name][i]!)));
        expect(worst / peak, `${reference.name} ${name}`).toBeLessThan(1e-6);
      }
    }
  });
});

describe("the orbit", () => {
  it.each([1.2, 2, 4])("loses Turner's energy at eccentricity %d", (e) => {
    const source = slow(0.03, e);
    const last = solveOrbit(source, -1e5, 1e5).at(-1)!;
    const eta = symmetricMassRatio(source);
    const lost = (eta * (source.xi0 ** (2 / 3) - last.xi ** (2 / 3))) / 2;
    const periastron = (e - 1) / source.xi0 ** (2 / 3);
    const shape =
      Math.acos(-1 / e) * (24 + 73 * e ** 2 + (37 / 4) * e ** 4) +
      Math.sqrt(e * e - 1) * (301 / 6 + (673 / 12) * e * e);
    const turner = ((8 / 15) * eta ** 2 * shape) / ((1 + e) * periastron) ** 3.5;
    expect(lost / turner).toBeCloseTo(1, 4);
  });

  it("is Kepler's hyperbola when slow", () => {
    const source = slow(0.002, 2);
    const orbit = solveOrbit(source, -1e10, 1e10);
    const [before, after] = [orbit[0]!.v, orbit.at(-1)!.v];
    const cosine = (before[0] * after[0] + before[1] * after[1]) / (Math.hypot(...before) * Math.hypot(...after));
    expect(Math.acos(cosine)).toBeCloseTo(2 * Math.asin(1 / 2), 4);
    expect(Math.min(...orbit.map((point) => Math.hypot(...separationOf(point)))) / (3 / 0.002 ** 2)).toBeCloseTo(1, 3);
  });

  it("gives the quadrupole formula's strain at periastron when slow", () => {
    const source = { ...slow(0.002, 2), Theta: 0 };
    const { plus, cross } = polarisations(source, 0, 1, 1);
    const scale = (2 * symmetricMassRatio(source) * massSeconds(source)) / (source.distanceMpc * MPC_SECONDS);
    expect(Math.hypot(plus[0]!, cross[0]!) / (scale * 0.002 ** 2 * (1 + 1 / 3))).toBeCloseTo(1, 4);
  });

  it("turns the spins but keeps their lengths", () => {
    const orbit = solveOrbit(PAPER_EXAMPLE, -2, 2);
    const lengths = orbit.flatMap(({ s1, s2, n }) => [s1, s2, n].map((unit) => Math.abs(Math.hypot(...unit) - 1)));
    expect(Math.max(...lengths)).toBeLessThan(1e-7);
    expect(Math.hypot(...orbit.at(-1)!.s1.map((part, i) => part - orbit[0]!.s1[i]!))).toBeGreaterThan(0.05);
  });

  it("starts with the impact parameter of its formula", () => {
    const source = slow(0.05, 1.5);
    const { r, n, v } = solveOrbit(source, -1e5, 0)[0]!;
    expect((r * (n[0] * v[1] - n[1] * v[0])) / Math.hypot(...v) / impactParameter(source)).toBeCloseTo(1, 3);
  });

  it("converts between ξ₀, speed and impact parameter both ways", () => {
    expect(maxSpeed(PAPER_EXAMPLE)).toBeCloseTo(0.36, 2);
    expect(xiFromMaxSpeed(maxSpeed(PAPER_EXAMPLE), 1.1)).toBeCloseTo(0.0005, 14);
    expect(xiFromImpactParameter(impactParameter(PAPER_EXAMPLE), PAPER_EXAMPLE)).toBeCloseTo(0.0005, 12);
    expect(() => xiFromImpactParameter(-1, PAPER_EXAMPLE)).toThrow(/No orbit/);
  });

  it.each<[Partial<Source>, RegExp]>([
    [slow(0.4, 1.005), /captured/],
    [slow(0.8, 2), /collide/],
    [{ e0: 1 }, /e0 must be above 1/],
    [{ m1: -1 }, /m1 must be above 0/],
    [{ chi2: 1.2 }, /chi2 must be from 0 to 1/],
    [{ Theta: undefined }, /Theta must be a number, but is missing/],
    [{ xi0: 0.5 }, /speed at periastron/],
    [{ m2: 0.3 }, /spins across the orbit/],
  ])("refuses an unphysical source (%#)", (change, message) => {
    expect(() => polarisations({ ...PAPER_EXAMPLE, ...change }, -2, 1024, 4096)).toThrow(message);
  });
});
