import type { Random } from "../numerics/random.ts";
import type { Observation } from "./observation.ts";
import { normsOf } from "./overlaps.ts";
import type { RateSpectra } from "./shape.ts";
import { Sightline } from "./sightline.ts";
import { dot, drawDirection, setPatterns } from "./sky.ts";
import { SkyDraws } from "./sky-draws.ts";
import { lnSum, resample, sharesOf } from "./weights.ts";

const VOLUME_DRAWS = 24;
/** A sightline whose SNR² is this far below another's adds nothing. */
const NEGLIGIBLE_SNR_SQUARED = 26;
const KEPT_SIGHTLINES = 4;

/** Averages over all that does not change a waveform's shape: sky, time, polarisation and distance. */
export class SkyAverage {
  readonly #sky: SkyDraws;
  readonly #leastSnr: number;
  readonly #patterns = { fPlus: 0.5, fCross: 0.5 };

  constructor(observations: readonly Observation[], leastSnr: number) {
    this.#leastSnr = leastSnr;
    this.#sky = new SkyDraws(observations);
  }

  /**
   * An unbiased estimate of the mean of (SNR at 1 Mpc)³ × likelihood ratio, as a log, and some posterior draws.
   * `drawsFor` sets the effort from `loudest`, a bound on the waveform's network SNR.
   */
  likelihood(random: Random, waveform: RateSpectra, drawsFor: (loudest: number) => number) {
    const { stations } = this.#sky;
    const loudest = this.#sky.follow((overlaps) => overlaps.filter(waveform));
    let least = 0;
    const average = Sightline.averager(random, this.#leastSnr, loudest);
    const lines: Sightline[] = [];
    const lnWeights: number[] = [];
    for (const { direction, seconds, weight } of this.#sky.draw(random, drawsFor(loudest))) {
      const line = new Sightline(direction, seconds);
      for (const { overlaps, site } of stations) {
        const arrival = seconds - dot(site.place, direction);
        setPatterns(this.#patterns, site, direction);
        line.add(this.#patterns, overlaps.norms, overlaps.at(arrival, 0), overlaps.at(arrival, 1));
      }
      const { mostSnrSquared } = line;
      if (mostSnrSquared < least) continue;
      // Rounding can spoil it for a source that is seen edge on.
      if (mostSnrSquared <= loudest * loudest) least = Math.max(least, mostSnrSquared - NEGLIGIBLE_SNR_SQUARED);
      lines.push(line);
      lnWeights.push(average(line) + Math.log(weight));
    }
    const kept = stations.length > 1 ? resample(random, sharesOf(lnWeights), KEPT_SIGHTLINES) : [];
    return { lnMean: lnSum(lnWeights), loudest, sightlines: kept.map((index) => lines[index]!) };
  }

  /** The same without the data: the mean of (SNR at 1 Mpc)³, and one such SNR drawn from the prior. */
  volume(random: Random, waveform: RateSpectra): { mean: number; snrAtOneMpc: number } {
    const norms = this.#sky.stations.map(({ overlaps }) => normsOf(overlaps.observation, waveform));
    let [sum, snrAtOneMpc] = [0, 0];
    for (let i = 0; i < VOLUME_DRAWS; i++) {
      const line = new Sightline(drawDirection(random), 0);
      this.#sky.stations.forEach(({ site }, station) => {
        setPatterns(this.#patterns, site, line.direction);
        line.add(this.#patterns, norms[station]!, 0, 0);
      });
      const angle = random.uniform(0, Math.PI);
      const snr = line.snrAtOneMpc(Math.cos(angle), Math.sin(angle));
      sum += snr * snr * snr;
      if (random.uniform(0, sum) < snr * snr * snr) snrAtOneMpc = snr;
    }
    return { mean: sum / VOLUME_DRAWS, snrAtOneMpc };
  }
}
