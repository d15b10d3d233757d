import { describe, expect, it } from "vitest";
import { type Detector, detectorsOf, mapDetectors, type Network } from "../../../core/detector/network.ts";
import { withScratch } from "../../../core/kernels/kernels.ts";
import { planChunks } from "../../../core/search/chunks.ts";
import type { Conditioned } from "../../../core/search/conditioning.ts";
import { CorrelationScan } from "../../../core/search/correlation/scan.ts";
import { type ChunkOptions, conditionChunk, searchChunk } from "../../../core/search/search-chunk.ts";
import { DEFAULT_SETTINGS } from "../../../core/search/settings.ts";
import { windowFrom, windowGps } from "../../../core/signal/grid.ts";
import { pulsedStrain, type Recipe, START_GPS } from "../../support/pulses.ts";

const span = (from: number, to: number) => ({ startGps: START_GPS + from, endGps: START_GPS + to });

function chunkOf(network: Network, recipe: (detector: Detector) => Recipe) {
  const chunk = planChunks({ ...span(0, 32), network }, span(0, 32))[0]!;
  return { chunk, strains: mapDetectors(detectorsOf(network), (name) => pulsedStrain(name, recipe(name))) };
}

function searched(network: Network, recipe: (detector: Detector) => Recipe, slides = 0, options?: ChunkOptions) {
  const { chunk, strains } = chunkOf(network, recipe);
  const result = searchChunk(chunk, strains, { ...DEFAULT_SETTINGS, slides }, options);
  if ("noiseless" in result) throw new Error("No noise.");
  return result;
}

/** The 200 × 200 pixels from a column on, as the method defines them, with no shortcut. */
function plainImage({ energy, frame }: Conditioned, column: number): Float64Array {
  const rowHz = (row: number) => 20 * 40 ** ((row + 0.5) / 30);
  const image = new Float64Array(200 * 200);
  for (let y = 0, row = 0; y < 200; y++) {
    const hz = 20 * 40 ** (y / 199);
    while (row < 28 && rowHz(row + 1) < hz) row++;
    const share = Math.min(1, Math.max(0, (hz - rowHz(row)) / (rowHz(row + 1) - rowHz(row))));
    for (let x = 0, at = row * energy.columns + column - frame.originColumn; x < 200; x++, at++)
      image[200 * y + x] = (1 - share) * energy.values[at]! + share * energy.values[at + energy.columns]!;
  }
  return image;
}

function pearson(a: Float64Array, b: Float64Array): number {
  const [meanA = 0, meanB = 0] = [a, b].map((image) => image.reduce((sum, value) => sum + value) / image.length);
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    ab += (a[i]! - meanA) * (b[i]! - meanB);
    aa += (a[i]! - meanA) ** 2;
    bb += (b[i]! - meanB) ** 2;
  }
  return ab / Math.sqrt(aa * bb);
}

describe("the correlation kernels", () => {
  it.each([
    ["H1L1V1", 0, { H1: 7, V1: 18 }],
    ["H1L1V1", 100, { H1: 7, V1: 18 }],
    ["H1V1", 9, { V1: 19 }],
  ] as const)("give Pearson's r of the whole images: %s at shift %i", (network, shift, reaches) => {
    const reference = detectorsOf(network)[0];
    const glitch = { pulses: [10], pulseSnr: 3000 };
    const { chunk, strains } = chunkOf(network, (name) => (name === reference ? glitch : { pulses: [10] }));
    const { first, count } = chunk.windows;
    withScratch(() => {
      const conditioned = conditionChunk(chunk, strains);
      const results = new CorrelationScan(chunk, conditioned, DEFAULT_SETTINGS).windows(chunk.windows, shift);
      expect(results).toHaveLength(count);
      // Both ends, both sides of where the slide wraps, and on and just after the glitch.
      const atGlitch = windowFrom(START_GPS + 9.8) - first;
      for (const index of new Set([0, count - 1, count - 1 - shift, (count - shift) % count, atGlitch, atGlitch + 3])) {
        const image = plainImage(conditioned[reference]!, 100 * (first + index));
        const best = Object.entries(reaches).map(([name, reach], position) => {
          const window = first + ((index + count + (position === 0 ? shift : -shift)) % count);
          const byLag = Array.from({ length: 2 * reach + 1 }, (_, i) =>
            pearson(image, plainImage(conditioned[name as Detector]!, 100 * window + i - reach)),
          );
          const found = results[index]!.correlations[name as Detector]!;
          expect(found.r).toBeCloseTo(Math.max(...byLag), 4);
          expect(byLag[found.lagColumns + reach]).toBeCloseTo(Math.max(...byLag), 4);
          expect(found.slideSeconds).toBeCloseTo(0.15 * (window - first - index), 9);
          return Math.max(0, ...byLag);
        });
        expect(results[index]!.statistic).toBeCloseTo(
          best[1] === undefined ? best[0]! : (2 * best[0]! + best[1]) / 3,
          4,
        );
      }
    });
  });
});

