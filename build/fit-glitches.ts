// Fits the simulator's short glitches. Usage: npm run script -- build/fit-glitches.ts FITS.csv
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import type { Component, GlitchDistribution, Triple } from "../core/simulation/glitch-distribution.ts";

type Row = { detector: string; class: string; snr: number; f0_hz: number; gamma: number; phase: number };

/** Gravity Spy lists glitches above SNR 7.5, so a fit far below that has missed its glitch. */
const LEAST_SNR = 5;
const ROWS_PER_COMPONENT = 45;
const MOST_COMPONENTS = 4;
const ITERATIONS = 200;
/** Keeps a component from collapsing onto the fits that stopped at a bound. */
const VARIANCE_FLOOR = 0.003;
const PHASE_BINS = 24;

const AXES = [0, 1, 2] as const;
const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

function fitComponent(points: readonly Triple[], weights: readonly number[]): Component {
  const total = sum(weights);
  const average = (of: (point: Triple) => number) => sum(points.map((point, i) => weights[i]! * of(point))) / total;
  const mean = AXES.map((axis) => average((point) => point[axis])) as Triple;
  const factor: number[][] = [[], [], []];
  for (const i of AXES) {
    for (const j of AXES.filter((axis) => axis <= i)) {
      const covariance = average((point) => (point[i] - mean[i]) * (point[j] - mean[j]));
      const rest = covariance - sum(factor[i]!.map((value, k) => value * factor[j]![k]!));
      factor[i]!.push(i === j ? Math.sqrt(rest + VARIANCE_FLOOR) : rest / factor[j]![j]!);
    }
  }
  return { share: total / points.length, mean, factor };
}

function density({ share, mean, factor }: Component, point: Triple): number {
  const standard: number[] = [];
  for (const i of AXES)
    standard.push((point[i] - mean[i]! - sum(standard.map((value, k) => value * factor[i]![k]!))) / factor[i]![i]!);
  const volume = factor[0]![0]! * factor[1]![1]! * factor[2]![2]!;
  return (share * Math.exp(-0.5 * sum(standard.map((value) => value * value)))) / volume;
}

/** Expectation-maximisation, from slices of equal size in f₀. */
function fitMixture(unsorted: readonly Triple[]): Component[] {
  const points = unsorted.toSorted((a, b) => a[0] - b[0]);
  const count = Math.min(MOST_COMPONENTS, Math.ceil(points.length / ROWS_PER_COMPONENT));
  let mixture = Array.from({ length: count }, (_, slice) =>
    fitComponent(
      points,
      points.map((_, i) => Number(Math.floor((i * count) / points.length) === slice)),
    ),
  );
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const totals = points.map((point) => sum(mixture.map((component) => density(component, point))));
    mixture = mixture.map((component) =>
      fitComponent(
        points,
        points.map((point, i) => density(component, point) / totals[i]!),
      ),
    );
  }
  return mixture;
}

function fit(rows: readonly Row[]): GlitchDistribution {
  const points = rows.map((row) => [row.f0_hz, row.gamma, row.snr].map(Math.log) as Triple);
  const extreme = (of: typeof Math.min) => AXES.map((axis) => of(...points.map((point) => point[axis]))) as Triple;
  const phaseCounts = Array<number>(PHASE_BINS).fill(0);
  for (const { phase } of rows) phaseCounts[Math.floor(PHASE_BINS * (phase / (2 * Math.PI) + 1)) % PHASE_BINS]!++;
  return { mixture: fitMixture(points), lowest: extreme(Math.min), highest: extreme(Math.max), phaseCounts };
}

const [path] = process.argv.slice(2);
if (!path) throw new Error("Name the table of fitted glitches.");
const { data } = Papa.parse<Row>(readFileSync(path, "utf8").trim(), { header: true, dynamicTyping: true });
const groups = new Map<string, Row[]>();
for (const row of data.filter(({ snr }) => snr >= LEAST_SNR)) {
  const name = `${row.detector} ${row.class}`;
  groups.set(name, [...(groups.get(name) ?? []), row]);
}
const rounded = (_: string, value: unknown) => (typeof value === "number" ? Number(value.toFixed(3)) : value);
const entries = [...groups].map(([name, rows]) => `  "${name}": ${JSON.stringify(fit(rows), rounded)},`);
writeFileSync(
  join(import.meta.dirname, "../core/simulation/glitch-fits.ts"),
  `// Written by build/fit-glitches.ts, from the shapes that Bondarescu, Lundgren and Macas fitted to real O3 glitches
// (Antiglitch, Phys. Rev. D 108, 122004; MIT licence). The classes are the Gravity Spy project's.
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: measured values

/** By detector and class. */
// biome-ignore format: generated, one distribution a line
export const GLITCH_FITS = {
${entries.join("\n")}
};
`,
);
