import { antennaResponse, type SkyPlace } from "../detector/antenna.ts";
import type { ByDetector } from "../detector/network.ts";
import { InputError } from "../input-error.ts";
import type { Random } from "../numerics/random.ts";
import type { CensusCorrection, VolumeWeight } from "../statistics/sensitive-volume.ts";
import { surveyedVolumePerMpc } from "../waveform/cosmology.ts";
import { type ModelledSource, waveformModelOf } from "../waveform/models.ts";
import { detectorSnr, detectorsIn, type Noise, optimalSnrs, type WaveformSpectra } from "../waveform/snr.ts";
import { censusEntry } from "./census.ts";
import { drawPlace, drawSource, type Population, physicalSpectra, sourceAt } from "./population.ts";
import { estimateReach } from "./reach-estimate.ts";

// Importance sampling of a population uniform in volume. The source, then its place on the sky, is picked from a pool
// of plain draws, by the volume in which each is heard. Whatever the chances, the weight 1 / (pool size × chance)
// leaves every sum unbiased.

const SOURCE_POOL = 1280;
const PLACE_POOL = 32;
const MOST_TRIES = 200;
/** This share goes to light and wide passages, which add little volume but have their place on the map. */
const MAP_SHARE = 0.16;
/** As a share of the population's reach. Quieter sources are all but silent in the band, and are seldom worth a try. */
const FAINTEST_MAPPED = 0.03;
/** Searches find most signals above this. Below it the outcome is in doubt, and that is where injections teach most. */
const THRESHOLD_SNR = 8;
const FARTHEST_MPC = 50_000;

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

function pickIndex(random: Random, odds: readonly number[]): number {
  let left = random.uniform(0, sum(odds));
  let index = 0;
  while (index < odds.length - 1 && left >= odds[index]!) left -= odds[index++]!;
  return index;
}

/** `weight` is how many plain draws the pick stands for. */
function pickSource(random: Random, population: Population, isForMap: boolean) {
  const model = waveformModelOf(population);
  const pool = Array.from({ length: SOURCE_POOL }, () => drawSource(random, population));
  const reaches = pool.map((source) => (model.admits(source) ? estimateReach(source) : 0));
  const volumes = reaches.map((reach) => reach ** 3);
  const volume = sum(volumes);
  if (!(volume > 0)) return null;
  const faintest = FAINTEST_MAPPED * Math.cbrt(volume / pool.length);
  const mapped = pool.map(({ m1, m2 }, i) => Math.min(1, reaches[i]! / faintest) ** 2 / (m1 + m2));
  const index = pickIndex(random, isForMap ? mapped : volumes);
  const chance = ((1 - MAP_SHARE) * volumes[index]!) / volume + (MAP_SHARE * mapped[index]!) / sum(mapped);
  return { source: pool[index]!, weight: 1 / (pool.length * chance) };
}

function pickPlace(
  random: Random,
  population: Population,
  gps: number,
  spectra: WaveformSpectra,
  noises: ByDetector<Noise>,
) {
  const heard = detectorsIn(noises).map((detector) => ({
    detector,
    plus: detectorSnr(spectra, { fPlus: 1, fCross: 0 }, noises[detector]!),
    cross: detectorSnr(spectra, { fPlus: 0, fCross: 1 }, noises[detector]!),
  }));
  const pool = Array.from({ length: PLACE_POOL }, () => drawPlace(random, population.angles, gps));
  const volumeAt = (place: SkyPlace) => {
    const squares = heard.map(({ detector, plus, cross }) => {
      const { fPlus, fCross } = antennaResponse(detector, place);
      return (fPlus * plus) ** 2 + (fCross * cross) ** 2;
    });
    return sum(squares) ** 1.5;
  };
  const volumes = pool.map(volumeAt);
  const index = pickIndex(random, volumes);
  return { place: pool[index]!, weight: sum(volumes) / (pool.length * volumes[index]!) };
}

