import type { Random } from "../numerics/random.ts";
import { bandWeights, fitPitch, MassProposal, type Pitch } from "./mass-proposal.ts";
import { FLY_BY_STRETCH, type Observation } from "./observation.ts";
import { massDensity } from "./prior.ts";
import { atMass, blankSpectra, type Shape } from "./shape.ts";
import type { Sightline } from "./sightline.ts";
import { SkyAverage } from "./sky-average.ts";
import { lnSum, sharesOf } from "./weights.ts";

const MASSES = { network: 3, single: 1 };
const SIGHTLINES = { least: 8, single: 16, quiet: 48, perSnrSquared: 0.4, most: 800 };

/** What one orbit adds to the two integrals of one hypothesis, whose ratio is its Bayes factor against noise. */
export type Term = {
  lnEvidence: number;
  lnVolume: number;
  posterior: { totalMass: number; pitch: number; loudest: number; lnWeight: number; sightlines: Sightline[] }[];
  prior: { totalMass: number; snrAtOneMpc: number };
};

/** A fly-by in some detectors, whatever is in the others. */
export class Hypothesis {
  readonly #sky: SkyAverage;
  readonly #bands: Float64Array;
  readonly #isNetwork: boolean;
  readonly #waveform = blankSpectra(1 / FLY_BY_STRETCH.seconds, FLY_BY_STRETCH.bins);
  readonly #history: Term["posterior"] = [];
  #pitch: Pitch | null = null;
  #typicalSnr = 0;

  constructor(observations: readonly Observation[], leastSnr: number) {
    this.#sky = new SkyAverage(observations, leastSnr);
    this.#bands = bandWeights(observations);
    this.#isNetwork = observations.length > 1;
  }

  /** The louder the data, the less of the sky fits. A waveform that cannot rival the best so far gets few. */
  #sightlinesFor(loudest: number): number {
    if (!this.#isNetwork) return SIGHTLINES.single;
    const full = Math.min(
      SIGHTLINES.most,
      Math.max(SIGHTLINES.quiet, SIGHTLINES.perSnrSquared * this.#typicalSnr ** 2),
    );
    const shortfall = (this.#typicalSnr ** 2 - loudest ** 2) / 2 - 1;
    return Math.ceil(Math.max(SIGHTLINES.least, full * Math.min(1, Math.exp(-shortfall / 2))));
  }

  term(random: Random, shape: Shape, ladder: Float64Array, orbitWeight: number): Term {
    const masses = new MassProposal(shape, ladder, this.#bands);
    const lnPrior = (totalMass: number, weight: number) =>
      Math.log(orbitWeight * weight * massDensity(shape.source, totalMass));
    const count = this.#pitch && !this.#isNetwork ? MASSES.single : MASSES.network;
    const posterior = masses.near(random, count, this.#pitch).map(({ totalMass, weight, pitch }) => {
      const waveform = atMass(shape, totalMass, this.#waveform);
      const { lnMean, loudest, sightlines } = this.#sky.likelihood(random, waveform, (snr) => this.#sightlinesFor(snr));
      return { totalMass, pitch, loudest, sightlines, lnWeight: lnMean + lnPrior(totalMass, weight / count) };
    });
    this.#history.push(...posterior);
    const { totalMass, weight } = masses.fromPrior(random);
    const { mean, snrAtOneMpc } = this.#sky.volume(random, atMass(shape, totalMass, this.#waveform));
    return {
      lnEvidence: lnSum(posterior.map((draw) => draw.lnWeight)),
      lnVolume: Math.log(mean) + lnPrior(totalMass, weight),
      posterior,
      prior: { totalMass, snrAtOneMpc },
    };
  }

  adapt(): void {
    this.#pitch = fitPitch(this.#history);
    const shares = sharesOf(this.#history.map(({ lnWeight }) => lnWeight));
    this.#typicalSnr = this.#history.reduce((sum, { loudest }, i) => sum + shares[i]! * loudest, 0);
  }
}
