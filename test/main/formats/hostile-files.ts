// Feeds the parsers damaged or oversized files, in a process that fuzz.test.ts caps: hostile-files.ts fuzz|limits FOLDER
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { isInputError, messageOf } from "../../../core/input-error.ts";
import { Random } from "../../../core/numerics/random.ts";
import { gwfFormat } from "../../../main/formats/gwf/gwf-format.ts";
import { npyFormat } from "../../../main/formats/npy-format.ts";
import type { StrainFormat } from "../../../main/formats/strain-source.ts";
import { readCatalog } from "../../../main/formats/tables/catalog.ts";
import { readLabels } from "../../../main/formats/tables/labels.ts";
import { readNoiseCurve } from "../../../main/formats/tables/noise-curve.ts";
import { readSegmentLists } from "../../../main/formats/tables/segment-list.ts";
import { readFileList } from "../../../main/formats/text/file-list.ts";
import { textFormat } from "../../../main/formats/text/text-format.ts";
import { frameFile } from "./frame-writer.ts";

const ROUNDS = Number(process.env.FLYBY_FUZZ_ROUNDS ?? 100);
const [, , mode, folder = ""] = process.argv;

/** `mostBufferBytes` also counts memory that was asked for and never touched, which the resident size would miss. */
export type Report = { refusals: Record<string, string[]>; mostBufferBytes: number; mostResidentBytes: number };
type Reader = (path: string) => unknown;

function mutated(original: Buffer, random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let count = 1 + random.integer(3); count > 0 && bytes.length > 0; count--) {
    const at = random.integer(bytes.length);
    const to = Math.min(bytes.length, at + 1 + random.integer(8));
    const kind = random.integer(10);
    if (kind < 5) bytes[at] = random.integer(256);
    else if (kind < 8) bytes.fill([0, 255, ...Buffer.from('",\n9')][random.integer(6)]!, at, to);
    else bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(kind === 8 ? to : random.integer(bytes.length))]);
  }
  return bytes;
}

/** With its checksums off, so that damage gets as far as the decoders. */
function unsealedFrames(name: string): Buffer {
  const bytes = readFileSync(join(import.meta.dirname, "frames", `${name}.gwf`));
  for (let at = 40; at < bytes.length; at += bytes.readUInt32LE(at)) bytes[at + 8] = 0;
  return bytes;
}

const strain = (format: StrainFormat, channel?: string) => async (path: string) => {
  for (const source of await format.describe(path, { channel, detector: "H1" })) {
    const length = Math.round((source.endGps - source.startGps) * source.rateHz);
    await format.read(source, 0, new Float64Array(Math.min(length, 4096)));
  }
};

const channels = [
  { name: "H1:STRAIN", rateHz: 4, values: [1, 2, 3, 4] },
  { name: "H1:DQMASK", rateHz: 1, values: [1], unit: "0:DATA 1:CBC_CAT1", compression: 0 },
];
const everyChannel = "TEST-I2,TEST-I4,TEST-F4,TEST-F8";
const text = "# 64 samples per second\n# starting GPS 1000000000\n1e-21\n-2.5e-21\nnan\n3e-21\n";
const xml = `<LIGO_LW><Table Name="segment:table"><Column Name="start_time"/><Column Name="end_time"/>
<Stream Delimiter=",">1000000000,1000000010,1000000020,1000000030</Stream></Table></LIGO_LW>`;

