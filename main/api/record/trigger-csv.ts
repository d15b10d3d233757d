import { type CsvCell, formatCsv } from "../../formats/tables/csv.ts";
import type { RunSummary } from "../types.ts";
import type { RecordedTrigger } from "./run-record.ts";

/** Each row stands alone, so the tables of several runs can be joined. */
const COLUMNS: Record<string, (trigger: RecordedTrigger, run: RunSummary) => CsvCell> = {
  id: ({ id }) => id,
  gps: ({ gps }) => gps.toFixed(3),
  utc: ({ utc }) => utc,
  network: ({ network }) => network,
  engine: ({ engine }) => engine,
  statistic: ({ statistic }) => statistic,
  rank: ({ rank }) => rank,
  score: ({ score }) => score,
  far_per_day: ({ farPerDay }) => farPerDay,
  far_is_bound: ({ farIsBound }) => farIsBound,
  far_is_independent: ({ farIsIndependent }) => farIsIndependent,
  p_value: ({ pValue }) => pValue,
  label: ({ label }) => label,
  note: ({ note }) => note,
  label_detector: ({ labelDetector }) => labelDetector,
  author: ({ author }) => author,
  labelled_at: ({ labelledAt }) => labelledAt,
  known: ({ known }) => known,
  flags: ({ flags }) => flags.join(" "),
  r_H1: ({ correlations }) => correlations.H1?.r,
  lag_seconds_H1: ({ correlations }) => correlations.H1?.lagSeconds,
  r_V1: ({ correlations }) => correlations.V1?.r,
  lag_seconds_V1: ({ correlations }) => correlations.V1?.lagSeconds,
  ln_bayes_noise: ({ followup }) => followup?.lnBayesNoise,
  ln_bayes_glitch: ({ followup }) => followup?.lnBayesGlitch,
  followup_snr: ({ followup }) => followup?.networkSnr,
  effective_samples: ({ followup }) => followup?.effectiveSamples,
  run: ({ runId }) => runId,
  model: (_, { modelId }) => modelId,
  simulation: (_, { simulation }) => simulation,
  sigma: ({ sigma }) => sigma,
  far_low_per_day: ({ farRangePerDay }) => farRangePerDay?.[0],
  far_high_per_day: ({ farRangePerDay }) => farRangePerDay?.[1],
  far_source: ({ farSource }) => farSource,
  removed_events: ({ removedEvents }) => removedEvents,
  whole_far_per_day: ({ wholeFarPerDay }) => wholeFarPerDay,
  ln_bayes_merger: ({ followup }) => followup?.lnBayesMerger,
  followup_kind: ({ followup }) => followup?.kind,
  followup_waveform: ({ followup }) => followup?.waveform,
};

export function triggerCsv(run: RunSummary, triggers: readonly RecordedTrigger[]): string {
  const cells = Object.values(COLUMNS);
  return formatCsv(
    Object.keys(COLUMNS),
    triggers.map((trigger) => cells.map((cell) => cell(trigger, run))),
  );
}
