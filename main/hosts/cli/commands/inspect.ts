import type { Command } from "commander";
import { formatGps, formatSpan, gpsToUtc } from "../../../../core/time/gps.ts";
import { type Span, secondsOf } from "../../../../core/time/segments.ts";
import type { FullInspection } from "../../../api/data/inspect.ts";
import { problemLines } from "../../../formats/strain-files.ts";
import { type HintOptions, hintsOf, withHintOptions } from "../arguments.ts";
import { inWorkspace } from "../context.ts";
import { duration, table, warn } from "../output.ts";

const spanCells = (span: Span) => [formatGps(span.startGps), gpsToUtc(span.startGps), formatGps(secondsOf(span))];
const SPAN_HEADER = ["GPS start", "UTC start", "Seconds"];

function describe(inspection: FullInspection): string {
  const { files, coincident, timelines, notes, findings, obstacle, tables, listedNetworks } = inspection;
  const marked = timelines.flatMap(({ bad, flagged }) => [
    ...bad.map((span) => `Not searched: ${formatSpan(span)}  ${span.reason}`),
    ...flagged.map((span) => `Flagged: ${formatSpan(span)}  ${span.reason}`),
  ]);
  const fileRows = files.map((file) => [
    file.detector,
    ...spanCells(file),
    String(file.rateHz),
    `${file.path}${file.simulation ? " (simulated)" : ""}`,
  ]);
  const parts = [
    files.length > 0 && table(["Detector", ...SPAN_HEADER, "Hz", "File"], fileRows),
    coincident.length > 0 &&
      table(
        ["Network", ...SPAN_HEADER],
        coincident.map((segment) => [segment.network, ...spanCells(segment)]),
      ),
    [...new Set(marked), ...notes].join("\n"),
    findings.map((finding) => finding.message).join("\n"),
    (files.length > 0 || tables.length === 0) && obstacle,
    tables.length > 0 &&
      table(
        ["Table", "Holds", "File"],
        tables.map(({ kind, summary, path }) => [kind, summary, path]),
      ),
    listedNetworks.length > 0 &&
      table(
        ["Just these", "Time by the lists"],
        listedNetworks.map(({ network, seconds }) => [network, duration(seconds)]),
      ),
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function addInspect(program: Command): void {
  withHintOptions(program.command("inspect"))
    .description("say what strain files and tables hold, and when detectors coincide")
    .argument("<paths...>", "strain files, LAL caches or FFLs, segment lists, noise curves, catalogues, or folders")
    .action((paths: string[], options: HintOptions, command: Command) =>
      inWorkspace(command, async ({ answer }) => {
        const { inspect } = await import("../../../api/data/inspect.ts");
        const inspection = await inspect(paths, hintsOf(options));
        problemLines(inspection.problems).forEach(warn);
        answer(inspection, () => describe(inspection));
        if (inspection.files.length + inspection.tables.length === 0) process.exitCode = 1;
      }),
    );
}
