import { type Followup, METHOD_VERSION } from "../../core/inference/followup.ts";
import type { WaveformName } from "../../core/waveform/models.ts";
import type { Workspace } from "./workspace.ts";

export type KeptFollowup = Followup & { methodVersion: number };

/** What the first version did not measure. */
const UNMEASURED = { lnBayesMerger: null, lnBayesMergerError: null, merger: null, mergerTest: null };

/** With no model named, the one that was made last. */
export function findFollowup(db: Workspace, triggerId: number, waveform?: WaveformName): KeptFollowup | undefined {
  const row = db
    .prepare<[number, string | null], { waveform: WaveformName; methodVersion: number; result: string }>(
      `SELECT waveform, method_version AS methodVersion, result FROM followups
       WHERE trigger_id = ? AND waveform = IFNULL(?, waveform) ORDER BY rowid DESC LIMIT 1`,
    )
    .get(triggerId, waveform ?? null);
  return row && { ...UNMEASURED, ...JSON.parse(row.result), waveform: row.waveform, methodVersion: row.methodVersion };
}

/** Keeps nothing if the trigger's run was deleted meanwhile. */
export function keepFollowup(db: Workspace, triggerId: number, followup: Followup): KeptFollowup {
  db.prepare("INSERT OR REPLACE INTO followups SELECT id, ?, ?, ? FROM triggers WHERE id = ?").run(
    followup.waveform,
    METHOD_VERSION,
    JSON.stringify(followup),
    triggerId,
  );
  return { ...followup, methodVersion: METHOD_VERSION };
}
