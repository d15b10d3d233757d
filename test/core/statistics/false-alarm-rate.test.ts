import { expect, it } from "vitest";
import { backgroundCurve } from "../../../core/statistics/background-curve.ts";
import { falseAlarmRate, pValue } from "../../../core/statistics/false-alarm-rate.ts";
import { poissonBands } from "../../../core/statistics/poisson.ts";

const background = { ranks: [0.31, 0.35, 0.35, 0.4], seconds: 2 * 86_400 };

it("rates a trigger by one more than the background's count, with ties against it", () => {
  expect(falseAlarmRate(0.3, background)).toEqual({ perDay: 2.5, isBound: false });
  expect(falseAlarmRate(0.35, background)).toEqual({ perDay: 2, isBound: false });
  expect(falseAlarmRate(0.4, background)).toEqual({ perDay: 1, isBound: false });
  expect(falseAlarmRate(0.41, background)).toEqual({ perDay: 0.5, isBound: true });
  expect(falseAlarmRate(0.41, { ranks: [], seconds: 0 })).toBeNull();
});

it("gives p = 1 − exp(−FAR × T), also where that is tiny", () => {
  expect(pValue(0.5, 2 * 86_400)).toBeCloseTo(0.6321205588, 9);
  expect(pValue(1e-20, 86_400) / 1e-20).toBeCloseTo(1, 9);
});

it.each([
  [0.01, [0, 0, 0, 0, 0, 1]],
  [1, [0, 2, 0, 3, 0, 5]],
  [7.5, [5, 10, 3, 13, 1, 17]],
  [130, [119, 141, 108, 153, 97, 166]],
  [100000, [99684, 100316, 99368, 100633, 99053, 100950]],
])("gives SciPy's Poisson quantiles for a mean of %f", (mean, bands) => {
  expect(poissonBands(mean).flat()).toEqual(bands);
});

it("expects a zero lag in proportion to its time, and goes on as a bound past the background", () => {
  const curve = backgroundCurve([background.ranks], (rank) => falseAlarmRate(rank, background), 86_400 / 2, 0.9);
  expect(curve.map(({ rank, expected, isBound }) => [rank, expected, isBound])).toEqual([
    [0.31, 1.25, false],
    [0.35, 1, false],
    [0.4, 0.5, false],
    [0.9, 0.25, true],
  ]);
});
