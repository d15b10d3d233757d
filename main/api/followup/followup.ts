import type { Followup } from "../../../core/inference/followup.ts";
import { type Meaning, meaningOf } from "../../../core/inference/meaning.ts";
import type { Sample } from "../../../core/inference/posterior.ts";
import { describePrior } from "../../../core/inference/prior.ts";
import { InputError } from "../../../core/input-error.ts";
import { formatCsv } from "../../formats/tables/csv.ts";
import { Pool } from "../../jobs/pool/pool.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { findFollowup, keepFollowup } from "../../store/followups.ts";
import { triggerById } from "../review/triggers.ts";
import type { Session } from "../session.ts";

const DEFAULT_SEED = 1;

export type CandidateFollowup = Followup & Meaning & { id: number; gps: number; network: string; prior: string };

type Options = { seed?: number; signal?: AbortSignal };

/** The follow-up that the workspace keeps; it is made first if there is none, or if another seed is asked for. */
export async function followUpCandidate(
  session: Session,
  id: number,
  { seed, signal }: Options = {},
): Promise<CandidateFollowup> {
  const { gps, network } = triggerById(session, id);
  let followup = findFollowup(session.db(), id);
  if (!followup || followup.seed !== (seed ?? followup.seed)) {
    const evidence = evidenceOf(session.db(), id);
    const pool = new Pool(1);
    const stop = () => pool.close();
    signal?.addEventListener("abort", stop);
    try {
      followup = await pool.run("followUp", { evidence, gps, seed: seed ?? DEFAULT_SEED });
    } catch (error) {
      throw signal?.aborted ? new InputError("The follow-up was cancelled.") : error;
    } finally {
      signal?.removeEventListener("abort", stop);
      await stop();
    }
    keepFollowup(session.db(), id, followup);
  }
  return { id, gps, network, ...followup, ...meaningOf(followup), prior: describePrior() };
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

export function samplesCsv({ samples }: Followup): string {
  return formatCsv(
    SAMPLE_COLUMNS,
    samples.map((sample) => SAMPLE_COLUMNS.map((name) => sample[name])),
  );
}
