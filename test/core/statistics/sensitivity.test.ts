import { expect, it } from "vitest";
import { Random } from "../../../core/numerics/random.ts";
import { bestWeight, countLoud } from "../../../core/statistics/best-weight.ts";
import { efficiency, efficiencyBySnr, errorOfShare, snrAtEfficiency } from "../../../core/statistics/efficiency.ts";
import { sensitiveVolume } from "../../../core/statistics/sensitive-volume.ts";

it("gives Wilson's interval", () => {
  const { low, high } = efficiency(8, 10, 1.96);
  expect(low).toBeCloseTo(0.4902, 4);
  expect(high).toBeCloseTo(0.9433, 4);
  expect(efficiency(0, 0).share).toBeNull();
  expect(errorOfShare(efficiency(0, 1))).toBe(0.5);
});

it("bins by SNR, and finds where half are found", () => {
  const bins = efficiencyBySnr(
    [4, 5, 6, 8].map((networkSnr) => ({ networkSnr, isFound: networkSnr >= 6 })),
    [4, 6, 8],
  );
  expect(bins.map((bin) => [bin.found, bin.count])).toEqual([
    [0, 2],
    [2, 2],
  ]);
  expect(snrAtEfficiency(bins)).toBe(6);
});

it("measures a sphere of known radius, counting quiet draws as missed in their own mass bin", () => {
  const random = new Random(1);
  const outcomes = Array.from({ length: 20_000 }, () => {
    const distance = random.uniform(0, 100);
    const weight = { mpc3: 4 * Math.PI * distance ** 2 * 100, quietMasses: [15, 25] };
    return { totalMass: 15, weight, isFound: distance < 60 };
  });
  const [light, heavy] = [10, 20].map((from) => sensitiveVolume(outcomes, from, from + 10));
  expect(light!.errorMpc).toBeLessThan(0.3);
  expect(Math.abs(light!.distanceMpc - 60 / Math.cbrt(2))).toBeLessThan(3 * light!.errorMpc);
  expect(heavy).toMatchObject({ draws: 20_000, injected: 0, mpc3: 0 });
});

it("weights two noisy correlations by their inverse variances", () => {
  const random = new Random(2);
  const injections = Array.from({ length: 4000 }, () => {
    const snr = 8 + random.integer(4);
    return { networkSnr: snr + 0.5, rH1: snr / 30 + 0.03 * random.normal(), rV1: snr / 30 + 0.06 * random.normal() };
  });
  const { byVariance, byLoss } = bestWeight(injections);
  expect(Math.abs(byVariance!.weight - 0.8)).toBeLessThan(0.03);
  expect(Math.abs(byLoss!.weight - 0.8)).toBeLessThan(0.15);
  expect(byLoss!.threshold).toBeCloseTo(0.3, 2);
  expect(countLoud([9.9, 10, 40.5, 41].map((networkSnr) => ({ networkSnr, rH1: 0, rV1: 0 })))).toBe(2);
  expect(bestWeight([])).toMatchObject({ byVariance: null, byLoss: null });
});
