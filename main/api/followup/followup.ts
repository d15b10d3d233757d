import { type Followup, METHOD_VERSION } from "../../../core/inference/followup.ts";
import type { Sample } from "../../../core/inference/posterior.ts";
import { InputError } from "../../../core/input-error.ts";
import { DEFAULT_WAVEFORM, type WaveformName } from "../../../core/waveform/models.ts";
import { formatCsv } from "../../formats/tables/csv.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { findFollowup, keepFollowup } from "../../store/followups.ts";
import { triggerById } from "../review/triggers.ts";
import type { Session } from "../session.ts";
import { type ShownFollowup, showFollowup } from "./shown.ts";

const DEFAULT_SEED = 1;

export type CandidateFollowup = ShownFollowup & { id: number; gps: number; network: string };

type Options = { waveform?: WaveformName; seed?: number; signal?: AbortSignal };

/** The follow-up that the workspace keeps. It is made first if there is none of this model, method and seed. */
export async function followUpCandidate(
  session: Session,
  id: number,
  { waveform = DEFAULT_WAVEFORM, seed, signal }: Options = {},
): Promise<CandidateFollowup> {
  const trigger = triggerById(session, id);
  const { gps, network } = trigger;
  let kept = findFollowup(session.db(), id, waveform);
  if (kept?.methodVersion !== METHOD_VERSION || kept.seed !== (seed ?? kept.seed)) {
    if (signal?.aborted) throw new InputError("The follow-up was cancelled.");
    const evidence = evidenceOf(session.db(), id);
    const pool = new Pool(1);
    const stop = () => pool.close();
    signal?.addEventListener("abort", stop);
    let followup: Followup;
    try {
      followup = await pool.run("followUp", { evidence, gps, waveform, seed: seed ?? kept?.seed ?? DEFAULT_SEED });
    } catch (error) {
      throw signal?.aborted ? new InputError("The follow-up was cancelled.") : error;
    } finally {
      signal?.removeEventListener("abort", stop);
      await stop();
    }
    kept = keepFollowup(session.db(), id, followup);
  }
  return { id, gps, network, ...showFollowup(session, trigger, kept) };
}

const SAMPLE_COLUMNS = [
  ...([
    "gps",
    "ra",
    "dec",
    "psi",
    "distanceMpc",
    "totalMass",
    "m1",
    "m2",
    "vMax",
    "e0",
    "xi0",
    "Phi0",
    "Theta",
  ] as const),
  ...(["chi1", "theta1", "phi1", "chi2", "theta2", "phi2", "firstSeconds"] as const),
  ...(["optimalSnr", "matchedSnr", "lnLikelihood"] as const),
] satisfies (keyof Sample)[];

export function samplesCsv({ samples }: Pick<Followup, "samples">): string {
  return formatCsv(
    SAMPLE_COLUMNS,
    samples.map((sample) => SAMPLE_COLUMNS.map((name) => (Number.isNaN(sample[name]) ? null : sample[name]))),
  );
}
