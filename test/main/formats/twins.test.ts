import { expect, it } from "vitest";
import { formatOfFile } from "../../../main/formats/strain-formats.ts";
import { describeShared, sharedPath } from "../../support/shared.ts";

async function contents(name: string) {
  const path = sharedPath("data/strain", name);
  const format = formatOfFile(path);
  const found = [];
  for (const source of await format.describe(path, {})) {
    const { detector, startGps, endGps, rateHz } = source;
    const samples = new Float64Array(Math.round((endGps - startGps) * rateHz));
    await format.read(source, 0, samples);
    const failures = source.failures.toSorted((a, b) => a.flag.localeCompare(b.flag));
    found.push({ facts: { detector, startGps, endGps, rateHz }, failures, bytes: Buffer.from(samples.buffer) });
  }
  return found.sort((a, b) => a.facts.detector.localeCompare(b.facts.detector));
}

describeShared("the same data in two formats", () => {
  it.each([
    ["GW150914/H-H1_GWOSC_4KHZ_R1-1126259447-32.gwf", "other-forms/H-H1_GWOSC_4KHZ_R1-1126259447-32.hdf5"],
    ["GW150914/L-L1_GWOSC_4KHZ_R1-1126259447-32.gwf", "other-forms/L-L1_GWOSC_4KHZ_R1-1126259447-32.hdf5"],
    ["other-forms/H-H1_LOSC_4_V2-1126259446-32.gwf", "other-forms/H-H1_LOSC_4_V2-1126259446-32.hdf5"],
    ["other-forms/HLV-HW100916-968654552-1.gwf", "other-forms/HLV-HW100916-968654552-1.hdf"],
    ["other-forms/V-V1_GWOSC_4KHZ_R1-1186741846-32.txt", "GW170814/V-V1_GWOSC_4KHZ_R1-1186741846-32.hdf5"],
  ])("gives the same samples and masks: %s", async (name, twinName) => {
    const [sources, twins] = [await contents(name), await contents(twinName)];
    expect(sources.map((source) => source.facts)).toEqual(twins.map((twin) => twin.facts));
    expect(sources.map((source, i) => source.bytes.equals(twins[i]!.bytes))).toEqual(twins.map(() => true));
    // Text carries no masks.
    if (name.endsWith(".gwf")) expect(sources.map((one) => one.failures)).toEqual(twins.map((one) => one.failures));
  });

  it("reads a frame that has no masks", async () => {
    const [source] = await contents("other-forms/H-H1_GWOSC_O3b_4KHZ_R1-1266281937-128.gwf");
    expect(source!.facts).toEqual({ detector: "H1", startGps: 1266281937, endGps: 1266282065, rateHz: 4096 });
  });
});
