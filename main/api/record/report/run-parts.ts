// What a report says of a run's inputs and origin.

import { baseName, formatBytes, formatDuration, plural } from "../../../../core/format.ts";
import { engineOf } from "../../../../core/search/engines.ts";
import { coalesce, totalSeconds } from "../../../../core/time/segments.ts";
import { findingSpectraPlot, hasSpectrum } from "../../../../plots/finding-spectra.ts";
import { type Column, type Content, facts, html, table, warning } from "../../../formats/report/markup.ts";
import type { Skipped } from "../../types.ts";
import type { RunRecord } from "../run-record.ts";
import { plotFigure } from "./plot-figure.ts";

const MOST_FILES = 200;

export function settingsPart({ settings, vetoes, networks }: RunRecord, title = "Settings"): Content {
  const { engine } = settings;
  return html`<h2>${title}</h2>
${facts([
  ["Engine", engine],
  ["Slides of each chunk", `up to ${settings.slides}`],
  ...engineOf(engine).describe(settings),
  ["Band", networks.map(({ network, bandHz }) => `${network} ${bandHz.join("–")} Hz`).join(", ")],
  ["Vetoed categories", settings.vetoCategory === 1 ? "CAT1" : `CAT1 to CAT${settings.vetoCategory}`],
  [
    "Veto lists",
    vetoes
      .map(({ name, detector, spans }) => `${name} (${detector ?? "all detectors"}; ${plural(spans.length, "span")})`)
      .join(", ") || "None",
  ],
  ["Hardware injections", settings.keepHardwareInjections ? "Searched through, and flagged" : "Left out"],
])}`;
}

export function dataPart({ files, skipped, notes, problems, findings }: RunRecord): Content {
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

export function provenancePart({ versions, model, createdAt, exportedAt, credits }: RunRecord): Content {
  return html`<h2>Versions and credit</h2>
${facts([
  ["Written by", `Flyby ${versions.flyby} on Node.js ${versions.node}`],
  model !== null && ["Model", `${model.name} (${model.origin}, ${model.architecture}), SHA-256 ${model.hash}`],
  ["Run started", createdAt],
  ["Report written", exportedAt],
])}
${credits.map((credit) => html`<p>${credit}</p>`)}`;
}
