import { conclude, type EventFacts, type Judged, listedFarPerDay } from "../../../core/analysis/conclusion.ts";
import { type Event, farWithTrials } from "../../../core/analysis/events.ts";
import type { Candidate, Result } from "../../../core/analysis/result.ts";
import { sentenceOf } from "../../../core/analysis/sentence.ts";
import { detectorsOf, mapDetectors } from "../../../core/detector/network.ts";
import type { MergerTest } from "../../../core/inference/merger-test.ts";
import { InputError } from "../../../core/input-error.ts";
import { KNOWN_REACH_SECONDS, knownTitle } from "../../../core/review/known-events.ts";
import { engineOf } from "../../../core/search/engines.ts";
import { pValue } from "../../../core/statistics/false-alarm-rate.ts";
import { sigmaOf } from "../../../core/statistics/normal.ts";
import { shellWord } from "../../formats/shell-word.ts";
import { mergerTests } from "../../jobs/analysis/merger-tests.ts";
import type { StoredAnalysis } from "../../store/analyses.ts";
import type { Workspace } from "../../store/workspace.ts";
import { catalogueMergersIn, knownInRun } from "../review/catalogs.ts";
import { lowestFar } from "../runs/found-injections.ts";
import type { Session } from "../session.ts";
import { requireAnalysis, summariseAnalysis } from "./analyses.ts";
import { backgroundCautions, candidateCautions, dataCautions, limitCautions } from "./cautions.ts";
import { type AnalysisEvents, type AnalysisTrigger, eventsOf } from "./events.ts";
import { injectionsOf, limitOf } from "./limit.ts";

/** Worth an analyst's time: what has this chance of being a fly-by, or what noise gives fewer than three of. */
const WORTH_VETTING = { pAstro: 0.1, pValue: 0.95 };
/** However common they are, so many events are listed: mergers may take the first places. */
const LEAST_LISTED = 10;

export const listedOf = ({ events, listedCount }: AnalysisEvents) =>
  events.slice(0, Math.max(LEAST_LISTED, listedCount));

function candidateOf(judged: Judged<AnalysisTrigger>, knownEvent: string | null, isBest: boolean): Candidate {
  const { event, farPerDay, pValue: p, sigma, pAstro, kind, label, factors } = judged;
  const [{ id, runId, gps, utc, network, engine, farIsBound, farRangePerDay, wholeFarPerDay }] = event;
  const { trialWeight } = engineOf(engine);
  return {
    ...{ id, runId, gps, utc, network, engines: event.map((trigger) => trigger.engine), farPerDay, farIsBound },
    farRangePerDay: [farRangePerDay![0] / trialWeight, farRangePerDay![1] / trialWeight],
    wholeFarPerDay: wholeFarPerDay! / trialWeight,
    ...{ pValue: p, sigma, pAstro, kind },
    lnBayesMerger: factors?.lnBayesMerger ?? null,
    lnBayesGlitch: factors?.lnBayesGlitch ?? null,
    ...{ knownEvent, label },
    note: event.find(({ note }) => note !== null)?.note ?? null,
    flags: [...new Set(event.flatMap(({ flags }) => flags))],
    isWorthVetting: kind !== "merger" && (isBest || pAstro >= WORTH_VETTING.pAstro || p < WORTH_VETTING.pValue),
  };
}

function reachOf({ rankings, searchedSeconds }: AnalysisEvents): Result["reach"] {
  const farPerDay = Math.min(
    ...rankings.map((ranking) =>
      farWithTrials({
        engine: ranking.run.settings.engine,
        rank: 0,
        farPerDay: lowestFar(ranking) ?? Infinity,
        farIsBound: true,
      }),
    ),
  );
  const p = pValue(farPerDay, searchedSeconds);
  return farPerDay < Infinity ? { farPerDay, pValue: p, sigma: sigmaOf(p) } : null;
}

function significanceOf(best: Judged<AnalysisTrigger> | undefined) {
  return {
    pValue: best?.pValue ?? 1,
    sigma: best?.sigma ?? 0,
    isBound: best?.event[0].farIsBound ?? false,
    bestId: best?.event[0].id ?? null,
  };
}

type VolumeSetOrWhyNot = ReturnType<typeof injectionsOf>;