/** The distance at which the SNR falls to `leastSnr`, to 1%. Redshift makes the SNR differ from 1 / distance. */
function reachWithRedshift(flatMpc: number, leastSnr: number, snrAt: (distanceMpc: number) => number): number {
  let [lnMpc, slope] = [Math.log(Math.min(flatMpc, FARTHEST_MPC)), 1];
  let last: { lnMpc: number; excess: number } | undefined;
  for (let i = 0; i < 8; i++) {
    const excess = Math.log(snrAt(Math.exp(lnMpc)) / leastSnr);
    if (!Number.isFinite(excess) || lnMpc === last?.lnMpc) break;
    if (last) slope = Math.max(0.3, (last.excess - excess) / (lnMpc - last.lnMpc));
    last = { lnMpc, excess };
    lnMpc = Math.min(lnMpc + excess / slope, Math.log(FARTHEST_MPC));
    if (Math.abs(excess) < 0.04) break;
  }
  return Math.exp(lnMpc);
}

/** A share x of the reach, with density ∝ x² out to THRESHOLD_SNR, and ∝ 1 / x beyond. */
function shareOfReach(quantile: number, leastSnr: number): { share: number; density: number } {
  const knee = Math.min(1, leastSnr / THRESHOLD_SNR);
  const area = 1 / 3 - Math.log(knee);
  const at = quantile * area;
  const share = knee * (at < 1 / 3 ? Math.cbrt(3 * at) : Math.exp(at - 1 / 3));
  return { share, density: Math.min((share / knee) ** 2, knee / share) / (knee * area) };
}

/** One source of a population uniform in volume, somewhere within its reach, and the volume that it stands for. */
export function drawByReach(random: Random, population: Population, gps: number, noises: ByDetector<Noise>) {
  const [leastSnr] = population.networkSnr;
  const { isCosmological } = waveformModelOf(population);
  const corrections: CensusCorrection[] = [];
  // One number decides what the first pick is for and how far it lies, so that the sums can be stratified by it.
  const quantile = random.uniform();
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const own = tries === 1 ? quantile : random.uniform();
    const isForMap = own < MAP_SHARE;
    const picked = pickSource(random, population, isForMap);
    if (!picked) continue;
    const { seemsPhysical, ...entry } = censusEntry(picked.source);
    const near: ModelledSource = { ...picked.source, distanceMpc: 1 };
    const spectra = physicalSpectra(near);
    if (spectra) {
      const { place, weight: placeWeight } = pickPlace(random, population, gps, spectra, noises);
      const snrsAt = (distanceMpc: number) => {
        const there = physicalSpectra(sourceAt(near, distanceMpc));
        return there && optimalSnrs(there, place, noises);
      };
      const flatMpc = optimalSnrs(spectra, place, noises).networkSnr / leastSnr;
      if (!(flatMpc > 0 && flatMpc < Infinity))
        throw new InputError("This strain gives no distance: its noise is not that of a calibrated detector.");
      const reachMpc = isCosmological
        ? reachWithRedshift(flatMpc, leastSnr, (mpc) => snrsAt(mpc)?.networkSnr ?? Number.NaN)
        : flatMpc;
      const outward = isForMap ? own / MAP_SHARE : (1 - own) / (1 - MAP_SHARE);
      const { share, density } = shareOfReach(outward, leastSnr);
      const source = sourceAt(near, share * reachMpc);
      const snrs = snrsAt(source.distanceMpc);
      const shellMpc2 = isCosmological ? surveyedVolumePerMpc(source.redshift!) : 4 * Math.PI * source.distanceMpc ** 2;
      const mpc3 = (picked.weight * placeWeight * shellMpc2 * reachMpc) / density;
      if (snrs) {
        if (!seemsPhysical) corrections.push({ ...entry, draws: picked.weight });
        const weight: VolumeWeight = { mpc3, byReach: { quantile, tries, corrections } };
        return { source, place, ...snrs, weight };
      }
    }
    if (seemsPhysical) corrections.push({ ...entry, draws: -picked.weight });
  }
  throw new InputError(
    `None of ${MOST_TRIES} draws from this population can be injected: all were unphysical (captured, too close ` +
      "or too tilted). Lower its speeds, or raise j0.",
  );
}
