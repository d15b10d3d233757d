// What an analysis does once its searches have begun.

import { isDeepStrictEqual } from "node:util";
import { P_VALUES } from "../../../core/inference/kind.ts";
import { isInputError, messageOf } from "../../../core/input-error.ts";
import { mergerTests } from "../../jobs/analysis/merger-tests.ts";
import { Stages } from "../../jobs/analysis/stages.ts";
import { hasRoomForInjections } from "../../jobs/injection/inject-run.ts";
import type { Job, JobControls } from "../../jobs/pool/job-list.ts";
import type { Pool } from "../../jobs/pool/pool.ts";
import { runFindings } from "../../jobs/strain/run-findings.ts";
import { endAnalysis, type StoredAnalysis, setAnalysisInjections, setNoInjections } from "../../store/analyses.ts";
import { injectionSetsOfRun } from "../../store/injection-sets.ts";
import { keepSlideRanks } from "../../store/slide-ranks.ts";
import { followUpCandidate } from "../followup/followup.ts";
import { requireRun } from "../runs/runs.ts";
import { finishSearch, type StartedSearch } from "../runs/search.ts";
import type { StartedInjections } from "../sensitivity/injections.ts";
import { finishInjections, startInjectionsTogether } from "../sensitivity/injections.ts";
import type { Session } from "../session.ts";
import { requireAnalysis } from "./analyses.ts";
import { eventsOf } from "./events.ts";
import { volumeRequest } from "./order.ts";
import { listedOf, resultOfStored } from "./result.ts";

const MOST_FOLLOWUPS = 3;
/** Roughly, in CPU seconds: for the progress bar alone. */
const COSTS = { chunk: 0.3, injection: 0.07, mergerTests: 1, followup: 3 };

type Work = { session: Session; analysis: StoredAnalysis; stages: Stages; pool: Pool };

const jobsOf = (started: readonly { job?: Job }[]) => started.flatMap(({ job }) => job ?? []);

async function inject({ session, analysis, stages, pool }: Work, runIds: readonly number[]): Promise<void> {
  const [db, cost] = [session.db(), COSTS.injection * analysis.injectionCount];
  const [runs, request] = [runIds.map((id) => requireRun(session, id)), volumeRequest(analysis.injectionCount)];
  // Finished sets are taken up without their strain, which may be gone.
  const finished = runIds.flatMap(
    (runId) =>
      injectionSetsOfRun(db, runId).find(
        ({ status, population, count, seed }) =>
          status === "finished" && isDeepStrictEqual({ population, count, seed }, request),
      ) ?? [],
  );
  const isDone = finished.length === runs.length;
  const obstacle =
    runFindings(db, analysis.firstRunId).whyNoDistances?.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase()) ??
    (request.count === 0
      ? "no injections were asked for."
      : !isDone && !hasRoomForInjections(db, runs[0]!) && "the data is too short to hold an injection.");
  if (obstacle) {
    setNoInjections(db, analysis.id, obstacle);
    return stages.drop(cost);
  }
  const started: StartedInjections[] = isDone
    ? finished.map(({ id }) => ({ setId: id }))
    : startInjectionsTogether(session, runs, request, pool);
  for (const [i, { setId }] of started.entries()) setAnalysisInjections(db, analysis.id, runIds[i]!, setId);
  await stages.run(
    "Injecting",
    cost,
    jobsOf(started),
    Promise.all(started.map((set) => finishInjections(session, set))),
  );
}

/** The merger tests, and the follow-ups of the best candidates. A blind analysis has no candidate to do them for. */
async function examine({ session, analysis: { id }, stages, pool }: Work): Promise<void> {
  const [db, analysis] = [session.db(), requireAnalysis(session, id)];
  const listed = listedOf(eventsOf(db, analysis)).map(([best]) => best);
  const testing = session.jobs.start("merger test", null, (controls) => mergerTests(db, listed, { ...controls, pool }));
  await stages.run("Testing for mergers", COSTS.mergerTests, [testing]);
  // A follow-up takes a thread of its own.
  await pool.close();
  const { candidates, bestId } = await resultOfStored(db, analysis);
  const best = candidates
    .filter((own) => own.id === bestId || (own.kind !== "merger" && own.pValue < P_VALUES.noise))
    .slice(0, MOST_FOLLOWUPS);
  stages.drop(COSTS.followup * (MOST_FOLLOWUPS - best.length));
  if (best.length === 0) return;
  const following = session.jobs.start("followup", null, async ({ signal, report }) => {
    let done = 0;
    const waiting = best.values();
    // Each takes one thread.
    const takeTurns = async () => {
      for (const { id: triggerId } of waiting) {
        await followUpCandidate(session, triggerId, { signal, waveform: "eob" }).catch((error) => {
          // The answer does not rest on it, and the candidate's own follow-up says why it cannot be done.
          if (signal.aborted || !isInputError(error)) throw error;
        });
        report({ done: ++done, total: best.length });
      }
    };
    await Promise.all(Array.from({ length: Math.min(best.length, pool.threads) }, takeTurns));
  });
  await stages.run("Following up", COSTS.followup * best.length, [following]);
}

export async function carryOut(
  session: Session,
  id: number,
  searches: readonly StartedSearch[],
  pool: Pool,
  controls: JobControls,
): Promise<void> {
  const analysis = requireAnalysis(session, id);
  const searchCost = COSTS.chunk * requireRun(session, analysis.firstRunId).totalChunks;
  const stages = new Stages(
    controls,
    searchCost + COSTS.injection * analysis.injectionCount + COSTS.mergerTests + MOST_FOLLOWUPS * COSTS.followup,
    pool.threads,
  );
  const work = { session, analysis, stages, pool };
  try {
    await stages.run(
      "Searching",
      searchCost,
      jobsOf(searches),
      Promise.all(searches.map((search) => finishSearch(session, search))),
    );
    // A run that was finished before may lack them.
    for (const { runId } of searches) keepSlideRanks(session.db(), runId);
    await inject(
      work,
      searches.map(({ runId }) => runId),
    );
    await examine(work);
    endAnalysis(session.db(), id);
  } catch (error) {
    try {
      if (!controls.signal.aborted) endAnalysis(session.db(), id, messageOf(session.explain(error)));
    } catch {
      // On a full disk even this fails, and the first error says more.
    }
    throw error;
  }
}
