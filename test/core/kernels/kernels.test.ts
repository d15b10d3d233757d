// Each SIMD kernel beside a plain twin. The correlation's three kernels meet theirs in search/correlation.test.ts.
import fc from "fast-check";
import { expect, it } from "vitest";
import { allocate, allocateCopy, allocateDoubles, kernels, withScratch } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import { sortingNetwork } from "../../../core/signal/welch.ts";

const at = (array: Float32Array) => array.byteOffset;
const normals = (random: Random, count: number) => allocateCopy(Array.from({ length: count }, () => random.normal()));

/** Runs a check on seeded data, at sizes of 4 to 1,200 values. */
function forSizes(check: (random: Random, count: number) => void): void {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 300 }), (seed, fours) =>
    withScratch(() => check(new Random(seed), 4 * fours)),
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
}

function expectClose(found: Float32Array, wanted: number[], tolerance = 1e-5): void {
  expect(found).toHaveLength(wanted.length);
  expect(Math.max(...wanted.map((value, i) => Math.abs(found[i]! - value)))).toBeLessThan(tolerance);
}

it("multiplies and scales, and writes nothing past the end", () => {
  forSizes((random, count) => {
    const [a, b] = [normals(random, count), normals(random, count)];
    const out = allocate(count + 4).fill(7);
    kernels.multiply(at(a), at(b), at(out), count);
    kernels.scaleInPlace(at(out), count, 0.3);
    expectClose(out, [...[...a].map((value, i) => 0.3 * value * b[i]!), 7, 7, 7, 7]);
  });
});

it("takes energies, also in place", () => {
  forSizes((random, count) => {
    const values = normals(random, 2 * count);
    const wanted = Array.from({ length: count }, (_, i) => values[2 * i]! ** 2 + values[2 * i + 1]! ** 2);
    kernels.energyOf(at(values), at(values), count);
    expectClose(values.subarray(0, count), wanted);
  });
});

it("windows bins by (1 − x²)², which is zero past its ends", () => {
  forSizes((random, count) => {
    const [bins, out] = [normals(random, 2 * count), allocate(2 * count)];
    kernels.windowBins(at(bins), at(out), count, -1.1, 2.3 / count);
    const window = (k: number) => Math.max(0, 1 - (-1.1 + (2.3 * k) / count) ** 2) ** 2;
    expectClose(
      out,
      [...bins].map((value, i) => value * window(i >> 1)),
    );
  });
});

it("applies a gain and a delay to any count of bins", () => {
  forSizes((random, size) => {
    const count = size - random.integer(4);
    const bins = normals(random, 2 * count);
    const [response, band] = [normals(random, 2 * count), normals(random, count)];
    const radians = random.uniform(-1, 1);
    const wanted = [...band].flatMap((pass, k) => {
      const size = 0.5 * Math.abs(response[2 * k]!) * pass * Math.hypot(bins[2 * k]!, bins[2 * k + 1]!);
      const phase = Math.atan2(bins[2 * k + 1]!, bins[2 * k]!) + k * radians;
      return [size * Math.cos(phase), size * Math.sin(phase)];
    });
    kernels.applyGain(at(bins), at(response), at(band), count, 0.5, Math.cos(radians), Math.sin(radians));
    expectClose(bins, wanted);
  });
});

it("doubles a rate by Lagrange's polynomial through eight points, never below zero", () => {
  const nodes = [-3, -2, -1, 0, 1, 2, 3, 4];
  const weight = (node: number) =>
    nodes.reduce((w, other) => (other === node ? w : (w * (0.5 - other)) / (node - other)), 1);
  forSizes((random, size) => {
    const count = size + 8;
    const values = allocateCopy(normals(random, count).map((value) => value ** 2));
    const out = allocate(2 * count).fill(7);
    kernels.upsampleTwice(at(values), at(out), count);
    const between = (i: number) => nodes.reduce((sum, node) => sum + weight(node) * values[i + node]!, 0);
    expectClose(
      out,
      [...values].flatMap((value, i) => (i < 4 || i >= count - 4 ? [0, 0] : [value, Math.max(0, between(i))])),
    );
  });
});

it("shifts and scales doubles, and sees each kind of suspect one in either lane", () => {
  forSizes((random, count) => {
    const samples = allocateDoubles(count + 1).subarray(1);
    samples.set(Array.from(samples, () => 1e-21 * (3 + random.normal())));
    const out = allocate(count);
    kernels.shiftAndScale(samples.byteOffset, count, 3e-21, 2 ** 70, at(out));
    expect(out).toEqual(Float32Array.from(samples, (sample) => (sample - 3e-21) * 2 ** 70));
    expect(kernels.hasSuspect(samples.byteOffset, count, 1e100)).toBe(0);
    const place = 1 + random.integer(count - 1);
    for (const suspect of [0, Number.NaN, -Infinity, 1e100, samples[place - 1]!]) {
      samples[place] = suspect;
      expect(kernels.hasSuspect(samples.byteOffset, count, 1e100)).toBe(1);
    }
  });
});

it("finds the exact median, among ties and over sixty decades", () => {
  forSizes((random, size) => {
    const [count, stride] = [size - random.integer(4), 1 + random.integer(3)];
    const draws = [() => random.integer(4), () => random.logUniform(1e-30, 1e30), () => 1 + random.uniform(0, 1e-5)];
    draws.push(() => random.normal() ** 2);
    for (const draw of draws) {
      const values = allocateCopy(Array.from({ length: count * stride }, draw));
      const wanted = values.filter((_, i) => i % stride === 0).sort()[count >> 1];
      expect(kernels.medianOf(at(values), count, stride, at(allocate(count)))).toBe(wanted);
    }
  });
});

it("sorts the columns of every count of Welch segments that a chunk can have", () => {
  const columns = 120;
  for (let rows = 1; rows <= 48; rows++) {
    withScratch(() => {
      const matrix = normals(new Random(rows), rows * columns);
      const columnsOf = () =>
        Array.from({ length: columns }, (_, c) => Array.from({ length: rows }, (_, r) => matrix[r * columns + c]!));
      const wanted = columnsOf().map((column) => column.sort((a, b) => a - b));
      const pairs = allocate(sortingNetwork(rows).length);
      new Uint32Array(pairs.buffer, at(pairs), pairs.length).set(sortingNetwork(rows));
      kernels.sortColumns(at(matrix), columns, at(pairs), pairs.length / 2);
      expect(columnsOf()).toEqual(wanted);
    });
  }
});

it("frees scratch memory even after an error, and refuses more than it has", () => {
  const before = withScratch(() => at(allocate(4)));
  expect(() => withScratch(() => [allocate(100), allocate(2 ** 30)])).toThrow(/no room/);
  expect(withScratch(() => at(allocate(4)))).toBe(before);
});
