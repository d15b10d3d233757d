import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import h5wasm from "h5wasm/node";
import { expect, it } from "vitest";
import { hdf5 } from "../../../main/formats/hdf5/hdf5.ts";
import { readChunks, readThroughLibrary } from "../../../main/formats/hdf5/read.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

const newFolder = useScratchFolders();
await h5wasm.ready;

describeShared("published HDF5 files", () => {
  it.each([
    ["strain/GW170814/L-L1_GWOSC_4KHZ_R1-1186741846-32.hdf5", "L1", 1186741846, 4096],
    ["strain/GW170818/V-V1_GWOSC_16KHZ_R1-1187058312-32.hdf5", "V1", 1187058312, 16_384],
    ["strain/other-forms/H-H1_LOSC_4_V2-1126259446-32.hdf5", "H1", 1126259446, 4096],
    ["real-noise/GW190916_200658/V-V1_STRAIN-1252699625-23.hdf5", "V1", 1252699625, 1024],
    ["strain/GW190521/H1_data_32s.hdf5", "H1", 1242442951, 4096],
  ])("are described, and inflated directly to the library's samples: %s", async (name, detector, second, rateHz) => {
    const [source] = await hdf5.describe(sharedPath("data", name), {});
    expect(source).toMatchObject({ detector, rateHz });
    expect(Math.floor(source!.startGps)).toBe(second);
    const total = Math.round((source!.endGps - source!.startGps) * rateHz);
    for (const [first = 0, count = 0] of [
      [0, total],
      [1, 1],
      [2047, 4099],
      // From the end of the last read on, within it, and from before it.
      [6000, 8000],
      [13_500, 100],
      [12_900, 4000],
      [total - 3, 3],
    ]) {
      const [direct, wanted] = [new Float64Array(count), new Float64Array(count)];
      expect(readChunks(source!, first, direct)).toBe(true);
      await readThroughLibrary(source!, first, wanted);
      expect(Buffer.from(direct.buffer).equals(Buffer.from(wanted.buffer))).toBe(true);
    }
  });

  it("have their masks read by the bits' names", async () => {
    const path = sharedPath("data/strain/GW170817/L-L1_GWOSC_4KHZ_R1-1187008867-32.hdf5");
    const [source] = await hdf5.describe(path, {});
    expect(source!.failures).toContainEqual({ flag: "BURST_CAT2", startGps: 1187008880, endGps: 1187008884 });
    expect(source!.failures.filter(({ flag }) => /DATA|CAT1/.test(flag))).toEqual([]);
  });
});

const ramp = Float64Array.from({ length: 10_000 }, (_, i) => 1e-21 * Math.sin(i));

function writeSeries(layout: object, attributes: object = { x0: 1187000000.25, dx: 1 / 2048 }): string {
  const path = join(newFolder(), "series.h5");
  const file = new h5wasm.File(path, "w");
  const dataset = file.create_dataset({ name: "L1:GDS-CALIB_STRAIN", data: ramp, ...layout });
  for (const [name, value] of Object.entries(attributes)) dataset.create_attribute(name, value, null, "<d");
  file.close();
  return path;
}

it.each([
  ["not compressed", {}],
  ["in chunks that do not divide it", { chunks: [999], compression: "gzip" }],
  ["in many chunks", { chunks: [16], compression: "gzip" }],
  ["in single precision", { data: Float32Array.from(ramp), chunks: [1000], compression: "gzip" }],
])("reads a slice of a series that is %s", async (_, layout) => {
  const [source] = await hdf5.describe(writeSeries(layout), {});
  expect(source).toMatchObject({ detector: "L1", startGps: 1187000000.25, rateHz: 2048 });
  const samples = new Float64Array(5000);
  await hdf5.read(source!, 5000, samples);
  expect(samples).toEqual(Float64Array.from(("data" in layout ? layout.data : ramp).subarray(5000)));
});

it("asks for a start that the file does not give", async () => {
  const path = writeSeries({}, { dx: 1 / 2048 });
  await expect(hdf5.describe(path, {})).rejects.toThrow(/--gps-start/);
  expect(await hdf5.describe(path, { startGps: 1e9 })).toMatchObject([{ startGps: 1e9 }]);
});

it("reads only the chunks that it needs, and never gives a damaged one's numbers", async () => {
  const path = writeSeries({ chunks: [1000], compression: "gzip" });
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1]! ^= 4;
  writeFileSync(path, bytes);
  const [source] = await hdf5.describe(path, {});
  const samples = new Float64Array(1000);
  await hdf5.read(source!, 0, samples);
  expect(samples).toEqual(ramp.subarray(0, 1000));
  await expect(hdf5.read(source!, 0, new Float64Array(10_000))).rejects.toThrow(/damaged/);
});
