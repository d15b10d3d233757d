import { type ByDetector, type Detector, STACK_ORDER } from "../detector/network.ts";
import { logSpacedHz } from "../signal/band.ts";
import { STEP_SECONDS } from "../signal/grid.ts";
import { spectrogram } from "../signal/spectrogram.ts";
import type { WhitenedStrain } from "../signal/whitened.ts";
import { type Check, offsetInWords } from "./checks.ts";

const ROWS_HZ = logSpacedHz(30);
const REACH_SECONDS = 2.5;
const COLUMNS = 2500;
/** What the trigger itself may fill, on either side, and is left out of its surroundings. */
const OWN_SECONDS = 0.5;
/** In amplitude. Antenna patterns and unequal noise seldom set the two loudest detectors further apart. */
const MOST_AMPLITUDE_RATIO = 2.5;
/** Gaussian noise passes an energy E in one tile of 2^E. */
const LOUD_ENERGY = 30;
const MOST_MEDIAN_ENERGY = 1.7;
const BANDS_HZ = [
  [20, 70],
  [70, 250],
  [250, 800],
] as const;
/** Over less than this a band's median is too uncertain to judge. */
const LEAST_SURROUNDING_SECONDS = 2;

const secondsAt = (column: number) => ((2 * (column + 0.5)) / COLUMNS - 1) * REACH_SECONDS;

function survey(detector: Detector, strain: WhitenedStrain, gps: number) {
  const span = { startGps: gps - REACH_SECONDS, endGps: gps + REACH_SECONDS };
  const energies = spectrogram(strain, { span, columns: COLUMNS, rows: ROWS_HZ.length });
  const bands = BANDS_HZ.map(([lowHz, highHz]) => ({ lowHz, highHz, energies: [] as number[] }));
  let [peak, loudest, surroundingColumns] = [0, { energy: 0, seconds: 0, hz: 0 }, 0];
  ROWS_HZ.forEach((hz, row) => {
    const band = bands.findLast(({ lowHz }) => hz >= lowHz)!;
    for (let column = 0; column < COLUMNS; column++) {
      const [energy, seconds] = [energies[row * COLUMNS + column]!, secondsAt(column)];
      if (Number.isNaN(energy)) continue;
      if (Math.abs(seconds) <= STEP_SECONDS) peak = Math.max(peak, energy);
      if (Math.abs(seconds) <= OWN_SECONDS) continue;
      if (row === 0) surroundingColumns++;
      if (column % 8 === 0) band.energies.push(energy);
      if (energy > loudest.energy) loudest = { energy, seconds, hz };
    }
  });
  const medians = bands.map(({ energies: own, ...band }) => ({
    ...band,
    median: Float32Array.from(own).sort()[own.length >> 1] ?? 0,
  }));
  return { detector, peak, loudest, medians, surroundingSeconds: (2 * REACH_SECONDS * surroundingColumns) / COLUMNS };
}
type Survey = ReturnType<typeof survey>;

const whole = (value: number) => Math.round(value).toLocaleString("en-US");

function balance(surveys: Survey[]): Check {
  const name = "Detectors' loudness";
  const [first, second] = surveys.toSorted((a, b) => b.peak - a.peak);
  if (!first || !second?.peak) return { name, outcome: "unknown", reason: "Fewer than two detectors have data here." };
  const peaks = `Peak energy ${surveys.map(({ detector, peak }) => `${whole(peak)} in ${detector}`).join(", ")}.`;
  const ratio = Math.sqrt(first.peak / second.peak);
  return ratio > MOST_AMPLITUDE_RATIO
    ? {
        name,
        outcome: "warn",
        reason: `${first.detector} has ${ratio.toFixed(1)} times the next's amplitude. ${peaks}`,
      }
    : { name, outcome: "pass", reason: peaks };
}

function steadiness(surveys: Survey[]): Check {
  const name = "Unsteady noise";
  if (surveys.some(({ surroundingSeconds }) => surroundingSeconds < LEAST_SURROUNDING_SECONDS))
    return { name, outcome: "unknown", reason: "There is too little strain about this time to tell." };
  const lines = surveys.flatMap(({ detector, loudest, medians }) => {
    const { lowHz, highHz, median } = medians.reduce((a, b) => (b.median > a.median ? b : a));
    if (loudest.energy > LOUD_ENERGY)
      return `${detector} has energy ${whole(loudest.energy)} at ${whole(loudest.hz)} Hz, ${offsetInWords(loudest.seconds)}.`;
    return median > MOST_MEDIAN_ENERGY
      ? `${detector} has ${median.toFixed(1)} times its usual power at ${lowHz}–${highHz} Hz.`
      : [];
  });
  return lines.length > 0
    ? { name, outcome: "warn", reason: lines.join(" ") }
    : { name, outcome: "pass", reason: `No other burst and no raised noise within ${REACH_SECONDS} s.` };
}

/** The checks that need the whitened strain, all of it on the reference detector's clock. */
export function strainChecks(strains: ByDetector<WhitenedStrain>, gps: number): Check[] {
  const surveys = STACK_ORDER.flatMap((detector) =>
    strains[detector] ? survey(detector, strains[detector], gps) : [],
  );
  return [balance(surveys), steadiness(surveys)];
}
