// The template search's speed on one core, beside the correlation search and PyCBC's filter; see docs/templates.md.
//   FLYBY_PYTHON=… npm run bench -- templates [--seconds N] [--repeats N]
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { MOST_SLIDES } from "../../core/search/settings.ts";
import { shapesOf } from "../../core/search/template/bank.ts";
import { noiseFiles } from "./search-data.ts";
import { canImport, type Measurement, measureFlyby, measurePython } from "./search-process.ts";

const { values: flags } = parseArgs({
  options: { seconds: { type: "string", default: "4096" }, repeats: { type: "string", default: "2" } },
});
const files = noiseFiles(Number(flags.seconds));
const python = process.env.FLYBY_PYTHON ?? "python3";

console.log("| Process | Wall, s | CPU, s | Peak memory, MB |\n| --- | --: | --: | --: |");
function quickest(name: string, run: () => Measurement, repeats = Number(flags.repeats)): Measurement {
  const [best] = Array.from({ length: repeats }, run).sort((a, b) => a.wallSeconds - b.wallSeconds) as [Measurement];
  console.log(
    `| ${name} | ${best.wallSeconds.toFixed(1)} | ${best.cpuSeconds.toFixed(1)} | ${Math.round(best.peakBytes / 1e6)} |`,
  );
  return best;
}

const correlation = quickest("Correlation search, zero lag", () => measureFlyby(files, 0, 1));
const zeroLag = quickest("Template search, zero lag", () => measureFlyby(files, 0, 1, "template"));
const slid = quickest(`Template search, ${MOST_SLIDES} slides`, () => measureFlyby(files, MOST_SLIDES, 1, "template"));
const shapes = shapesOf(zeroLag.settings!.bank!);

if (canImport(python, "pycbc, h5py")) {
  const folder = mkdtempSync(join(tmpdir(), "flyby-bench-"));
  const path = join(folder, "shapes.json");
  writeFileSync(path, JSON.stringify(shapes.map((shape) => [...shape])));
  const peer = join(import.meta.dirname, "templates-peer.py");
  quickest(
    `PyCBC's filter alone, the same ${shapes.length} templates`,
    () => measurePython(python, peer, path, ...files),
    1,
  );
  rmSync(folder, { recursive: true });
} else console.error("Left out PyCBC: set FLYBY_PYTHON to a Python with pycbc and h5py.");

console.log(
  `\nZero lag: ${(correlation.wallSeconds / zeroLag.wallSeconds).toFixed(2)} of the correlation search's speed.`,
);
console.log(`Slides: ${(slid.wallSeconds / zeroLag.wallSeconds - 1).toFixed(2)} of the zero lag's cost.`);
