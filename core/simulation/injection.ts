import type { Site, SkyPlace } from "../detector/antenna.ts";
import { type ByDetector, mapDetectors } from "../detector/network.ts";
import { InputError } from "../input-error.ts";
import type { Random } from "../numerics/random.ts";
import type { VolumeWeight } from "../statistics/sensitive-volume.ts";
import type { SampleGrid } from "../waveform/frame.ts";
import type { Waveform } from "../waveform/model.ts";
import { type ModelledSource, solveSource } from "../waveform/models.ts";
import { addWaveform } from "../waveform/projection.ts";
import {
  detectorSnr,
  detectorsIn,
  type Noise,
  optimalSnrs,
  type Snrs,
  type WaveformSpectra,
  withNetworkSnr,
} from "../waveform/snr.ts";
import { PAPER_EXAMPLE, type Source, symmetricMassRatio, xiFromMaxSpeed } from "../waveform/source.ts";
import { drawByReach } from "./draw-by-reach.ts";
import {
  checkPopulation,
  drawPlace,
  drawSource,
  isDrawnByReach,
  type Population,
  physicalSpectra,
  sourceAt,
} from "./population.ts";

export { physicalSpectra };

export type Injection = Snrs & { source: ModelledSource; place: SkyPlace; weight: VolumeWeight | null };

const MOST_DRAWS = 3000;
/** About that of an L-shaped detector, over the sky, for each polarisation. */
const TYPICAL_RESPONSE = { fPlus: 0.45, fCross: 0.45 };

/** The same injection, moved along the line of sight. The observed masses stay, so that only its loudness changes. */
export function atDistance(injection: Injection, distanceMpc: number): Injection {
  const { source, snrs } = injection;
  const moved = mapDetectors(detectorsIn(snrs), (detector) => (snrs[detector]! * source.distanceMpc) / distanceMpc);
  const there = sourceAt(source, distanceMpc);
  const scale = (1 + (source.redshift ?? 0)) / (1 + (there.redshift ?? 0));
  return { ...injection, source: { ...there, m1: source.m1 * scale, m2: source.m2 * scale }, ...withNetworkSnr(moved) };
}

const yardsticks = new Map<string, WaveformSpectra | null>();

/**
 * The network SNR at 1 Mpc of the fastest source of about these masses. It only steers the effort, evenly over mass:
 * any value leaves the volume unbiased.
 */
function yardstickSnr(source: Source, population: Population, noises: ByDetector<Noise>): number {
  const half = 2 ** (Math.round(2 * Math.log2(source.m1 + source.m2)) / 2) / 2;
  const e0 = Math.hypot(1, Math.sqrt(population.j0[0] * population.j0[1]));
  const xi0 = xiFromMaxSpeed(population.vMax[1], e0);
  const key = [half, e0, xi0].join();
  if (!yardsticks.has(key)) {
    if (yardsticks.size > 64) yardsticks.clear();
    yardsticks.set(
      key,
      physicalSpectra({ ...PAPER_EXAMPLE, m1: half, m2: half, chi1: 0, chi2: 0, e0, xi0, distanceMpc: 1 }),
    );
  }
  const spectra = yardsticks.get(key);
  if (!spectra) return 0;
  const snrs = detectorsIn(noises).map((detector) => detectorSnr(spectra, TYPICAL_RESPONSE, noises[detector]!));
  return 4 * symmetricMassRatio(source) * Math.hypot(...snrs);
}

/**
 * One injection whose periastron passes the Earth's centre at `gps`, with SNRs in the detectors of `noises`.
 * Every draw has an orbit of its own, so injections are independent.
 */
export function drawInjection(
  random: Random,
  population: Population,
  gps: number,
  noises: ByDetector<Noise>,
): Injection {
  checkPopulation(population);
  if (isDrawnByReach(population)) return drawByReach(random, population, gps, noises);
  const [leastSnr, mostSnr] = population.networkSnr;
  const quietMasses: number[] = [];
  const rejected = { unphysical: 0, quiet: 0, loud: 0 };
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const unplaced = drawSource(random, population);
    const source = sourceAt(unplaced, unplaced.distanceMpc);
    const place = drawPlace(random, population.angles, gps);
    const spectra = physicalSpectra(source);
    if (!spectra) {
      rejected.unphysical++;
      continue;
    }
    const drawn: Injection = { source, place, ...optimalSnrs(spectra, place, noises), weight: null };
    if (population.distances === "uniform") {
      if (drawn.networkSnr >= leastSnr && drawn.networkSnr <= mostSnr) return drawn;
      rejected[drawn.networkSnr > mostSnr ? "loud" : "quiet"]++;
      continue;
    }
    // A source that is heard only nearby adds little volume: it is seldom injected, and weighs more when it is.
    const snrAtOneMpc = drawn.networkSnr * source.distanceMpc;
    const chance = Math.min(1, (snrAtOneMpc / yardstickSnr(source, population, noises)) ** 2);
    if (random.uniform() < chance) {
      // Drawn with density 2D / reach², where a uniform filling of space has 4πD².
      const reachMpc = snrAtOneMpc / leastSnr;
      const distanceMpc = reachMpc * Math.sqrt(random.uniform());
      const mpc3 = (2 * Math.PI * distanceMpc * reachMpc ** 2) / chance;
      return { ...atDistance(drawn, distanceMpc), weight: { mpc3, quietMasses } };
    }
    quietMasses.push(Number((source.m1 + source.m2).toPrecision(6)));
    rejected.quiet++;
  }
  throw new InputError(
    `None of ${MOST_DRAWS} draws from this population can be injected: ${rejected.quiet} were too quiet, ` +
      `${rejected.loud} too loud and ${rejected.unphysical} unphysical. Change its distances, speeds or SNR range.`,
  );
}

/** One injection is usually added to each detector in turn. */
let latest: { key: string; waveform: Waveform } | undefined;

/** Adds the injection's strain in one detector to `samples`, which may hold any part of it, or none. */
export function addInjection(
  samples: Float64Array,
  grid: SampleGrid,
  { source, place }: Pick<Injection, "source" | "place">,
  site: Site,
): Float64Array {
  const key = JSON.stringify(source);
  if (latest?.key !== key) latest = { key, waveform: solveSource(source) };
  return addWaveform(samples, grid, latest.waveform, site, place);
}
