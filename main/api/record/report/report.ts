import { baseName, formatBytes, formatDuration, formatUtc, plural } from "../../../../core/format.ts";
import { engineOf, rankName } from "../../../../core/search/engines.ts";
import { coalesce, totalSeconds } from "../../../../core/time/segments.ts";
import { findingSpectraPlot, hasSpectrum } from "../../../../plots/finding-spectra.ts";
import { type Column, type Content, facts, html, table, warning } from "../../../formats/report/markup.ts";
import { page } from "../../../formats/report/page.ts";
import type { Skipped } from "../../types.ts";
import type { RunRecord } from "../run-record.ts";
import { candidatesPart, type FindEvidence, verdictsPart } from "./candidates-part.ts";
import { plotFigure } from "./plot-figure.ts";
import { sensitivityPart } from "./sensitivity-part.ts";
import { significancePart } from "./significance-part.ts";

const MOST_FILES = 200;

function summaryPart(record: RunRecord): Content {
  const { simulation, isBlind, status, progress, span, settings, model } = record;
  const ranking = rankName(settings.engine, model !== null);
  return [
    simulation !== null &&
      warning(html`<b>Simulated data.</b> This run searched a simulation (${simulation}), not a detector's data.`),
    isBlind && warning(html`<b>Blind.</b> The zero lag has not been opened, and nothing of it is in this report.`),
    status !== "finished" &&
      warning(
        html`<b>Not complete (${status}).</b> These results are of ${progress.doneChunks} of its ${plural(progress.totalChunks, "chunk")}.`,
      ),
    facts([
      ["Search", `Close hyperbolic encounters of black holes, by the ${settings.engine} engine`],
      ["From", `GPS ${span.startGps.toFixed(3)}, ${formatUtc(span.startGps)} UTC`],
      ["To", `GPS ${span.endGps.toFixed(3)}, ${formatUtc(span.endGps)} UTC`],
      ["Searched", formatDuration(record.searchedSeconds)],
      [
        "Background",
        `${plural(record.backgroundTriggers, "trigger")} in ${formatDuration(record.backgroundSeconds)} of slides`,
      ],
      ["Zero lag", isBlind ? "Blind" : plural(record.triggers.length, "trigger")],
      ["Ranked by", model ? `${ranking}, of model ${model.id} (${model.name})` : ranking],
    ]),
  ];
}

function settingsPart({ settings, vetoes, networks }: RunRecord): Content {
  const { engine } = settings;
  return html`<h2>Settings</h2>
${facts([
  ["Engine", engine],
  ["Slides of each chunk", `up to ${settings.slides}`],
  ...engineOf(engine).describe(settings),
  ["Band", networks.map(({ network, bandHz }) => `${network} ${bandHz.join("–")} Hz`).join(", ")],
  ["Vetoed categories", settings.vetoCategory === 1 ? "CAT1" : `CAT1 to CAT${settings.vetoCategory}`],
  ["Veto lists", vetoes.map(({ name, detector }) => `${name} (${detector ?? "all detectors"})`).join(", ") || "None"],
  ["Hardware injections", settings.keepHardwareInjections ? "Searched through, and flagged" : "Left out"],
])}`;
}

function dataPart({ files, skipped, notes, problems, findings }: RunRecord): Content {
  const fileColumns: Column<RunRecord["files"][number]>[] = [
    ["File", ({ path }) => baseName(path), "text"],
    ["Detector", ({ detector }) => detector],
    ["Start (GPS)", ({ startGps }) => startGps, "numeric"],
    ["End (GPS)", ({ endGps }) => endGps, "numeric"],
    ["Rate (Hz)", ({ rateHz }) => rateHz, "numeric"],
    ["Size", ({ bytes }) => formatBytes(bytes), "numeric"],
  ];
  const skippedColumns: Column<[string, Skipped[]]>[] = [
    ["Left out because", ([reason]) => reason, "text"],
    ["Stretches", ([, spans]) => spans.length, "numeric"],
    ["Time", ([, spans]) => formatDuration(totalSeconds(coalesce(spans))), "numeric"],
  ];
  return html`<h2>Data</h2>
${files.length > MOST_FILES && html`<p>The first ${MOST_FILES} of ${plural(files.length, "file")}; the JSON export lists them all.</p>`}
${table(fileColumns, files.slice(0, MOST_FILES))}
${skipped.length > 0 && table(skippedColumns, [...Map.groupBy(skipped, ({ reason }) => reason)])}
${notes.map((note) => html`<p>${note}</p>`)}
${findings.map(({ message }) => warning(message))}
${findings.some(hasSpectrum) && html`<div class="plots">${plotFigure("The spectra that show it", findingSpectraPlot(findings.filter(hasSpectrum)))}</div>`}
${problems.slice(0, MOST_FILES).map(({ path, message }) => warning(`${baseName(path)} was not used: ${message}`))}`;
}

function provenancePart({ versions, model, createdAt, exportedAt, credits }: RunRecord): Content {
  return html`<h2>Versions and credit</h2>
${facts([
  ["Written by", `Flyby ${versions.flyby} on Node.js ${versions.node}`],
  model !== null && ["Model", `${model.name} (${model.origin}, ${model.architecture}), SHA-256 ${model.hash}`],
  ["Run started", createdAt],
  ["Report written", exportedAt],
])}
${credits.map((credit) => html`<p>${credit}</p>`)}`;
}

export function reportOf(record: RunRecord, findEvidence: FindEvidence, top: number): string {
  return page(`Flyby run ${record.id}${record.simulation === null ? "" : " (simulated data)"}`, [
    summaryPart(record),
    significancePart(record),
    !record.isBlind && [candidatesPart(record, findEvidence, top), verdictsPart(record)],
    sensitivityPart(record),
    settingsPart(record),
    dataPart(record),
    provenancePart(record),
  ]);
}
