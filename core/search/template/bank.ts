import { antennaResponse } from "../../detector/antenna.ts";
import type { ByDetector } from "../../detector/network.ts";
import type { NoiseSpectrum } from "../../detector/noise-spectrum.ts";
import { InputError } from "../../input-error.ts";
import { Random } from "../../numerics/random.ts";
import { LOW_HZ } from "../../signal/band.ts";
import { physicalSpectra } from "../../simulation/injection.ts";
import { drawPlace, drawSource, type Population } from "../../simulation/population.ts";
import { STRAIN_SCALE } from "../../waveform/frame.ts";
import { passageSeconds } from "../../waveform/pn/orbit.ts";
import { detectorsIn, optimalSnrs } from "../../waveform/snr.ts";
import { MINIMAL_MATCH } from "./bank-text.ts";
import type { Template, TemplateBank } from "./bank-types.ts";
import { RIVALS } from "./rivals.ts";
import { match, type Shape, shapeOf, TOP_HZ, whitenedShape } from "./shape.ts";

const CHOOSING_DRAWS = 140;
const TESTING_DRAWS = 120;
/** Stricter than the minimal match, so that the bank also covers the draws that it was not chosen on. */
const CHOOSING_MATCH = 0.982;
const WANTED_COVERAGE = 0.98;
const MOST_TEMPLATES = 12;
/** A slower passage radiates mostly below the band. */
const AUDIBLE_PASSAGE_SECONDS = 0.004;

type Draw = Omit<Template, "share"> & { weight: number; white: Float32Array };

/** The network's, at 0, 1, 2 … Hz. */
function inversePsdOf(noises: ByDetector<NoiseSpectrum>, highHz: number): Float64Array {
  const inverse = new Float64Array(TOP_HZ + 1);
  for (const { asd, stepHz } of Object.values(noises)) {
    for (let bin = LOW_HZ / stepHz; bin < Math.min(asd.length, highHz / stepHz); bin++) {
      if (asd[bin]! > 0) inverse[Math.round(bin * stepHz)]! += (STRAIN_SCALE * asd[bin]!) ** -2;
    }
  }
  return inverse;
}

/** How much of the population's range of distances puts a source among those that are injected. */
function heardWeight({ distances, distanceMpc: [near, far], networkSnr }: Population, snrAtOneMpc: number): number {
  if (distances === "volume") return snrAtOneMpc ** 3;
  const [nearest, farthest] = [snrAtOneMpc / networkSnr[1], snrAtOneMpc / networkSnr[0]];
  if (near === far) return Number(nearest <= near && near <= farthest);
  return Math.max(0, Math.min(far, farthest) - Math.max(near, nearest));
}

function meanHzOf(shape: Shape, inversePsd: Float64Array): number {
  let [power, moment] = [0, 0];
  inversePsd.forEach((weight, hz) => {
    const own = weight * (shape[2 * hz]! ** 2 + shape[2 * hz + 1]! ** 2);
    power += own;
    moment += own * hz;
  });
  return moment / power;
}

