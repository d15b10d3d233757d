import { type Meaning, meaningOf } from "../../../core/inference/meaning.ts";
import { MERGER_PRIOR } from "../../../core/inference/merger-prior.ts";
import { LEAST_SAMPLES, PARAMETERS, type Parameter } from "../../../core/inference/parameters.ts";
import type { Interval, Marginal, Sample } from "../../../core/inference/posterior.ts";
import { describePrior } from "../../../core/inference/prior.ts";
import { runFindings } from "../../jobs/strain/run-findings.ts";
import { findFollowup, type KeptFollowup } from "../../store/followups.ts";
import { mergerFinder } from "../review/catalogs.ts";
import { requireRun } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import type { Trigger } from "../types.ts";

type Withheld = Omit<Marginal, keyof Interval> & Record<keyof Interval, null>;
type Posterior =
  | { hasPosterior: true; marginals: Record<Parameter, Marginal> }
  | { hasPosterior: false; marginals: Record<Parameter, Withheld> };

/** A follow-up beside what is known of its candidate now, less its samples and waveforms. */
export type FollowupSummary = Omit<KeptFollowup, "marginals" | "samples" | "waveforms"> &
  Meaning &
  Posterior & { pValue: number | null; prior: string; mergerPrior: string };
export type ShownFollowup = FollowupSummary & Pick<KeptFollowup, "samples" | "waveforms">;

/** The fields keep their places, for programs that read them. */
function withhold(marginals: Record<Parameter, Marginal>): Posterior {
  const nothing = { median: null, low: null, high: null, posterior: [] };
  const entries = PARAMETERS.map((name) => [name, { ...marginals[name], ...nothing }]);
  return { hasPosterior: false, marginals: Object.fromEntries(entries) };
}

export function showFollowup(session: Session, trigger: Trigger, kept: KeptFollowup): ShownFollowup {
  const db = session.db();
  const { pValue, farIsBound, runId } = trigger;
  const isKnownMerger = mergerFinder(db, requireRun(session, runId))(trigger);
  const meaning = meaningOf(kept, { isKnownMerger, pValue, farIsBound });
  const shown = { ...kept, ...meaning, pValue, prior: describePrior(kept.waveform), mergerPrior: MERGER_PRIOR };
  const { whyNoDistances } = runFindings(db, runId);
  if (whyNoDistances === null) {
    return { ...shown, ...(kept.effectiveSamples < LEAST_SAMPLES ? withhold(kept.marginals) : { hasPosterior: true }) };
  }
  const nowhere = (sample: Sample) => ({ ...sample, distanceMpc: Number.NaN });
  return {
    ...shown,
    ...withhold(kept.marginals),
    best: nowhere(kept.best),
    samples: kept.samples.map(nowhere),
    warnings: [whyNoDistances, ...meaning.warnings],
  };
}

export function summaryOf({ samples: _samples, waveforms: _waveforms, ...summary }: ShownFollowup): FollowupSummary {
  return summary;
}

/** The latest follow-up of a candidate, if the workspace keeps one. It makes none. */
export function keptSummary(session: Session, trigger: Trigger): FollowupSummary | null {
  const kept = findFollowup(session.db(), trigger.id);
  return kept ? summaryOf(showFollowup(session, trigger, kept)) : null;
}
