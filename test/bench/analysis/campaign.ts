// One short analysis of simulated strain, through the product's own searches, backgrounds and merger tests.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { conclude, type InjectionOutcome } from "../../../core/analysis/conclusion.ts";
import { rarestFirst } from "../../../core/analysis/events.ts";
import { addInjection, type Injection } from "../../../core/simulation/injection.ts";
import { Simulation } from "../../../core/simulation/simulation.ts";
import { volumeTimeWeights } from "../../../core/simulation/volume-time.ts";
import { eventsOf } from "../../../main/api/result/events.ts";
import { searchesOfAnalysis, volumeRequest } from "../../../main/api/result/order.ts";
import { listedOf } from "../../../main/api/result/result.ts";
import { requireRun } from "../../../main/api/runs/runs.ts";
import { finishSearch, requestOf, startSearchesTogether } from "../../../main/api/runs/search.ts";
import { finishInjections, startInjectionsTogether } from "../../../main/api/sensitivity/injections.ts";
import { openSession, type Session } from "../../../main/api/session.ts";
import { writeGwoscHdf5 } from "../../../main/formats/gwosc-hdf5-writer.ts";
import { mergerTests } from "../../../main/jobs/analysis/merger-tests.ts";
import { Pool } from "../../../main/jobs/pool/pool.ts";
import { addAnalysisRun, createAnalysis, listAnalyses } from "../../../main/store/analyses.ts";
import { injectionsOfSet } from "../../../main/store/injections.ts";
import { mergerTestsOf } from "../../../main/store/merger-tests.ts";

export const SECONDS = 1200;
const [START_GPS, RATE_HZ] = [1_244_000_000, 1024];
const GLITCHES_PER_HOUR = { tomte: 10, blip: 6, koiFish: 3 };

/** Builds the bank once: every campaign has the same noise curves. */
export class OneBankPool extends Pool {
  #prepared: Promise<unknown> | undefined;

  override run: Pool["run"] = (name, input) => {
    if (name !== "prepareOnChunk") return super.run(name, input);
    this.#prepared ??= super.run(name, input);
    return this.#prepared as never;
  };
}

async function withSearches<T>(
  seed: number,
  signals: readonly Injection[],
  pool: Pool,
  use: (session: Session, runIds: number[]) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "flyby-campaign-"));
  const session = openSession(join(folder, "campaign.flyby"));
  try {
    const span = { startGps: START_GPS, seconds: SECONDS, rateHz: RATE_HZ };
    const simulation = new Simulation({
      ...span,
      seed,
      detectors: ["H1", "L1"],
      noise: "O3",
      perHour: GLITCHES_PER_HOUR,
    });
    const paths = [];
    for (const detector of ["H1", "L1"] as const) {
      const strain = async (startGps: number, seconds: number) =>
        signals.reduce(
          (samples, signal) => addInjection(samples, { startGps, rateHz: RATE_HZ }, signal, detector),
          simulation.strain(detector, startGps, seconds),
        );
      paths.push(join(folder, `${detector}.hdf5`));
      await writeGwoscHdf5(paths.at(-1)!, { ...span, detector, simulation: simulation.id, strain });
    }
    const requests = await Promise.all(searchesOfAnalysis({ paths }).map((order) => requestOf(session, order)));
    const searches = await startSearchesTogether(session, requests, pool);
    await Promise.all(searches.map((search) => finishSearch(session, search)));
    return await use(
      session,
      searches.map(({ runId }) => runId),
    );
  } finally {
    await session.close();
    rmSync(folder, { recursive: true });
  }
}

/** A volume set, with each injection's rank in every engine, and its part of one campaign's VT. */
export function volumeSet(seed: number, count: number, pool: Pool) {
  return withSearches(seed, [], pool, async (session, runIds) => {
    const [runs, request] = [runIds.map((id) => requireRun(session, id)), { ...volumeRequest(count), seed }];
    const sets = startInjectionsTogether(session, runs, request, pool);
    await Promise.all(sets.map((set) => finishInjections(session, set)));
    const byEngine = sets.map(({ setId }) => injectionsOfSet(session.db(), setId));
    const tests = mergerTestsOf(
      session.db(),
      byEngine.flat().flatMap(({ triggerId }) => triggerId ?? []),
    );
    const weights = volumeTimeWeights({ ...request, injections: byEngine[0]!, liveSeconds: SECONDS - 6 });
    return weights.map((weight, i) => ({
      weight,
      injection: byEngine[0]![i]!.injection,
      triggers: byEngine.flatMap((own, engine) => {
        const { rank, triggerId } = own[i]!;
        return rank === null
          ? []
          : { engine: runs[engine]!.settings.engine, rank, factors: tests.get(triggerId!) ?? null };
      }),
    }));
  });
}

export type VolumeSet = Awaited<ReturnType<typeof volumeSet>>;

/** One volume set serves every campaign, which gives it the rates of its own background. */
export function analyseCampaign(seed: number, signals: readonly Injection[], set: VolumeSet, pool: Pool) {
  return withSearches(seed, signals, pool, async (session, runIds) => {
    const db = session.db();
    const id = createAnalysis(db, { firstRunId: runIds[0]!, injectionCount: 0, isFresh: false, arguments: [] });
    for (const runId of runIds) addAnalysisRun(db, id, runId);
    const found = eventsOf(db, listAnalyses(db)[0]!);
    const tests = await mergerTests(
      db,
      listedOf(found).map(([best]) => best),
      { pool },
    );
    const injections = set.map(({ weight, triggers }): InjectionOutcome => {
      const rated = triggers.map((trigger) => {
        const { ranker } = found.rankings.find(({ run }) => run.settings.engine === trigger.engine)!;
        const { perDay, isBound } = ranker.rate("H1L1", trigger.rank)!;
        return { ...trigger, farPerDay: perDay, farIsBound: isBound };
      });
      return { weight, trigger: rated.sort(rarestFirst)[0] ?? null };
    });
    const factsOf = ([{ id }]: (typeof found.events)[number]) => ({
      isKnownMerger: false,
      label: null,
      factors: tests.get(id) ?? null,
    });
    const { best, events, outranksBest } = conclude(found.events, factsOf, injections, found.searchedSeconds);
    const volumeTime = injections.filter(outranksBest).reduce((sum, { weight }) => sum + weight, 0);
    return {
      pValue: best?.pValue ?? 1,
      limit: volumeTime > 0 ? Math.LN10 / volumeTime : Number.MAX_VALUE,
      events: events.map(({ event: [{ gps }], pAstro, kind }) => ({
        pAstro,
        kind,
        isSignal: signals.some(({ place }) => Math.abs(place.gps - gps) < 0.15),
      })),
    };
  });
}
