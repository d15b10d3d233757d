import type { Candidate } from "../../../core/analysis/result.ts";
import { InputError } from "../../../core/input-error.ts";
import { type CsvCell, formatCsv } from "../../formats/tables/csv.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { resultOf } from "../result/result.ts";
import type { Session } from "../session.ts";
import { runRecord } from "./run-record.ts";

const COLUMNS: Record<string, (candidate: Candidate) => CsvCell> = {
  id: ({ id }) => id,
  gps: ({ gps }) => gps.toFixed(3),
  utc: ({ utc }) => utc,
  network: ({ network }) => network,
  engines: ({ engines }) => engines.join(" "),
  far_per_day: ({ farPerDay }) => farPerDay,
  far_is_bound: ({ farIsBound }) => farIsBound,
  far_low_per_day: ({ farRangePerDay }) => farRangePerDay[0],
  far_high_per_day: ({ farRangePerDay }) => farRangePerDay[1],
  whole_far_per_day: ({ wholeFarPerDay }) => wholeFarPerDay,
  p_value: ({ pValue }) => pValue,
  sigma: ({ sigma }) => sigma,
  p_astro: ({ pAstro }) => pAstro,
  kind: ({ kind }) => kind,
  ln_bayes_merger: ({ lnBayesMerger }) => lnBayesMerger,
  known: ({ knownEvent }) => knownEvent,
  label: ({ label }) => label,
  note: ({ note }) => note,
  flags: ({ flags }) => flags.join(" "),
  run: ({ runId }) => runId,
};

/** An analysis's candidates as CSV, its Result with its runs' records as JSON, or its report. */
export async function exportAnalysis(
  session: Session,
  format: "csv" | "json" | "html",
  analysisId: number,
  top: number,
) {
  const result = await resultOf(session, analysisId);
  const { candidates, isBlind, simulation } = result;
  const records = () => session.db().transaction(() => result.runs.map(({ id }) => runRecord(session, id)))();
  const writers = {
    async csv() {
      if (isBlind)
        throw new InputError(
          `Analysis ${analysisId} is blind, and a CSV holds only its candidates. Export JSON or a report instead.`,
        );
      const cells = Object.values(COLUMNS);
      return formatCsv(
        [...Object.keys(COLUMNS), "simulation"],
        candidates.map((candidate) => [...cells.map((cell) => cell(candidate)), simulation]),
      );
    },
    json: async () => `${JSON.stringify({ ...result, records: records() })}\n`,
    async html() {
      // The plotting library is large, and only a report needs it.
      const { analysisReportOf } = await import("./report/analysis-report.ts");
      return analysisReportOf(result, records(), (id) => evidenceOf(session.db(), id), top);
    },
  };
  return {
    text: await writers[format](),
    analysisId,
    runId: result.runs[0]!.id,
    triggers: candidates.length,
    labels: candidates.filter(({ label, note }) => (label ?? note) !== null).length,
    notes: [
      ...(simulation ? [`Analysis ${analysisId} is of simulated data.`] : []),
      ...(isBlind ? [`Analysis ${analysisId} is blind: its zero lag is left out.`] : []),
    ],
  };
}
