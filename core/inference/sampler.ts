import type { Random } from "../numerics/random.ts";
import { WAVEFORM_MODELS, type WaveformName } from "../waveform/models.ts";
import { Hypothesis, type Term } from "./hypothesis.ts";
import { powerLadder } from "./mass-proposal.ts";
import type { Observation } from "./observation.ts";
import { WANTED_SAMPLES } from "./parameters.ts";
import { type OrbitPlace, orbitAxes, roughVolume, unitSource } from "./prior.ts";
import { Proposal } from "./proposal.ts";
import { type Shape, solveShape } from "./shape.ts";
import type { View } from "./view.ts";
import { ViewProposal } from "./view-proposal.ts";
import { effectiveCount, sharesOf, temperedShares } from "./weights.ts";

/** A detector alone needs only its evidence, not a posterior. */
const WANTED_ALONE = 50;
export const MOST_ORBITS = 4000;
/** These only tune the proposals, and count in no result. */
const PILOT_ROUNDS = [50, 50, 50];
const ROUND_ORBITS = 100;
const LEAST_FITTED = 25;
/** For whose sake the orbits are drawn. The prior's integral normalises the Bayes factors. */
const ORBIT_SHARES = { network: 0.65, single: 0.1, prior: 0.08 };

/** Orbits are the independent draws: every error and sample size is counted in them. */
export type Orbit = { place: OrbitPlace; view: View; shape: Shape; network: Term; singles: (Term | null)[] };

export type SamplerOptions = { waveform: WaveformName; leastSnr: number; mostOrbits: number };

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
        : Proposal.leaningTo(random, orbitAxes(WAVEFORM_MODELS[options.waveform]), roughVolume);
    const views = new ViewProposal(
      random,
      orbits.map(({ view, network }) => ({ view, lnWeight: network.lnEvidence })),
    );
    for (const { view, weight: viewWeight } of views.draw(random, count)) {
      const { place, weight } = proposal.draw(random);
      const shape = solveShape(options.waveform, unitSource(random, place), view);
      if (!shape) continue;
      const ladder = powerLadder(shape);
      const termOf = (hypothesis: Hypothesis) => hypothesis.term(random, shape, ladder, worth * weight * viewWeight);
      orbits.push({
        place,
        view,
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
