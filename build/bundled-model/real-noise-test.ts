import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type EngineName, rankName } from "../../core/search/engines.ts";
import { DEFAULT_SETTINGS, MOST_SLIDES } from "../../core/search/settings.ts";
import { PAPER_POPULATION } from "../../core/simulation/population.ts";
import { efficiency } from "../../core/statistics/efficiency.ts";
import { importModel } from "../../main/api/model/models.ts";
import { judge, type RankedInjection } from "../../main/api/runs/found-injections.ts";
import { finishSearch, startSearch } from "../../main/api/runs/search.ts";
import { rankSet } from "../../main/api/sensitivity/injection-outcomes.ts";
import { finishInjections, startInjections } from "../../main/api/sensitivity/injections.ts";
import { openSession, type Session } from "../../main/api/session.ts";
import type { RealNoiseResult } from "../../main/jobs/scoring/bundled-model.ts";
import { injectionSetsOfRun } from "../../main/store/injection-sets.ts";
import { mergerSpan, type Stretch } from "./real-data.ts";

/** Minutes of noise reach no lower rate. */
export const REAL_NOISE_TEST = { farPerDay: 10, loudSnr: 16, injections: 2000 };

export type RealNoiseOrder = { stretches: Stretch[]; engine: EngineName; modelPath?: string; seed: number };

function resultsOf(session: Session, runId: number, engine: EngineName, by: "model" | "statistic"): RealNoiseResult[] {
  const ranked = rankSet(session, injectionSetsOfRun(session.db(), runId)[0]!, by);
  const { networks, injections, isFound } = judge(ranked, REAL_NOISE_TEST.farPerDay);
  const share = (own: RankedInjection[]) => efficiency(own.filter(isFound).length, own.length);
  return [...networks.map((network) => [network]), networks].map((some, i) => {
    const own = injections.filter(({ network }) => some.includes(network));
    return {
      rank: rankName(engine, by === "model"),
      network: networks[i] ?? "all",
      backgroundSeconds: some.reduce((sum, network) => sum + ranked.ranking.networks.get(network)!.seconds, 0),
      all: share(own),
      loud: share(own.filter(({ injection }) => injection.networkSnr > REAL_NOISE_TEST.loudSnr)),
    };
  });
}

/**
 * Searches and injects as the commands do, with each stretch's merger vetoed. Every engine meets the same injections.
 * A network whose slides do not reach the rate is left out.
 */
export async function testInRealNoise({
  stretches,
  engine,
  modelPath,
  seed,
}: RealNoiseOrder): Promise<RealNoiseResult[]> {
  const folder = mkdtempSync(join(tmpdir(), "flyby-evaluate-"));
  const session = openSession(join(folder, "real-noise.flyby"));
  try {
    const search = await startSearch(session, {
      paths: stretches.flatMap(({ paths }) => paths),
      settings: { ...DEFAULT_SETTINGS, engine, slides: MOST_SLIDES },
      vetoes: [{ name: "mergers", detector: null, spans: stretches.map(mergerSpan) }],
      model: modelPath ? importModel(session, modelPath).model.id : "none",
      threads: 1,
    });
    await finishSearch(session, search);
    const { runId } = search;
    const order = { runId, population: PAPER_POPULATION, count: REAL_NOISE_TEST.injections, seed, threads: 1 };
    await finishInjections(session, startInjections(session, order));
    const rankings = modelPath ? (["model", "statistic"] as const) : (["statistic"] as const);
    return rankings.flatMap((by) => resultsOf(session, runId, engine, by));
  } finally {
    await session.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
