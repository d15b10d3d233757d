// Chooses the glitch shapes that rival the templates. Usage: npm run script -- build/choose-rivals.ts FITS.csv
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { DETECTORS, type Detector, mapDetectors } from "../core/detector/network.ts";
import { modelCurve } from "../core/detector/noise-models.ts";
import { HIGH_HZ, LOW_HZ } from "../core/signal/band.ts";

type Fit = { detector: Detector; class: string; snr: number; f0_hz: number; gamma: number; phase: number };

const RIVAL_COUNT = 20;
const PHASE_COUNT = 8;
/** Gravity Spy lists glitches above SNR 7.5, so a fit far below that has missed its glitch. */
const LEAST_SNR = 5;
/** A few fits are of nothing like a glitch, and must not draw a rival to themselves. */
const MOST_MISMATCH = 0.1;
/** Fly-bys are mostly heard below this, so the glitches there must be matched most closely. */
const FLYBY_HZ = 100;
const HERTZ = Array.from({ length: 120 }, (_, i) => LOW_HZ * (HIGH_HZ / LOW_HZ) ** ((i + 0.5) / 120));

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

function whitened({ f0_hz, gamma }: Fit, detector: Detector): number[] {
  const asd = modelCurve("O3", detector);
  const values = HERTZ.map((hz) => (Math.exp((-gamma / 2) * Math.log(hz / f0_hz) ** 2) * Math.sqrt(hz)) / asd(hz));
  const norm = Math.hypot(...values);
  return values.map((value) => value / norm);
}

const path = process.argv[2];
if (!path) throw new RangeError("Give the table of fits.");
const fits = Papa.parse<Fit>(readFileSync(path, "utf8"), {
  header: true,
  dynamicTyping: true,
  skipEmptyLines: true,
}).data.filter(({ snr }) => snr >= LEAST_SNR);
const own = fits.map((fit) => whitened(fit, fit.detector));
const meanHzOf = (shape: readonly number[]) => sum(shape.map((value, k) => value ** 2 * HERTZ[k]!));
const worths = own.map((shape) => (meanHzOf(shape) < FLYBY_HZ ? 1 : 0.1));
const candidates = fits.filter((_, index) => index % 3 === 0);
// All are real and positive, so the best time and phase are 0.
const matches = candidates.map((candidate) => {
  const shapes = mapDetectors(DETECTORS, (detector) => whitened(candidate, detector));
  return fits.map(({ detector }, i) => own[i]!.reduce((total, value, k) => total + value * shapes[detector]![k]!, 0));
});

const bestMatches = (chosen: readonly number[]) =>
  fits.map((_, i) => Math.max(1 - MOST_MISMATCH, ...chosen.map((candidate) => matches[candidate]![i]!)));
const chosen: number[] = [];
for (let step = 0; step < 4 * RIVAL_COUNT; step++) {
  if (chosen.length === RIVAL_COUNT) chosen.shift();
  const best = bestMatches(chosen);
  const gains = matches.map((row) => sum(row.map((match, i) => worths[i]! * Math.max(match, best[i]!))));
  chosen.push(gains.indexOf(Math.max(...gains)));
}

const best = bestMatches(chosen);
const phaseIndexOf = ({ phase }: Fit) =>
  (Math.round((PHASE_COUNT * phase) / (2 * Math.PI)) + PHASE_COUNT) % PHASE_COUNT;
const rivals = chosen.map((candidate) => {
  const fitted = fits.filter((_, i) => matches[candidate]![i] === best[i]);
  const shape = whitened(candidates[candidate]!, "L1");
  const meanHz = meanHzOf(shape);
  const [commonest] = [...Map.groupBy(fitted, (fit) => fit.class)].sort((a, b) => b[1].length - a[1].length);
  return {
    name: commonest![0],
    f0Hz: candidates[candidate]!.f0_hz,
    gamma: candidates[candidate]!.gamma,
    meanHz: Math.round(meanHz),
    bandwidthHz: Math.round(Math.sqrt(sum(shape.map((value, k) => value ** 2 * (HERTZ[k]! - meanHz) ** 2)))),
    counts: mapDetectors(DETECTORS, (detector) =>
      Array.from(
        { length: PHASE_COUNT },
        (_, index) => fitted.filter((fit) => fit.detector === detector && phaseIndexOf(fit) === index).length,
      ),
    ),
  };
});
rivals.sort((a, b) => a.meanHz - b.meanHz);

writeFileSync(
  join(import.meta.dirname, "../core/search/template/rival-table.ts"),
  `// Written by build/choose-rivals.ts, from fits to O3 glitches by Bondarescu, Lundgren and Macas (Antiglitch,
// Phys. Rev. D 108, 122004; MIT licence). The classes are Gravity Spy's.

/** \`counts\` are the fitted glitches that each shape matches best, at phases of 0, 45° … 315°. */
export const RIVAL_TABLE = ${JSON.stringify(rivals)};
`,
);
const share = best.filter((match) => match >= 0.99).length / fits.length;
console.log(`${RIVAL_COUNT} rivals match ${(100 * share).toFixed(1)}% of ${fits.length} fits to 0.99.`);
