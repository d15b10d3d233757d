// Files as gwpy, PyCBC, bilby, pandas and people's own scripts write them.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import h5wasm, { type Dataset, type Group } from "h5wasm/node";
import { describe, expect, it } from "vitest";
import { inspect } from "../../../main/api/data/inspect.ts";
import { detectorsOfName } from "../../../main/formats/file-name.ts";
import { readStrain } from "../../../main/formats/read-strain.ts";
import { describeFiles } from "../../../main/formats/strain-files.ts";
import type { SourceHints } from "../../../main/formats/strain-source.ts";
import { parseCatalog } from "../../../main/formats/tables/catalog.ts";
import { parseLabels } from "../../../main/formats/tables/labels.ts";
import { loadNoiseCurve, parseNoiseCurve } from "../../../main/formats/tables/noise-curve.ts";
import { loadVetoes } from "../../../main/formats/vetoes.ts";
import { pulsedStrain, START_GPS } from "../../support/pulses.ts";
import { useScratchFolders } from "../../support/scratch.ts";
import { frameFile } from "./frame-writer.ts";

const scratch = useScratchFolders();
await h5wasm.ready;

const [RATE_HZ, SECONDS] = [1024, 2];
const { samples } = pulsedStrain("H1", { rateHz: RATE_HZ, seconds: SECONDS });
const times = samples.map((_, i) => START_GPS + i / RATE_HZ);
const pairs = Float64Array.from({ length: 2 * samples.length }, (_, i) => (i % 2 ? samples : times)[i >> 1]!);
const named = (ending: string, startGps = START_GPS) => `H-H1_X-${startGps}-${SECONDS}.${ending}`;

function saved(name: string, content: string | Uint8Array, folder = scratch()): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

type Numbers = Record<string, number>;
type Entry = { data: Float64Array | string[]; shape?: number[]; attributes?: Numbers };

function savedHdf5(name: string, entries: Record<string, Entry>, attributes: Numbers = {}, folder = scratch()): string {
  const file = new h5wasm.File(join(folder, name), "w");
  const mark = (object: Group | Dataset, own: Numbers = {}) => {
    for (const [key, value] of Object.entries(own)) object.create_attribute(key, value, null, "<d");
  };
  mark(file, attributes);
  for (const [path, { attributes: own, ...entry }] of Object.entries(entries)) {
    const [group, inner] = path.split("/") as [string, string?];
    const parent = inner ? ((file.keys().includes(group) ? file.get(group) : file.create_group(group)) as Group) : file;
    mark(parent.create_dataset({ name: inner ?? group, ...entry }), own);
  }
  file.close();
  return join(folder, name);
}

function npy(values: Float64Array | Float32Array, shape: string, descr = "<f8", order = "False"): Buffer {
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape}), }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"), new Uint8Array(values.buffer)]);
}

const csv = (header: string, row: (value: number, i: number) => string) =>
  [header, ...Array.from(samples, row)].join("\n");
const frame = (name: string, startGps = START_GPS) =>
  frameFile([{ startGps, channels: [{ name, rateHz: RATE_HZ, values: samples }] }]);
const timed = { data: samples, attributes: { x0: START_GPS, dx: 1 / RATE_HZ } };

