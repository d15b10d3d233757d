import { kindOf } from "../../../core/inference/kind.ts";
import { InputError } from "../../../core/input-error.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { mergerTestsOf } from "../../store/merger-tests.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { rankingOf, rankTrigger } from "../runs/ranking.ts";
import { mergerFinder } from "./catalogs.ts";
import { requireSubject } from "./subjects.ts";
import type { CandidateKind } from "./types.ts";
import { inTurn, onWorker } from "./worker.ts";

/** What a candidate most likely is, by the merger test and its p-value in its own run. */
export async function candidateKind(
  db: Workspace,
  run: StoredRun,
  key: string,
  signal?: AbortSignal,
): Promise<CandidateKind> {
  const { trigger } = requireSubject(db, run, key);
  if (trigger?.kind !== "zeroLag") throw new InputError("Only a candidate has a kind.");
  const { id, gps } = trigger;
  const test =
    mergerTestsOf(db, [id]).get(id) ??
    (await inTurn(signal, () => onWorker((pool) => pool.run("testCandidate", { evidence: evidenceOf(db, id), gps }))));
  const ranked = rankTrigger(rankingOf(db, run), trigger);
  const factors = { lnBayesMerger: test?.lnBayesMerger ?? null, lnBayesGlitch: test?.lnBayesGlitch ?? null };
  return {
    ...factors,
    kind: kindOf({ ...factors, isKnownMerger: mergerFinder(db, run)(ranked), pValue: ranked.pValue }),
  };
}