function drawHeard(population: Population, noises: ByDetector<NoiseSpectrum>, highHz: number, count: number): Draw[] {
  const [random, inversePsd] = [new Random("bank"), inversePsdOf(noises, highHz)];
  const draws: Draw[] = [];
  for (let tries = 0; draws.length < count; tries++) {
    if (tries > 200 * count) throw new InputError("No bank can be built: next to none of this population is heard.");
    const source = drawSource(random, population);
    const place = drawPlace(random, population.angles, 1e9);
    // Slow sources are seldom solved, and weigh more when they are.
    const chance = Math.max(0.03, Math.min(1, (AUDIBLE_PASSAGE_SECONDS / passageSeconds(source)) ** 2));
    const spectra = random.uniform() < chance ? physicalSpectra(source) : null;
    if (!spectra) continue;
    const weight =
      heardWeight(population, optimalSnrs(spectra, place, noises).networkSnr * source.distanceMpc) / chance;
    if (!(weight > 0)) continue;
    const { fPlus, fCross } = antennaResponse(detectorsIn(noises)[0]!, place);
    const shape = shapeOf(spectra, fPlus, fCross);
    const white = whitenedShape(shape, inversePsd);
    draws.push({ source, fPlus, fCross, weight, white, meanHz: meanHzOf(shape, inversePsd) });
  }
  return draws;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Each template is the draw that covers most of what is still uncovered: fewer than taking draws as they come. */
function choose(draws: readonly Draw[]): Draw[] {
  const covers = draws.map(() => new Set<Draw>());
  draws.forEach((a, i) => {
    for (let j = 0; j <= i; j++) {
      if (match(a.white, draws[j]!.white) < CHOOSING_MATCH) continue;
      covers[i]!.add(draws[j]!);
      covers[j]!.add(a);
    }
  });
  const weightOf = (some: readonly Draw[]) => sum(some.map(({ weight }) => weight));
  const chosen: Draw[] = [];
  let left = draws;
  while (chosen.length < MOST_TEMPLATES && weightOf(left) > (1 - WANTED_COVERAGE) * weightOf(draws)) {
    const gains = covers.map((covered) => weightOf(left.filter((draw) => covered.has(draw))));
    const best = gains.indexOf(Math.max(...gains));
    chosen.push(draws[best]!);
    left = left.filter((draw) => !covers[best]!.has(draw));
  }
  return chosen.sort((a, b) => a.meanHz - b.meanHz);
}

/** The same population and noise give the same bank. */
export function buildBank(
  population: Population,
  noises: ByDetector<NoiseSpectrum>,
  highHz: number,
  testingDraws = TESTING_DRAWS,
): TemplateBank {
  const draws = drawHeard(population, noises, highHz, CHOOSING_DRAWS + testingDraws);
  const chosen = choose(draws.slice(0, CHOOSING_DRAWS));
  const fits = draws.map(({ white, weight }) => {
    const matches = chosen.map((template) => match(white, template.white));
    const best = Math.max(...matches);
    return { weight, best, template: matches.indexOf(best) };
  });
  const meanOver = (some: typeof fits, value: (fit: (typeof fits)[number]) => number) =>
    sum(some.map((fit) => fit.weight * value(fit))) / sum(some.map((fit) => fit.weight));
  const tests = fits.slice(CHOOSING_DRAWS);
  const share = meanOver(tests, ({ best }) => Number(best >= MINIMAL_MATCH));
  const effective = sum(tests.map(({ weight }) => weight)) / meanOver(tests, ({ weight }) => weight);
  // One miss and one hit are added, so that the error of a share of 1 is not 0.
  const smoothed = (share * effective + 1) / (effective + 2);
  return {
    templates: chosen.map(({ source, fPlus, fCross, meanHz }, index) => ({
      ...{ source, fPlus, fCross, meanHz },
      share: meanOver(fits, ({ template }) => Number(template === index)),
    })),
    coverage: {
      share,
      error: Math.sqrt((smoothed * (1 - smoothed)) / (effective + 2)),
      meanMatch: meanOver(tests, ({ best }) => best),
      draws: testingDraws,
    },
    rivals: RIVALS,
  };
}

let latest: { key: string; shapes: Shape[] } | undefined;

/** The same array is returned while the bank stays the same: a worker gets it anew with every chunk. */
export function shapesOf({ templates }: TemplateBank): Shape[] {
  const key = JSON.stringify(templates);
  if (latest?.key !== key) {
    const shapes = templates.map(({ source, fPlus, fCross }) => {
      const spectra = physicalSpectra(source);
      if (!spectra) throw new InputError("This run's bank holds a template that is no fly-by.");
      return shapeOf(spectra, fPlus, fCross);
    });
    latest = { key, shapes };
  }
  return latest.shapes;
}
