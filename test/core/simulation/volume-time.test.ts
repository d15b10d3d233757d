import { describe, expect, it } from "vitest";
import { Random } from "../../../core/numerics/random.ts";
import { atDistance, drawInjection } from "../../../core/simulation/injection.ts";
import {
  canonicalPopulation,
  drawPlace,
  drawSource,
  EOB_VOLUME_POPULATION,
  PAPER_POPULATION,
  type Population,
  physicalSpectra,
  VOLUME_POPULATION,
} from "../../../core/simulation/population.ts";
import { leftOutShare, populationNotes } from "../../../core/simulation/population-notes.ts";
import {
  rateLimitOf,
  volumeByMass,
  volumeMap,
  volumeTime,
  volumeTimeWeights,
} from "../../../core/simulation/volume-time.ts";
import { weightedVolume } from "../../../core/statistics/sensitive-volume.ts";
import { luminosityDistanceMpc } from "../../../core/waveform/cosmology.ts";
import { optimalSnrs } from "../../../core/waveform/snr.ts";
import { modelCurves } from "../../support/noise-curves.ts";
import { volumeAboveSnr } from "../../support/plain-volume.ts";

const gps = 1_187_000_000;
const { H1, L1 } = modelCurves("design");
const noises = { H1, L1 };
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

describe("a volume drawn by reach", () => {
  // So close and heavy that many are captured, and that redshift matters.
  const population: Population = { ...EOB_VOLUME_POPULATION, mass: [20, 40], vMax: [0.37, 0.4], j0: [0.25, 0.6] };
  const injections = Array.from({ length: 160 }, (_, i) => ({
    injection: drawInjection(new Random(3, i), population, gps, noises),
  }));
  const isFound = ({ injection }: (typeof injections)[number]) => injection.networkSnr > 7;
  const set = { population, injections, liveSeconds: 365.25 * 86_400, isFound };

  it("is that of plain draws, each heard out to its own redshift", () => {
    const random = new Random(4);
    const plain = Array.from({ length: 200 }, () =>
      volumeAboveSnr(drawSource(random, population), drawPlace(random, "isotropic", gps), noises, 7),
    ).filter((volume) => volume !== null);
    const mean = sum(plain.map(({ mpc3 }) => mpc3)) / plain.length;
    const error = Math.hypot(...plain.map(({ mpc3 }) => mpc3 - mean)) / plain.length;
    const { mpc3, errorMpc3 } = volumeTime(set);
    expect(errorMpc3 / mpc3).toBeLessThan(0.05 * Math.sqrt(1000 / injections.length));
    expect(Math.abs(mpc3 - mean)).toBeLessThan(3 * Math.hypot(error, errorMpc3));

    const { share, error: shareError } = leftOutShare(population);
    expect(Math.abs(1 - plain.length / 200 - share)).toBeLessThan(0.1 + shareError);
    expect(share).toBeGreaterThan(0.1);
  });

  it("has source-frame masses, a redshift, no spins, and the SNR that it states", () => {
    for (const { source, place, networkSnr } of injections.slice(0, 5).map(({ injection }) => injection)) {
      expect(source).toMatchObject({ waveform: "eob", chi1: 0, chi2: 0 });
      expect(Math.max(source.m1, source.m2)).toBeLessThan(40);
      expect(luminosityDistanceMpc(source.redshift!) / source.distanceMpc).toBeCloseTo(1, 8);
      expect(optimalSnrs(physicalSpectra(source)!, place, noises).networkSnr).toBe(networkSnr);
    }
    expect(Math.min(...injections.map(({ injection }) => injection.networkSnr))).toBeGreaterThan(3.95);
    const moved = atDistance(injections[0]!.injection, 3000);
    expect(optimalSnrs(physicalSpectra(moved.source)!, moved.place, noises).networkSnr / moved.networkSnr).toBeCloseTo(
      1,
      4,
    );
  });

  it("is the sum of the found injections' weights, and the mean over its parts", () => {
    const whole = volumeTime(set);
    expect(whole.gpc3Years).toBeCloseTo(whole.mpc3 / 1e9, 12);
    expect(sum(volumeTimeWeights(set).filter((_, i) => isFound(injections[i]!))) / whole.gpc3Years).toBeCloseTo(1, 9);
    for (const parts of [volumeByMass(set), volumeMap(set)!.cells.flat()]) {
      expect(parts.length).toBeGreaterThan(3);
      expect(sum(parts.map(({ found }) => found))).toBe(whole.found);
      expect(sum(parts.map(({ mpc3, draws }) => mpc3 * draws)) / (whole.mpc3 * whole.draws)).toBeCloseTo(1, 6);
    }
  });

  it("limits the rate to 2.303 in its VT, and not at all in no volume", () => {
    const whole = volumeTime(set);
    expect(Math.exp(-rateLimitOf(whole)! * whole.gpc3Years)).toBeCloseTo(0.1, 9);
    expect(rateLimitOf(volumeTime({ ...set, isFound: () => false }))).toBeNull();
  });
});

it("states an error that is the scatter over seeds", () => {
  // Sources of a random weight of mean 1, heard to 60 of 100 Mpc. A fifth of the picks are in vain.
  const volumes = Array.from({ length: 300 }, (_, seed) => {
    const random = new Random(seed);
    const outcomes = Array.from({ length: 300 }, () => {
      const quantile = random.uniform();
      let tries = 1;
      while (random.uniform() < 0.2) tries++;
      const mpc3 = 2 * random.uniform() * 4 * Math.PI * (100 * quantile) ** 2 * 100;
      return { quantile, tries, correction: 1 - tries, isInside: true, foundMpc3: quantile < 0.6 ? mpc3 : 0 };
    });
    return weightedVolume(outcomes, 1000, 1000);
  });
  const truth = (4 / 3) * Math.PI * 60 ** 3;
  const scatter = Math.hypot(...volumes.map(({ mpc3 }) => mpc3 - truth)) / Math.sqrt(volumes.length);
  const stated = Math.hypot(...volumes.map(({ errorMpc3 }) => errorMpc3)) / Math.sqrt(volumes.length);
  expect(Math.abs(stated / scatter - 1)).toBeLessThan(0.13);
  expect(Math.abs(sum(volumes.map(({ mpc3 }) => mpc3)) / volumes.length - truth)).toBeLessThan(0.2 * scatter);
});

it("says what the EOB model leaves out of a population, and that it ignores spins", () => {
  expect(populationNotes(EOB_VOLUME_POPULATION)).toEqual([
    expect.stringMatching(/leaves out 0\.\d ± 0\.\d% of this population: pairs that are captured/),
    expect.stringMatching(/no spins/),
  ]);
  expect(populationNotes(PAPER_POPULATION)).toEqual([]);
});

it("spells the paper's population as Flyby always has, since sets are known by its hash", () => {
  expect(JSON.stringify(canonicalPopulation({ ...PAPER_POPULATION, waveform: "pn" }))).toBe(
    JSON.stringify(PAPER_POPULATION),
  );
  expect(canonicalPopulation(VOLUME_POPULATION).draws).toBe("reach");
  expect(canonicalPopulation({ ...EOB_VOLUME_POPULATION, draws: "reach" })).toEqual(EOB_VOLUME_POPULATION);
});