const SAMPLES: [string, string | Buffer, Reader][] = [
  ["a frame with a mask", frameFile([{ startGps: 1e9, channels }]), strain(gwfFormat)],
  ["differenced frames", unsealedFrames("diff-gzip"), strain(gwfFormat, everyChannel)],
  ["zero-suppressed frames", unsealedFrames("zero-suppress"), strain(gwfFormat, everyChannel)],
  ["text strain", text, strain(textFormat)],
  ["gzipped strain", gzipSync(text), strain(textFormat)],
  ["timed strain", "1000000000.00,1e-21\n1000000000.01,2e-21\n1000000000.02,3e-21\n", strain(textFormat)],
  [
    "a NumPy array",
    Buffer.from(
      `\x93NUMPY\x01\0\x30\0{'descr': '<f8', 'shape': (3, 2), }`.padEnd(58) +
        Buffer.from(Float64Array.of(1e9, 1e-21, 1e9 + 1 / 64, 2e-21, 1e9 + 2 / 64, 3e-21).buffer).toString("latin1"),
      "latin1",
    ),
    strain(npyFormat),
  ],
  ["segments", "# start end\n1000000000 1000000010\n2017-08-14 10:30:43 1186741900\n", readSegmentLists],
  ["JSON segments", '{"id":"H1_DATA","segments":[[1000000000,1000000010]]}', readSegmentLists],
  ["XML segments", xml, readSegmentLists],
  ["a noise curve", "Hz;ASD\n10;1,5e-22\n20;2e-23\n", readNoiseCurve],
  ["a catalogue", "name,gps,version\nGW170814,1186741861.5,3\n", readCatalog],
  ["labels", 'gps,label,note,labelled_at\n1186741861.5,Blip,"a,\nb",2024-01-02T03:04:05+01:00\n', readLabels],
  ["a cache of folders", "H X 1000000000 1000000064 32 /data\n/data/a.gwf 1000000000 32 0 0\n", readFileList],
  ["a LAL cache", "H X 1000000000 32 file:///data/a%20b.gwf\n", readFileList],
];

const MIB = 2 ** 20;
/** Gzip members may follow one another, so a small file inflates to any size. */
const inflatingTo = (mebibytes: number, unit: string) =>
  Buffer.concat(new Array(mebibytes).fill(gzipSync(Buffer.alloc(MIB, unit))));
const entities = Array.from({ length: 9 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join("");
const flags = Array.from({ length: 1001 }, (_, i) => `${i},1000000000,1000000001`).join();

/** A number stands for a sparse file of that many bytes. */
const OVERSIZED: [string, () => string | Buffer | number, Reader][] = [
  ["a frame file", () => 17 * 1024 * MIB, strain(gwfFormat)],
  ["a rate", () => text.replace("64", "100000"), strain(textFormat)],
  ["a line of strain", () => inflatingTo(5000, "1"), strain(textFormat)],
  ["empty lines of strain", () => Buffer.concat([gzipSync(text), inflatingTo(5000, "\n")]), strain(textFormat)],
  ["samples", () => inflatingTo(100, "0\n"), strain(textFormat)],
  ["a table", () => 257 * MIB, readSegmentLists],
  ["an inflated table", () => inflatingTo(5000, "1 2\n"), readSegmentLists],
  ["rows", () => "1 2\n".repeat(2_000_002), readNoiseCurve],
  ["a line of a table", () => "1,".repeat(MIB), readLabels],
  ["nested JSON", () => "[".repeat(20 * MIB), readLabels],
  ["nested XML", () => "<a>".repeat(MIB), readSegmentLists],
  [
    "XML entities",
    () => `<!DOCTYPE a [<!ENTITY e0 "1">${entities}]>${xml.replace("1000000000", "&e9;")}`,
    readSegmentLists,
  ],
  [
    "XML flags",
    () => xml.replace("<Column", '<Column Name="segment_def_id"/><Column').replace(/1000000000[\d,]+/, flags),
    readSegmentLists,
  ],
];

const report: Report = { refusals: {}, mostBufferBytes: 0, mostResidentBytes: 0 };
let count = 0;

function saved(content: string | Buffer | number): string {
  const path = join(folder, `${count++}.x`);
  writeFileSync(path, typeof content === "number" ? "" : content);
  if (typeof content === "number") truncateSync(path, content);
  return path;
}

async function attempt(name: string, path: string, read: Reader): Promise<void> {
  report.refusals[name] ??= [];
  try {
    await read(path);
  } catch (error) {
    if (!isInputError(error)) throw new Error(`${name}, file ${path}`, { cause: error });
    report.refusals[name].push(messageOf(error));
  }
  report.mostBufferBytes = Math.max(report.mostBufferBytes, process.memoryUsage().arrayBuffers);
}

if (mode === "limits") for (const [name, make, read] of OVERSIZED) await attempt(name, saved(make()), read);
else {
  for (const [name, content, read] of SAMPLES) {
    await read(saved(content));
    const random = new Random(name);
    for (let round = 0; round < ROUNDS; round++)
      await attempt(name, saved(mutated(Buffer.from(content), random)), read);
  }
}
console.log(JSON.stringify({ ...report, mostResidentBytes: 1024 * process.resourceUsage().maxRSS }));
