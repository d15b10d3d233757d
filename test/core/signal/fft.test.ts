import { expect, it } from "vitest";
import { allocate, allocateCopy, withScratch } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import { inverseComplexFft, inverseFftEnergy, inverseRealFft, isFftSize, realFft } from "../../../core/signal/fft.ts";

const SMALL_SIZES = Array.from({ length: 40 }, (_, i) => 32 * (i + 1)).filter((floats) => isFftSize(floats));

function normals(count: number): Float32Array {
  const random = new Random("fft", count);
  return Float32Array.from({ length: count }, () => random.normal());
}

/** One bin of the inverse transform of interleaved values, by its definition. */
function inverseBin(values: ArrayLike<number>, points: number, bin: number): [number, number] {
  let [re, im] = [0, 0];
  for (let k = 0; 2 * k < values.length; k++) {
    const radians = (2 * Math.PI * ((k * bin) % points)) / points;
    const [x, y] = [values[2 * k]!, values[2 * k + 1] ?? 0];
    re += x * Math.cos(radians) - y * Math.sin(radians);
    im += x * Math.sin(radians) + y * Math.cos(radians);
  }
  return [re, im];
}

const inverseOf = (values: ArrayLike<number>, points: number) =>
  Array.from({ length: points }, (_, bin) => inverseBin(values, points, bin)).flat();

function packedSpectrumOf(samples: Float32Array, size: number): number[] {
  const complex = [...samples].flatMap((sample) => [sample, 0]);
  const bins = Array.from({ length: size / 2 }, (_, bin) => inverseBin(complex, size, size - bin)).flat();
  return bins.with(1, inverseBin(complex, size, size / 2)[0]);
}

/** To a few roundings of float32, in the root mean square. */
function expectClose(found: ArrayLike<number>, wanted: readonly number[]): void {
  expect(found).toHaveLength(wanted.length);
  const errors = wanted.map((value, i) => found[i]! - value);
  expect(Math.hypot(...errors) / Math.hypot(...wanted)).toBeLessThan(4e-7);
}

it.each(SMALL_SIZES)("gives the transforms of %i floats by their definition", (floats) => {
  const values = normals(floats);
  const [inverse, spectrum] = [inverseOf(values, floats / 2), packedSpectrumOf(values, floats)];
  const scaled = [...values].map((value) => floats * value);
  withScratch(() => {
    for (const copy of [allocateCopy, (own: ArrayLike<number>) => Float32Array.from(own)]) {
      for (const [transform, input, wanted] of [
        [inverseComplexFft, values, inverse],
        [realFft, values, spectrum],
        [inverseRealFft, spectrum, scaled],
      ] as const) {
        const given = copy(input);
        expectClose(transform(given, copy(values)), wanted);
        expect(given).toEqual(Float32Array.from(input));
        expectClose(transform(given, given), wanted);
      }
    }
  });
});

it("pads a short input with zeros, and gives a short output its first values and no more", () => {
  const floats = 480;
  for (const [given, taken] of [
    [2, 480],
    [96, 100],
    [122, 240],
    [248, 242],
    [479, 7],
  ] as const) {
    withScratch(() => {
      allocate(8 * floats).fill(Number.NaN);
    });
    withScratch(() => {
      const input = allocateCopy(normals(floats)).subarray(0, given);
      const padded = new Float32Array(floats);
      padded.set(input);
      for (const transform of [inverseComplexFft, realFft, inverseRealFft]) {
        const room = allocate(floats + 1).fill(7);
        expect(transform(input, room.subarray(0, taken), floats)).toEqual(transform(padded).subarray(0, taken));
        expect(room[taken]).toBe(7);
      }
    });
  }
});

it("gives energies", () => {
  withScratch(() => {
    const [bins, energy] = [normals(200), allocate(240)];
    inverseFftEnergy(bins, energy);
    const wanted = Array.from(energy, (_, bin) => Math.hypot(...inverseBin(bins, 240, bin)) ** 2);
    expectClose(energy, wanted);
  });
});

it("stays exact at a chunk's sizes, also once its plans have been dropped for others", () => {
  for (const floats of [128_000, 192_000, 96 * 16_384, 96 * 16_000, 96 * 15_000, 128_000]) {
    const bins = [1, 77, floats / 4 + 3, floats / 2 - 1];
    const tones = new Float32Array(floats);
    for (const bin of bins) tones[2 * bin] = 1;
    const series = inverseComplexFft(tones);
    const places = Array.from({ length: 200 }, (_, i) => (i * 7919) % (floats / 2));
    const sumAt = (place: number, part: (radians: number) => number) =>
      bins.reduce((sum, bin) => sum + part((4 * Math.PI * ((bin * place) % (floats / 2))) / floats), 0);
    expectClose(
      places.flatMap((place) => [series[2 * place]!, series[2 * place + 1]!]),
      places.flatMap((place) => [sumAt(place, Math.cos), sumAt(place, Math.sin)]),
    );
  }
});

it("refuses a size that it cannot do", () => {
  expect(() => realFft(new Float32Array(224))).toThrow("No FFT of 224");
  expect(() => realFft(new Float32Array(64), new Float32Array(32), 32)).toThrow("do not fit");
});
