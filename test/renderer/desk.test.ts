import { expect, it } from "vitest";
import { labelTitle, storedLabel } from "../../core/review/label-titles.ts";
import { WHITENED_RATE_HZ } from "../../core/signal/whitened.ts";
import { fittedMostEnergy } from "../../plots/colour-range.ts";
import { findTerms } from "../../renderer/common/terms/glossary.ts";
import { fitsBetterInverted } from "../../renderer/review/evidence/aligned-strain.ts";
import type { Scene } from "../../renderer/review/evidence/scene.ts";
import { replacedInWords } from "../../renderer/review/news.ts";

it.each([
  ["FAR (1/day)", ["far"]],
  ["By D, or Λ + ln(score)", ["d", "lambda", "score"]],
  ["4.1σ at zero lag, against 100 time slides and more slides", ["sigma", "zeroLag", "slide"]],
  ["p_astro and VT", ["pAstro", "vt"]],
  ["Data, Detectors, FARther, /data/slides/D/background.hdf5", []],
])("finds the terms in %s, and keeps the text whole", (text, terms) => {
  const parts = findTerms(text);
  expect(parts.flatMap(({ term }) => term ?? [])).toEqual(terms);
  expect(parts.map((part) => part.text).join("")).toBe(text);
});

it("keeps the usual colours until a burst would lose its shape, and ignores missing data", () => {
  const top = (peak: number) => fittedMostEnergy([{ values: Float32Array.of(NaN, 3, peak) }]);
  expect([10, 50, 80, 400, 2e5].map(top)).toEqual([25, 25, 50, 300, 150_000]);
});

it.each([1, -1])("inverts H1 only if its sign, here %d, is opposite once the lag is taken out", (sign) => {
  const burst = (atSeconds: number, size: number) => ({
    startGps: 0,
    samples: Float32Array.from({ length: 2 * WHITENED_RATE_HZ }, (_, i) => {
      const seconds = i / WHITENED_RATE_HZ - atSeconds;
      return size * Math.exp(-((seconds / 0.02) ** 2)) * Math.cos(2 * Math.PI * 100 * seconds);
    }),
  });
  // The lag is half a cycle, which alone would turn the sign.
  const scene = { strains: { L1: burst(1, 1), H1: burst(1.005, sign) }, correlations: { H1: { lagSeconds: 0.005 } } };
  expect(fitsBetterInverted(scene as Scene, 1, [40, 250])).toBe(sign < 0);
});

it("names the labels that a selection lost, and no others", () => {
  const state = (label: string | null) => ({ label, detector: null, note: null });
  const changed = ["signal", "Koi_Fish", "signal", null, "noise"].map((label) => ({
    key: "1",
    before: state(label),
    after: state("noise"),
  }));
  expect(replacedInWords(changed)).toBe("2 × Fly-by, 1 × Koi Fish");
  expect(replacedInWords(changed.slice(3))).toBe("");
});

it("takes back the title that it shows for a signal", () => {
  expect(storedLabel(labelTitle("signal"))).toBe("signal");
});
