import type { Random } from "../numerics/random.ts";
import { WAVEFORM_MODELS } from "../waveform/models.ts";
import { bandWeights, fitPitch, MassProposal, type Pitch, powerLadder } from "./mass-proposal.ts";
import { FLY_BY_STRETCH, type Observation } from "./observation.ts";
import { massDensity, type OrbitPlace, orbitAxes, roughVolume, unitSource } from "./prior.ts";
import { Proposal } from "./proposal.ts";
import { atMass, blankSpectra, type Shape, solveShape } from "./shape.ts";
import type { Sightline } from "./sightline.ts";
import { SkyAverage } from "./sky-average.ts";
import { effectiveCount, lnSum, sharesOf, temperedShares } from "./weights.ts";

export const WANTED_SAMPLES = 200;
/** A detector alone needs only its evidence, not a posterior. */
const WANTED_ALONE = 50;
export const MOST_ORBITS = 2400;
/** These only tune the proposals, and count in no result. */
const PILOT_ROUNDS = [50, 50, 50];
const ROUND_ORBITS = 100;
const LEAST_FITTED = 25;
/** For whose sake the orbits are drawn. The prior's integral normalises the Bayes factors. */
const ORBIT_SHARES = { network: 0.65, single: 0.1, prior: 0.08 };
const EFFORT = { network: { masses: 3, sightlines: 64 }, single: { masses: 1, sightlines: 16 } };

/** What one orbit adds to the two integrals of one hypothesis, whose ratio is its Bayes factor against noise. */
export type Term = {
  lnEvidence: number;
  lnVolume: number;
  posterior: { totalMass: number; pitch: number; lnWeight: number; sightlines: Sightline[] }[];
  prior: { totalMass: number; snrAtOneMpc: number };
};

/** Orbits are the independent draws: every error and sample size is counted in them. */
export type Orbit = { place: OrbitPlace; shape: Shape; network: Term; singles: (Term | null)[] };

export type SamplerOptions = { leastSnr: number; mostOrbits: number };

/** A fly-by in some detectors, whatever is in the others. */
class Hypothesis {
  readonly #sky: SkyAverage;
  readonly #bands: Float64Array;
  readonly #effort: { masses: number; sightlines: number };
  readonly #waveform = blankSpectra(1 / FLY_BY_STRETCH.seconds, FLY_BY_STRETCH.bins);
  readonly #history: Term["posterior"] = [];
  #pitch: Pitch | null = null;

  constructor(observations: readonly Observation[], leastSnr: number) {
    this.#sky = new SkyAverage(observations, leastSnr);
    this.#bands = bandWeights(observations);
    this.#effort = observations.length > 1 ? EFFORT.network : EFFORT.single;
  }

  term(random: Random, shape: Shape, ladder: Float64Array, orbitWeight: number): Term {
    const masses = new MassProposal(shape, ladder, this.#bands);
    const lnPrior = (totalMass: number, weight: number) =>
      Math.log(orbitWeight * weight * massDensity(shape.source, totalMass));
    const count = this.#pitch ? this.#effort.masses : 3;
    const posterior = masses.near(random, count, this.#pitch).map(({ totalMass, weight, pitch }) => {
      const waveform = atMass(shape, totalMass, this.#waveform);
      const { lnMean, sightlines } = this.#sky.likelihood(random, waveform, this.#effort.sightlines);
      return { totalMass, pitch, sightlines, lnWeight: lnMean + lnPrior(totalMass, weight / count) };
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
  }
}

export function effectiveOrbits(terms: readonly Term[]): number {
  return effectiveCount(sharesOf(terms.map((term) => term.lnEvidence)));
}

/** A detector's own terms. They are those of the first orbits, since it drops out once it has enough. */
export function singleTerms(orbits: readonly Orbit[], detector: number): Term[] {
  return orbits.flatMap((orbit) => orbit.singles[detector] ?? []);
}

function fitOrbits(orbits: readonly Orbit[], singles: readonly (Hypothesis | null)[]): Proposal {
  const target = (effort: number, lnWeight: (orbit: Orbit) => number) => ({
    effort,
    shares: temperedShares(orbits.map(lnWeight), LEAST_FITTED),
  });
  return new Proposal(
    orbits.map((orbit) => orbit.place),
    [
      target(ORBIT_SHARES.network, ({ network }) => network.lnEvidence),
      target(ORBIT_SHARES.prior, ({ network }) => network.lnVolume),
      ...singles.flatMap((single, i) =>
        single ? target(ORBIT_SHARES.single, (orbit) => orbit.singles[i]!.lnEvidence) : [],
      ),
    ],
  );
}

/**
 * Adaptive importance sampling, in rounds, until the posterior rests on WANTED_SAMPLES orbits or `mostOrbits` are
 * spent. A draw keeps the weight of the proposal that it came from, so adapting adds no bias. Later rounds are
 * aimed better, and count for more: as the square root of their number.
 */
export function sampleOrbits(random: Random, observations: readonly Observation[], options: SamplerOptions): Orbit[] {
  const network = new Hypothesis(observations, options.leastSnr);
  let singles = observations.map((observation): Hypothesis | null => new Hypothesis([observation], options.leastSnr));
  const orbits: Orbit[] = [];

  const round = (count: number, worth: number) => {
    const proposal =
      orbits.length > 0
        ? fitOrbits(orbits, singles)
        : Proposal.leaningTo(random, orbitAxes(WAVEFORM_MODELS.pn), roughVolume);
    for (let i = 0; i < count; i++) {
      const { place, weight } = proposal.draw(random);
      const shape = solveShape(WAVEFORM_MODELS.pn, unitSource(random, place));
      if (!shape) continue;
      const ladder = powerLadder(shape);
      const termOf = (hypothesis: Hypothesis) => hypothesis.term(random, shape, ladder, worth * weight);
      orbits.push({
        place,
        shape,
        network: termOf(network),
        singles: singles.map((single) => single && termOf(single)),
      });
    }
    for (const hypothesis of [network, ...singles]) hypothesis?.adapt();
  };

  for (const count of PILOT_ROUNDS) round(count, 1);
  const pilots = orbits.length;
  for (let rounds = 1; ; rounds++) {
    round(ROUND_ORBITS, Math.sqrt(rounds));
    const counted = orbits.slice(pilots);
    singles = singles.map((single, i) => (effectiveOrbits(singleTerms(counted, i)) < WANTED_ALONE ? single : null));
    const isEnough = !singles.some(Boolean) && effectiveOrbits(counted.map((orbit) => orbit.network)) >= WANTED_SAMPLES;
    if (isEnough || rounds * ROUND_ORBITS >= options.mostOrbits) return counted;
  }
}
