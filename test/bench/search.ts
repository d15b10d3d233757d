// The correlation search beside both engines of the Python peer, on simulated noise; see docs/performance.md.
//   FLYBY_PYTHON=… npm run bench [-- --seconds N] [--repeats N] [--pycbc-seconds N] [--no-tenfold]
import { existsSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { noiseFiles, withTenfoldFiles } from "./search-data.ts";
import { CORES, canImport, type Measurement, measureFlyby, measurePeer, PEER } from "./search-process.ts";

const { values: flags } = parseArgs({
  allowNegative: true,
  options: {
    seconds: { type: "string", default: "4096" },
    repeats: { type: "string", default: "1" },
    // PyCBC would take many minutes over the whole of the data.
    "pycbc-seconds": { type: "string", default: "96" },
    tenfold: { type: "boolean", default: true },
  },
});
const [seconds, repeats, pycbcSeconds] = [Number(flags.seconds), Number(flags.repeats), Number(flags["pycbc-seconds"])];
if (![seconds, pycbcSeconds].every((n) => Number.isInteger(n) && n >= 96 && n <= 4096) || !(repeats >= 1))
  throw new RangeError("--seconds and --pycbc-seconds take 96 to 4096, and --repeats 1 or more.");

/** The most that the peer takes. */
const PEER_SLIDES = 40;
const python = process.env.FLYBY_PYTHON ?? "python3";
const startLoad = loadavg()[0];
const files = noiseFiles(seconds);

function hasPeer(engine: string, modules: string): number {
  if (existsSync(PEER) && canImport(python, modules)) return 1;
  console.error(`Left out the ${engine} peer: it needs ${PEER}, and FLYBY_PYTHON set to a Python with ${modules}.`);
  return 0;
}
const [hasNumpy, hasPycbc] = [hasPeer("NumPy", "numpy, scipy, h5py"), hasPeer("PyCBC", "pycbc, h5py")];

type Case = { name: string; results: Measurement[]; times: number; run(): Measurement };
const cases: Case[] = [];
function add(name: string, times: number, run: () => Measurement): Case {
  cases.push({ name, results: [], times, run });
  return cases.at(-1)!;
}
// The zero lag is short, and enters every ratio, so it runs once more than the rest.
const often = repeats + 1;
const pycbc = add("PyCBC peer, zero lag", hasPycbc, () => measurePeer(python, "pycbc", noiseFiles(pycbcSeconds), 0));
const numpy = add("NumPy peer, zero lag", hasNumpy * often, () => measurePeer(python, "numpy", files, 0));
const ours = add("Flyby, zero lag", often, () => measureFlyby(files, 0, 1));
const oursOnTwo = add("Flyby, zero lag, two threads", often, () => measureFlyby(files, 0, 2));
const long = add("Flyby, zero lag, two threads, tenfold data", Number(flags.tenfold), () =>
  withTenfoldFiles(seconds, (tenfold) => measureFlyby(tenfold, 0, 2)),
);
const numpySlid = add("NumPy peer, 40 slides", hasNumpy * repeats, () =>
  measurePeer(python, "numpy", files, PEER_SLIDES),
);
const oursSlid = add("Flyby, 40 slides", repeats, () => measureFlyby(files, PEER_SLIDES, 1));
const one = add("Flyby, 100 slides", repeats, () => measureFlyby(files, 100, 1));
const two = add("Flyby, 100 slides, two threads", repeats, () => measureFlyby(files, 100, 2));

console.log(`${seconds} s of simulated noise, three detectors, 4096 Hz; the quickest run of each.`);
console.log(`${cpus()[0]?.model}, Node ${process.versions.node}, load ${startLoad?.toFixed(1)} at the start.`);
if (CORES.length === 0) console.log("There is no taskset, so no process is held to its cores.");

// In rounds, so that a slow spell of the machine falls on all alike.
for (let round = 0; round < often; round++) {
  for (const { name, results, times, run } of cases) {
    if (round >= times) continue;
    results.push(run());
    const { wallSeconds, cpuSeconds } = results.at(-1)!;
    console.error(`${name}: ${wallSeconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of CPU`);
  }
}

type Figure = "wallSeconds" | "cpuSeconds";
const least = ({ results }: Case, figure: Figure) => Math.min(...results.map((result) => result[figure]));
const peakMegabytes = ({ results }: Case) => Math.max(...results.map((result) => result.peakBytes)) / 1e6;
const row = (...cells: (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);

console.log();
row("Process", "Wall, s", "CPU, s", "Peak memory, MB", "Searched, s", "Triggers", "In slides");
row("---", ...Array(6).fill("--:"));
for (const measured of cases.filter(({ results }) => results.length > 0)) {
  const { searchedSeconds, triggers, backgroundTriggers = 0 } = measured.results[0]!;
  const times = [least(measured, "wallSeconds"), least(measured, "cpuSeconds")].map((time) => time.toFixed(2));
  const sizes = [peakMegabytes(measured), searchedSeconds].map(Math.round);
  row(measured.name, ...times, ...sizes, triggers.length, backgroundTriggers);
}

/** The time that slides add to the zero lag, for each second of background. */
const slideCost = (slid: Case, zeroLag: Case, figure: Figure) =>
  (least(slid, figure) - least(zeroLag, figure)) / slid.results[0]!.backgroundSeconds!;

/** What PyCBC would take over all the data: its search in proportion, and its start-up once. */
function pycbcInFull(figure: Figure): number {
  const { seconds: searching = 0, wallSeconds, searchedSeconds } = pycbc.results[0]!;
  const growth = ours.results[0]!.searchedSeconds / searchedSeconds - 1;
  return least(pycbc, figure) * (1 + (growth * searching) / wallSeconds);
}

function compare(name: string, needed: Case, ratio: (figure: Figure) => number): void {
  if (needed.results.length === 0) return;
  const wall = ratio("wallSeconds");
  // A second thread saves no CPU time.
  row(name, wall.toFixed(2), needed === two ? "" : ratio("cpuSeconds").toFixed(2));
}
const over = (slow: Case, fast: Case) => (figure: Figure) => least(slow, figure) / least(fast, figure);

console.log();
row("Speed-up", "By wall time", "By CPU time");
row("---", "--:", "--:");
const scaled = pycbcSeconds === seconds ? "" : ` (scaled from ${pycbcSeconds} s)`;
compare(`Zero lag, over PyCBC${scaled}`, pycbc, (by) => pycbcInFull(by) / least(ours, by));
compare("Zero lag, over NumPy", numpy, over(numpy, ours));
compare("Slides alone, over NumPy", numpy, (by) => slideCost(numpySlid, numpy, by) / slideCost(oursSlid, ours, by));
compare("Zero lag and 40 slides, over NumPy", numpy, over(numpySlid, oursSlid));
compare("Two threads over one, zero lag", two, over(ours, oursOnTwo));
compare("Two threads over one, 100 slides", two, over(one, two));

const most = Math.max(...[ours, oursSlid, one, oursOnTwo, two, long].map(peakMegabytes));
console.log(`\nFlyby's peak memory is ${Math.round(most)} MB.`);
if (flags.tenfold)
  console.log(`Tenfold data takes ${(peakMegabytes(long) / peakMegabytes(oursOnTwo)).toFixed(2)} times the memory.`);
