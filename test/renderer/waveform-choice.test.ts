import fc from "fast-check";
import { expect, it } from "vitest";
import { modelCurve } from "../../core/detector/noise-models.ts";
import { strainTrace } from "../../core/waveform/preview.ts";
import { detectorSnr } from "../../core/waveform/snr.ts";
import { PAPER_ENCOUNTER } from "../../renderer/common/encounter.ts";
import { choiceOf, type Name, PARAMETERS, shownValues, withValues } from "../../renderer/waveform/parameters.ts";
import { solve } from "../../renderer/waveform/solution.ts";

const ends = Object.entries(PARAMETERS).map(([name, { limits, slider = [] }]) => [
  name,
  fc.constantFrom(...limits, ...slider),
]);
const changes = fc.record<Record<Name, number>>(Object.fromEntries(ends), { requiredKeys: [] });

it("gives finite figures or a reason at the ends of the fields and sliders", () => {
  let solved = 0;
  const property = fc.property(changes, (change) => {
    const outcome = solve(withValues(choiceOf(PAPER_ENCOUNTER), change));
    const { radiations, problems, receptions } = outcome;
    expect(radiations.length + problems.length).toBeGreaterThan(0);
    expect(problems.join()).not.toMatch(/NaN|undefined|Infinity/);
    if (radiations.length > 0) solved++;
    for (const { spectra, waveform } of radiations) {
      const snr = detectorSnr(spectra, receptions[0]!, modelCurve("O2", "L1"));
      expect([snr, ...strainTrace(waveform, receptions[0]!, 4).flat()].every(Number.isFinite)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
  expect(solved).toBeGreaterThan(20);
});

it("keeps the orbit when the speed at infinity takes the place of the paper's symbols", () => {
  const before = choiceOf(PAPER_ENCOUNTER);
  const after = shownValues(withValues(before, { speed: before.values.speed }));
  for (const name of ["vMax", "e0", "impact"] as const) expect(after[name] / before.values[name]).toBeCloseTo(1, 8);
});

it("draws the EOB fly-by alone where the paper's symbols have none, and says so", () => {
  const { radiations, problems } = solve(withValues(choiceOf(PAPER_ENCOUNTER), { speed: 0.5, impact: 11 }));
  expect(radiations.map(({ name }) => name)).toEqual(["eob"]);
  expect(problems).toEqual([expect.stringMatching(/^1.5PN: No orbit/)]);
});

it("lays the two models over each other for a slow pair", () => {
  const slow = { m1: 1, m2: 1, chi1: 0, chi2: 0, Phi0: 2, speed: 0.03, impact: 1500 };
  const { radiations, receptions } = solve(withValues(choiceOf(PAPER_ENCOUNTER), slow));
  const [eob, pn] = radiations.map(({ waveform }) => {
    const { fPlus, fCross } = receptions[0]!;
    return waveform.cross.addTo(waveform.plus.addTo(new Float64Array(40), -1, 0.05, fPlus), -1, 0.05, fCross);
  });
  expect(Math.max(...eob!.map((value, i) => Math.abs(value - pn![i]!))) / Math.max(...pn!.map(Math.abs))).toBeLessThan(
    0.003,
  );
});