/** The conclusion, and the candidates that it lists. */
function judge(db: Workspace, found: AnalysisEvents, set: VolumeSetOrWhyNot, tests: Map<number, MergerTest | null>) {
  const findKnown = knownInRun(db, found.rankings[0].run);
  const knownAt = ([{ gps, network }]: Event) => findKnown(mapDetectors(detectorsOf(network), () => gps))[0];
  const factsOf = (event: Event<AnalysisTrigger>): EventFacts => {
    const label = event.find((trigger) => trigger.label !== null)?.label ?? null;
    return {
      label,
      isKnownMerger: label === "merger" || knownAt(event)?.kind === "confident",
      factors: tests.get(event[0].id) ?? null,
    };
  };
  const injections = typeof set === "string" ? [] : set.injections;
  const conclusion = conclude(found.events, factsOf, injections, found.searchedSeconds);
  const { best, bestVetted } = conclusion;

  const listedCount = listedOf(found).length;
  const candidates = conclusion.events.flatMap((judged, place) => {
    const known = knownAt(judged.event);
    const isLeading = judged === best || judged === bestVetted;
    const isListed = place < listedCount || isLeading || known?.kind === "confident" || judged.label !== null;
    return isListed ? candidateOf(judged, known ? knownTitle(known, false) : null, isLeading) : [];
  });
  return { conclusion, candidates };
}

function assemble(
  db: Workspace,
  analysis: StoredAnalysis,
  found: AnalysisEvents,
  set: VolumeSetOrWhyNot,
  { conclusion, candidates }: ReturnType<typeof judge>,
): Result {
  const { rankings, searchedSeconds, isBlind, unratedCount } = found;
  const { run } = rankings[0];
  const { best, bestVetted, outranksBest } = conclusion;
  const limit = isBlind || typeof set === "string" ? null : limitOf(set, outranksBest, best?.event[0].id ?? null);
  const whyNoLimit = isBlind
    ? "it needs the loudest candidate."
    : typeof set === "string"
      ? set
      : "no injection outranks the best candidate.";
  const facts = {
    id: analysis.id,
    isBlind,
    simulation: run.simulation,
    searchedSeconds: Number(searchedSeconds.toFixed(3)),
    networks: [...rankings[0].networks].map(([network, own]) => ({ network, searchedSeconds: own.searchedSeconds })),
    runs: rankings.map(({ run: { id, settings } }) => ({
      id,
      engine: settings.engine,
      injectionSetId: analysis.runs.find(({ runId }) => runId === id)!.injectionSetId,
    })),
    ...(isBlind
      ? { verdict: null, pValue: null, sigma: null, isBound: false, bestId: null, vetted: null }
      : { verdict: conclusion.verdict, ...significanceOf(best), vetted: significanceOf(bestVetted) }),
    reach: reachOf(found),
    limit,
    noLimit: limit ? null : whyNoLimit,
    rate: conclusion.rate,
    candidates,
    listedFarPerDay: listedFarPerDay(searchedSeconds),
    leftToVet: candidates.filter(({ isWorthVetting, label }) => isWorthVetting && label === null).length,
    knownMergers: (isBlind ? [] : catalogueMergersIn(db, run)).map(({ name, gps }) => ({
      ...{ name, gps },
      candidateId: candidates.find((candidate) => Math.abs(candidate.gps - gps) <= KNOWN_REACH_SECONDS)?.id ?? null,
    })),
  };
  const cautions = [
    ...backgroundCautions(db, rankings, unratedCount),
    ...candidateCautions(db, candidates),
    ...dataCautions(db, rankings[0]),
    ...limitCautions(limit, conclusion.isDensityMeasured || candidates.length === 0),
  ];
  const sentenceParts = sentenceOf(facts);
  return {
    sentence: sentenceParts.map(({ text }) => text).join(""),
    ...facts,
    cautions: cautions.filter((caution) => caution !== false),
    command: ["flyby", "analyse", ...analysis.arguments].map(shellWord).join(" "),
    sentenceParts,
  };
}

/** Of an analysis whose runs are all finished. */
export async function resultOfStored(db: Workspace, analysis: StoredAnalysis): Promise<Result> {
  // A new model or rank can bring up events that have had no merger test yet.
  const found = db.transaction(eventsOf)(db, analysis);
  const tests = await mergerTests(
    db,
    listedOf(found).map(([best]) => best),
  );
  const set = db.transaction(injectionsOf)(db, analysis, found.rankings);
  // A commoner event is listed too if it is published, labelled or the best that is left, and a test can change the last.
  for (;;) {
    const judged = db.transaction(judge)(db, found, set, tests);
    const untested = judged.candidates.filter(({ id }) => !tests.has(id));
    if (untested.length === 0) return db.transaction(assemble)(db, analysis, found, set, judged);
    for (const [id, test] of await mergerTests(db, untested)) tests.set(id, test);
  }
}

/** An analysis's answer with the labels as they now stand; by default the latest's. */
export function resultOf(session: Session, id?: number): Promise<Result> {
  const analysis = requireAnalysis(session, id);
  const { status, error, hasResult } = summariseAnalysis(session, analysis);
  if (hasResult) return resultOfStored(session.db(), analysis);
  const state =
    status === "running"
      ? "is still running"
      : `is not finished${error ? ` (${error})` : ""}. The same "analyse" command, or Resume, goes on with it`;
  throw new InputError(`Analysis ${analysis.id} ${state}.`);
}
