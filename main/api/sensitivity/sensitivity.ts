import { InputError } from "../../../core/input-error.ts";
import { type Cut, defaultCut, farGrid, PAPER_FAR_PER_DAY } from "../../../core/ranking/cuts.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { maxSpeedOf } from "../../../core/simulation/population.ts";
import { volumeTime } from "../../../core/simulation/volume-time.ts";
import { type BestWeight, bestWeight, countLoud, LEAST_FOR_WEIGHT } from "../../../core/statistics/best-weight.ts";
import {
  efficiency,
  efficiencyBySnr,
  errorOfShare,
  SNR_BIN_EDGES,
  snrAtEfficiency,
} from "../../../core/statistics/efficiency.ts";
import { injectionSetsOfIdentity } from "../../store/injection-sets.ts";
import { injectionsOfSet } from "../../store/injections.ts";
import { type Judged, judge, lowestFar } from "../runs/found-injections.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { RankedBy } from "../types.ts";
import { type RankedSet, rankSet } from "./injection-outcomes.ts";
import { injectionSets, requireInjectionSet } from "./injections.ts";
import { notesOn } from "./notes.ts";
import type { InjectionRow, Measure, RunEfficiency, Sensitivity } from "./types.ts";
import { volumesOf } from "./volumes.ts";

/** By default the run's own ranking, at the paper's false-alarm rate or the nearest that its slides reach. */
export type Viewpoint = { by?: RankedBy; cut?: Cut };

const MOST_TWINS = 3;

function overall({ injections, isFound }: Judged) {
  return efficiency(injections.filter(isFound).length, injections.length);
}

function efficiencies({ set: { population }, all }: RankedSet, judged: Judged) {
  const [least, most] = population.networkSnr;
  const loudest = all.reduce((snr, { injection }) => Math.max(snr, injection.networkSnr), least + 1);
  const top = population.distances === "volume" ? Math.ceil(loudest) : most;
  const edges = [least, ...[...SNR_BIN_EDGES, 100].filter((snr) => snr > least && snr < top), top];
  const outcomes = judged.injections.map((one) => ({
    networkSnr: one.injection.networkSnr,
    isFound: judged.isFound(one),
  }));
  const bySnr = efficiencyBySnr(outcomes, edges);
  return { overall: overall(judged), bySnr, snrAtHalf: snrAtEfficiency(bySnr) };
}

const isIndependentIn = ({ ranking }: RankedSet, { networks }: Judged) =>
  networks.every((network) => ranking.networks.get(network)!.isIndependent);

function measureOf(ranked: RankedSet, cut: Cut): Measure {
  const { set, ranking, scored } = ranked;
  const judged = judge(ranked, cut);
  const lowest = lowestFar(ranking);
  const highest = scored.reduce((most, { far }) => Math.max(most, far?.perDay ?? 0), 0);
  return {
    setId: set.id,
    runId: set.runId,
    engine: ranking.run.settings.engine,
    rankedBy: ranking.by,
    modelId: ranking.by === "model" ? ranking.run.modelId : null,
    isIndependent: isIndependentIn(ranked, judge(ranked, "trigger")),
    networks: judged.networks,
    ...efficiencies(ranked, judged),
    byFar: (lowest === null ? [] : farGrid(lowest, Math.max(highest, 10 * lowest))).map((farPerDay) => {
      const at = judge(ranked, farPerDay);
      const volume = set.population.distances === "volume" ? volumeTime({ population: set.population, ...at }) : null;
      return { farPerDay, efficiency: overall(at), volume };
    }),
  };
}

function viewOf(session: Session, setId: number, { by, cut }: Viewpoint) {
  const set = requireInjectionSet(session, setId);
  const ranked = rankSet(session, set, by);
  if (cut === "score" && ranked.ranking.by !== "model")
    throw new InputError("A cut on the score needs the ranking of a model.");
  return { set, ranked, cut: cut ?? defaultCut(lowestFar(ranked.ranking)) };
}