it.each([
  ["H1L1", "H1", 6],
  ["L1V1", "V1", -17],
  ["H1V1", "V1", 19],
] as const)("finds a pulse in %s alone, with D the pair's r and a later time a positive lag", (network, other, lag) => {
  const result = searched(network, (name) => ({ pulses: [name === other ? 12 + 0.0015 * lag : 12], pulseSnr: 60 }));
  // Noise alone triggers a pair every minute or two.
  const zeroLag = result.zeroLag.filter(({ gps }) => Math.abs(gps - START_GPS - 12) < 2);
  expect(zeroLag).toHaveLength(1);
  expect(Math.abs(zeroLag[0]!.gps - START_GPS - 12)).toBeLessThan(0.005);
  expect(zeroLag[0]!.correlations).toEqual({ [other]: { r: zeroLag[0]!.statistic, lagColumns: lag, slideSeconds: 0 } });
});

it("needs r(L1, H1) of 0.2, however well V1 agrees", () => {
  const { zeroLag, windows } = searched("H1L1V1", (name) => ({ pulses: name === "H1" ? [] : [12] }), 0, {
    listWindows: true,
  });
  expect(Math.max(...windows.map((window) => window.statistic))).toBeGreaterThan(0.3);
  expect(zeroLag).toEqual([]);
});

describe("slides", () => {
  // H1 one way and V1 the other, by 20 windows.
  const apart = (name: Detector) => ({ pulses: [{ L1: 12, H1: 15, V1: 9 }[name]] });
  const loud = ({ slides }: ReturnType<typeof searched>) =>
    slides.flatMap(({ shift, triggers }) => triggers.filter(({ statistic }) => statistic > 0.6).map(() => shift));

  it("bring unrelated pulses together at their own shift alone", () => {
    const result = searched("H1L1V1", apart, 30);
    expect(result.zeroLag).toEqual([]);
    expect(loud(result)).toEqual([20]);
    expect(result.slides.map((slide) => slide.liveSeconds)).toEqual(Array(30).fill(result.searchedSeconds));
  });

  it("carry a veto along with its detector, and count only what is left as live", () => {
    const vetoes = { H1: [span(14.9, 15.1)], V1: [span(20, 22)] };
    const result = searched("H1L1V1", apart, 30, { vetoes });
    expect(loud(result)).toEqual([]);
    const { first, count } = result.chunk.windows;
    const touches = ([veto]: typeof vetoes.H1, index: number) => {
      const start = windowGps(first + ((index + count) % count));
      return start < veto!.endGps - 1e-6 && start + 0.3 > veto!.startGps + 1e-6;
    };
    for (const { shift, liveSeconds } of [{ shift: 0, liveSeconds: result.searchedSeconds }, ...result.slides]) {
      const live = [...Array(count).keys()].filter(
        (i) => !touches(vetoes.H1, i + shift) && !touches(vetoes.V1, i - shift),
      );
      expect(liveSeconds).toBeCloseTo(0.15 * live.length, 9);
    }
    // At the reference's time of the trigger, H1's veto is of other data.
    expect(loud(searched("H1L1V1", apart, 30, { vetoes: { H1: [span(11.9, 12.1)] } }))).toEqual([20]);
  });
});