describe("strain", () => {
  it.each<[string, () => string, SourceHints?]>([
    [
      "with its start and rate on the file",
      () => savedHdf5("H1.h5", { strain: { data: samples } }, { t0: START_GPS, sample_rate: RATE_HZ }),
    ],
    [
      "in a dataset named for its detector",
      () => savedHdf5("a.h5", { H1: { data: samples } }, { GPSstart: START_GPS, sampling_frequency: RATE_HZ }),
    ],
    ["beside its times", () => savedHdf5("a.h5", { time: { data: times }, "H1/strain": { data: samples } })],
    ["beside a microphone", () => savedHdf5("a.h5", { "H1:SIM": timed, "H1:PEM-EY_MIC": timed })],
    [
      "in a pandas store",
      () =>
        savedHdf5("H1.h5", {
          "df/block0_values": { data: pairs, shape: [samples.length, 2] },
          "df/block0_items": { data: ["time", "strain"] },
        }),
    ],
    [
      "that gwpy was told no time of",
      () => savedHdf5(named("h5"), { data: { data: samples, attributes: { x0: 0, dx: 1 } } }),
    ],
    ["in a frame at time 0", () => saved("a.gwf", frame("H1:STRAIN", 0)), { startGps: START_GPS }],
    ["in a frame whose channel has no name", () => saved(named("gwf"), frame(""))],
    ["in a frame under another ending", () => saved("frame.bin", frame("H1:STRAIN"))],
    [
      "in CSV with pandas' index",
      () =>
        saved(
          named("csv"),
          csv(",strain", (value, i) => `${i},${value}`),
        ),
    ],
    [
      "in CSV under pandas' numbers",
      () =>
        saved(
          "H1.csv",
          csv(",0,1", (value, i) => `${i},${times[i]},${value}`),
        ),
    ],
    ["in CSV under a lone 0", () => saved(named("csv"), csv("0", String))],
    ["in a NumPy array", () => saved(named("npy"), npy(samples, `${samples.length},`))],
    ["in a NumPy array with times, as PyCBC's", () => saved("H1.npy", npy(pairs, `${samples.length}, 2`))],
    [
      "in a transposed one",
      () => saved("H1.npy", npy(Float64Array.of(...times, ...samples), `${samples.length}, 2`, "<f8", "True")),
    ],
    ["in an FFL", () => saved("raw.ffl", `${saved("a b.gwf", frame("H1:STRAIN"))} ${START_GPS} ${SECONDS} 0 0\n`)],
    ["in a plain list", () => saved("files.txt", `${saved("a.gwf", frame("H1:STRAIN"))}\n`)],
    [
      "in a cache of folders",
      () =>
        saved(
          "a.lcf",
          `H H1_X ${START_GPS} ${START_GPS + SECONDS} ${SECONDS} ${join(saved(named("gwf"), frame("H1:STRAIN")), "..")}\n`,
        ),
    ],
  ])("is read %s", async (_, write, hints) => {
    const { files, problems } = await describeFiles([write()], hints);
    expect(problems).toEqual([]);
    expect(files).toMatchObject([
      { detector: "H1", startGps: START_GPS, endGps: START_GPS + SECONDS, rateHz: RATE_HZ },
    ]);
    const { strain } = await readStrain(files, { startGps: START_GPS + 1, endGps: START_GPS + SECONDS });
    expect(Buffer.from(strain.samples.buffer).equals(Buffer.from(samples.slice(RATE_HZ).buffer))).toBe(true);
  });

  it("is read from a column for each detector", async () => {
    const { files } = await describeFiles([
      saved(
        "a.csv",
        csv("gps,H1,L1", (value, i) => `${times[i]},${value},${-value}`),
      ),
    ]);
    const firsts = await Promise.all(
      files.map(async (file) => [file.detector, (await readStrain([file], file)).strain.samples[0]]),
    );
    expect(firsts).toEqual([
      ["H1", samples[0]],
      ["L1", -samples[0]!],
    ]);
  });

  it("in many series of a detector is so many stretches, joined where they meet", async () => {
    const starts = [0, SECONDS, 1000].map((from) => START_GPS + from);
    const entries = starts.map((start) => [
      `H1/${start}`,
      {
        data: pulsedStrain("H1", { from: start - START_GPS, rateHz: RATE_HZ, seconds: SECONDS }).samples,
        attributes: { start_time: start, delta_t: 1 / RATE_HZ },
      },
    ]);
    const { timelines } = await inspect([savedHdf5("foreground.hdf", Object.fromEntries(entries))]);
    expect(timelines[0]!.good.map(({ startGps, endGps }) => [startGps - START_GPS, endGps - START_GPS])).toEqual([
      [0, 4],
      [1000, 1002],
    ]);
  });

  it("takes a flag over its name, with a warning, unless another file needs the flag", async () => {
    const path = saved(named("npy", 1_000_000_000), npy(samples, `${samples.length},`));
    const alone = await inspect([path], { startGps: START_GPS });
    expect(alone.files).toMatchObject([{ startGps: START_GPS }]);
    expect(alone.notes.join()).toContain(
      `its name suggests the GPS start 1000000000, but --gps-start ${START_GPS} holds`,
    );
    const { files } = await describeFiles([path, saved("L1.gwf", frame("L1:STRAIN", 0))], { startGps: START_GPS });
    expect(files.map((file) => file.startGps)).toEqual([1_000_000_000, START_GPS]);
  });

  it.each<[RegExp, () => string]>([
    [/H1:PEM-CS_MAG_X is an auxiliary channel, not strain/, () => savedHdf5(named("h5"), { "H1:PEM-CS_MAG_X": timed })],
    [/V1:ENV_CEB_MAG_N is an auxiliary channel/, () => saved("a.gwf", frame("V1:ENV_CEB_MAG_N"))],
    [/several series \(H1\/clean, H1\/raw\)/, () => savedHdf5("a.h5", { "H1/raw": timed, "H1/clean": timed })],
    [
      /a spectrum or a frequency series/,
      () => savedHdf5("H1.hdf", { data: { data: samples, attributes: { delta_f: 1 } } }),
    ],
    [/a WAV sound file.*Flyby reads strain from HDF5, GWF/, () => saved(named("wav"), "RIFF\0\0\0\0WAVEfmt ")],
    [/a Python pickle/, () => saved("H1.pkl", Uint8Array.of(0x80, 4, 0x95))],
    [/a web page/, () => saved(named("hdf5"), "<!DOCTYPE html><title>404</title>")],
    [/complex numbers/, () => saved("H1.npy", npy(pairs, `${samples.length},`, "<c16"))],
    [/cut off/, () => saved(named("npy"), npy(samples, `${2 * samples.length},`))],
  ])("is refused by what it is: %s", async (cause, write) => {
    expect(await describeFiles([write()])).toMatchObject({
      files: [],
      problems: [{ message: expect.stringMatching(cause) }],
    });
  });

  it("is not looked for in a folder's arrays that name no detector", async () => {
    const folder = join(scratch(), "data");
    mkdirSync(folder);
    for (const name of [named("npy"), "samples.npy", "H1_psd.npy"])
      saved(name, npy(samples, `${samples.length},`), folder);
    expect(await describeFiles([folder])).toMatchObject({ files: [{ format: "NumPy" }], problems: [] });
  });
});

