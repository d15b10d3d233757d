import { verdictOf } from "../../../core/classifier/label-classes.ts";
import type { Network } from "../../../core/detector/network.ts";
import type { DeepBackground } from "../../../core/search/deep-background.ts";
import type { PeakLabel, TrainingData } from "../../../core/search/engine.ts";
import { engineOf } from "../../../core/search/engines.ts";
import type { SearchSettings } from "../../../core/search/settings.ts";
import { keepDeepBackground } from "../../store/deep-backgrounds.ts";
import { keptPeaksOfRun, matchesOfRun, zeroLagMatches } from "../../store/matches.ts";
import { type CurrentLabel, currentLabels } from "../../store/peak-labels.ts";
import { addToSettings, type StoredRun } from "../../store/runs.ts";
import { statisticWriter } from "../../store/triggers.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { JobControls } from "../pool/job-list.ts";
import type { Pool } from "../pool/pool.ts";
import { pairChunks } from "./pair-chunks.ts";

/** What the engine makes of a whole run: settings to add, and by their statistic each network's deep background. */
export type Ending = { learned: Partial<SearchSettings>; deep: Map<Network, DeepBackground> };

/** A slide's label is of two times. Only one that rejects it says anything of them. */
function peakLabelsOf({ gps, slideSeconds, label, detector }: CurrentLabel): PeakLabel[] {
  const verdict = verdictOf(label);
  if (verdict === "unsure") return [];
  const kind = verdict === "merger" ? "signal" : verdict;
  if (slideSeconds === 0) return [{ gps, detector, kind }];
  return kind === "glitch" && detector ? [gps, gps + slideSeconds].map((own) => ({ gps: own, detector, kind })) : [];
}

export function trainingDataOf(db: Workspace, run: StoredRun): TrainingData {
  return {
    peaks: keptPeaksOfRun(db, run.id),
    zeroLag: zeroLagMatches(db, run.id),
    labels: currentLabels(db, run.simulation, run).flatMap(peakLabelsOf),
  };
}

/** Learns from the run and its labels, unless `given` what was learned, and pairs its chunks. It writes nothing. */
export async function workOutEnding(
  db: Workspace,
  run: StoredRun,
  pool: Pool,
  controls: JobControls,
  given?: Ending["learned"],
): Promise<Ending> {
  controls.report({ stage: "Learning the rank", done: 0, total: 1 });
  const learned =
    given ?? (await pool.run("learnFromRun", { settings: run.settings, training: trainingDataOf(db, run) }));
  controls.signal.throwIfAborted();
  return { learned, deep: await pairChunks(db, run.id, { ...run.settings, ...learned }, pool, controls) };
}

/** Gives every trigger its final statistic. Call it in a transaction. */
export function keepEnding(db: Workspace, run: StoredRun, { learned, deep }: Ending): void {
  addToSettings(db, run.id, learned);
  const statisticOf = engineOf(run.settings.engine).finish!.statistic({ ...run.settings, ...learned });
  const write = statisticWriter(db, run.settings.engine);
  for (const { id, match } of matchesOfRun(db, run.id)) write(id, statisticOf(match));
  for (const [network, background] of deep) keepDeepBackground(db, run.id, network, background);
}
