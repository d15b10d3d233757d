import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { gwfFormat } from "../../../main/formats/gwf/gwf-format.ts";
import { readSlice } from "../../../main/formats/sample-stream.ts";
import type { SourceHints, StrainFormat } from "../../../main/formats/strain-source.ts";
import { readFileList } from "../../../main/formats/text/file-list.ts";
import { textFormat } from "../../../main/formats/text/text-format.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";
import { frameFile } from "./frame-writer.ts";

const scratch = useScratchFolders();
const fixture = (name: string) => join(import.meta.dirname, "frames", `${name}.gwf`);
const ramp = (length: number, from = 0) => Float64Array.from({ length }, (_, i) => (from + i) * 1.5e-21);

function saved(name: string, content: string | Buffer): string {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

async function readAll(format: StrainFormat, path: string, hints: SourceHints = {}) {
  const source = (await format.describe(path, hints))[0]!;
  const samples = new Float64Array(Math.round((source.endGps - source.startGps) * source.rateHz));
  await format.read(source, 0, samples);
  return { ...source, samples };
}

describe("frames written by LALFrame", () => {
  const offsets = { I2: 0, I4: 0, F4: 2 ** 23 + 100, F8: 2 ** 52 + 100 };

  it.each(["raw", "gzip", "diff-gzip", "zero-suppress"])("give their samples when %s", async (name) => {
    for (const [type, offset] of Object.entries(offsets)) {
      const samples = Float64Array.from(
        { length: 128 },
        (_, i) => offset + (i >= 16 && i < 48 ? 0 : ((i * i * 7) % 23) - 11),
      );
      const found = await readAll(gwfFormat, fixture(name), { channel: `H1:TEST-${type}` });
      expect(found).toMatchObject({ detector: "H1", startGps: 1e9, endGps: 1e9 + 2, rateHz: 64 });
      expect(found.samples).toEqual(samples);
    }
  });

  it("ask for a channel where none is plainly strain", async () => {
    await expect(gwfFormat.describe(fixture("raw"), {})).rejects.toThrow(/--channel: .*H1:TEST-F8/);
  });

  it("are refused when a sample has changed, the end is missing, or the version is another", async () => {
    const bytes = readFileSync(fixture("raw"));
    const open = (content: Buffer) => readAll(gwfFormat, saved("a.gwf", content), { channel: "TEST-F8" });
    const changed = (at: number) => Buffer.from(bytes).fill(6, at, at + 1);
    await expect(open(changed(bytes.indexOf("H1:TEST-F8\0\0\x01") + 100))).rejects.toThrow(/checksum/);
    await expect(open(bytes.subarray(0, -50))).rejects.toThrow(/cut off/);
    await expect(open(changed(5))).rejects.toThrow(/version 6/);
  });
});

describe("a frame file", () => {
  const strain = (from: number) => ({ name: "L1:X-STRAIN", rateHz: 64, values: ramp(128, from) });

  it.each([true, false])("joins frames, parts them at gaps and names bits (little-endian: %s)", async (isLittle) => {
    const mask = (values: number[]) => ({ name: "L1:X-DQMASK", rateHz: 1, values, unit: "0:DATA 2:BURST_CAT2" });
    const frames = [
      { startGps: 1e9 + 0.5, channels: [strain(0), mask([5, 1])] },
      { startGps: 1e9 + 2.5, channels: [{ ...strain(128), compression: 0 }, mask([1, 5])] },
      { startGps: 1e9 + 10, channels: [strain(500)] },
    ];
    const sources = await gwfFormat.describe(saved("a.gwf", frameFile(frames, isLittle)), {});
    expect(sources).toMatchObject([
      {
        startGps: 1e9 + 0.5,
        endGps: 1e9 + 4.5,
        failures: [{ flag: "BURST_CAT2", startGps: 1e9 + 1.5, endGps: 1e9 + 3.5 }],
      },
      { startGps: 1e9 + 10, failures: [] },
    ]);
    const samples = new Float64Array(50);
    await gwfFormat.read(sources[0]!, 100, samples);
    expect(samples).toEqual(ramp(50, 100));
    await gwfFormat.read(sources[1]!, 7, samples);
    expect(samples).toEqual(ramp(50, 507));
  });

  it("is refused by name for an unknown compression or too high a rate", async () => {
    const open = (change: object) =>
      gwfFormat.describe(saved("a.gwf", frameFile([{ startGps: 1e9, channels: [{ ...strain(0), ...change }] }])), {});
    await expect(open({ compression: 7 })).rejects.toThrow(/compression 263/);
    await expect(open({ rateHz: 2 ** 20 })).rejects.toThrow(/limit is 65,536/);
  });
});

it("decodes a stream once for rising, overlapping slices, and again for an earlier one", async () => {
  let starts = 0;
  async function* blocks() {
    starts++;
    for (let from = 0; from < 1000; from += 37) yield ramp(37, from);
  }
  const check = async (first: number) => {
    const samples = new Float64Array(96);
    await readSlice("ramp", blocks, first, samples);
    expect(samples).toEqual(ramp(96, first));
  };
  await Promise.all([0, 86, 172, 600, 686].map(check));
  expect(starts).toBe(1);
  await check(5);
  expect(starts).toBe(2);
});

describe("strain as text", () => {
  const values = ramp(512);
  const column = `${values.join("\n")}\n`;
  const timed = [...values].map((value, i) => `${(1e9 + i / 256).toFixed(6)},${value}`);
  const header =
    "# Gravitational wave strain for X for L1\n# This file has 256 samples per second\n# starting GPS 1000000000 duration 2\n";

  it.each<[string, string | Buffer, SourceHints?]>([
    ["gwosc.txt.gz", gzipSync(header + column)],
    ["L-L1_X-1000000000-2.txt", column.replaceAll(".", ",")],
    ["bare.txt", column, { detector: "L1", startGps: 1e9, rateHz: 256 }],
    ["L1.csv", `time,strain\r\n${timed.join("\r\n")}`],
    ["L1-named.csv", `id,Strain,Time (s)\n${timed.map((row, i) => [i, ...row.split(",").reverse()]).join("\n")}`],
    [
      "L1-quoted.csv",
      timed.map((row) => `"${row.replace(",", '";"').replaceAll(".", ",").replace(";", ",")}"`).join("\n"),
    ],
    ["L1-wide.csv", Buffer.from(`\ufeff${timed.join("\n").replaceAll(",", ";").replaceAll(".", ",")}`, "utf16le")],
  ])("is read from %s", async (name, content, hints) => {
    const found = await readAll(textFormat, saved(name, content), hints);
    expect(found).toMatchObject({ detector: "L1", startGps: 1e9, rateHz: 256 });
    expect(found.samples).toEqual(values);
  });

  it.each([
    [column, /--detector, --gps-start, --rate/],
    [header + values.slice(1).join("\n"), /511 samples/],
    [timed.toSpliced(100, 1).join("\n"), /not evenly spaced/],
    [`${header}1e-21\noops\n`, /line 5: "oops"/],
    [`time,strain\nn/a,1.2345e-21\n${timed.join("\n")}`, /line 2: .* is a damaged row/],
    [gzipSync(column).subarray(0, 200), /cut off/],
  ])("is refused rather than guessed at (%#)", async (content, message) => {
    await expect(textFormat.describe(saved("a.txt", content), {})).rejects.toThrow(message);
  });

  it("is told from the other text in a folder by name", () => {
    const names = ["README.txt", "truth.csv", "H1-VETOTIME_CAT1-1102089616-10.txt", "V-V1_X-1186741846-32.txt.gz"];
    expect(names.filter((name) => textFormat.fileName.test(name))).toEqual(names.slice(3));
  });
});

it("gives the paths in a LAL cache, and refuses remote ones", () => {
  const path = saved("a.lcf", "H H1_X 1000000000 32 file://localhost/data/a%20b.gwf\r\n\nL L1_X - - near by.gwf\n");
  expect(readFileList(path)).toEqual(["/data/a b.gwf", join(path, "../near by.gwf")]);
  expect(() => readFileList(saved("a.lcf", "H X 1 2 osdf:///a.gwf"))).toThrow(/line 1.*not on this machine/);
});

describeShared("GWOSC's frames", () => {
  it.each([
    ["GW150914/H-H1_GWOSC_4KHZ_R1-1126259447-32.gwf", 9.067308911592338e-21],
    ["other-forms/H-H1_LOSC_4_V2-1126259446-32.gwf", 2.177040281449375e-19],
  ])("start with the known sample: %s", async (name, first) => {
    expect((await readAll(gwfFormat, sharedPath("data/strain", name))).samples[0]).toBe(first);
  });
});
