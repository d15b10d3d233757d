import { LN_ODDS } from "../../../core/inference/kind.ts";
import { mergerTests } from "../../jobs/analysis/merger-tests.ts";
import { mergerTestsOf } from "../../store/merger-tests.ts";
import type { StoredRun } from "../../store/runs.ts";
import type { Workspace } from "../../store/workspace.ts";
import { rankedTriggers } from "../runs/ranking.ts";
import type { Trigger } from "../types.ts";
import { mergerFinder } from "./catalogs.ts";

/** Quieter triggers than these are noise whatever they look like, and are tested when Review opens them. */
const TESTED_P_VALUE = 0.95;

/** The ids of those that a label, a catalogue or the merger test calls mergers. It makes no test. */
export function mergersAmong(db: Workspace, run: StoredRun, triggers: readonly Trigger[]): Set<number> {
  const isKnown = mergerFinder(db, run);
  const tests = mergerTestsOf(
    db,
    triggers.map(({ id }) => id),
  );
  const mergers = triggers.filter(
    (trigger) => isKnown(trigger) || (tests.get(trigger.id)?.lnBayesMerger ?? 0) < -LN_ODDS.merger,
  );
  return new Set(mergers.map(({ id }) => id));
}

/** Gives the merger test to those of a run's candidates that stand out from noise, and have not had it. */
export async function testLeadingCandidates(db: Workspace, run: StoredRun): Promise<void> {
  await mergerTests(
    db,
    rankedTriggers(db, run).filter(({ pValue }) => pValue !== null && pValue < TESTED_P_VALUE),
  );
}
