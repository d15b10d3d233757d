import { type Cut, describeCut } from "../../../core/ranking/cuts.ts";
import { populationNotes } from "../../../core/simulation/population-notes.ts";
import { volumeTime } from "../../../core/simulation/volume-time.ts";
import { type Judged, judge, lowestFar, lowestFarOf } from "../runs/found-injections.ts";
import type { RankedSet } from "./injection-outcomes.ts";
import type { Measure } from "./types.ts";

const FEW = 10;
/** The outermost shell that was injected: SNRs up to this factor above the population's lowest. */
const EDGE_SNR_FACTOR = 1.25;
const MOST_EDGE_SHARE = 0.1;
/** An injection meets about this much noise. */
const NOISE_SECONDS = 0.3;

function volumeNotes({ set: { population } }: RankedSet, judged: Judged): string[] {
  const { mpc3, effectiveFound, found } = volumeTime({ population, ...judged });
  const [leastSnr] = population.networkSnr;
  const edge = volumeTime({
    population,
    ...judged,
    isFound: (one) => judged.isFound(one) && one.injection.networkSnr < EDGE_SNR_FACTOR * leastSnr,
  });
  const notes = [];
  if (found > 0 && effectiveFound < FEW)
    notes.push("The volume rests on a few injections, so even its error is uncertain. Inject more.");
  if (edge.mpc3 > MOST_EDGE_SHARE * mpc3) {
    notes.push(
      `${Math.round((100 * edge.mpc3) / mpc3)}% of the volume lies just above SNR ${leastSnr}, below which nothing was injected: it is too low at this cut.`,
    );
  }
  return notes;
}

function backgroundNotes({ ranking, all }: RankedSet, cut: number): string[] {
  return [...ranking.networks].flatMap(([network, { seconds, ranks }]) => {
    const count = all.filter((one) => one.network === network).length;
    const lowest = lowestFarOf(ranking, network);
    if (lowest > cut) {
      const reach = seconds > 0 ? `slides reach only ${describeCut(lowest)}` : "data has no slides";
      const fate = (lowestFar(ranking) ?? Infinity) <= cut ? "count as missed" : "are undecided";
      return `The ${network} ${reach}, so its ${count} injections ${fate}.`;
    }
    const allowed = Math.floor(cut / lowest) - 1;
    const isThin = allowed < FEW && allowed < ranks.length;
    return isThin
      ? `In ${network} this cut rests on the ${allowed + 1} loudest of the background, which adds to the errors shown.`
      : [];
  });
}

/** What an analyst should know before quoting these figures. */
export function notesOn(ranked: RankedSet, cut: Cut, measures: readonly Measure[]): string[] {
  const { set, ranking, all, scored } = ranked;
  const notes = typeof cut === "number" ? backgroundNotes(ranked, cut) : [];
  if (set.status === "finished" && all.length < set.count)
    notes.push(`Only ${all.length} of ${set.count} injections found room between the vetoes.`);
  if (scored.length < all.length)
    notes.push(`${all.length - scored.length} injections wait for the model's scores, and are left out.`);
  for (const { runId, modelId, isIndependent } of measures) {
    if (!isIndependent)
      notes.push(`Model ${modelId} learned from the data of run ${runId}, so its figures may be too good.`);
  }
  const [own, ...others] = measures.map(({ networks }) => networks.join());
  if (others.some((networks) => networks !== own && networks !== ""))
    notes.push("At this cut the searches' slides reach different networks, so they are not on equal terms.");
  const { liveSeconds } = judge(ranked, "trigger");
  if (all.length * NOISE_SECONDS > liveSeconds)
    notes.push(
      `Run ${ranking.run.id} is short for so many injections: they share noise, and the errors leave that out.`,
    );
  notes.push(...populationNotes(set.population));
  return set.population.distances === "volume" ? [...notes, ...volumeNotes(ranked, judge(ranked, cut))] : notes;
}