/** The run's other ranking, then the newest runs that hold the same injections. */
function rivalsOf(session: Session, { set, ranking }: RankedSet): RankedSet[] {
  const own = ranking.run.modelId === null ? [] : rankSet(session, set, ranking.by === "model" ? "statistic" : "model");
  const twins = injectionSetsOfIdentity(session.db(), set.identity).filter(
    ({ id, status }) => id !== set.id && status === "finished" && set.status === "finished",
  );
  return [own, twins.slice(0, MOST_TWINS).map((twin) => rankSet(session, twin))].flat();
}

export function sensitivity(session: Session, setId: number, viewpoint: Viewpoint = {}): Sensitivity {
  const { set, ranked, cut } = viewOf(session, setId, viewpoint);
  const judged = judge(ranked, cut);
  const measure = measureOf(ranked, cut);
  const fars = measure.byFar.map(({ farPerDay }) => farPerDay);
  const volumes = set.population.distances === "volume" ? volumesOf(session, ranked, judged, fars) : null;
  const others = rivalsOf(session, ranked).map((rival) => measureOf(rival, cut));
  return {
    set,
    cut,
    lowestFarPerDay: lowestFar(ranked.ranking),
    measure,
    triggered: efficiencies(ranked, judge(ranked, "trigger")),
    others,
    volumes,
    notes: notesOn(ranked, cut, [measure, ...others]),
  };
}

export function injectionRows(session: Session, setId: number, viewpoint: Viewpoint = {}): InjectionRow[] {
  const { ranked, cut } = viewOf(session, setId, viewpoint);
  const { injections, isFound } = judge(ranked, cut);
  const decided = new Set(injections);
  return ranked.all.map((one) => {
    const { source, place, snrs, networkSnr } = one.injection;
    const { m1, m2, e0, distanceMpc, redshift = null } = source;
    const missed = one.triggerId === null ? "noTrigger" : "belowCut";
    return {
      ...{ id: one.id, gps: place.gps, network: one.network, m1, m2, e0, vMax: maxSpeedOf(source), distanceMpc },
      ...{ snrs, networkSnr, logit: one.logit, statistic: one.statistic ?? one.loudest?.statistic ?? null },
      redshift,
      outcome: !decided.has(one) ? "undecided" : isFound(one) ? "found" : missed,
      farPerDay: one.far?.perDay ?? null,
      farIsBound: one.far?.isBound ?? false,
    };
  });
}

/** From the injections in three detectors; null for an engine that has no such weight. */
export function bestWeightOfSet(session: Session, setId: number): (BestWeight & { loudCount: number }) | null {
  const { engine } = requireRun(session, requireInjectionSet(session, setId).runId).settings;
  if (!("h1Weight" in engineOf(engine).defaults)) return null;
  const correlations = injectionsOfSet(session.db(), setId).flatMap(({ injection: { networkSnr }, loudest }) => {
    const { H1, V1 } = loudest?.correlations ?? {};
    return H1 && V1 ? { networkSnr, rH1: H1.r, rV1: V1.r } : [];
  });
  const loudCount = countLoud(correlations);
  return { ...bestWeight(loudCount < LEAST_FOR_WEIGHT ? [] : correlations), loudCount };
}

/** For each finished set, newest first, by the run's own ranking. None if its slides do not reach that rate. */
export function runEfficiencies(session: Session, runId: number, farPerDay = PAPER_FAR_PER_DAY): RunEfficiency[] {
  return injectionSets(session, runId).flatMap((set) => {
    if (set.status !== "finished") return [];
    const ranked = rankSet(session, set);
    const judged = judge(ranked, farPerDay);
    if (judged.injections.length === 0 || ranked.scored.length < ranked.all.length) return [];
    const share = overall(judged);
    return {
      ...share,
      error: errorOfShare(share),
      setId: set.id,
      identity: set.identity,
      networks: judged.networks,
      isIndependent: isIndependentIn(ranked, judged),
    };
  });
}
