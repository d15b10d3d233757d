import { extname, resolve } from "node:path";
import { plural } from "../../../core/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { formatLabels, type LabelRow } from "../../formats/tables/labels.ts";
import { writeWhole } from "../../formats/write-whole.ts";
import { evidenceOf } from "../../store/evidence.ts";
import { listRuns } from "../../store/runs.ts";
import { NotFound } from "../not-found.ts";
import { type AnalysisSummary, analysisSummaries } from "../result/analyses.ts";
import { testLeadingCandidates } from "../review/mergers.ts";
import { requireRun, runInFull } from "../runs/runs.ts";
import type { Session } from "../session.ts";
import { exportAnalysis } from "./export-analysis.ts";
import { labelRows, recordedTriggers, runRecord } from "./run-record.ts";
import { triggerCsv } from "./trigger-csv.ts";

export const EXPORT_FORMATS = ["csv", "json", "html"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const [DEFAULT_TOP, MOST_TOP] = [10, 100];

/**
 * A run, by default the latest; an analysis; or with `labels`, every label of the workspace. If the latest run is part
 * of an analysis, the report is by default that analysis's. A report draws its `top` candidates.
 */
export type ExportChoice = { runId?: number; analysisId?: number; labels?: boolean; top?: number };

/** `notes` are what a reader of the file should know. */
export type ExportSummary = {
  runId: number | null;
  analysisId?: number;
  triggers: number;
  labels: number;
  notes: string[];
};

/** The plotting library is large, and only a report needs it. */
const loadReports = () => import("./report/report.ts");
type Reports = Awaited<ReturnType<typeof loadReports>>;

const asJson = (value: unknown) => `${JSON.stringify(value)}\n`;
const countHolding = (labels: readonly LabelRow[]) =>
  labels.filter(({ superseded, label, note }) => !superseded && (label ?? note) !== null).length;

function exportLabels(session: Session, format: ExportFormat): ExportSummary & { text: string } {
  if (format === "html") throw new InputError("A report is of a run. Labels alone are written as .csv or .json.");
  if (!session.exists()) throw new NotFound(`${session.path} holds no label yet.`);
  const labels = labelRows(session.db());
  const text = format === "csv" ? formatLabels(labels) : asJson({ labels });
  return { text, runId: null, triggers: 0, labels: countHolding(labels), notes: [] };
}

function exportRun(
  session: Session,
  format: ExportFormat,
  choice: ExportChoice,
  reports: Reports | null,
): ExportSummary & { text: string } {
  const { id, isBlind, simulation, status } = requireRun(session, choice.runId);
  const notes = [];
  if (simulation) notes.push(`Run ${id} searched simulated data.`);
  if (status !== "finished") notes.push(`Run ${id} is ${status}: these are the triggers and rates so far.`);
  if (isBlind) notes.push(`Run ${id} is blind: its zero lag is left out.`);
  if (format === "csv") {
    if (isBlind)
      throw new InputError(`Run ${id} is blind, and a CSV holds only its zero lag. Export JSON or a report instead.`);
    const run = runInFull(session, id);
    const triggers = recordedTriggers(session, run);
    const labels = triggers.filter(({ label, note }) => (label ?? note) !== null).length;
    return { text: triggerCsv(run, triggers), runId: id, triggers: triggers.length, labels, notes };
  }
  const record = runRecord(session, id);
  const findEvidence = (triggerId: number) => evidenceOf(session.db(), triggerId);
  const text = reports ? reports.reportOf(record, findEvidence, choice.top ?? DEFAULT_TOP) : asJson(record);
  return { text, runId: id, triggers: record.triggers.length, labels: countHolding(record.labels), notes };
}

export async function exportText(
  session: Session,
  format: ExportFormat,
  choice: ExportChoice = {},
): Promise<ExportSummary & { text: string }> {
  // A workspace that has only imported labels has nothing else to give.
  const hasOnlyLabels = () =>
    choice.runId === undefined &&
    format !== "html" &&
    session.exists() &&
    listRuns(session.db()).length === 0 &&
    labelRows(session.db()).length > 0;
  if (choice.labels || hasOnlyLabels()) return exportLabels(session, format);
  const run = requireRun(session, choice.runId);
  const isOfRun = ({ hasResult, runIds }: AnalysisSummary) => hasResult && runIds.includes(run.id);
  const analysisId =
    choice.analysisId ??
    (format === "html" && choice.runId === undefined ? analysisSummaries(session).find(isOfRun)?.id : undefined);
  if (analysisId !== undefined) return exportAnalysis(session, format, analysisId, choice.top ?? DEFAULT_TOP);
  if (format === "html") await testLeadingCandidates(session.db(), run);
  const reports = format === "html" ? await loadReports() : null;
  // One read transaction: a run that is going on must give every figure of the same chunks.
  return session.db().transaction(exportRun)(session, format, choice, reports);
}

/** In the format that the file's ending names. */
export async function exportFile(session: Session, path: string, choice: ExportChoice = {}): Promise<ExportSummary> {
  const ending = extname(path).toLowerCase();
  const format = EXPORT_FORMATS.find((name) => `.${name}` === (ending === ".htm" ? ".html" : ending));
  if (!format) throw new InputError(`${path}: an export's name ends in .csv, .json or .html.`);
  if (resolve(path) === session.path) throw new InputError(`${path} is the workspace itself.`);
  const { text, ...summary } = await exportText(session, format, choice);
  writeWhole(path, text);
  const leftOut = format === "html" || summary.analysisId ? 0 : countHolding(labelRows(session.db())) - summary.labels;
  if (leftOut > 0 && !requireRun(session, summary.runId!).isBlind)
    summary.notes.push(`The workspace holds ${plural(leftOut, "other label")}; --labels writes them all.`);
  return summary;
}
