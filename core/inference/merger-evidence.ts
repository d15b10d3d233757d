import type { Random } from "../numerics/random.ts";
import type { Binary } from "../waveform/merger/binary.ts";
import type { LnFactor } from "./bayes-factors.ts";
import { binaryAt, mergerBank, mergerTemplate } from "./merger-prior.ts";
import type { Observation } from "./observation.ts";
import type { Template } from "./overlaps.ts";
import { Proposal } from "./proposal.ts";
import { screenTemplates } from "./screening.ts";
import { TemplateAverage, type TemplateFit } from "./template-average.ts";
import { effectiveCount, lnSum, sharesOf, temperedShares } from "./weights.ts";

const PILOT_ROUNDS = 5;
const ROUND_DRAWS = 60;
const LEAST_FITTED = 12;
const DIRECTIONS = 96;
const WANTED_SAMPLES = 60;

export type MergerFit = Binary & TemplateFit;
export type MergerEvidence = LnFactor & { best: MergerFit | null };

/**
 * A merger's Bayes factor against noise, by adaptive importance sampling that starts from the bank. Its rounds stop
 * at WANTED_SAMPLES effective samples, or at `mostRounds`. The observations are of MERGER_STRETCH.
 */
export function weighMerger(
  random: Random,
  observations: readonly Observation[],
  leastSnr: number,
  mostRounds: number,
): MergerEvidence {
  const average = new TemplateAverage(observations, leastSnr);
  const screened = (draws: readonly { place: number[]; template: Template; weight?: number }[]) =>
    screenTemplates(observations, draws).map(({ entry: { place, weight = 1 }, snrSquared }) => ({
      place,
      lnWeight: Math.log(weight) + snrSquared / 2,
    }));
  const tried = screened(mergerBank());
  const round = () => {
    const shares = temperedShares(
      tried.map(({ lnWeight }) => lnWeight),
      LEAST_FITTED,
    );
    const proposal = new Proposal(
      tried.map(({ place }) => place),
      [{ effort: 1, shares }],
    );
    const draws = Array.from({ length: ROUND_DRAWS }, () => {
      const { place, weight } = proposal.draw(random);
      return { place, weight, template: mergerTemplate(binaryAt(place)) };
    });
    tried.push(...screened(draws));
    return draws;
  };
  for (let i = 0; i < PILOT_ROUNDS; i++) round();

  const lnTerms: number[] = [];
  let best: MergerFit | null = null;
  for (let i = 0; i < mostRounds && effectiveCount(sharesOf(lnTerms)) < WANTED_SAMPLES; i++) {
    for (const { place, weight, template } of round()) {
      const { lnMean, fit } = average.likelihood(random, template, DIRECTIONS);
      lnTerms.push(lnMean + Math.log(weight));
      if (fit && fit.snr > (best?.snr ?? 0)) best = { ...binaryAt(place), ...fit };
    }
  }
  const error = Math.hypot(...sharesOf(lnTerms).map((share) => share - 1 / lnTerms.length));
  return { ln: lnSum(lnTerms) - Math.log(lnTerms.length), error, best };
}
