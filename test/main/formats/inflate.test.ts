import { deflateSync, inflateSync, type ZlibOptions } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { isAllocated } from "../../../core/kernels/kernels.ts";
import { Random } from "../../../core/numerics/random.ts";
import { inflateAll } from "../../../main/formats/hdf5/inflate.ts";

/** Noise as strain is stored, with some runs of every period and length. */
function strainBytes(random: Random, samples: number, runs: number): Buffer {
  const bytes = Buffer.from(Float64Array.from({ length: samples }, () => 1e-21 * random.normal()).buffer);
  for (let run = 0; run < runs; run++) {
    const start = 1 + random.integer(bytes.length - 1);
    const period = Math.ceil(random.logUniform(0.5, start));
    const end = Math.min(bytes.length, start + random.logUniform(3, 300));
    for (let at = start; at < end; at++) bytes[at] = bytes[at - period]!;
  }
  return bytes;
}

function inflateEach(streams: readonly Buffer[], bytes: number) {
  const results: { bytes: Buffer; isByKernel: boolean }[] = [];
  inflateAll(
    streams.map((stream) => ({ bytes: stream.length, read: (into) => stream.copy(into) })),
    bytes,
    (inflated) => results.push({ bytes: Buffer.from(inflated), isByKernel: isAllocated(inflated) }),
  );
  return results;
}

it("inflates noise in its kernel, at every level of compression", () => {
  const random = new Random("levels");
  const plain = Array.from({ length: 9 }, () => strainBytes(random, 7000, 40));
  const results = inflateEach(
    plain.map((bytes, i) => deflateSync(bytes, { level: i + 1 })),
    56_000,
  );
  expect(results.map(({ bytes, isByKernel }, i) => isByKernel && bytes.equals(plain[i]!))).toEqual(Array(9).fill(true));
});

it("gives the very bytes, however they were deflated", () => {
  const within = (min: number, max: number) => fc.integer({ min, max });
  const options: fc.Arbitrary<ZlibOptions> = fc.record({
    level: within(0, 9),
    memLevel: within(1, 9),
    strategy: within(0, 4),
    windowBits: within(9, 15),
  });
  const property = fc.property(
    fc.nat(),
    within(1, 6000),
    fc.array(options, { minLength: 1, maxLength: 6 }),
    (seed, samples, each) => {
      const random = new Random(seed);
      const plain = each.map(() => strainBytes(random, samples, random.integer(samples / 20 + 1)));
      const results = inflateEach(
        plain.map((bytes, i) => deflateSync(bytes, each[i])),
        8 * samples,
      );
      return results.length === plain.length && results.every(({ bytes }, i) => bytes.equals(plain[i]!));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it("refuses all damage that zlib does, and spoils no other stream", () => {
  const random = new Random("damage");
  const plain = strainBytes(random, 2500, 10);
  const whole = deflateSync(plain, { level: 1 });
  let refused = 0;
  for (let trial = 0; trial < 1500; trial++) {
    // Most of all in the header and the codes.
    const at = Math.floor(random.logUniform(1, whole.length + 1)) - 1;
    const damaged = Buffer.from(trial % 5 === 0 ? whole.subarray(0, whole.length - 1 - at) : whole);
    if (trial % 5 === 1) damaged.fill(random.integer(256), at);
    else if (trial % 5 > 1) damaged[at]! ^= 1 << random.integer(8);
    const taken: boolean[] = [];
    const streams = [whole, damaged, whole].map((own) => ({
      bytes: own.length,
      read: (into: Uint8Array) => own.copy(into),
    }));
    try {
      inflateAll(streams, plain.length, (inflated) => taken.push(plain.equals(inflated)));
      expect(inflateSync(damaged).equals(plain)).toBe(true);
    } catch (error) {
      expect(String(error)).toContain("its compressed samples are damaged");
      refused++;
    }
    expect(taken[0]).toBe(true);
    expect(taken).not.toContain(false);
  }
  expect(refused).toBeGreaterThan(1400);
});

it("refuses a stream that is longer or shorter than its chunk", () => {
  const stream = deflateSync(strainBytes(new Random("sizes"), 2000, 0));
  for (const bytes of [8, 15_999, 16_001]) expect(() => inflateEach([stream], bytes)).toThrow("damaged");
});
