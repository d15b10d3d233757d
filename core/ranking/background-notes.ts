import type { Network } from "../detector/network.ts";
import { formatNumber, plural } from "../format.ts";
import { type EngineName, engineOf } from "../search/engines.ts";
import { sigmaOf } from "../statistics/normal.ts";
import type { Agreement } from "./agreement.ts";
import type { Ranker } from "./ranker.ts";

/** A warning casts doubt on the rates; any other note says how they were measured. */
export type BackgroundNote = { isWarning: boolean; text: string };

/** `isSetAside` if the run has a deep background, but is ranked by a model. */
type RunFacts = { engine: EngineName; isFinished: boolean; isSetAside: boolean };

function disagreement(network: Network, { verdict, points }: Agreement): BackgroundNote[] {
  if (verdict === "agree" || verdict === "untested") return [];
  const sign = verdict === "slides louder" ? 1 : -1;
  const excess = ({ inSlides, expected, error }: (typeof points)[number]) => (sign * (inSlides - expected)) / error;
  const worst = points.reduce((most, point) => (excess(point) > excess(most) ? point : most));
  const found = `The ${network} backgrounds disagree: from rank ${formatNumber(worst.rank)} up the slides hold ${plural(worst.inSlides, "trigger")}, where the deep background expects ${formatNumber(worst.expected, 2)}.`;
  const meaning =
    sign > 0
      ? "The detectors are probably noisy in the same hours, which the deep background cannot see. It is not used, so no discovery can be claimed here. Veto those hours, and search again."
      : "The detectors are probably noisy at different hours. Rates from the deep background may be too high.";
  return [{ isWarning: true, text: `${found} ${meaning}` }];
}

function whyNoDeepBackground(ranker: Ranker, { engine, isFinished, isSetAside }: RunFacts): string {
  const { hasDeepBackground, statisticName } = engineOf(engine);
  if (isSetAside) return `The deep background is of ${statisticName} alone, and a model ranks this run`;
  if (!hasDeepBackground) return `The ${engine} search has no deep background`;
  if (!isFinished) return "This run has no deep background until it is finished";
  const isShort = [...ranker.networks.values()].every(({ chunkStartsGps, deep }) => deep || chunkStartsGps.length < 2);
  return `This run has no deep background (${isShort ? "it has too few chunks to pair" : "a fresh search makes one"})`;
}

export function backgroundNotes(ranker: Ranker, facts: RunFacts): BackgroundNote[] {
  const networks = [...ranker.networks.keys()];
  const lowestP = Math.min(...networks.map((network) => ranker.rate(network, Infinity)?.pValue ?? Infinity));
  if (lowestP === Infinity) return [];
  if (networks.every((network) => !ranker.agreement(network))) {
    const floor = `no p falls below ${formatNumber(lowestP, 2)} (${sigmaOf(lowestP).toFixed(1)}σ)`;
    return [{ isWarning: false, text: `${whyNoDeepBackground(ranker, facts)}, so ${floor}.` }];
  }
  return networks.flatMap((network) => {
    const { agreement, removed } = ranker.ratesOf(network)!;
    const removal = `${plural(removed.length, "significant event")} left the ${network} background, each for the triggers below it. The rates quoted are those after this hierarchical removal.`;
    return [
      ...(agreement ? disagreement(network, agreement) : []),
      ...(removed.length > 0 ? [{ isWarning: false, text: removal }] : []),
    ];
  });
}

/** The other rate of a trigger that hierarchical removal has helped; null for any other. */
export function describeWholeFar({
  farPerDay,
  wholeFarPerDay,
}: Record<"farPerDay" | "wholeFarPerDay", number | null>): string | null {
  if (wholeFarPerDay === null || wholeFarPerDay <= 1.1 * farPerDay!) return null;
  return `${formatNumber(wholeFarPerDay, 2)} a day with the louder events left in`;
}