describe("a list of times", () => {
  const [startGps, endGps] = [1186741860, 1186741864];
  const plain = `${startGps} ${endGps}\n`;
  async function vetoes(paths: { vetoed?: string[]; good?: string[] }) {
    const warnings: string[] = [];
    return {
      lists: await loadVetoes({ vetoed: [], good: [], ...paths }, (warning) => warnings.push(warning)),
      warnings,
    };
  }

  it.each([
    ["H1_data_gaps.txt", 0],
    ["H1-DCH-CLEAN_SCIENCE_C02.txt", 0],
    ["H1_CBC_CAT1.txt", 1],
    ["H1-VETOES.txt", 1],
  ])("named %s means what its flag says", async (name, warningCount) => {
    const path = saved(name, plain);
    const [asVeto, asGood] = [await vetoes({ vetoed: [path] }), await vetoes({ good: [path] })];
    expect(asVeto.lists).toMatchObject([{ detector: "H1", spans: [{ startGps, endGps }] }]);
    expect(asGood.lists[0]!.spans).toMatchObject([{ endGps: startGps }, { startGps: endGps }]);
    expect([...asVeto.warnings, ...asGood.warnings]).toHaveLength(warningCount);
  });

  it.each([
    ["H1L1-VETOES-1186741846-32.txt", "H1 L1"],
    ["vetoes_h1_l1.txt", "H1 L1"],
    ["HL-VETOES-1186741846-32.txt", "H1 L1"],
    ["H1L1V1.txt", "H1 L1 V1"],
    ["H1_vetoes_v1.txt", "H1"],
    ["Livingston bad times.csv", "L1"],
    ["vetoes.txt", ""],
  ])("named %s is of [%s]", (name, detectors) => {
    expect(detectorsOfName(name).join(" ")).toBe(detectors);
  });

  it("named for two detectors leaves the third alone", async () => {
    const { lists } = await vetoes({ vetoed: [saved("H1L1-VETOES-1186741846-32.txt", plain)] });
    expect(lists.map((list) => list.detector)).toEqual(["H1", "L1"]);
  });

  it("of one period leaves that of another to its own list", async () => {
    const { lists } = await vetoes({ good: [saved("a.txt", plain), saved("b.txt", "1240000000 1240000100")] });
    expect(lists[0]!.spans).toMatchObject([{ endGps: startGps }, { endGps: 1240000000 }, { startGps: 1240000100 }]);
  });

  it.each([
    ["gwpy's flag", JSON.stringify({ ifo: "H1", name: "DMT-X", active: [[startGps, endGps]], known: [[1e9, 2e9]] })],
    ["JSON by detector, with slips", `// checked\n{"H1": [[${startGps}, ${endGps}],],}`],
    ["pandas' JSON", JSON.stringify({ start: { 0: startGps }, end: { 0: endGps } })],
    ["pandas' numbered columns", `,0,1\n0,${startGps},${endGps}`],
    ["a start and a duration", `start,duration\n${startGps},4`],
    ["those two with no header", `${startGps} 4`],
    ["a title that holds headings", `Start times in seconds\n${plain}`],
    ["units, a total and a fence", `\`\`\`csv\nStart (GPS),Stop (GPS)\ns,s\n${startGps},${endGps}\nTotal,4\n\`\`\``],
    ["the day first", "start;end\n14/08/2017 10:30:42;14.08.2017 10:30:46"],
    ["the month first", 'start,end\n8/14/2017 10:30:42 AM,"Aug 14, 2017 10:30:46"'],
  ])("is read from %s", async (_, text) => {
    const { lists } = await vetoes({ vetoed: [saved("H1.txt", text)] });
    expect(lists).toMatchObject([{ detector: "H1", spans: [{ startGps, endGps }] }]);
  });

  it("is read from gwpy's flag in HDF5", async () => {
    const path = join(scratch(), "flag.h5");
    const file = new h5wasm.File(path, "w");
    const group = file.create_group("L1:DMT-X:1");
    const dtype = ["start_time", "start_time_ns", "end_time", "end_time_ns"].map((name) => [name, "<q"]);
    const rows = (...cells: number[]) =>
      new Map(dtype.map(([name], i) => [name!, BigInt64Array.of(BigInt(cells[i]!))]));
    group.create_dataset({ name: "active", data: rows(startGps, 5e8, endGps, 0), dtype: dtype as never, shape: [1] });
    group.create_dataset({ name: "known", data: rows(1e9, 0, 2e9, 0), dtype: dtype as never, shape: [1] });
    file.close();
    expect((await vetoes({ vetoed: [path] })).lists).toMatchObject([
      { detector: "L1", spans: [{ startGps: startGps + 0.5, endGps }] },
    ]);
    expect((await inspect([path])).tables).toMatchObject([{ kind: "segments" }]);
  });

  it.each([
    ["start,end\n01/02/2017 10:30:42,01/02/2017 10:30:46", /line 2: .* may have its day or its month first/],
    ["start,end\n14/08/2017 10:30,14/08/2017 10:31", /line 2: .* has lost its seconds/],
    [`start;duration\n${startGps};2,010`, /may be 2.01 or 2010 s/],
  ])("is refused where it is ambiguous: %j", async (text, cause) => {
    await expect(vetoes({ vetoed: [saved("a.csv", text)] })).rejects.toThrow(cause);
  });
});

describe("a noise curve", () => {
  const clean = { hz: Float64Array.of(10, 999, 1000, 2048), asd: Float64Array.of(2e-22, 5e-24, 6e-24, 1e-23) };
  const rows = (row: (hz: number, asd: number, i: number) => string) =>
    Array.from(clean.hz, (hz, i) => row(hz, clean.asd[i]!, i)).join("\n");

  it.each([
    ["inf outside its band", `# f h(f)\n0.0e+00 inf\n5 nan\n${rows((hz, asd) => `${hz} ${asd}`)}\n4096 inf`],
    ["commas in thousands", rows((hz, asd) => `${hz.toLocaleString("en")}\t${asd.toExponential(3)}`)],
    ["points in thousands", rows((hz, asd) => `${hz.toLocaleString("de")};${asd}`)],
    ["pandas' index", `,0,1\n${rows((hz, asd, i) => `${i},${hz},${asd}`)}`],
  ])("is read with %s", (_, text) => {
    expect(parseNoiseCurve(text)).toMatchObject(clean);
  });

  it("is chosen by its detector from a table of several", () => {
    const table = rows((hz, asd) => `${hz} ${4 * asd ** 2} ${asd ** 2}`);
    const headed = `# Freq(Hz) LIGO_Hanford_PSD(1/Hz) LIGO_Livingston_PSD(1/Hz)\n${table}`;
    expect(parseNoiseCurve(headed, "H1").asd[0]! / parseNoiseCurve(headed, "L1").asd[0]!).toBeCloseTo(2, 9);
    expect(() => parseNoiseCurve(headed, "V1")).toThrow(/several curves, of H1 and L1, and none of V1/);
    expect(() => parseNoiseCurve(table, "H1")).toThrow(/several curves/);
  });

  it("is read from a frequency series in HDF5", async () => {
    const path = savedHdf5("psd.hdf", {
      data: { data: Float64Array.of(0, 4e-44, 1e-46), attributes: { delta_f: 10 } },
    });
    expect(await loadNoiseCurve(path)).toMatchObject({
      hz: Float64Array.of(10, 20),
      notice: expect.stringContaining("PSD"),
    });
  });
});

it("reads GWOSC's events from JSON", () => {
  const events = { "GW170814-v3": { commonName: "GW170814", GPS: 1186741861.5, version: 3, strain: [] } };
  expect(parseCatalog(JSON.stringify({ events }))).toMatchObject([
    { kind: "event", name: "GW170814", gps: 1186741861.5 },
  ]);
});

it("takes a space after each comma for part of the separator", () => {
  expect(
    parseLabels('gps, label, note\n1186741861.5, noise, "calm, then loud"\n1186741862, noise, plain'),
  ).toMatchObject([{ note: "calm, then loud" }, { note: "plain" }]);
});
